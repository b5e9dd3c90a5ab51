import type { DataType } from "../schema/data-type.js";
import type { Scalar } from "../schema/scalar.js";
import { type Allocator, FRESH } from "./allocate.js";
import { vectorOf } from "./builder.js";
import {
  type Batch,
  bytesVector,
  fixedVector,
  type FixedValues,
  type ListVector,
  listVector,
  structVector,
  type Vector,
  wideVector,
  withValidity,
} from "./vector.js";

// One loop per array type: a loop that has seen several runs at a fraction of the speed.

function gatherUint8(values: Uint8Array, rows: Int32Array, memory: Allocator): Uint8Array {
  const result = memory.take(Uint8Array, rows.length);
  // @unroll
  for (let i = 0; i < rows.length; i++) result[i] = values[rows[i]];
  return result;
}

export function gatherInt32(values: Int32Array, rows: Int32Array, memory = FRESH): Int32Array {
  const result = memory.take(Int32Array, rows.length);
  // @unroll
  for (let i = 0; i < rows.length; i++) result[i] = values[rows[i]];
  return result;
}

function gatherFloat64(values: Float64Array, rows: Int32Array, memory: Allocator): Float64Array {
  const result = memory.take(Float64Array, rows.length);
  // @unroll
  for (let i = 0; i < rows.length; i++) result[i] = values[rows[i]];
  return result;
}

function gatherFixed(values: FixedValues, rows: Int32Array, memory: Allocator): FixedValues {
  if (values instanceof Int32Array) return gatherInt32(values, rows, memory);
  return values instanceof Float64Array ? gatherFloat64(values, rows, memory) : gatherUint8(values, rows, memory);
}

function gatherWords(words: Int32Array, rows: Int32Array, memory: Allocator): Int32Array {
  const result = memory.take(Int32Array, rows.length * 4);
  // @unroll
  for (let i = 0; i < result.length; i++) result[i] = words[rows[i >> 2] * 4 + (i & 3)];
  return result;
}

function gatherList({ offsets, items }: ListVector, rows: Int32Array, validity: Uint8Array | null): ListVector {
  const gathered = new Int32Array(rows.length + 1);
  for (let i = 0; i < rows.length; i++) gathered[i + 1] = gathered[i] + offsets[rows[i] + 1] - offsets[rows[i]];
  const itemRows = new Int32Array(gathered[rows.length]);
  for (let i = 0; i < rows.length; i++) {
    for (let at = gathered[i], item = offsets[rows[i]]; at < gathered[i + 1];) itemRows[at++] = item++;
  }
  return listVector(gathered, gather(items, itemRows), validity);
}

/** The given rows, in that order. The result keeps no hold on `rows`, so it may be a scratch buffer. */
export function gather(vector: Vector, rows: Int32Array, memory = FRESH): Vector {
  const validity = vector.validity && gatherUint8(vector.validity, rows, memory);
  switch (vector.kind) {
    case "fixed":
      return fixedVector(gatherFixed(vector.values, rows, memory), validity);
    case "wide":
      return wideVector(gatherWords(vector.words, rows, memory), validity);
    case "bytes":
      return bytesVector(gatherInt32(vector.codes, rows, memory), vector.dictionary, validity);
    case "list":
      return gatherList(vector, rows, validity);
    case "struct":
      return structVector(
        rows.length,
        vector.fields.map((field) => gather(field, rows, memory)),
        validity,
      );
  }
}

export function gatherBatch(batch: Batch, rows: Int32Array, memory = FRESH): Batch {
  return { length: rows.length, columns: batch.columns.map((column) => gather(column, rows, memory)) };
}

/** Makes NULL every row where `validity` is 0, besides those that already are. */
export function maskRows(vector: Vector, validity: Uint8Array | null): Vector {
  if (validity === null) return vector;
  return withValidity(vector, vector.validity ? bothValid(vector.validity, validity) : validity);
}

export function bothValid(left: Uint8Array, right: Uint8Array): Uint8Array {
  const both = FRESH.take(Uint8Array, left.length);
  // @unroll
  for (let row = 0; row < both.length; row++) both[row] = left[row] & right[row];
  return both;
}

/** One value, or NULL, in every row. */
export function constantVector(value: Scalar, type: DataType, length: number): Vector {
  return gather(vectorOf([value], type), new Int32Array(length));
}
