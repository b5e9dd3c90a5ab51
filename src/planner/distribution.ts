import { sameExpression } from "../functions/expression-key.js";
import type { Expression, SortOrder } from "../plan/expression.js";
import { isSingle, layoutOf } from "./arrangement.js";
import { above } from "./physical-tree.js";
import type { Exchange, Partitioning, PhysicalPlan } from "./physical.js";

/** Whether rows with equal keys are sure to share a partition. Partitioning by some of the keys is enough. */
export function isClustered(plan: PhysicalPlan, keys: readonly Expression[]): boolean {
  const isKey = (expression: Expression): boolean => keys.some((key) => sameExpression(key, expression));
  const clusters = (partitioning: Partitioning): boolean =>
    partitioning.kind === "range"
      ? partitioning.order.every((item) => isKey(item.expression))
      : partitioning.kind === "hash" && partitioning.keys.every(isKey);
  const layout = layoutOf(plan);
  return isSingle(layout) || layout.partitionings.some(clusters);
}

/** Whether each partition's rows all come before the next one's. */
export function isRangePartitioned(plan: PhysicalPlan, order: readonly SortOrder[]): boolean {
  const layout = layoutOf(plan);
  const agrees = (partitioning: Partitioning): boolean =>
    partitioning.kind === "range" && (startsWith(order, partitioning.order) || startsWith(partitioning.order, order));
  return isSingle(layout) || layout.partitionings.some(agrees);
}

export function isSorted(plan: PhysicalPlan, order: readonly SortOrder[]): boolean {
  return order.length === 0 || layoutOf(plan).orderings.some((ordering) => startsWith(ordering, order));
}

function startsWith(order: readonly SortOrder[], prefix: readonly SortOrder[]): boolean {
  const same = (item: SortOrder, i: number): boolean =>
    item.descending === order[i].descending &&
    item.nullsFirst === order[i].nullsFirst &&
    sameExpression(item.expression, order[i].expression);
  return prefix.length <= order.length && prefix.every(same);
}

export function shuffled(child: PhysicalPlan, partitioning: Partitioning): Exchange {
  return { kind: "Exchange", ...above(child), partitioning, origin: "ENSURE_REQUIREMENTS" };
}

export function sorted(child: PhysicalPlan, order: readonly SortOrder[]): PhysicalPlan {
  return isSorted(child, order) ? child : { kind: "Sort", ...above(child), order, global: false };
}
