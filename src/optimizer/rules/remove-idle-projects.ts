import { isPassThrough, sameColumns } from "../projections.js";
import type { Rule } from "../rule.js";

/**
 * Drops a projection that gives its input as it is.
 *
 *     Project [a, b]
 *     +- t [a, b]         =>     t [a, b]
 *
 * Not one that reorders or renames.
 */
export const removeIdleProjects: Rule = {
  name: "RemoveNoopOperators",
  up(plan) {
    const isIdle =
      plan.kind === "project" && sameColumns(plan.output, plan.children[0].output) && plan.items.every(isPassThrough);
    return isIdle ? plan.children[0] : plan;
  },
};
