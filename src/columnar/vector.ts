import type { DataType } from "../schema/data-type.js";

/**
 * A column of one batch. Vectors are plain data and never change once built, so they share buffers freely.
 * They do not know their SQL type; `layoutOf` says which kind holds which type.
 */
export type Vector = FixedVector | WideVector | BytesVector | ListVector | StructVector;

export type FixedValues = Uint8Array | Int32Array | Float64Array;

interface Rows {
  readonly length: number;
  /** One byte a row, 1 for a value and 0 for NULL; `null` when no row is NULL. A NULL row's value is arbitrary. */
  readonly validity: Uint8Array | null;
}

export interface FixedVector<Values extends FixedValues = FixedValues> extends Rows {
  readonly kind: "fixed";
  readonly values: Values;
}

/** Exact integers of which some may be past 2^53. Any batch of an exact column may be wide or fixed. */
export interface WideVector extends Rows {
  readonly kind: "wide";
  /** Four words a row: 128 bits, little-endian two's complement. Starts on an 8-byte boundary. */
  readonly words: Int32Array;
}

/** Strings as UTF-8, or binary. Filters and joins move the codes and leave the bytes where they are. */
export interface BytesVector extends Rows {
  readonly kind: "bytes";
  /** Each row's entry in the dictionary. In range for NULL rows too. */
  readonly codes: Int32Array;
  readonly dictionary: Dictionary;
}

/** Entry `i` is `bytes[offsets[i]..offsets[i + 1]]`. Entries may repeat. Reuse the object: work is cached on it. */
export interface Dictionary {
  readonly offsets: Int32Array;
  readonly bytes: Uint8Array;
}

/** Arrays, and maps as lists of key-value structs. Row `i` is `items[offsets[i]..offsets[i + 1]]`. */
export interface ListVector extends Rows {
  readonly kind: "list";
  readonly offsets: Int32Array;
  readonly items: Vector;
}

export interface StructVector extends Rows {
  readonly kind: "struct";
  readonly fields: readonly Vector[];
}

/** Some rows of a frame. It has a length of its own, since `count()` needs no columns. */
export interface Batch {
  readonly length: number;
  readonly columns: readonly Vector[];
}

/** `exact` is a `Float64Array` of safe integers, or a wide vector. Floats are held in `float64`, already rounded. */
export type Layout = "uint8" | "int32" | "float64" | "exact" | "bytes" | "list" | "struct";

const LAYOUTS: Record<DataType["kind"], Layout> = {
  void: "uint8",
  boolean: "uint8",
  byte: "int32",
  short: "int32",
  int: "int32",
  date: "int32",
  year_month_interval: "int32",
  float: "float64",
  double: "float64",
  long: "exact",
  decimal: "exact",
  timestamp: "exact",
  timestamp_ntz: "exact",
  day_time_interval: "exact",
  string: "bytes",
  binary: "bytes",
  array: "list",
  map: "list",
  struct: "struct",
};

export function layoutOf(type: DataType): Layout {
  return LAYOUTS[type.kind];
}

// Vectors come only from these constructors, so that each kind has one hidden class.

export function fixedVector<Values extends FixedValues>(
  values: Values,
  validity: Uint8Array | null = null,
): FixedVector<Values> {
  return { kind: "fixed", length: values.length, validity, values };
}

export function wideVector(words: Int32Array, validity: Uint8Array | null = null): WideVector {
  return { kind: "wide", length: words.length / 4, validity, words };
}

export function bytesVector(
  codes: Int32Array,
  dictionary: Dictionary,
  validity: Uint8Array | null = null,
): BytesVector {
  return { kind: "bytes", length: codes.length, validity, codes, dictionary };
}

/** A bytes vector whose row `i` is entry `i`. */
export function plainBytesVector(dictionary: Dictionary, validity: Uint8Array | null = null): BytesVector {
  return bytesVector(allRows(entryCount(dictionary)), dictionary, validity);
}

export function listVector(offsets: Int32Array, items: Vector, validity: Uint8Array | null = null): ListVector {
  return { kind: "list", length: offsets.length - 1, validity, offsets, items };
}

export function structVector(
  length: number,
  fields: readonly Vector[],
  validity: Uint8Array | null = null,
): StructVector {
  return { kind: "struct", length, validity, fields };
}

export function withValidity<V extends Vector>(vector: V, validity: Uint8Array | null): V {
  return { ...vector, validity };
}

export function entryCount(dictionary: Dictionary): number {
  return dictionary.offsets.length - 1;
}

const KEPT_SEQUENCE = 65_536;
let keptSequence: Int32Array = new Int32Array(0);

/** The row numbers 0, 1, ... `count - 1`. Shared, so never write to it. */
export function allRows(count: number): Int32Array {
  if (count > KEPT_SEQUENCE) return sequence(count);
  if (count > keptSequence.length) keptSequence = sequence(Math.min(KEPT_SEQUENCE, 2 * count));
  return keptSequence.subarray(0, count);
}

/** Like `allRows`, in memory that is the caller's own. */
export function sequence(count: number): Int32Array {
  const rows = new Int32Array(count);
  // @unroll
  for (let i = 0; i < count; i++) rows[i] = i;
  return rows;
}
