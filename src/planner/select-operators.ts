import { assert } from "../errors/assert.js";
import { idsOf, readsOnly, traitsOf } from "../optimizer/conditions.js";
import { isPassThrough } from "../optimizer/projections.js";
import { estimateSize } from "../optimizer/statistics/size.js";
import { findExpression, referencesOf } from "../plan/expression-tree.js";
import { conjuncts, type Expression } from "../plan/expression.js";
import type * as logical from "../plan/logical.js";
import { foldTree } from "../plan/tree.js";
import type { Settings } from "../settings/settings.js";
import { renameArrangement } from "./arrangement.js";
import { partitionCount } from "./partition-count.js";
import { above, choosesOutput, physicalId } from "./physical-tree.js";
import type { Arrangement, Exchange, Partitioning, PhysicalPlan, Project } from "./physical.js";
import { planJoin } from "./plan-join.js";

/** A longer top-k is planned as a sort, which can spill. */
const MOST_ROWS_TAKEN = 1_000_000;

/**
 * Chooses an operator for each node of an optimized plan. The only exchanges are broadcasts and those that the user
 * asked for: `ensureRequirements` adds the rest. `arrangementOf` answers in terms of `cached.original.output`.
 */
export function selectOperators(
  plan: logical.LogicalPlan,
  settings: Settings,
  arrangementOf: (cached: logical.CachedRelation) => Arrangement,
): PhysicalPlan {
  const select = (node: logical.LogicalPlan, children: PhysicalPlan[]): PhysicalPlan => {
    // Node 20 is several times slower to build and read an object that starts with a spread and then gains fields.
    const id = physicalId();
    const estimatedBytes = estimateSize(node).bytes;
    const { output } = node;
    switch (node.kind) {
      case "local":
        return { id, estimatedBytes, ...node, children, kind: "LocalTableScan" };
      case "range":
        return { id, estimatedBytes, ...node, children, kind: "Range" };
      case "rdd":
        return { id, estimatedBytes, ...node, children, kind: "RDDScan" };
      case "file":
        return { id, estimatedBytes, ...node, children, kind: "FileScan", filters: [], bucketed: false };
      case "cached": {
        const stored = node.columns.map((column) => node.original.output[column]);
        const arrangement = renameArrangement(arrangementOf(node), stored, node.output);
        return {
          id,
          estimatedBytes,
          children,
          output,
          kind: "InMemoryTableScan",
          cacheId: node.cacheId,
          columns: node.columns,
          arrangement,
        };
      }
      case "project":
        return narrowBelow({ id, estimatedBytes, ...node, children, kind: "Project" });
      case "filter":
        return { id, estimatedBytes, ...node, kind: "Filter", children: [offerToScan(children[0], node)] };
      case "join":
        return planJoin(node, children, settings);
      case "aggregate":
        return { id, estimatedBytes, ...node, children, kind: "HashAggregate", mode: "complete" };
      case "expand":
        return { id, estimatedBytes, ...node, children, kind: "Expand" };
      case "generate":
        return { id, estimatedBytes, ...node, children, kind: "Generate" };
      case "window":
        return { id, estimatedBytes, ...node, children, kind: "Window" };
      case "sort":
        return { id, estimatedBytes, ...node, children, kind: "Sort" };
      case "limit": {
        const { count, offset } = node;
        const top = node.global ? takeOrdered(children[0], node, estimatedBytes) : undefined;
        return (
          top ?? {
            id,
            estimatedBytes,
            children,
            output,
            kind: node.global ? "GlobalLimit" : "LocalLimit",
            count,
            offset,
          }
        );
      }
      case "union":
        return { id, estimatedBytes, children, output, kind: "Union" };
      case "repartition":
        return planRepartition(node, children[0], settings);
      case "sample":
        return { id, estimatedBytes, ...node, children, kind: "Sample" };
      case "mapRows":
        return { id, estimatedBytes, ...node, children, kind: "MapPartitions" };
      case "remote":
      case "deduplicate":
      case "intersect":
      case "except":
      case "hint":
        assert(false, `no ${node.kind} node in an optimized local plan`);
    }
  };
  return foldTree(plan, (node) => node.children, select);
}

/** A join or a filter gathers only the columns that are read above it, which may leave a projection nothing to do. */
function narrowBelow(project: Project): PhysicalPlan {
  const [child] = project.children;
  if (!choosesOutput(child)) return project;
  const byId = new Map(child.output.map((column) => [column.id, column]));
  const output = [...referencesOf(project.items.map((item) => item.expression)).keys()].map((id) => byId.get(id)!);
  if (output.length < project.items.length || !project.items.every(isPassThrough)) {
    return { ...project, children: [{ ...child, output }] };
  }
  return { ...child, output, estimatedBytes: project.estimatedBytes };
}

/**
 * A format tries the filters on its statistics in any order, so it gets none that could fail. Those on partition
 * columns alone never reach it, and a folder is kept if one of them fails.
 */
function offerToScan(child: PhysicalPlan, { condition }: logical.Filter): PhysicalPlan {
  if (child.kind !== "FileScan") return child;
  const partitionColumns = idsOf(child.output.filter((_, i) => child.columns[i] >= child.source.dataFields.length));
  const isOffered = (part: Expression): boolean =>
    traitsOf(part).harmless ||
    (readsOnly(part, partitionColumns) && !findExpression(part, ({ kind }) => kind === "udf"));
  const parts = conjuncts(condition);
  // Skipping rows would change what a random draw, or a row's number, is applied to.
  const firstRandom = parts.findIndex((part) => !traitsOf(part).deterministic);
  return { ...child, filters: parts.slice(0, firstRandom < 0 ? undefined : firstRandom).filter(isOffered) };
}

/** A limit over a sort needs to keep only the best rows so far. A projection between them runs on those alone. */
function takeOrdered(
  child: PhysicalPlan,
  { count, offset }: logical.Limit,
  estimatedBytes: number,
): PhysicalPlan | undefined {
  const sort = child.kind === "Project" ? child.children[0] : child;
  if (sort.kind !== "Sort" || !sort.global || count + offset > MOST_ROWS_TAKEN) return undefined;
  const { order } = sort;
  const top: PhysicalPlan = {
    kind: "TakeOrderedAndProject",
    ...above(sort.children[0]),
    order,
    count,
    offset,
    estimatedBytes,
  };
  return child === sort ? top : { ...child, children: [top], estimatedBytes };
}

function planRepartition(node: logical.Repartition, child: PhysicalPlan, settings: Settings): PhysicalPlan {
  const count = node.count ?? partitionCount([child], settings);
  if (node.method === "coalesce") return { kind: "Coalesce", ...above(child), count };
  return { kind: "Exchange", ...above(child), partitioning: partitioningFor(node, count), origin: originOf(node) };
}

function partitioningFor({ method, keys }: logical.Repartition, count: number): Partitioning {
  if (keys.length === 0) return count === 1 ? { kind: "single" } : { kind: "roundRobin", count };
  if (method === "range") return { kind: "range", order: keys, count };
  return { kind: "hash", keys: keys.map((key) => key.expression), count };
}

function originOf({ method, count }: logical.Repartition): Exchange["origin"] {
  if (method === "rebalance") return "REBALANCE_PARTITIONS";
  return count === undefined ? "REPARTITION_BY_COL" : "REPARTITION_BY_NUM";
}
