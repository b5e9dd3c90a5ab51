import { partitionsFor } from "../execution/scheduling/scans.js";
import { splitBytes } from "../io/scan.js";
import { localRows, rangeRows } from "../optimizer/statistics/leaf-rows.js";
import { estimateSize } from "../optimizer/statistics/size.js";
import type { LogicalPlan } from "../plan/logical.js";
import { foldTree } from "../plan/tree.js";
import type { Settings } from "../settings/settings.js";

/** How many partitions a frame has as an RDD. An RDD states that at once, so it is read off the plan, and nothing runs. */
export function partitionCountOf(plan: LogicalPlan, settings: Settings): number {
  function count(node: LogicalPlan, children: number[]): number {
    const shuffled = (): number => settings.shufflePartitions ?? Math.max(...children);
    switch (node.kind) {
      case "local":
        return partitionsFor(localRows(node), settings);
      case "range":
        return node.partitions ?? partitionsFor(rangeRows(node), settings);
      case "file": {
        const { files } = node.source;
        return Math.max(1, Math.ceil(files.reduce((total, { size }) => total + size, 0) / splitBytes(files, settings)));
      }
      case "repartition":
        return node.method === "coalesce" ? Math.min(node.count!, children[0]) : (node.count ?? shuffled());
      case "union":
        return children.reduce((total, child) => total + child);
      case "limit":
        return 1;
      case "aggregate":
        return node.keys.length === 0 ? 1 : shuffled();
      case "sort":
        return node.global ? shuffled() : children[0];
      case "deduplicate":
      case "window":
      case "intersect":
      case "except":
        return shuffled();
      case "join": {
        const small = node.children.findLastIndex(
          (side) => estimateSize(side).bytes <= settings.autoBroadcastJoinThreshold,
        );
        return small < 0 ? shuffled() : children[1 - small];
      }
      default:
        return children[0] ?? settings.threads;
    }
  }
  return foldTree(plan, (node) => node.children, count);
}
