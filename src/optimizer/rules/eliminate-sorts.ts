import type { AggregateCall } from "../../plan/expression.js";
import type { LogicalPlan } from "../../plan/logical.js";
import { expressionsOf, withChildren } from "../../plan/plan-tree.js";
import { isFloating } from "../../schema/data-type.js";
import { traitsOf } from "../conditions.js";
import type { Rule } from "../rule.js";

/**
 * Drops a sort whose order nothing can see: under another sort, a join, or aggregates that ignore order.
 *
 *     Aggregate count(1)
 *     +- Sort a              =>     Aggregate count(1)
 *
 * Not through a limit or anything non-deterministic, nor under `first`, `collect_list` or a sum of doubles.
 */
export const eliminateSorts: Rule = {
  name: "EliminateSorts",
  down(plan) {
    const hidesOrder =
      plan.kind === "sort" ||
      plan.kind === "join" ||
      (plan.kind === "aggregate" && plan.aggregates.every(ignoresOrder));
    if (!hidesOrder) return plan;
    // A global sort also decides which rows share a partition, and a local sort above it keeps that.
    const dropsGlobal = plan.kind !== "sort" || plan.global;
    const children = plan.children.map((child) => withoutSorts(child, dropsGlobal));
    const isSame = children.every((child, i) => child === plan.children[i]);
    return isSame || !isDeterministicNode(plan) ? plan : withChildren(plan, children);
  },
};

function ignoresOrder({ name, attribute }: AggregateCall): boolean {
  if (name === "sum" || name === "avg") return !isFloating(attribute.type);
  return name === "count" || name === "min" || name === "max";
}

function isDeterministicNode(plan: LogicalPlan): boolean {
  return expressionsOf(plan).every(
    (expression) => expression.kind === "attribute" || traitsOf(expression).deterministic,
  );
}

function withoutSorts(top: LogicalPlan, dropsGlobal: boolean): LogicalPlan {
  const isDropped = (plan: LogicalPlan): boolean => plan.kind === "sort" && (dropsGlobal || !plan.global);
  const chain: LogicalPlan[] = [];
  for (let plan = top; plan.kind === "project" || plan.kind === "filter" || isDropped(plan); plan = plan.children[0])
    chain.push(plan);
  if (!chain.some(isDropped)) return top;
  const firstRandom = chain.findIndex((plan) => !isDropped(plan) && !isDeterministicNode(plan));
  const reach = firstRandom < 0 ? chain : chain.slice(0, firstRandom);
  if (!reach.some(isDropped)) return top;
  const [bottom] = reach[reach.length - 1].children;
  return reach.reduceRight((child, plan) => (isDropped(plan) ? child : withChildren(plan, [child])), bottom);
}
