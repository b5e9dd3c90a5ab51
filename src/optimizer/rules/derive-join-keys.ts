import { transformExpression } from "../../plan/expression-tree.js";
import { conjuncts, type Expression } from "../../plan/expression.js";
import type { LogicalPlan } from "../../plan/logical.js";
import { findInTree } from "../../plan/tree.js";
import { filtered, isCall, traitsOf } from "../conditions.js";
import { equalityOf, isInnerLike, sidesOf, splitCondition } from "../join-keys.js";
import type { Rule } from "../rule.js";

/** Outside ANSI mode, these give the same value wherever they succeed in it. */
const ARITHMETIC = ["+", "-", "*", "/", "%", "negative"];

/**
 * Saves a join from comparing every pair when its only equality can fail, and so had to stay above it. The join gets
 * a copy that cannot fail. The original stays, and sees only pairs that the query would have shown it.
 *
 *     Filter cast(l.s AS int) = r.k          Filter cast(l.s AS int) = r.k
 *     +- Join l.a < r.b               =>     +- Join l.a < r.b AND try_cast(l.s AS int) = r.k
 *
 * Not if the join has a key already.
 */
export const deriveJoinKeys: Rule = {
  name: "DeriveJoinKeys",
  down(plan) {
    if (plan.kind !== "filter") return plan;
    const conditions = conjuncts(plan.condition);
    const stuck = conditions.filter((condition) => isCall(condition, "=") && !traitsOf(condition).harmless);
    if (stuck.length === 0 || !traitsOf(plan.condition).deterministic) return plan;
    const keys = stuck.map(lenient).filter((key) => traitsOf(key).harmless && isNeeded(key, plan.children[0]));
    return keys.length === 0 ? plan : filtered(plan.children[0], [...keys, ...conditions]);
  },
};

function lenient(equality: Expression): Expression {
  const up = (node: Expression): Expression => {
    if (node.kind === "cast" && node.mode === "ansi") return { ...node, mode: "try", nullable: true };
    if (node.kind === "call" && ARITHMETIC.includes(node.name)) return { ...node, ansi: false, nullable: true };
    return node.args.length === 0 ? node : { ...node, nullable: true };
  };
  return transformExpression(equality, { up });
}

function isNeeded(key: Expression, plan: LogicalPlan): boolean {
  const lacksKey = (node: LogicalPlan): boolean =>
    node.kind === "join" &&
    isInnerLike(node.joinType) &&
    equalityOf(key, sidesOf(node)) !== undefined &&
    splitCondition(node).keys.length === 0;
  const passable = ["join", "filter", "project"];
  return findInTree(plan, (node) => (passable.includes(node.kind) ? node.children : []), lacksKey) !== undefined;
}
