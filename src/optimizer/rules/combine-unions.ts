import type { LogicalPlan } from "../../plan/logical.js";
import { withChildren } from "../../plan/plan-tree.js";
import { idsOf } from "../conditions.js";
import type { Rule } from "../rule.js";

/**
 * Makes nested unions one.
 *
 *     Union                  Union
 *     :- Union               :- a
 *     :  :- a         =>     :- b
 *     :  +- b                +- c
 *     +- c
 *
 * A union that removes duplicates merges only into another that does.
 */
export const combineUnions: Rule = {
  name: "CombineUnions",
  down(plan) {
    if (plan.kind === "union") return flatten(plan, false);
    if (!isDistinctUnion(plan)) return plan;
    const union = flatten(plan.children[0], true);
    return union === plan.children[0] ? plan : withChildren(plan, [union]);
  },
};

function isDistinctUnion(plan: LogicalPlan): boolean {
  return (
    plan.kind === "deduplicate" && plan.children[0].kind === "union" && idsOf(plan.keys).size === plan.output.length
  );
}

function flatten(union: LogicalPlan, isDistinct: boolean): LogicalPlan {
  const merges = (plan: LogicalPlan): boolean => plan.kind === "union" || (isDistinct && isDistinctUnion(plan));
  if (!union.children.some(merges)) return union;
  const branches: LogicalPlan[] = [];
  const pending = [union];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (merges(next)) for (const child of next.children.toReversed()) pending.push(child);
    else branches.push(next);
  }
  return withChildren(union, branches);
}
