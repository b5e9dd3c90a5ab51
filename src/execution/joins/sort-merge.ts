import { firstWhere, rowComparator } from "../../columnar/compare.js";
import { concatBatches } from "../../columnar/concat.js";
import { sliceBatch } from "../../columnar/slice.js";
import { ASCENDING } from "../../columnar/sort.js";
import type { Batch } from "../../columnar/vector.js";
import { Cursor } from "../cursor.js";
import { BatchBuffer } from "../memory/batch-buffer.js";
import type { Batches } from "../task.js";
import { joinInChunks, joinInMemory, type MatcherFactory } from "./build-chunks.js";
import type { Joiner } from "./joiner.js";
import { SpanPairs } from "./pairs.js";
import { compileJoinKeys, type Keys } from "./sides.js";

type KeysOf = (batch: Batch) => Keys;

/**
 * Walks two sides that are sorted by key. The right is taken a window at a time, each ending where a key ends, and
 * joined with the left rows up to that key. Only a key with more rows than a batch needs to be stored.
 */
export async function* sortMergeJoin(
  joiner: Joiner,
  leftRows: Batches,
  rightRows: Batches,
): AsyncGenerator<Batch, void> {
  const { node, task } = joiner;
  const leftKeys = compileJoinKeys(node, "left", task);
  const rightKeys = compileJoinKeys(node, "right", task);
  const matcherFor: MatcherFactory = (window) => {
    const keys = rightKeys(window);
    return (batch) => mergeSpans(leftKeys(batch), keys);
  };
  const left = new Cursor(leftRows);
  const right = new Cursor(rightRows);
  try {
    for (let batch = await right.next(); batch; batch = await right.next()) {
      if (!joiner.tracks.build && (await left.isAtEnd())) return;
      const last = rightKeys(sliceBatch(batch, batch.length - 1));
      const lastKeyStart = rowsBefore(rightKeys(batch), last, "excluded");
      if (lastKeyStart > 0) {
        // The last key may go on in the next batch, so it waits for that.
        const window = sliceBatch(batch, 0, lastKeyStart);
        const following = await right.next();
        right.putBack(concatBatches([sliceBatch(batch, lastKeyStart), ...(following ? [following] : [])]));
        const end = rightKeys(sliceBatch(window, window.length - 1));
        yield* joinInMemory(joiner, takeThrough(left, leftKeys, end), [window], matcherFor);
        continue;
      }
      const oneKey = new BatchBuffer(task);
      try {
        right.putBack(batch);
        for await (const part of takeThrough(right, rightKeys, last)) oneKey.add(part);
        yield* joinInChunks(joiner, takeThrough(left, leftKeys, last), new Cursor(oneKey.read()), matcherFor);
      } finally {
        oneKey.release();
      }
    }
    yield* joinInMemory(joiner, left.rest(), [], matcherFor);
  } finally {
    await Promise.all([left.close(), right.close()]);
  }
}

function comparatorOf(left: Keys, right: Keys): ReturnType<typeof rowComparator> {
  return rowComparator(
    left.columns,
    right.columns,
    left.columns.map(() => ASCENDING),
  );
}

/** How many of the sorted `keys` come before `bound`, which is one row. */
function rowsBefore(keys: Keys, bound: Keys, equal: "included" | "excluded"): number {
  const compare = comparatorOf(keys, bound);
  const least = equal === "included" ? 1 : 0;
  return firstWhere(0, keys.length, (row) => compare(row, 0) >= least);
}

/** The side's next rows, up to and including those with the key `bound`. */
async function* takeThrough(side: Cursor, keysOf: KeysOf, bound: Keys): AsyncGenerator<Batch, void> {
  for (let batch = await side.next(); batch; batch = await side.next()) {
    const end = rowsBefore(keysOf(batch), bound, "included");
    side.putBack(sliceBatch(batch, end));
    if (end > 0) yield sliceBatch(batch, 0, end);
    if (end < batch.length) return;
  }
}

/** For each left row, the span of right rows with its key. Both sides are sorted, so neither position ever goes back. */
function mergeSpans(left: Keys, right: Keys): SpanPairs {
  const compare = comparatorOf(left, right);
  const starts = new Int32Array(left.length);
  const ends = new Int32Array(left.length);
  let start = firstWhere(0, right.length, (row) => compare(0, row) <= 0);
  let end = start;
  for (let row = 0; row < left.length; row++) {
    if (left.usable !== null && left.usable[row] === 0) continue;
    if (start === end || compare(row, start) !== 0) {
      for (start = end; start < right.length && compare(row, start) > 0;) start++;
      for (end = start; end < right.length && compare(row, end) === 0;) end++;
    }
    starts[row] = start;
    ends[row] = end;
  }
  return new SpanPairs(starts, ends);
}
