import type { Join, LogicalPlan } from "../../plan/logical.js";
import { withChildren } from "../../plan/plan-tree.js";
import type { Settings } from "../../settings/settings.js";
import { idsOf, readsOnly, traitsOf } from "../conditions.js";
import { TAKES_FILTER } from "../join-filters.js";
import { inputOn } from "../join-keys.js";
import { isPassThrough } from "../projections.js";
import type { Rule } from "../rule.js";
import { estimateRows } from "../statistics/rows.js";

/** Estimates this close count as equal, and a tie goes to the lower place. */
const TOLERANCE = 1.01;

/**
 * Applies a semi or anti join, which is a filter, to the one side of another join that it reads.
 *
 *     Join LeftSemi a.k = s.k          Join Inner
 *     :- Join Inner                    :- Join LeftSemi a.k = s.k
 *     :  :- a                   =>     :  :- a
 *     :  +- b                          :  +- s
 *     +- s                             +- b
 *
 * Not if its condition can fail. Under adaptive execution, not if that side has more rows than the join gives.
 */
export const pushDownSemiJoins: Rule = {
  name: "PushLeftSemiLeftAntiThroughJoin",
  up(plan, settings) {
    if (plan.kind !== "join" || (plan.joinType !== "semi" && plan.joinType !== "anti")) return plan;
    if (plan.condition === null || plan.leftHint || !traitsOf(plan.condition).harmless) return plan;
    const path = pathDown(plan, settings);
    if (path.length === 0) return plan;
    const placed = withChildren(plan, [path[path.length - 1].input, plan.children[1]]);
    return path.reduceRight(
      (result, { operator, position }) => withChildren(operator, operator.children.with(position, result)),
      placed,
    );
  },
};

interface Step {
  readonly operator: LogicalPlan;
  readonly position: number;
  readonly input: LogicalPlan;
}

/** The joins that it can pass, with the column-only projections between them. */
function pathDown(semi: Join, { adaptive }: Settings): Step[] {
  const subquery = idsOf(semi.children[1].output);
  // Columns that a projection hid may share ids with the subquery's.
  const fits = ({ output }: LogicalPlan): boolean => {
    const ids = idsOf(output);
    return (
      !output.some(({ id }) => subquery.has(id)) &&
      readsOnly(semi.condition!, { has: (id) => ids.has(id) || subquery.has(id) })
    );
  };
  const stepBelow = (operator: LogicalPlan): Step | undefined => {
    if (operator.kind === "project" && operator.items.every(isPassThrough))
      return { operator, position: 0, input: operator.children[0] };
    if (operator.kind !== "join" || operator.joinType === "semi" || operator.joinType === "anti") return undefined;
    const side = TAKES_FILTER[operator.joinType].find((candidate) => fits(inputOn(candidate, operator)));
    if (side === undefined) return undefined;
    const input = inputOn(side, operator);
    if (adaptive && estimateRows(input) > estimateRows(operator) * TOLERANCE) return undefined;
    return { operator, position: side === "left" ? 0 : 1, input };
  };
  const path: Step[] = [];
  for (let step = stepBelow(semi.children[0]); step; step = stepBelow(step.input)) path.push(step);
  return path.slice(0, path.findLastIndex(({ operator }) => operator.kind === "join") + 1);
}
