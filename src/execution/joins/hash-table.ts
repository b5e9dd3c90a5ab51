import { allocate } from "../../columnar/allocate.js";
import { hashRows } from "../../columnar/hash.js";
import { integerRange } from "../../columnar/range.js";
import type { FixedValues, FixedVector } from "../../columnar/vector.js";
import type { Keys } from "./sides.js";

/**
 * A join's index of its build rows. Plain data, so threads can share one.
 *
 * Links hold a row's number plus one, so that fresh memory, which is zero, means none. `next` chains the rows that
 * share a key, or in a hashed table a whole 32-bit hash, and is `null` when no two do.
 */
export type HashTable = DirectTable | HashedTable;

/** Precondition: one integer key in a range not much larger than the rows. The key itself is the place. */
export interface DirectTable {
  readonly kind: "direct";
  readonly min: number;
  readonly heads: Int32Array;
  readonly next: Int32Array | null;
}

/** Open addressing. A slot is a hash, then the link to its first row. */
export interface HashedTable {
  readonly kind: "hashed";
  readonly slots: Int32Array;
  readonly next: Int32Array | null;
  /** Whether equal hashes mean equal keys. */
  readonly exact: boolean;
}

/** The most that a table takes for each build row, unless its direct array is sparse. */
export const TABLE_BYTES_PER_ROW = 32;
const SPARSE_CELLS_PER_ROW = 64;
const MAX_SPARSE_CELLS = 2 ** 23;

/** An empty direct table, if the keys allow one. A sparse one may take up to `spareBytes` more. */
export function newDirectTable(
  { columns, length, usable }: Keys,
  spareBytes: number,
): (DirectTable & { next: Int32Array }) | undefined {
  const [key] = columns;
  if (columns.length > 1 || key.kind !== "fixed" || key.validity !== usable) return undefined;
  const range = integerRange(key.values, usable);
  const maxCells = Math.max(length * 6, Math.min(length * SPARSE_CELLS_PER_ROW, MAX_SPARSE_CELLS, spareBytes / 4));
  if (!range || range.max - range.min >= maxCells) return undefined;
  return {
    kind: "direct",
    min: range.min,
    heads: allocate(Int32Array, range.max - range.min + 1),
    next: allocate(Int32Array, length),
  };
}

export function newSlots(rows: number): Int32Array {
  // While a table fits in the cache, empty slots are cheap and end most misses at the first look.
  const wanted = Math.max(4, rows * (rows <= 2 ** 15 ? 4 : 1.5));
  return allocate(Int32Array, 2 * 2 ** Math.ceil(Math.log2(wanted)));
}

export function buildHashTable(keys: Keys, spareBytes: number): HashTable {
  const direct = newDirectTable(keys, spareBytes);
  if (direct) return fillDirect(direct, keys, 0, direct.heads.length) ? direct : { ...direct, next: null };
  const hashes = new Int32Array(keys.length);
  const exact = hashRows(keys.columns, keys.length, hashes) && keys.columns[0].validity === keys.usable;
  const slots = newSlots(keys.length);
  const next = allocate(Int32Array, keys.length);
  const { chained, deferred } = fillHashed({ slots, next }, hashes, keys.usable, 0, slots.length);
  return {
    kind: "hashed",
    slots,
    exact,
    next: insertDeferred({ slots, next }, hashes, deferred) || chained ? next : null,
  };
}

// Both kinds are filled a range of places at a time, so that threads can each take one, and from the last row to the
// first, so that chains come out in row order. Each says whether it chained any rows.

export function fillDirect(
  { min, heads, next }: DirectTable & { next: Int32Array },
  keys: Keys,
  start: number,
  end: number,
): boolean {
  const values: FixedValues = (keys.columns[0] as FixedVector).values;
  const { usable } = keys;
  let chained = false;
  for (let row = values.length - 1; row >= 0; row--) {
    const at = (values[row] - min) | 0;
    if (at < start || at >= end || (usable !== null && usable[row] === 0)) continue;
    if (heads[at] !== 0) {
      next[row] = heads[at];
      chained = true;
    }
    heads[at] = row + 1;
  }
  return chained;
}

export interface Slots {
  readonly slots: Int32Array;
  readonly next: Int32Array;
}

const FILL_STRIDE = 512;

/** Rows whose search for a free slot runs past `end` are deferred, since the slots there may be another thread's. */
export function fillHashed(
  { slots, next }: Slots,
  hashes: Int32Array,
  usable: Uint8Array | null,
  start: number,
  end: number,
): { chained: boolean; deferred: number[] } {
  const mask = slots.length - 1;
  const deferred: number[] = [];
  const rows = new Int32Array(FILL_STRIDE);
  const touched = new Int32Array(FILL_STRIDE);
  let chained = false;
  for (let last = hashes.length; last > 0; last -= FILL_STRIDE) {
    let count = 0;
    for (let row = last - 1; row >= Math.max(0, last - FILL_STRIDE); row--) {
      const at = (hashes[row] << 1) & mask;
      rows[count] = row;
      count += ((start - 1 - at) & (at - end)) >>> 31;
    }
    // Touching the slots in a loop with no branches lets the processor fetch many at once.
    for (let i = 0; i < count; i++) touched[i] = slots[(hashes[rows[i]] << 1) & mask];
    for (let i = 0; i < count; i++) {
      const row = rows[i];
      if (usable !== null && usable[row] === 0) continue;
      const hash = hashes[row];
      let at = (hash << 1) & mask;
      while (at < end && slots[at + 1] !== 0 && slots[at] !== hash) at += 2;
      if (at === end) deferred.push(row);
      else if (link(slots, next, at, hash, row)) chained = true;
    }
  }
  return { chained, deferred };
}

export function insertDeferred({ slots, next }: Slots, hashes: Int32Array, rows: readonly number[]): boolean {
  const mask = slots.length - 1;
  let chained = false;
  for (const row of rows) {
    let at = (hashes[row] << 1) & mask;
    while (slots[at + 1] !== 0 && slots[at] !== hashes[row]) at = (at + 2) & mask;
    chained = link(slots, next, at, hashes[row], row) || chained;
  }
  return chained;
}

function link(slots: Int32Array, next: Int32Array, at: number, hash: number, row: number): boolean {
  const head = slots[at + 1];
  if (head !== 0) next[row] = head;
  slots[at] = hash;
  slots[at + 1] = row + 1;
  return head !== 0;
}

export function longestChain({ next }: HashTable): number {
  if (next === null) return 1;
  const lengths = new Int32Array(next.length + 1);
  let longest = 0;
  for (let row = next.length - 1; row >= 0; row--)
    longest = Math.max(longest, (lengths[row + 1] = lengths[next[row]] + 1));
  return longest;
}
