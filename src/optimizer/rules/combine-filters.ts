import type { Expression } from "../../plan/expression.js";
import type { LogicalPlan } from "../../plan/logical.js";
import { filtered } from "../conditions.js";
import type { Rule } from "../rule.js";

/**
 * Merges neighbouring filters.
 *
 *     Filter b
 *     +- Filter a     =>     Filter a AND b
 *
 * The order matters: a filter drops a row at its first condition that is not true, so `a` still guards `b`.
 */
export const combineFilters: Rule = {
  name: "CombineFilters",
  down(plan) {
    if (plan.kind !== "filter" || plan.children[0].kind !== "filter") return plan;
    const conditions: Expression[] = [];
    let child: LogicalPlan = plan;
    for (; child.kind === "filter"; child = child.children[0]) conditions.push(child.condition);
    return filtered(child, conditions.reverse());
  },
};
