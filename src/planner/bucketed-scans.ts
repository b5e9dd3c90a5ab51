import { bucketPartitionings } from "./arrangement.js";
import { transformPhysical } from "./physical-tree.js";
import type { FileScan, PhysicalPlan } from "./physical.js";

/** Lets the operators above count on one partition for each bucket. */
export function offerBuckets(scan: FileScan): FileScan {
  return scan.bucketed || bucketPartitionings(scan).length === 0 ? scan : { ...scan, bucketed: true };
}

/** Reading by bucket limits the number of tasks, so a scan does it only where that saved a shuffle. */
export function withdrawUnusedBuckets(plan: PhysicalPlan): PhysicalPlan {
  const reliedOn = new Set<number>();
  const down = (node: PhysicalPlan): PhysicalPlan => {
    if (needsPartitioning(node) || (reliedOn.has(node.id) && !discardsPartitioning(node))) {
      for (const child of node.children) reliedOn.add(child.id);
    }
    // Having a single partition is relied on in more ways than these, such as to drop a sort.
    if (node.kind !== "FileScan" || !node.bucketed || node.source.bucketing?.count === 1) return node;
    return reliedOn.has(node.id) ? node : { ...node, bucketed: false };
  };
  return transformPhysical(plan, { down });
}

function needsPartitioning(node: PhysicalPlan): boolean {
  if (node.kind === "HashAggregate") return node.mode !== "partial";
  return node.kind === "SortMergeJoin" || node.kind === "ShuffledHashJoin" || node.kind === "Window";
}

function discardsPartitioning({ kind }: PhysicalPlan): boolean {
  return kind === "Exchange" || kind === "BroadcastExchange" || kind === "Union";
}
