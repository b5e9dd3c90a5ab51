import { blocksOf, type Fragment, type StoredSource } from "../fragment.js";
import type { Destination } from "../job.js";
import { totalOf } from "../memory/block.js";
import type { Scheduler } from "./scheduler.js";
import type { TaskOutput } from "./task-output.js";

/** Rows that have been computed and are being kept. */
export interface Stage {
  readonly partitions: readonly StoredSource[];
  /** What holds them. Empty where they were stored already, by somebody else. */
  readonly outputs: readonly TaskOutput[];
}

export function sizeOf(partitions: readonly StoredSource[], measure: "rows" | "bytes"): number {
  return totalOf(partitions.flatMap(blocksOf), measure);
}

/** Stores each partition as it is. Rows that are stored already are not copied. */
export async function storeStage(scheduler: Scheduler, fragments: readonly Fragment[], nodeId: number): Promise<Stage> {
  const sources = fragments.flatMap(({ source }) => (source?.kind === "stored" ? [source] : []));
  if (sources.length === fragments.length)
    return { partitions: sources.map((source) => ({ ...source, mergeable: false })), outputs: [] };
  const outputs = (await scheduler.store(fragments, { nodeId, borrows: true })) as TaskOutput[];
  return { partitions: outputs.map((output) => ({ kind: "stored", parts: output.partitions })), outputs };
}

export async function shuffleStage(
  scheduler: Scheduler,
  fragments: readonly Fragment[],
  destination: Required<Pick<Destination, "nodeId" | "shuffle">>,
): Promise<Stage> {
  const outputs = (await scheduler.store(fragments, destination)) as TaskOutput[];
  const partitions = Array.from({ length: destination.shuffle.partitioning.count }, (_, partition): StoredSource => ({
    kind: "stored",
    parts: outputs.map((output) => output.partitions[partition]),
  }));
  return { partitions, outputs };
}

/** All of a stage's rows as one partition. */
export function asOnePartition(partitions: readonly StoredSource[]): StoredSource {
  return { kind: "stored", parts: partitions.flatMap((partition) => partition.parts), columns: partitions[0].columns };
}
