import type { NumberedTable } from "./hash-table.js";
import type { Pairs, PairSource } from "./pairs.js";

/** A key is its build row's number, so one pass finds all the pairs. Precondition: no probe key is NULL. */
export class NumberedPairs implements PairSource {
  done = false;
  readonly ordered = true;

  constructor(
    private readonly table: NumberedTable,
    private readonly keys: Int32Array | Float64Array,
  ) {}

  fill(pairs: Pairs): void {
    const { table, keys } = this;
    pairs.count =
      keys instanceof Int32Array
        ? pairInt32(keys, (table.base + 1) | 0, table.rows - 1, pairs)
        : pairFloat64(keys, table.base + 1, table.rows - 1, pairs);
    this.done = true;
  }
}

// Every row is written and only a match advances, so there is no branch to mispredict.

function pairInt32(keys: Int32Array, firstKey: number, lastRow: number, { probeRows, buildRows }: Pairs): number {
  let count = 0;
  // @unroll
  for (let row = 0; row < keys.length; row++) {
    const at = (keys[row] - firstKey) | 0;
    probeRows[count] = row;
    buildRows[count] = at;
    count = (count + (~(at | (lastRow - at)) >>> 31)) | 0;
  }
  return count;
}

function pairFloat64(keys: Float64Array, firstKey: number, lastRow: number, { probeRows, buildRows }: Pairs): number {
  let count = 0;
  // @unroll
  for (let row = 0; row < keys.length; row++) {
    const key = keys[row];
    const at = (key - firstKey) | 0;
    probeRows[count] = row;
    buildRows[count] = at;
    if (at + firstKey === key) count = (count + (~(at | (lastRow - at)) >>> 31)) | 0;
  }
  return count;
}
