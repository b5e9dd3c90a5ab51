import { node } from "../../plan/nodes.js";
import type { Rule } from "../rule.js";

/**
 * Merges neighbouring limits and offsets.
 *
 *     Limit 5
 *     +- Limit 10 offset 2     =>     Limit 5 offset 2
 *
 * Not a limit on the whole with one on each partition.
 */
export const combineLimits: Rule = {
  name: "EliminateLimits",
  down(plan) {
    if (plan.kind !== "limit") return plan;
    let { count, offset } = plan;
    let [child] = plan.children;
    for (; child.kind === "limit" && child.global === plan.global; [child] = child.children) {
      count = Math.min(count, Math.max(0, child.count - offset));
      offset += child.offset;
    }
    return child === plan.children[0] ? plan : node({ ...plan, children: [child], count, offset });
  },
};
