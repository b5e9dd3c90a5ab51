import { isDeterministic } from "../../functions/traits.js";
import type { Expression, Named } from "../../plan/expression.js";
import { findExpression, substitute } from "../../plan/expression-tree.js";
import type { LogicalPlan, Project } from "../../plan/logical.js";
import { node, project } from "../../plan/nodes.js";
import { foldTree } from "../../plan/tree.js";

/** A shorter chain goes as it is, so that the server finds whatever it has cached inside. */
const LONG_CHAIN = 32;
const DEEPEST_MERGE = 40;

/** Rewrites what loops build, long chains of projections and of unions, to nest less. Cached plans stay whole. */
export class Shortener {
  private readonly settled = new WeakSet<LogicalPlan>();

  constructor(private readonly isCached: (plan: LogicalPlan) => boolean) {}

  shorten(plan: LogicalPlan): LogicalPlan {
    if (this.settled.has(plan)) return plan;
    const continues = (inner: LogicalPlan): boolean =>
      inner.kind === plan.kind && (inner === plan || !this.isCached(inner));
    if (plan.kind === "union") return flattenUnion(plan, continues);
    if (plan.kind !== "project") return plan;

    const chain: Project[] = [];
    let below: LogicalPlan = plan;
    for (; continues(below); below = below.children[0]) chain.push(below as Project);
    if (chain.length <= LONG_CHAIN) return plan;
    let items = chain.pop()!.items;
    for (const upper of chain.reverse()) {
      const merged = merge(upper.items, items);
      if (!merged) this.settled.add((below = project(below, items)));
      items = merged ?? upper.items;
    }
    return project(below, items);
  }
}

function flattenUnion(union: LogicalPlan, continues: (inner: LogicalPlan) => boolean): LogicalPlan {
  const children: LogicalPlan[] = [];
  // A union that recurs is opened once, or a frame that was doubled in a loop would have no end.
  const opened = new Set<LogicalPlan>();
  const pending = [union];
  for (let inner = pending.pop(); inner; inner = pending.pop()) {
    if (continues(inner) && !opened.has(inner)) for (const child of inner.children.toReversed()) pending.push(child);
    else children.push(inner);
    opened.add(inner);
  }
  return node({ kind: "union", children, output: union.output });
}

/** One projection for two, unless it would compute something twice or nest too deeply. */
function merge(upper: readonly Named[], lower: readonly Named[]): Named[] | undefined {
  const definitions = new Map<number, Expression>();
  for (const { attribute, expression } of lower) definitions.set(attribute.id, expression);
  const inlined = new Set<number>();
  const usedAgain = (part: Expression): boolean => {
    if (part.kind !== "attribute") return false;
    const kind = definitions.get(part.id)?.kind;
    if (kind === undefined || kind === "attribute" || kind === "literal") return false;
    const again = inlined.has(part.id);
    inlined.add(part.id);
    return again;
  };
  const merged: Named[] = [];
  for (const { attribute, expression } of upper) {
    const passes = expression.kind === "attribute";
    if (passes ? usedAgain(expression) : findExpression(expression, usedAgain)) return undefined;
    const combined = substitute(expression, definitions);
    if (!passes && (!isDeterministic(combined) || depthOf(combined) > DEEPEST_MERGE)) return undefined;
    merged.push({ attribute, expression: combined });
  }
  return merged;
}

function depthOf(expression: Expression): number {
  return foldTree<Expression, number>(
    expression,
    (part) => part.args,
    (_, depths) => 1 + depths.reduce((deepest, depth) => Math.max(deepest, depth), 0),
  );
}
