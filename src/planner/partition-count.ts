import { planProperty } from "../optimizer/plan-property.js";
import type { Settings } from "../settings/settings.js";
import type { PhysicalPlan } from "./physical.js";

/** A partition's hash table or sort should fit in the processor's cache. */
const PARTITION_BYTES = 8 * 2 ** 20;
const MOST_PARTITIONS = 512;
const MULTIPLIERS: readonly PhysicalPlan["kind"][] = ["CartesianProduct", "BroadcastNestedLoopJoin", "Expand"];

const flows = new WeakMap<PhysicalPlan, number>();

/** How many partitions to shuffle these inputs into: the user's number, or else one that suits machine and data. */
export function partitionCount(inputs: readonly PhysicalPlan[], settings: Settings): number {
  if (settings.shufflePartitions !== undefined) return settings.shufflePartitions;
  const bytes = inputs.reduce((sum, input) => sum + likelyBytes(input), 0);
  if (bytes < settings.parallelMinBytes) return 1;
  // Each thread's partition should fit in its share of the budget, with room left for hash tables and output.
  const target = Math.min(PARTITION_BYTES, settings.memoryBudget / (16 * settings.threads));
  const rounds = Math.max(2, Math.ceil(Math.min(bytes / target, MOST_PARTITIONS) / settings.threads));
  return rounds * settings.threads;
}

/** Spark's estimate multiplies a join's sides, which would cut small data into many pieces. This adds them. */
function likelyBytes(plan: PhysicalPlan): number {
  return planProperty(flows, plan, (node, children) => {
    // An RDD's size is unknown, and its estimate is huge only so that it is never broadcast.
    if (node.kind === "RDDScan") return PARTITION_BYTES;
    if (children.length === 0 || MULTIPLIERS.includes(node.kind)) return node.estimatedBytes;
    if (node.kind === "Project") return children[0] * (node.estimatedBytes / node.children[0].estimatedBytes || 1);
    return Math.min(
      node.estimatedBytes,
      children.reduce((sum, bytes) => sum + bytes),
    );
  });
}
