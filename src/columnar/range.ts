import type { FixedValues } from "./vector.js";

export interface IntegerRange {
  readonly min: number;
  readonly max: number;
}

/** The least and greatest value, or `undefined` unless there are values and all are safe integers. */
export function integerRange(values: FixedValues, validity: Uint8Array | null): IntegerRange | undefined {
  if (values instanceof Uint8Array) return { min: 0, max: 1 };
  const range = values instanceof Int32Array ? int32Range(values, validity) : float64Range(values, validity);
  return range && range.min <= range.max && Number.isSafeInteger(range.min) && Number.isSafeInteger(range.max)
    ? range
    : undefined;
}

function int32Range(values: Int32Array, validity: Uint8Array | null): IntegerRange {
  let min = 2 ** 31 - 1;
  let max = -(2 ** 31);
  // @unroll
  for (let row = 0; row < values.length; row++) {
    if (validity !== null && validity[row] === 0) continue;
    const value = values[row];
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return { min, max };
}

function float64Range(values: Float64Array, validity: Uint8Array | null): IntegerRange | undefined {
  let min = Infinity;
  let max = -Infinity;
  // @unroll
  for (let row = 0; row < values.length; row++) {
    if (validity !== null && validity[row] === 0) continue;
    const value = values[row];
    if (Math.floor(value) !== value) return undefined;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return { min, max };
}
