import { valueComparator } from "./compare.js";
import { wordView } from "./hash.js";
import type { KeyVector } from "./keys.js";
import type { BytesVector, WideVector } from "./vector.js";

/** Some rows of some key columns. */
export interface KeyRows {
  readonly keys: readonly KeyVector[];
  readonly rows: Int32Array;
}

/**
 * Compares the first `count` rows of each side, pair by pair, as grouping does: NULL equals NULL and NaN equals NaN.
 * It writes 1 or 0 to `differs` for each pair, and returns whether any did.
 */
export function findDifferences(left: KeyRows, right: KeyRows, count: number, differs: Uint8Array): boolean {
  differs.fill(0, 0, count);
  let found = false;
  left.keys.forEach((key, i) => {
    found = compareColumn(key, left.rows, right.keys[i], right.rows, count, differs) || found;
  });
  return found;
}

function compareColumn(
  left: KeyVector,
  leftRows: Int32Array,
  right: KeyVector,
  rightRows: Int32Array,
  count: number,
  differs: Uint8Array,
): boolean {
  if (left.validity === null && right.validity === null)
    return compareValues(left, leftRows, right, rightRows, count, differs);
  const valuesDiffer = new Uint8Array(count);
  compareValues(left, leftRows, right, rightRows, count, valuesDiffer);
  let found = 0;
  for (let i = 0; i < count; i++) {
    const leftValid = left.validity === null ? 1 : left.validity[leftRows[i]];
    const rightValid = right.validity === null ? 1 : right.validity[rightRows[i]];
    const different = (leftValid ^ rightValid) | (leftValid & valuesDiffer[i]);
    differs[i] |= different;
    found |= different;
  }
  return found !== 0;
}

function compareValues(
  left: KeyVector,
  leftRows: Int32Array,
  right: KeyVector,
  rightRows: Int32Array,
  count: number,
  differs: Uint8Array,
): boolean {
  if (left.kind === "bytes") return compareBytes(left, leftRows, right as BytesVector, rightRows, count, differs);
  if (left.kind === "wide" && right.kind === "wide")
    return compareWide(left, leftRows, right, rightRows, count, differs);
  if (left.kind === "fixed" && right.kind === "fixed") {
    if (left.values instanceof Int32Array)
      return compareInt32(left.values, leftRows, right.values as Int32Array, rightRows, count, differs);
    if (left.values instanceof Float64Array)
      return compareFloat64(left.values, leftRows, right.values as Float64Array, rightRows, count, differs);
  }
  const compare = valueComparator(left, right);
  let found = 0;
  for (let i = 0; i < count; i++) if (compare(leftRows[i], rightRows[i]) !== 0) found = differs[i] = 1;
  return found !== 0;
}

function compareInt32(
  left: Int32Array,
  leftRows: Int32Array,
  right: Int32Array,
  rightRows: Int32Array,
  count: number,
  differs: Uint8Array,
): boolean {
  let found = 0;
  // @unroll
  for (let i = 0; i < count; i++) if (left[leftRows[i]] !== right[rightRows[i]]) found = differs[i] = 1;
  return found !== 0;
}

function compareFloat64(
  left: Float64Array,
  leftRows: Int32Array,
  right: Float64Array,
  rightRows: Int32Array,
  count: number,
  differs: Uint8Array,
): boolean {
  let found = 0;
  // @unroll
  for (let i = 0; i < count; i++) {
    const a = left[leftRows[i]];
    const b = right[rightRows[i]];
    if (a !== b && (a === a || b === b)) found = differs[i] = 1;
  }
  return found !== 0;
}

function compareWide(
  { words: left }: WideVector,
  leftRows: Int32Array,
  { words: right }: WideVector,
  rightRows: Int32Array,
  count: number,
  differs: Uint8Array,
): boolean {
  let found = 0;
  for (let i = 0; i < count * 4; i++) {
    if (left[leftRows[i >> 2] * 4 + (i & 3)] !== right[rightRows[i >> 2] * 4 + (i & 3)]) found = differs[i >> 2] = 1;
  }
  return found !== 0;
}

/** Entries are fetched this many at a time, so that they are still in the cache when they are compared. */
const FETCHED = 256;
const starts = new Int32Array(FETCHED);
const ends = new Int32Array(FETCHED);
/** Keeps the compiler from dropping reads whose results are not needed. */
const prefetched = new Int32Array(1);

function compareBytes(
  left: BytesVector,
  leftRows: Int32Array,
  right: BytesVector,
  rightRows: Int32Array,
  count: number,
  differs: Uint8Array,
): boolean {
  const {
    codes,
    dictionary: { offsets },
  } = left;
  const leftView = wordView(left.dictionary.bytes);
  const rightView = wordView(right.dictionary.bytes);
  let found = 0;
  for (let first = 0; first < count; first += FETCHED) {
    const some = Math.min(FETCHED, count - first);
    fetchEntries(right, rightRows, first, some);
    for (let i = 0; i < some; i++) {
      const code = codes[leftRows[first + i]];
      const size = offsets[code + 1] - offsets[code];
      if (size !== ends[i] - starts[i] || !sameBytes(leftView, offsets[code], rightView, starts[i], size))
        found = differs[first + i] = 1;
    }
  }
  return found !== 0;
}

/**
 * The right side is a table, read at random. Its three dependent loads go in short loops of their own, so that the
 * processor overlaps the cache misses; the last only brings both ends of each entry into the cache.
 */
function fetchEntries(
  { codes, dictionary: { offsets, bytes } }: BytesVector,
  rows: Int32Array,
  first: number,
  count: number,
): void {
  // @unroll
  for (let i = 0; i < count; i++) starts[i] = codes[rows[first + i]];
  // @unroll
  for (let i = 0; i < count; i++) {
    const code = starts[i];
    starts[i] = offsets[code];
    ends[i] = offsets[code + 1];
  }
  if (bytes.length < 2 ** 20) return;
  const last = bytes.length - 1;
  let seen = 0;
  // @unroll
  for (let i = 0; i < count; i++) seen ^= bytes[Math.min(starts[i], last)] ^ bytes[Math.min(ends[i], last)];
  prefetched[0] = seen;
}

function sameBytes(left: DataView, leftAt: number, right: DataView, rightAt: number, size: number): boolean {
  if (size < 4) {
    for (let i = 0; i < size; i++) if (left.getUint8(leftAt + i) !== right.getUint8(rightAt + i)) return false;
    return true;
  }
  // @unroll
  for (let i = 0; i + 4 < size; i += 4)
    if (left.getInt32(leftAt + i, true) !== right.getInt32(rightAt + i, true)) return false;
  return left.getInt32(leftAt + size - 4, true) === right.getInt32(rightAt + size - 4, true);
}
