import type { BroadcastExchange, Exchange } from "../../planner/physical.js";
import { type Fragment, storedFragment, type StoredSource } from "../fragment.js";
import { SortKeys } from "../sort/sort-keys.js";
import { Task } from "../task.js";
import { rangeBounds } from "./range-bounds.js";
import type { Scheduler } from "./scheduler.js";
import { asOnePartition, shuffleStage, sizeOf, type Stage, storeStage } from "./stage.js";

/** Runs the stage that ends in an exchange. `fragments` are its child's. */
export async function runExchange(
  exchange: Exchange | BroadcastExchange,
  fragments: readonly Fragment[],
  scheduler: Scheduler,
): Promise<Stage> {
  const { id: nodeId, output: inputs } = exchange;
  if (
    exchange.kind === "BroadcastExchange" ||
    exchange.partitioning.kind === "single" ||
    exchange.partitioning.count === 1
  ) {
    const { partitions, outputs } = await storeStage(scheduler, fragments, nodeId);
    return { partitions: [asOnePartition(partitions)], outputs };
  }
  const { partitioning } = exchange;
  if (partitioning.kind !== "range")
    return shuffleStage(scheduler, fragments, { nodeId, shuffle: { partitioning, inputs } });

  // The bounds come from a sample of all the rows, so those are stored first, and computed only once.
  const input = await storeStage(scheduler, fragments, nodeId);
  if (sizeOf(input.partitions, "rows") === 0) {
    return {
      partitions: Array.from({ length: partitioning.count }, (): StoredSource => ({ kind: "stored", parts: [] })),
      outputs: [],
    };
  }
  const keys = new SortKeys(partitioning.order, inputs, new Task(scheduler.newAttempt(), nodeId, 0));
  const bounds = await scheduler.readingStored(() => rangeBounds(input, keys, partitioning.count));
  const stored = input.partitions.map(storedFragment);
  return shuffleStage(scheduler, stored, { nodeId, shuffle: { partitioning, inputs, bounds } });
}
