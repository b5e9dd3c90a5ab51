import { claimPages, prefetch, STRIDE } from "../../columnar/slots.js";
import type { FixedVector } from "../../columnar/vector.js";
import type { DirectTable } from "./hash-table.js";
import type { Keys } from "./sides.js";
import { keepOwn, newStride, type Stride } from "./stride.js";

/** Fills the cells from `start` up to `end`, and says whether it chained any rows. */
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

function placeInt32(values: Int32Array, base: number, first: number, last: number, places: Int32Array): void {
  const least = base | 0;
  // @unroll
  for (let i = 0; i < last - first; i++) places[i] = values[last - 1 - i] - least;
}

function placeFloat64(values: Float64Array, base: number, first: number, last: number, places: Int32Array): void {
  // @unroll
  for (let i = 0; i < last - first; i++) places[i] = values[last - 1 - i] - base;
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
