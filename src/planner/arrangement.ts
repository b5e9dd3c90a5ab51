import { sameExpression } from "../functions/expression-key.js";
import { idsOf, readsOnly, traitsOf } from "../optimizer/conditions.js";
import { isInnerLike, otherSide } from "../optimizer/join-keys.js";
import { planProperty } from "../optimizer/plan-property.js";
import { sharedItems } from "../optimizer/projections.js";
import { substitute } from "../plan/expression-tree.js";
import type { Attribute, Expression, Named, SortOrder } from "../plan/expression.js";
import { canBuild } from "./build-side.js";
import type { Arrangement, FileScan, Join, Partitioning, PhysicalPlan, Range } from "./physical.js";

/** What is known of an operator's output. Unlike an `Arrangement`, it can state one order in several equal columns. */
export interface Layout {
  readonly partitionings: readonly Partitioning[];
  readonly orderings: readonly (readonly SortOrder[])[];
}

/** Gives the expressions above an operator that equal one below it. */
type Translation = (expression: Expression) => readonly Expression[];

const SINGLE: Partitioning = { kind: "single" };
const UNKNOWN: Layout = { partitionings: [], orderings: [] };
/** Each join on a key adds another way to say the same thing. A long chain keeps only so many. */
const MOST_ALTERNATIVES = 16;

const layouts = new WeakMap<PhysicalPlan, Layout>();

export function layoutOf(plan: PhysicalPlan): Layout {
  return planProperty(layouts, plan, deriveLayout);
}

export function arrangementOfPlan(plan: PhysicalPlan): Arrangement {
  return asArrangement(layoutOf(plan));
}

/** Restates an arrangement for other columns that hold the same values, position for position. */
export function renameArrangement(
  arrangement: Arrangement,
  from: readonly Attribute[],
  to: readonly Attribute[],
): Arrangement {
  const items = to.map((attribute, i) => ({ attribute, expression: from[i] }));
  return asArrangement(throughItems(asLayout(arrangement), items));
}

export function ascending(expression: Expression): SortOrder {
  return { expression, descending: false, nullsFirst: true };
}

export function isSingle({ partitionings }: Layout): boolean {
  return partitionings.some((partitioning) => partitioning.kind === "single" || partitioning.count === 1);
}

function asArrangement({ partitionings, orderings }: Layout): Arrangement {
  return { partitionings, ordering: orderings[0] ?? [] };
}

function asLayout({ partitionings, ordering }: Arrangement): Layout {
  return { partitionings, orderings: ordering.length === 0 ? [] : [ordering] };
}

function deriveLayout(plan: PhysicalPlan, [child, right]: readonly Layout[]): Layout {
  switch (plan.kind) {
    case "LocalTableScan":
    case "RDDScan":
    case "Union":
    case "BroadcastExchange":
    case "CartesianProduct":
      return UNKNOWN;
    case "Range":
      return rangeLayout(plan);
    case "FileScan":
      return { partitionings: plan.bucketed ? bucketPartitionings(plan) : [], orderings: [] };
    case "InMemoryTableScan":
    case "QueryStage":
      return asLayout(plan.arrangement);
    case "ReusedExchange":
      return layoutOf(plan.exchange);
    case "Exchange":
      return translate({ partitionings: [plan.partitioning], orderings: [] }, ifDeterministic);
    case "Filter":
      return within(child, plan.output);
    case "Sample":
    case "LocalLimit":
    case "Window":
      return child;
    case "Project":
      return throughItems(child, plan.items);
    case "Generate":
      return within(child, plan.kept);
    case "Expand":
      return throughItems({ ...child, orderings: [] }, sharedItems(plan));
    case "HashAggregate":
      return throughItems({ ...child, orderings: [] }, plan.keys);
    case "Sort":
      return translate({ ...child, orderings: [plan.order] }, ifDeterministic);
    case "TakeOrderedAndProject":
      return translate({ partitionings: [SINGLE], orderings: [plan.order] }, ifDeterministic);
    case "GlobalLimit":
      return isSingle(child) ? child : { partitionings: [SINGLE], orderings: [] };
    case "Coalesce":
      return { partitionings: plan.count === 1 || isSingle(child) ? [SINGLE] : [], orderings: [] };
    case "MapPartitions":
      return within(child, []);
    case "BroadcastHashJoin":
    case "BroadcastNestedLoopJoin":
    case "ShuffledHashJoin":
    case "SortMergeJoin":
      return within(joinLayout(plan, { left: child, right }), plan.output);
  }
}

function rangeLayout({ output: [id], step, partitions }: Range): Layout {
  const order = [{ expression: id, descending: step < 0n, nullsFirst: step > 0n }];
  // Only joins read a partitioning's count, and they have no use for a range.
  return { partitionings: [{ kind: "range", order, count: partitions ?? Infinity }], orderings: [order] };
}

/** How a bucketed table's rows are spread, provided that the scan reads every bucket column. */
export function bucketPartitionings({ source: { bucketing, dataFields }, columns, output }: FileScan): Partitioning[] {
  if (bucketing === undefined) return [];
  const positions = bucketing.columns.map((name) =>
    columns.indexOf(dataFields.findIndex((field) => field.name === name)),
  );
  return positions.includes(-1)
    ? []
    : [{ kind: "hash", keys: positions.map((at) => output[at]), count: bucketing.count }];
}

function joinLayout({ kind, joinType, buildSide, keys }: Join, inputs: { left: Layout; right: Layout }): Layout {
  const broadcasts = kind === "BroadcastHashJoin" || kind === "BroadcastNestedLoopJoin";
  if (broadcasts && !canBuild("BroadcastHashJoin", joinType, buildSide)) return UNKNOWN;
  if (joinType === "full") return within(inputs.left, []);
  const kept = broadcasts ? otherSide(buildSide) : joinType === "right" ? "right" : "left";
  if (!isInnerLike(joinType)) return { partitionings: inputs[kept].partitionings, orderings: [] };
  const sorted = kind === "SortMergeJoin" ? [keys.map((key) => ascending(key.left))] : [];
  const partitionings = broadcasts
    ? inputs[kept].partitionings
    : [...inputs.left.partitionings, ...inputs.right.partitionings];
  // In every row of an inner join, each key has the value of its twin on the other side.
  return translate({ partitionings, orderings: sorted }, (expression) => [
    expression,
    ...keys.filter((key) => sameExpression(key[kept], expression)).map((key) => key[otherSide(kept)]),
  ]);
}

function ifDeterministic(expression: Expression): Expression[] {
  return traitsOf(expression).deterministic ? [expression] : [];
}

function within(layout: Layout, columns: readonly Attribute[]): Layout {
  let ids: Set<number> | undefined;
  return translate(layout, (expression) => (readsOnly(expression, (ids ??= idsOf(columns))) ? [expression] : []));
}

function throughItems(layout: Layout, items: readonly Named[]): Layout {
  const holding = (expression: Expression): Attribute[] =>
    items.filter((item) => sameExpression(item.expression, expression)).map((item) => item.attribute);
  return translate(layout, (expression) => {
    const columns = holding(expression);
    if (columns.length > 0 || expression.kind === "attribute") return columns;
    const copies = new Map<number, Expression>();
    for (const item of items) if (item.expression.kind === "attribute") copies.set(item.expression.id, item.attribute);
    return readsOnly(expression, copies) ? [substitute(expression, copies)] : [];
  });
}

/** A partitioning holds only if all of its keys survive. An ordering holds as far as its first lost key. */
function translate(layout: Layout, translation: Translation): Layout {
  if (layout.partitionings.length === 0 && layout.orderings.length === 0) return UNKNOWN;
  const sortings = (order: readonly SortOrder[]): SortOrder[][] =>
    variants(order.map((item) => translation(item.expression).map((expression) => ({ ...item, expression }))));
  const restate = (partitioning: Partitioning): Partitioning[] => {
    if (partitioning.kind === "hash") {
      const whole = variants(partitioning.keys.map(translation)).filter(
        ({ length }) => length === partitioning.keys.length,
      );
      return whole.map((keys) => ({ ...partitioning, keys }));
    }
    if (partitioning.kind !== "range") return [partitioning];
    const whole = sortings(partitioning.order).filter(({ length }) => length === partitioning.order.length);
    return whole.map((order) => ({ ...partitioning, order }));
  };
  const partitionings = layout.partitionings.flatMap(restate).slice(0, MOST_ALTERNATIVES);
  return {
    partitionings: partitionings.length === 0 && isSingle(layout) ? [SINGLE] : partitionings,
    orderings: layout.orderings.flatMap(sortings).slice(0, MOST_ALTERNATIVES),
  };
}

/** Lists that take each position's first choice, its second, and so on. They end before a position that has none. */
function variants<Choice>(choices: readonly (readonly Choice[])[]): Choice[][] {
  const firstLost = choices.findIndex(({ length }) => length === 0);
  const kept = firstLost < 0 ? choices : choices.slice(0, firstLost);
  const length = kept.reduce((most, choice) => Math.max(most, choice.length), 0);
  return Array.from({ length }, (_, variant) => kept.map((choice) => choice[variant] ?? choice[0]));
}
