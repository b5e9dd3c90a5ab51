import { concatBatches } from "../../columnar/concat.js";
import { gatherBatch } from "../../columnar/gather.js";
import { batchBytes } from "../../columnar/size.js";
import { splitBatch } from "../../columnar/slice.js";
import type { Batch } from "../../columnar/vector.js";
import type { Attribute, SortOrder } from "../../plan/expression.js";
import { type Block, readBlocks } from "../memory/block.js";
import { BlockStore } from "../memory/block-store.js";
import { type Batches, NO_ROWS, type Task } from "../task.js";
import { mergeRuns } from "./merge.js";
import { SortKeys } from "./sort-keys.js";

/** The radix sort keeps four words for each row. */
const SORT_BYTES_PER_ROW = 16;
const MIN_MERGED_RUNS = 4;
const MAX_MERGED_RUNS = 64;

/** A stable sort of any number of rows. What does not fit is written out as sorted runs, which are then merged. */
export async function* sortRows(
  order: readonly SortOrder[],
  inputs: readonly Attribute[],
  input: Batches,
  task: Task,
): AsyncGenerator<Batch, void> {
  const keys = new SortKeys(order, inputs, task);
  const { batchSize } = task.settings;
  const reservation = task.reserve();
  const store = new BlockStore(task, { placement: "disk" });
  let held: Batch[] = [];
  let runs: Block[][] = [];

  function* sortHeld(): Generator<Batch, void> {
    const all = concatBatches(held);
    held = [];
    const rows = keys.rowsInOrder(all);
    for (let start = 0; start < rows.length; start += batchSize)
      yield gatherBatch(all, rows.subarray(start, start + batchSize));
  }

  function* writeRun(sorted: Iterable<Batch>): Generator<Batch, void> {
    const run: Block[] = [];
    for (const batch of sorted) {
      for (const piece of splitBatch(batch, batchSize)) run.push(store.spill(piece));
      yield NO_ROWS;
    }
    runs.push(run);
  }

  const merged = (some: readonly Block[][]): Generator<Batch, void> =>
    mergeRuns(
      some.map((run) => readBlocks(run, batchSize)),
      keys,
    );

  try {
    for await (const batch of input) {
      // The batches are held twice while they are joined.
      const bytes = 2 * batchBytes(batch) + SORT_BYTES_PER_ROW * batch.length;
      if (!reservation.tryResize(reservation.bytes + bytes)) {
        if (held.length > 0) yield* writeRun(sortHeld());
        reservation.resize(bytes);
      }
      held.push(batch);
    }
    if (held.length === 0) return;
    if (runs.length === 0) return yield* sortHeld();
    yield* writeRun(sortHeld());

    // Merging holds each run's batch three times over: read, joined and sorted.
    const bytesPerRun = 3 * runs[0][0].bytes;
    const width = Math.max(MIN_MERGED_RUNS, Math.min(MAX_MERGED_RUNS, Math.floor(task.limits.cap / bytesPerRun)));
    reservation.resize(Math.min(width, runs.length) * bytesPerRun);
    while (runs.length > width) {
      const waiting = runs;
      runs = [];
      for (let first = 0; first < waiting.length; first += width)
        yield* writeRun(merged(waiting.slice(first, first + width)));
    }
    yield* merged(runs);
  } finally {
    reservation.release();
    store.release();
  }
}
