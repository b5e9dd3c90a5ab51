import { allocate } from "../../columnar/allocate.js";
import { gather } from "../../columnar/gather.js";
import { writeKeyWords } from "../../columnar/key-words.js";
import { integerRange } from "../../columnar/range.js";
import { newSlots } from "../../columnar/slots.js";
import type { Vector } from "../../columnar/vector.js";
import { fillDirect } from "./fill-direct.js";
import { fillHashed, finishHashed } from "./fill-hashed.js";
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

/** The table for rows whose keys count up as they are. */
export function numberedTable({ columns, length, usable }: Keys): NumberedTable | undefined {
  const [key] = columns;
  if (columns.length > 1 || key.kind !== "fixed" || key.validity !== usable || usable?.includes(0)) return undefined;
  const { values } = key;
  const base = values[0] - 1;
  if (!Number.isSafeInteger(base) || !Number.isSafeInteger(base + length)) return undefined;
  for (let row = 0; row < length; row++) if (values[row] !== base + row + 1) return undefined;
  return { kind: "numbered", base, rows: length, next: null };
}

/** Whether each cell but the first links to a row of its own, so that in the order of the cells the rows would count up. */
export function isFull(table: HashTable, { length, usable }: Keys): table is DirectTable {
  return table.kind === "direct" && table.next === null && table.heads.length === length + 1 && !usable?.includes(0);
}

export function gatherLinked(column: Vector, links: Int32Array): Vector {
  const rows = new Int32Array(links.length);
  // @unroll
  for (let i = 0; i < rows.length; i++) rows[i] = links[i] - 1;
  return gather(column, rows);
}

export function longestChain({ next }: HashTable): number {
  if (next === null) return 1;
  const lengths = new Int32Array(next.length + 1);
  let longest = 0;
  for (let row = next.length - 1; row >= 0; row--)
    longest = Math.max(longest, (lengths[row + 1] = lengths[next[row]] + 1));
  return longest;
}
