import { vectorOf } from "../../columnar/builder.js";
import { type Batch, fixedVector, type Vector } from "../../columnar/vector.js";
import { LONG } from "../../schema/data-type.js";
import { toExact } from "../../schema/exact.js";

/** One partition's part of a range. */
export interface RangeSlice {
  readonly first: bigint;
  readonly step: bigint;
  readonly count: bigint;
}

export function* rangeRows(
  { first, step, count }: RangeSlice,
  hasColumn: boolean,
  batchSize: number,
): Generator<Batch, void> {
  for (let done = 0n; done < count; done += BigInt(batchSize)) {
    const length = Math.min(batchSize, Number(count - done));
    yield { length, columns: hasColumn ? [progression(first + done * step, step, length)] : [] };
  }
}

function progression(first: bigint, step: bigint, length: number): Vector {
  const isSafe = [first, step, first + step * BigInt(length)].every((value) => typeof toExact(value) === "number");
  if (!isSafe)
    return vectorOf(
      Array.from({ length }, (_, row) => toExact(first + step * BigInt(row))),
      LONG,
    );
  const values = new Float64Array(length);
  for (let row = 0, value = Number(first), stride = Number(step); row < length; row++, value += stride)
    values[row] = value;
  return fixedVector(values);
}
