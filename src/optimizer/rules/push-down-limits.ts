import type { Join, Limit, LogicalPlan } from "../../plan/logical.js";
import { node } from "../../plan/nodes.js";
import { withChildren } from "../../plan/plan-tree.js";
import { isInnerLike } from "../join-keys.js";
import { areDeterministic } from "../projections.js";
import type { Rule } from "../rule.js";

/**
 * Takes a limit below projections, and copies it to the inputs of which each row gives at least one.
 *
 *     Limit 5                     Limit 5
 *     +- Join LeftOuter    =>     +- Join LeftOuter
 *        :- l                        :- LocalLimit 5
 *        +- r                        :  +- l
 *                                    +- r
 *
 * Not into a join that may drop the side's rows. The planner turns a limit on a sort into a top-k.
 */
export const pushDownLimits: Rule = {
  name: "LimitPushDown",
  down(plan) {
    if (plan.kind !== "limit" || plan.count === Infinity) return plan;
    const [child] = plan.children;
    if (child.kind === "project") {
      return areDeterministic(child.items) ? withChildren(child, [withChildren(plan, child.children)]) : plan;
    }
    if (child.kind !== "union" && child.kind !== "join") return plan;
    const children = child.children.map((input, i) =>
      child.kind === "union" || keepsEveryRow(child, i) ? limited(input, plan) : input,
    );
    return children.every((input, i) => input === child.children[i])
      ? plan
      : withChildren(plan, [withChildren(child, children)]);
  },
};

function keepsEveryRow({ joinType, condition }: Join, position: number): boolean {
  if (isInnerLike(joinType)) return condition === null;
  return position === 0 ? joinType === "left" || joinType === "existence" : joinType === "right";
}

function limited(input: LogicalPlan, { count, offset }: Limit): LogicalPlan {
  if (input.kind === "limit" && input.count <= count + offset) return input;
  return node({ kind: "limit", children: [input], count: count + offset, offset: 0, global: false });
}
