import { conjuncts } from "../../plan/expression.js";
import { isLiteral } from "../conditions.js";
import { emptyRelation } from "../relations.js";
import type { Rule } from "../rule.js";

/**
 * Drops a filter that keeps every row, and everything under one that keeps none.
 *
 *     Filter a > 0 AND NULL     =>     (empty)
 *     +- t
 */
export const pruneFilters: Rule = {
  name: "PruneFilters",
  up(plan) {
    if (plan.kind === "join" && plan.condition && isLiteral(plan.condition, true)) return { ...plan, condition: null };
    if (plan.kind !== "filter") return plan;
    if (isLiteral(plan.condition, true)) return plan.children[0];
    const keepsNone = conjuncts(plan.condition).some((part) => isLiteral(part, false) || isLiteral(part, null));
    return keepsNone ? emptyRelation(plan.output) : plan;
  },
};
