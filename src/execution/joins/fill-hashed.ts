import type { KeyWords } from "../../columnar/key-words.js";
import { claimPages, LINK, placeOf, prefetch, searchFrom, shiftOf, SLOT_WORDS, STRIDE } from "../../columnar/slots.js";
import type { HashedTable } from "./hash-table.js";
import { keepOwn, newStride, type Stride } from "./stride.js";

interface UnfinishedTable {
  readonly slots: Int32Array;
  readonly next: Int32Array;
}

interface Filled {
  chained: boolean;
  /** Rows whose search for a free slot ran past the range, since the slots there may be another thread's. */
  readonly deferred: number[];
}

/** Fills the slots from `start` up to `end`. */
export function fillHashed(
  table: UnfinishedTable,
  words: KeyWords,
  usable: Uint8Array | null,
  start: number,
  end: number,
): Filled {
  const filled: Filled = { chained: false, deferred: [] };
  const stride = newStride();
  claimPages(table.slots, start, end);
  for (let last = words.low.length; last > 0; last -= STRIDE) {
    const first = Math.max(0, last - STRIDE);
    placeWords(words, shiftOf(table.slots), first, last, stride.places);
    let count = keepOwn(stride, first, last, usable, start, end);
    prefetch(table.slots, stride.places, count, 2 * SLOT_WORDS - 1);
    while (count > 0) count = linkOrStep(table, words, stride, count, end, filled);
  }
  return filled;
}

function placeWords({ low, high }: KeyWords, shift: number, first: number, last: number, places: Int32Array): void {
  // @unroll
  for (let i = 0; i < last - first; i++) places[i] = placeOf(low[last - 1 - i], high[last - 1 - i], shift);
}

/** Keeps the rows that met another key, a slot further on, and gives their count. */
function linkOrStep(
  { slots, next }: UnfinishedTable,
  { low, high }: KeyWords,
  { rows, places }: Stride,
  count: number,
  end: number,
  filled: Filled,
): number {
  let left = 0;
  // @unroll
  for (let i = 0; i < count; i++) {
    const at = places[i];
    const row = rows[i];
    if (at === end) {
      filled.deferred.push(row);
      continue;
    }
    const head = slots[at + LINK];
    if (head === 0) {
      slots[at] = low[row];
      slots[at + 1] = high[row];
      slots[at + LINK] = row + 1;
    } else if (slots[at] === low[row] && slots[at + 1] === high[row]) {
      next[row] = head;
      slots[at + LINK] = row + 1;
      filled.chained = true;
    } else {
      places[left] = at + SLOT_WORDS;
      rows[left++] = row;
    }
  }
  return left;
}

export function finishHashed(
  { slots, next }: UnfinishedTable,
  { low, high }: KeyWords,
  exact: boolean,
  ranges: readonly Filled[],
): HashedTable {
  let chained = ranges.some((range) => range.chained);
  for (const row of ranges.flatMap((range) => range.deferred)) {
    const at = searchFrom(slots, placeOf(low[row], high[row], shiftOf(slots)), low[row], high[row]);
    next[row] = slots[at + LINK];
    chained ||= next[row] !== 0;
    slots[at] = low[row];
    slots[at + 1] = high[row];
    slots[at + LINK] = row + 1;
  }
  return { kind: "hashed", slots, exact, next: chained ? next : null };
}
