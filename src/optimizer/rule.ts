import { transformExpression } from "../plan/expression-tree.js";
import type { Expression } from "../plan/expression.js";
import type { LogicalPlan } from "../plan/logical.js";
import { mapExpressions, transformPlan } from "../plan/plan-tree.js";
import type { Settings } from "../settings/settings.js";

type Step<Node> = (node: Node, settings: Settings) => Node;

/** A rewrite that keeps a plan's rows and its output columns. Each step returns its argument where it does not apply. */
export interface Rule {
  /** Spark's name for it, which `spark.sql.optimizer.excludedRules` takes. */
  readonly name: string;
  /** Whether a plan cannot run without it. */
  readonly required?: boolean;
  /** Rewrites the whole plan with a walk of its own, before its batch's shared walk. */
  readonly whole?: Step<LogicalPlan>;
  /** Rewrites one operator before its children. The walk continues into the result. */
  readonly down?: Step<LogicalPlan>;
  /** Rewrites one node of an expression, after its arguments. */
  readonly expression?: Step<Expression>;
  /** Rewrites one operator after its children and its expressions. */
  readonly up?: Step<LogicalPlan>;
}

/** Rules that share one walk of the plan. Nothing runs to a fixed point, so planning time follows the plan's size. */
export interface Batch {
  readonly name: string;
  readonly rules: readonly Rule[];
}

export function applyRules(plan: LogicalPlan, rules: readonly Rule[], settings: Settings): LogicalPlan {
  const inTurn = <Node>(stepOf: (rule: Rule) => Step<Node> | undefined): ((node: Node) => Node) | undefined => {
    const steps = rules.map(stepOf).filter((step) => step !== undefined);
    return steps.length === 0 ? undefined : (node) => steps.reduce((result, step) => step(result, settings), node);
  };
  const down = inTurn((rule) => rule.down);
  const up = inTurn((rule) => rule.up);
  const expressionUp = inTurn((rule) => rule.expression);
  const rewritten = inTurn((rule) => rule.whole)?.(plan) ?? plan;
  if (!expressionUp) return down || up ? transformPlan(rewritten, { down, up }) : rewritten;

  const isAtom = ({ kind }: Expression): boolean => kind === "attribute" || kind === "literal";
  const simplify = (expression: Expression): Expression =>
    isAtom(expression) ? expression : transformExpression(expression, { up: expressionUp, skip: isAtom });
  const simplifyThenUp = (node: LogicalPlan): LogicalPlan => {
    const simplified = mapExpressions(node, simplify);
    return up ? up(simplified) : simplified;
  };
  return transformPlan(rewritten, { down, up: simplifyThenUp });
}
