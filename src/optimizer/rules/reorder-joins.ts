import { conjuncts, type Expression } from "../../plan/expression.js";
import type { Join, LogicalPlan } from "../../plan/logical.js";
import { transformPlan } from "../../plan/plan-tree.js";
import { idsOf, traitsOf } from "../conditions.js";
import { conditionsInOrder, isMovable, PendingConditions } from "../join-cluster.js";
import { connects, sidesOf } from "../join-keys.js";
import { selectColumns } from "../projections.js";
import type { Rule } from "../rule.js";

/**
 * Reorders a chain of inner joins so that each has a condition: the next table is the first that connects with those
 * joined so far.
 *
 *     Join a.k = c.k AND b.k = c.k          Join b.k = c.k
 *     :- Join                               :- Join a.k = c.k
 *     :  :- a                        =>     :  :- a
 *     :  +- b                               :  +- c
 *     +- c                                  +- b
 *
 * Not past an outer join, a hint or a non-deterministic filter.
 */
export const reorderJoins: Rule = {
  name: "ReorderJoin",
  whole(root) {
    const settled = new Set<LogicalPlan>();
    const down = (plan: LogicalPlan): LogicalPlan => {
      if (settled.has(plan) || !isLink(plan)) return plan;
      const chain = chainFrom(plan);
      const joins = chain.filter((link) => link.kind === "join");
      const result = joins.length > 1 && joins.some(isUnconnected) ? reorder(chain, joins) : plan;
      for (const link of result === plan ? chain : chainFrom(result)) settled.add(link);
      return selectColumns(result, plan.output);
    };
    return transformPlan(root, { down });
  },
};

function isLink(plan: LogicalPlan): boolean {
  return (
    isMovable(plan) || (plan.kind === "filter" && isMovable(plan.children[0]) && traitsOf(plan.condition).deterministic)
  );
}

/** The joins down the left edge and the filters between them, lowest first. */
function chainFrom(top: LogicalPlan): LogicalPlan[] {
  const chain: LogicalPlan[] = [];
  for (let plan = top; isLink(plan); plan = plan.children[0]) chain.push(plan);
  return chain.reverse();
}

function isUnconnected(join: Join): boolean {
  const sides = sidesOf(join);
  return !conjuncts(join.condition).some((condition) => connects(condition, sides));
}

function reorder(chain: readonly LogicalPlan[], joins: readonly Join[]): LogicalPlan {
  const conditionsOf = (link: LogicalPlan): readonly Expression[] =>
    link.kind === "join" ? conditionsInOrder(link) : link.kind === "filter" ? conjuncts(link.condition) : [];
  const conditions = new PendingConditions(chain.flatMap(conditionsOf));
  const rest = [...joins];
  let [joined] = joins[0].children;
  while (rest.length > 0) {
    const left = idsOf(joined.output);
    const connectsTo = ({ children: [, input] }: Join): boolean => {
      const right = idsOf(input.output);
      return conditions.available(joined, input).some((condition) => connects(condition, { left, right }));
    };
    const [next] = rest.splice(Math.max(0, rest.findIndex(connectsTo)), 1);
    joined = conditions.join(joined, next.children[1], next.joinType);
  }
  return joined;
}
