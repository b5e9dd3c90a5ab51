import { STRIDE } from "../../columnar/slots.js";

// A table is filled a range of places at a time, so that threads can each take one, and from the last row to the first,
// so that chains come out in row order.

/** Some rows on their way into a table, and each one's place there. */
export interface Stride {
  readonly rows: Int32Array;
  readonly places: Int32Array;
}

export function newStride(): Stride {
  return { rows: new Int32Array(STRIDE), places: new Int32Array(STRIDE) };
}

/** Keeps the usable rows whose places are from `start` up to `end`, and gives their count. */
export function keepOwn(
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
