import { withChildren } from "../../plan/plan-tree.js";
import type { Rule } from "../rule.js";

/**
 * Drops a repartitioning whose work the next one undoes.
 *
 *     Repartition by a
 *     +- Repartition into 8     =>     Repartition by a
 *
 * Not under `coalesce`, which keeps its input's partitions together.
 */
export const collapseRepartitions: Rule = {
  name: "CollapseRepartition",
  down(plan) {
    if (plan.kind !== "repartition" || plan.method === "coalesce") return plan;
    let [child] = plan.children;
    while (child.kind === "repartition") [child] = child.children;
    return child === plan.children[0] ? plan : withChildren(plan, [child]);
  },
};
