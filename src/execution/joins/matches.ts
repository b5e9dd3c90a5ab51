import type { Pairs } from "./pairs.js";

// Loops over the flags that say which rows have had a match, and over the pairs that an outer join pads.

/** Returns whether any row was marked already. */
export function mark(matched: Uint8Array, rows: Int32Array, count: number): boolean {
  let again = 0;
  // @unroll
  for (let i = 0; i < count; i++) {
    // Reading first keeps a flag that threads share from bouncing between their caches.
    if (matched[rows[i]] === 0) matched[rows[i]] = 1;
    else again = 1;
  }
  return again !== 0;
}

export function countMarked(matched: Uint8Array): number {
  let count = 0;
  // @unroll
  for (let row = 0; row < matched.length; row++) count += matched[row];
  return count;
}

export function rowsWhere(flags: Uint8Array, wanted: number, rows: Int32Array): Int32Array {
  let count = 0;
  // @unroll
  for (let row = 0; row < flags.length; row++) {
    rows[count] = row;
    count += flags[row] ^ wanted ^ 1;
  }
  return rows.subarray(0, count);
}

/** Puts each pair's build row at its probe row's place. Precondition: no probe row has two pairs. */
export function spread({ probeRows, buildRows, count }: Pairs, spreadRows: Int32Array): void {
  // @unroll
  for (let i = 0; i < count; i++) spreadRows[probeRows[i]] = buildRows[i];
}

/** Copies ordered pairs, with one that is not valid for each of the `length` probe rows that has none. */
export function interleave(
  { probeRows, buildRows, count }: Pairs,
  length: number,
  paddedProbeRows: Int32Array,
  paddedBuildRows: Int32Array,
  validity: Uint8Array,
): void {
  for (let row = 0, pair = 0, at = 0; row < length; row++) {
    do {
      const isMatch = pair < count && probeRows[pair] === row;
      paddedProbeRows[at] = row;
      paddedBuildRows[at] = isMatch ? buildRows[pair++] : 0;
      validity[at++] = isMatch ? 1 : 0;
    } while (pair < count && probeRows[pair] === row);
  }
}
