// Runs a frame, and turns its batches into what an action returns.
import { sliceBatch } from "../columnar/slice.js";
import type { Batch } from "../columnar/vector.js";
import type { RunOptions } from "../execution/run-options.js";
import { arrayReader, objectReader } from "../io/rows/to-rows.js";
import { literalOf } from "../io/rows/values.js";
import { callSyntax, STAR } from "../plan/syntax.js";
import { requireWhole } from "./arguments.js";
import { failureOf } from "./closures.js";
import type { Frame } from "./frame.js";
import { withProgress } from "./progress.js";

/** Runs `derived`, a query on top of `frame`, as a run of `frame`, so that `explain` shows it. */
function gather<Item>(
  frame: Frame,
  derived: Frame,
  options: RunOptions,
  read: (batch: Batch) => readonly Item[],
): Promise<Item[]> {
  return withProgress(frame.session, options, async (watched) => {
    const items: Item[] = [];
    for await (const batch of frame.execution.batches(watched, derived === frame ? undefined : derived.relation.plan)) {
      for (const item of read(batch)) items.push(item);
    }
    return items;
  });
}

function rowReader(frame: Frame): (batch: Batch) => object[] {
  return objectReader(frame.fields, frame.session.settings);
}

export function limited(frame: Frame, count: number): Frame {
  return frame.apply({ kind: "slice", limit: literalOf(count) });
}

export function collectBatches(frame: Frame, options: RunOptions, derived = frame): Promise<Batch[]> {
  return gather(frame, derived, options, (batch) => [batch]);
}

export function collectRows(frame: Frame, options: RunOptions, derived = frame): Promise<object[]> {
  return gather(frame, derived, options, rowReader(derived));
}

export function collectArrays(frame: Frame, options: RunOptions, derived = frame): Promise<unknown[][]> {
  return gather(frame, derived, options, arrayReader(derived.fields));
}

export async function countRows(frame: Frame, options: RunOptions): Promise<number> {
  const [[count]] = await collectArrays(frame, options, frame.aggregate([callSyntax("count", STAR)]));
  return count as number;
}

export async function hasNoRows(frame: Frame, options: RunOptions): Promise<boolean> {
  const batches = await collectBatches(frame, options, limited(frame.select([]), 1));
  return batches.every((batch) => batch.length === 0);
}

/** Holds only the batches that the last rows are in. */
export function lastRows(frame: Frame, count: number, options: RunOptions): Promise<object[]> {
  requireWhole(count, "The number of rows", 0);
  return withProgress(frame.session, options, async (watched) => {
    const kept: Batch[] = [];
    let rows = 0;
    for await (const batch of frame.execution.batches(watched)) {
      kept.push(batch);
      rows += batch.length;
      while (kept.length > 0 && rows - kept[0].length >= count) rows -= kept.shift()!.length;
    }
    if (rows > count) kept[0] = sliceBatch(kept[0], rows - count);
    return kept.flatMap(rowReader(frame));
  });
}

/** Shows no progress, since the loop's own output would run into it. */
export async function* streamRows(frame: Frame, options: RunOptions): AsyncGenerator<object, void, undefined> {
  options.signal?.throwIfAborted();
  const read = rowReader(frame);
  for await (const batch of frame.execution.batches(options)) {
    for (const row of read(batch)) {
      options.signal?.throwIfAborted();
      yield row;
    }
  }
}

export async function visitRows(frame: Frame, visit: (row: never) => unknown, options: RunOptions): Promise<void> {
  options.signal?.throwIfAborted();
  const read = rowReader(frame);
  for await (const batch of frame.execution.batches(options)) {
    for (const row of read(batch)) {
      options.signal?.throwIfAborted();
      try {
        const result = visit(row as never);
        if (result instanceof Promise) await result;
      } catch (cause) {
        throw failureOf("foreach", cause);
      }
    }
  }
}
