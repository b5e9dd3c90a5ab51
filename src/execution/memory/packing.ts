import { type FixedVector, fixedVector, type Vector, type WideVector, wideVector } from "../../columnar/vector.js";
import type { DataType } from "../../schema/data-type.js";

/** A cached column at its SQL type's own width, where the engine's vectors are wider than that. */
export interface PackedVector {
  readonly kind: "packed";
  /** An `Int32Array` holds the two words of each 64-bit integer. */
  readonly values: Int8Array | Int16Array | Float32Array | Int32Array;
  /** A bit a row. */
  readonly validity: Uint8Array | null;
}

const NARROW_ARRAYS = { byte: Int8Array, short: Int16Array, float: Float32Array };

export function canPack(vector: Vector, type: DataType): vector is FixedVector | WideVector {
  return vector.kind === "wide" ? type.kind !== "decimal" || type.precision <= 18 : type.kind in NARROW_ARRAYS;
}

export function packedBytes({ values, validity }: PackedVector): number {
  return values.byteLength + (validity?.length ?? 0);
}

export function pack(vector: FixedVector | WideVector, type: DataType, shared: boolean): PackedVector {
  const { length } = vector;
  const buffer = (bytes: number): ArrayBuffer =>
    (shared ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes)) as ArrayBuffer;
  const validity = vector.validity && new Uint8Array(buffer(Math.ceil(length / 8)));
  if (validity) for (let row = 0; row < length; row++) validity[row >> 3] |= vector.validity[row] << (row & 7);
  if (vector.kind === "wide") {
    const values = new Int32Array(buffer(length * 8));
    for (let i = 0; i < values.length; i++) values[i] = vector.words[(i >> 1) * 4 + (i & 1)];
    return { kind: "packed", values, validity };
  }
  const Narrow = NARROW_ARRAYS[type.kind as keyof typeof NARROW_ARRAYS];
  const values = new Narrow(buffer(length * Narrow.BYTES_PER_ELEMENT));
  values.set(vector.values);
  return { kind: "packed", values, validity };
}

export function unpack({ values, validity: bits }: PackedVector, length: number): Vector {
  const validity = bits && new Uint8Array(length);
  if (validity) for (let row = 0; row < length; row++) validity[row] = (bits[row >> 3] >> (row & 7)) & 1;
  if (values instanceof Float32Array) return fixedVector(new Float64Array(values), validity);
  if (!(values instanceof Int32Array)) return fixedVector(new Int32Array(values), validity);
  const words = new Int32Array(length * 4);
  for (let row = 0; row < length; row++) {
    words[row * 4] = values[row * 2];
    words[row * 4 + 1] = values[row * 2 + 1];
    words[row * 4 + 2] = words[row * 4 + 3] = values[row * 2 + 1] >> 31;
  }
  return wideVector(words, validity);
}
