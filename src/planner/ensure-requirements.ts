import type { AggregateFunction } from "../functions/definition.js";
import { findFunction } from "../functions/registry.js";
import { type AggregateCall, type Attribute, type Expression, newAttribute, passThrough } from "../plan/expression.js";
import type { Settings } from "../settings/settings.js";
import { ascending } from "./arrangement.js";
import { offerBuckets, withdrawUnusedBuckets } from "./bucketed-scans.js";
import { coPartition } from "./co-partition.js";
import { isClustered, isRangePartitioned, isSorted, shuffled, sorted } from "./distribution.js";
import { partitionCount } from "./partition-count.js";
import { physicalId, transformPhysical } from "./physical-tree.js";
import type { HashAggregate, PhysicalPlan, Sort } from "./physical.js";
import { reuseExchanges } from "./reuse-exchanges.js";

/**
 * Gives each operator its input partitioned and sorted as it needs, adding an `Exchange` or a `Sort` only where the
 * input is not so already. Running it again changes nothing.
 */
export function ensureRequirements(plan: PhysicalPlan, settings: Settings): PhysicalPlan {
  let hasBuckets = false;
  const up = (node: PhysicalPlan): PhysicalPlan => {
    const result = node.kind === "FileScan" ? offerBuckets(node) : satisfy(node, settings);
    hasBuckets ||= result.kind === "FileScan" && result !== node;
    return result;
  };
  const satisfied = transformPhysical(plan, { up });
  const finished = hasBuckets ? withdrawUnusedBuckets(satisfied) : satisfied;
  return settings.exchangeReuse ? reuseExchanges(finished) : finished;
}

function satisfy(plan: PhysicalPlan, settings: Settings): PhysicalPlan {
  switch (plan.kind) {
    case "ShuffledHashJoin":
      return coPartition(plan, settings);
    case "SortMergeJoin": {
      const join = coPartition(plan, settings);
      const left = sorted(
        join.children[0],
        join.keys.map((key) => ascending(key.left)),
      );
      const right = sorted(
        join.children[1],
        join.keys.map((key) => ascending(key.right)),
      );
      return { ...join, children: [left, right] };
    }
    case "HashAggregate":
      return plan.mode === "complete" ? splitAggregate(plan, settings) : plan;
    case "Window": {
      const order = [...plan.partitionBy.map(ascending), ...plan.orderBy];
      return { ...plan, children: [sorted(clustered(plan.children[0], plan.partitionBy, settings), order)] };
    }
    case "Sort":
      return satisfySort(plan, settings);
    default:
      return plan;
  }
}

/** Brings rows with equal keys into one partition. With no keys, that is every row. */
function clustered(child: PhysicalPlan, keys: readonly Expression[], settings: Settings): PhysicalPlan {
  if (isClustered(child, keys)) return child;
  return shuffled(
    child,
    keys.length === 0 ? { kind: "single" } : { kind: "hash", keys, count: partitionCount([child], settings) },
  );
}

function satisfySort(sort: Sort, settings: Settings): PhysicalPlan {
  const {
    order,
    global,
    children: [child],
  } = sort;
  if (!global || isRangePartitioned(child, order)) return isSorted(child, order) ? child : sort;
  const count = partitionCount([child], settings);
  return { ...sort, children: [shuffled(child, count === 1 ? { kind: "single" } : { kind: "range", order, count })] };
}

/** Aggregating each partition first means that only one row for each of its groups is shuffled. */
function splitAggregate(aggregate: HashAggregate, settings: Settings): HashAggregate {
  const {
    keys,
    aggregates,
    children: [child],
  } = aggregate;
  if (
    isClustered(
      child,
      keys.map((key) => key.expression),
    )
  )
    return aggregate;
  const keyColumns = keys.map((key) => key.attribute);
  const output = [...keyColumns, ...aggregates.flatMap(stateColumns)];
  const partial: HashAggregate = { ...aggregate, id: physicalId(), mode: "partial", output };
  return {
    ...aggregate,
    mode: "final",
    keys: keyColumns.map(passThrough),
    children: [clustered(partial, keyColumns, settings)],
  };
}

function stateColumns(call: AggregateCall): Attribute[] {
  const { stateTypes } = (findFunction(call.name) as AggregateFunction).reducer(call);
  return stateTypes.map((type) => newAttribute(call.name, type, true));
}
