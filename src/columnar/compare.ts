import { compareDoubles } from "../schema/scalar.js";
import { wordView } from "./hash.js";
import type { KeyVector } from "./keys.js";
import type { Direction } from "./sort.js";
import type { BytesVector, FixedVector, WideVector } from "./vector.js";
import { readWide } from "./wide.js";

/** Orders a row of one batch against a row of another, or of the same. Zero means that SQL groups them together. */
export type RowComparator = (leftRow: number, rightRow: number) => number;

export function rowComparator(
  left: readonly KeyVector[],
  right: readonly KeyVector[],
  directions: readonly Direction[],
): RowComparator {
  const columns = left.map((key, i) => columnComparator(key, right[i], directions[i]));
  if (columns.length === 1) return columns[0];
  return (leftRow, rightRow) => {
    for (let i = 0; i < columns.length; i++) {
      const order = columns[i](leftRow, rightRow);
      if (order !== 0) return order;
    }
    return 0;
  };
}

function columnComparator(left: KeyVector, right: KeyVector, { descending, nullsFirst }: Direction): RowComparator {
  const compare = valueComparator(left, right);
  if (!descending && !left.validity && !right.validity) return compare;
  const sign = descending ? -1 : 1;
  const nullSign = nullsFirst ? 1 : -1;
  return (leftRow, rightRow) => {
    const leftValid = left.validity ? left.validity[leftRow] : 1;
    const rightValid = right.validity ? right.validity[rightRow] : 1;
    return (leftValid & rightValid ? sign * compare(leftRow, rightRow) : nullSign * (leftValid - rightValid)) | 0;
  };
}

/** For rows that are not NULL. */
export function valueComparator(left: KeyVector, right: KeyVector): RowComparator {
  if (left.kind === "bytes") return bytesComparator(left, right as BytesVector);
  if (left.kind === "fixed" && right.kind === "fixed") {
    const [a, b] = [left.values, right.values];
    if (a instanceof Float64Array) return (leftRow, rightRow) => compareDoubles(a[leftRow], b[rightRow]);
    return (leftRow, rightRow) => (a[leftRow] < b[rightRow] ? -1 : a[leftRow] > b[rightRow] ? 1 : 0);
  }
  const exact = (vector: FixedVector | WideVector, row: number): number | bigint =>
    vector.kind === "wide" ? readWide(vector.words, row) : vector.values[row];
  return (leftRow, rightRow) => {
    const a = exact(left, leftRow);
    const b = exact(right as FixedVector | WideVector, rightRow);
    return a < b ? -1 : a > b ? 1 : 0;
  };
}

function bytesComparator(left: BytesVector, right: BytesVector): RowComparator {
  const { offsets: leftOffsets, bytes: leftBytes } = left.dictionary;
  const { offsets: rightOffsets, bytes: rightBytes } = right.dictionary;
  const [leftView, rightView] = [wordView(leftBytes), wordView(rightBytes)];
  return (leftRow, rightRow) => {
    let a = leftOffsets[left.codes[leftRow]];
    let b = rightOffsets[right.codes[rightRow]];
    const leftEnd = leftOffsets[left.codes[leftRow] + 1];
    const rightEnd = rightOffsets[right.codes[rightRow] + 1];
    // Big-endian words order as their bytes do.
    for (; a + 4 <= leftEnd && b + 4 <= rightEnd; a += 4, b += 4) {
      const leftWord = leftView.getUint32(a);
      const rightWord = rightView.getUint32(b);
      if (leftWord !== rightWord) return leftWord < rightWord ? -1 : 1;
    }
    for (; a < leftEnd && b < rightEnd; a++, b++)
      if (leftBytes[a] !== rightBytes[b]) return leftBytes[a] - rightBytes[b];
    return leftEnd - a - (rightEnd - b);
  };
}

/** The first of `start` up to `end` for which `isPast` holds, given that it holds for all later ones. */
export function firstWhere(start: number, end: number, isPast: (row: number) => boolean): number {
  while (start < end) {
    const middle = (start + end) >>> 1;
    if (isPast(middle)) end = middle;
    else start = middle + 1;
  }
  return start;
}
