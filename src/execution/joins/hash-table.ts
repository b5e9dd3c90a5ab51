import { allocate } from "../../columnar/allocate.js";
import { type KeyWords, writeKeyWords } from "../../columnar/key-words.js";
import { integerRange } from "../../columnar/range.js";
import {
  claimPages,
  LINK,
  newSlots,
  placeOf,
  prefetch,
  searchFrom,
  shiftOf,
  SLOT_WORDS,
  STRIDE,
} from "../../columnar/slots.js";
import type { FixedVector } from "../../columnar/vector.js";
import type { Keys } from "./sides.js";

/**
 * A join's index of its build rows. Plain data, so threads can share one.
 *
 * Links hold a row's number plus one, so that fresh memory, which is zero, means none. `next` chains the rows that
 * share a key, or in a hashed table its words, and is `null` when no two do.
 */
export type HashTable = DirectTable | HashedTable | NumberedTable;

/** Precondition: one integer key in a range not much larger than the rows. The key itself is the place. */
export interface DirectTable {
  readonly kind: "direct";
  /** The key of cell 0, which is below every real one, and which keys that are out of range read. */
  readonly base: number;
  readonly heads: Int32Array;
  readonly next: Int32Array | null;
}

/** Precondition: the rows' keys count up from `base + 1` with no gap, as generated ids do. The key itself is the link. */
export interface NumberedTable {
  readonly kind: "numbered";
  readonly base: number;
  readonly rows: number;
  readonly next: null;
}

/** Each slot links to the first row with its words. */
export interface HashedTable {
  readonly kind: "hashed";
  readonly slots: Int32Array;
  readonly next: Int32Array | null;
  /** Whether the words are exact. */
  readonly exact: boolean;
}

/** The most that a table takes for each build row, unless its direct array is sparse. */
export const TABLE_BYTES_PER_ROW = 40;
const SPARSE_CELLS_PER_ROW = 64;
const MAX_SPARSE_CELLS = 2 ** 23;

/** What a table may spend on being a sparse direct one. */
export interface Allowance {
  readonly spareBytes: number;
  /** About how many rows will be looked up. Each pays for clearing a cell. */
  readonly probeRows?: number;
}

/** An empty direct table, if the keys allow one. */
export function newDirectTable(
  { columns, length, usable }: Keys,
  { spareBytes, probeRows = 0 }: Allowance,
): (DirectTable & { next: Int32Array }) | undefined {
  const [key] = columns;
  if (columns.length > 1 || key.kind !== "fixed" || key.validity !== usable) return undefined;
  const range = integerRange(key.values, usable);
  const paidCells = Math.max(length * SPARSE_CELLS_PER_ROW, probeRows);
  const maxCells = Math.max(length * 6, Math.min(paidCells, MAX_SPARSE_CELLS, spareBytes / 4));
  if (!range || range.max - range.min >= maxCells) return undefined;
  return {
    kind: "direct",
    base: range.min - 1,
    heads: allocate(Int32Array, range.max - range.min + 2),
    next: allocate(Int32Array, length),
  };
}

export function slotsFor(rows: number): Int32Array {
  // While a table fits in the cache, empty slots are cheap and end most misses at the first look.
  return newSlots(rows * (rows <= 2 ** 15 ? 3 : 1.5));
}

export function buildHashTable(keys: Keys, allowance: Allowance): HashTable {
  const direct = newDirectTable(keys, allowance);
  if (direct) return fillDirect(direct, keys, 0, direct.heads.length) ? direct : { ...direct, next: null };
  const words = { low: new Int32Array(keys.length), high: new Int32Array(keys.length) };
  const exact = writeKeyWords(keys.columns, words);
  const table = { slots: slotsFor(keys.length), next: allocate(Int32Array, keys.length) };
  return finishHashed(table, words, exact, [fillHashed(table, words, keys.usable, 0, table.slots.length)]);
}

// Both kinds are filled a range of places at a time, so that threads can each take one, and from the last row to the
// first, so that chains come out in row order. Each says whether it chained any rows.

export function fillDirect(
  { base, heads, next }: DirectTable & { next: Int32Array },
  { columns, usable, length }: Keys,
  start: number,
  end: number,
): boolean {
  const { values: given } = columns[0] as FixedVector;
  const values = given instanceof Uint8Array ? new Int32Array(given) : given;
  const stride = newStride();
  let chained = false;
  claimPages(heads, start, end);
  for (let last = length; last > 0; last -= STRIDE) {
    const first = Math.max(0, last - STRIDE);
    if (values instanceof Float64Array) placeFloat64(values, base, first, last, stride.places);
    else placeInt32(values, base, first, last, stride.places);
    const count = keepOwn(stride, first, last, usable, start, end);
    prefetch(heads, stride.places, count, 0);
    chained = linkDirect(heads, next, stride, count) || chained;
  }
  return chained;
}

/** Some rows on their way into a table, and each one's place there. */
interface Stride {
  readonly rows: Int32Array;
  readonly places: Int32Array;
}

function newStride(): Stride {
  return { rows: new Int32Array(STRIDE), places: new Int32Array(STRIDE) };
}

function placeInt32(values: Int32Array, base: number, first: number, last: number, places: Int32Array): void {
  const least = base | 0;
  // @unroll
  for (let i = 0; i < last - first; i++) places[i] = values[last - 1 - i] - least;
}

function placeFloat64(values: Float64Array, base: number, first: number, last: number, places: Int32Array): void {
  // @unroll
  for (let i = 0; i < last - first; i++) places[i] = values[last - 1 - i] - base;
}

function placeWords({ low, high }: KeyWords, shift: number, first: number, last: number, places: Int32Array): void {
  // @unroll
  for (let i = 0; i < last - first; i++) places[i] = placeOf(low[last - 1 - i], high[last - 1 - i], shift);
}

/** Keeps the usable rows whose places are from `start` up to `end`, and gives their count. */
function keepOwn(
  { rows, places }: Stride,
  first: number,
  last: number,
  usable: Uint8Array | null,
  start: number,
  end: number,
): number {
  if (usable) for (let i = 0; i < last - first; i++) places[i] |= usable[last - 1 - i] - 1;
  let count = 0;
  // @unroll
  for (let i = 0; i < last - first; i++) {
    const place = places[i];
    places[count] = place;
    rows[count] = last - 1 - i;
    count += ((start - 1 - place) & (place - end)) >>> 31;
  }
  return count;
}

function linkDirect(heads: Int32Array, next: Int32Array, { rows, places }: Stride, count: number): boolean {
  let chained = 0;
  // @unroll
  for (let i = 0; i < count; i++) {
    const head = heads[places[i]];
    if (head !== 0) next[rows[i]] = chained = head;
    heads[places[i]] = rows[i] + 1;
  }
  return chained !== 0;
}

interface UnfinishedTable {
  readonly slots: Int32Array;
  readonly next: Int32Array;
}

interface Filled {
  chained: boolean;
  /** Rows whose search for a free slot ran past the range, since the slots there may be another thread's. */
  readonly deferred: number[];
}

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

/** The rows in the order of their keys, if in that order they would need no table. */
export function numberingOf(table: HashTable, rows: number): { order: Int32Array; table: NumberedTable } | undefined {
  if (table.kind !== "direct" || table.next !== null || table.heads.length !== rows + 1) return undefined;
  const order = new Int32Array(rows);
  let linked = -1;
  // @unroll
  for (let i = 0; i < rows; i++) linked &= ~(order[i] = table.heads[i + 1] - 1);
  // A row with a NULL key leaves a gap, which shows as a negative row.
  return linked < 0 ? { order, table: { kind: "numbered", base: table.base, rows, next: null } } : undefined;
}

export function longestChain({ next }: HashTable): number {
  if (next === null) return 1;
  const lengths = new Int32Array(next.length + 1);
  let longest = 0;
  for (let row = next.length - 1; row >= 0; row--)
    longest = Math.max(longest, (lengths[row + 1] = lengths[next[row]] + 1));
  return longest;
}
