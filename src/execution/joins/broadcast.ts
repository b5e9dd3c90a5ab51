import type { KeyVector } from "../../columnar/keys.js";
import type { Batch } from "../../columnar/vector.js";
import type { Batches } from "../task.js";
import { type MatcherFactory, probeAll } from "./build-chunks.js";
import type { HashTable } from "./hash-table.js";
import type { Joiner } from "./joiner.js";

/** A build side that is in memory once, for all of a join's tasks. Plain data. */
export interface Broadcast {
  /** A column that neither the join's output nor its residual reads may be in another order than the rest. */
  readonly rows: Batch;
  /** For a hash join that has build rows. Only a hashed table needs `keys` to be in the order of `rows`. */
  readonly index?: { readonly keys: readonly KeyVector[]; readonly table: HashTable };
  /** Where the build side's own unmatched rows are wanted, the tasks track its matches together. */
  readonly tracking?: SharedTracking;
}

export interface SharedTracking {
  readonly matched: Uint8Array;
  /** A flag for each partition that has finished probing, and last the number, plus one, of the one that was last. */
  readonly progress: Int32Array;
}

/** Only the last task to finish knows every match. The answer is kept, so that a retry gets the same one. */
function finishesLast({ progress }: SharedTracking, partition: number): boolean {
  const count = progress.length - 1;
  Atomics.store(progress, partition, 1);
  for (let other = 0; other < count; other++) if (Atomics.load(progress, other) === 0) return false;
  Atomics.compareExchange(progress, count, 0, partition + 1);
  return Atomics.load(progress, count) === partition + 1;
}

export async function* probeBroadcast(
  joiner: Joiner,
  probe: Batches,
  { rows, tracking }: Broadcast,
  matcherFor: MatcherFactory,
): AsyncGenerator<Batch, void> {
  yield* probeAll(joiner, probe, rows, matcherFor, tracking?.matched ?? null);
  if (tracking && finishesLast(tracking, joiner.task.partition))
    yield* joiner.remainder("build", rows, tracking.matched);
}
