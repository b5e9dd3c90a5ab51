import { splitBytes } from "../../io/scan.js";
import { otherSide } from "../../optimizer/join-keys.js";
import { foldTree } from "../../plan/tree.js";
import type { PhysicalPlan } from "../../planner/physical.js";
import type { Settings } from "../../settings/settings.js";
import { childIndex, tracksMatches } from "../joins/sides.js";
import { localFragments, rangeFragments } from "./scans.js";

/** How many partitions a static plan gives, without running it. For files and stored data it is a guess. */
export function partitionCountOf(plan: PhysicalPlan, settings: Settings): number {
  function count(node: PhysicalPlan, children: number[]): number {
    switch (node.kind) {
      case "LocalTableScan":
        return localFragments(node, settings).length;
      case "Range":
        return rangeFragments(node, settings).length;
      case "FileScan": {
        const { files, bucketing } = node.source;
        return node.bucketed
          ? bucketing!.count
          : Math.max(1, Math.ceil(files.reduce((total, { size }) => total + size, 0) / splitBytes(files, settings)));
      }
      case "Exchange":
        return node.partitioning.kind === "single" ? 1 : node.partitioning.count;
      case "ReusedExchange":
        return count(node.exchange, [1]);
      case "GlobalLimit":
      case "TakeOrderedAndProject":
        return 1;
      case "Coalesce":
        return Math.min(node.count, children[0]);
      case "Union":
        return children.reduce((total, child) => total + child);
      case "CartesianProduct":
        return children[0] * children[1];
      case "BroadcastHashJoin":
      case "BroadcastNestedLoopJoin":
        return tracksMatches(node, node.buildSide) ? 1 : children[childIndex(otherSide(node.buildSide))];
      default:
        return children[0] ?? settings.threads;
    }
  }
  return foldTree(plan, (node) => node.children, count);
}
