// Arrow and Parquet both store numbers little-endian and back to back. The bytes need no alignment.
import { builderOf } from "../../columnar/builder.js";
import { type FixedVector, fixedVector, type Vector, type WideVector, wideVector } from "../../columnar/vector.js";
import { narrow, readWide } from "../../columnar/wide.js";
import { SparkException } from "../../errors/exceptions.js";
import { BYTE, type DataType, decimalType, INT, LONG, SHORT } from "../../schema/data-type.js";
import { addExact, type Exact, fitsLong, multiplyExact, toExact } from "../../schema/exact.js";
import { MICROS_PER_DAY } from "../../schema/time/micros.js";
import { bytesOf, viewOf } from "./bytes.js";
import { verify } from "./malformed.js";

export type ExactVector = FixedVector | WideVector;
export type TimeUnit = "seconds" | "millis" | "micros" | "nanos";

export const WORD = 2 ** 32;
const MAX_SAFE = Number.MAX_SAFE_INTEGER;

/** The narrowest type that holds every integer of that many bits. */
export function integerType(bits: number, signed: boolean): DataType {
  const needed = signed ? bits : bits * 2;
  if (needed <= 16) return needed === 8 ? BYTE : SHORT;
  if (needed <= 64) return needed === 32 ? INT : LONG;
  return decimalType(20, 0);
}

interface ArrayConstructorOf<Values> {
  new (length: number): Values;
  readonly BYTES_PER_ELEMENT: number;
}

/** A copy of the first `count` values. */
export function readArray<Values extends ArrayBufferView>(
  Type: ArrayConstructorOf<Values>,
  bytes: Uint8Array,
  count: number,
): Values {
  const size = count * Type.BYTES_PER_ELEMENT;
  verify(size <= bytes.length, "a column has fewer values than rows");
  const values = new Type(count);
  bytesOf(values).set(bytes.subarray(0, size));
  return values;
}

export function exactVector(count: number, valueAt: (row: number) => Exact, validity: Uint8Array | null): ExactVector {
  const builder = builderOf(LONG, count);
  for (let row = 0; row < count; row++) builder.set(row, validity?.[row] === 0 ? null : valueAt(row));
  return builder.finish() as ExactVector;
}

export function readInt64s(
  bytes: Uint8Array,
  count: number,
  signed: boolean,
  validity: Uint8Array | null,
): ExactVector {
  const view = viewOf(bytes);
  const values = new Float64Array(count);
  const least = signed ? -MAX_SAFE : 0;
  // @unroll
  for (let row = 0; row < count; row++) {
    const value = view.getInt32(row * 8 + 4, true) * WORD + view.getUint32(row * 8, true);
    if (value >= least && value <= MAX_SAFE) values[row] = value;
    else if (validity?.[row] !== 0) return wideInt64s(view, count, signed, validity);
  }
  return fixedVector(values, validity);
}

function wideInt64s(view: DataView, count: number, signed: boolean, validity: Uint8Array | null): WideVector {
  const words = new Int32Array(count * 4);
  for (let row = 0; row < count; row++) {
    const high = view.getInt32(row * 8 + 4, true);
    words[row * 4] = view.getInt32(row * 8, true);
    words[row * 4 + 1] = high;
    words[row * 4 + 2] = words[row * 4 + 3] = signed ? high >> 31 : 0;
  }
  return wideVector(words, validity);
}

/** Four words a row, as doubles if they all fit. */
export function fromWords(words: Int32Array, validity: Uint8Array | null): ExactVector {
  return narrow(wideVector(words, validity));
}

/** 64-bit counts of `unit` as microseconds. Nanoseconds are rounded down. */
export function readMicros(bytes: Uint8Array, count: number, unit: TimeUnit, validity: Uint8Array | null): ExactVector {
  if (unit === "nanos") return readNanos(viewOf(bytes), count, validity);
  const counts = readInt64s(bytes, count, true, validity);
  return unit === "micros" ? counts : toMicros(counts, unit === "millis" ? 1e3 : 1e6);
}

function readNanos(view: DataView, count: number, validity: Uint8Array | null): ExactVector {
  const values = new Float64Array(count);
  for (let row = 0; row < count; row++) {
    // Long division by words, since nanoseconds since 1970 are past 2^53.
    const high = view.getInt32(row * 8 + 4, true);
    const quotient = Math.floor(high / 1000);
    const value =
      quotient * WORD + Math.floor(((high - quotient * 1000) * WORD + view.getUint32(row * 8, true)) / 1000);
    if (Math.abs(value) <= MAX_SAFE) values[row] = value;
    else if (validity?.[row] !== 0)
      return exactVector(count, (row) => floorToMicros(view.getBigInt64(row * 8, true)), validity);
  }
  return fixedVector(values, validity);
}

export function floorToMicros(nanos: bigint): Exact {
  return toExact((nanos < 0n ? nanos - 999n : nanos) / 1000n);
}

export function toMicros(counts: ExactVector, microsEach: number): ExactVector {
  const micros = multiplyVector(counts, microsEach);
  if (micros.kind === "wide") {
    for (let row = 0; row < micros.length; row++)
      verify(fitsLong(readWide(micros.words, row)), "a time is beyond the range of 64-bit microseconds");
  }
  return micros;
}

export function multiplyVector(vector: ExactVector, factor: Exact): ExactVector {
  const { length, validity } = vector;
  if (vector.kind === "fixed" && typeof factor === "number") {
    const values = new Float64Array(vector.values);
    let row = 0;
    while (row < length && Math.abs((values[row] *= factor)) <= MAX_SAFE) row++;
    if (row === length) return fixedVector(values, validity);
  }
  return exactVector(length, (row) => multiplyExact(exactAt(vector, row), factor), validity);
}

export function exactAt(vector: ExactVector, row: number): Exact {
  return vector.kind === "fixed" ? vector.values[row] : readWide(vector.words, row);
}

export function readHalfFloats(bytes: Uint8Array, count: number): Float64Array {
  return Float64Array.from(readArray(Uint16Array, bytes, count), (bits) => {
    const exponent = (bits >> 10) & 31;
    const fraction = (bits & 1023) / 1024;
    const sign = bits >> 15 ? -1 : 1;
    if (exponent === 31) return fraction === 0 ? sign * Infinity : NaN;
    return sign * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
  });
}

/** An exact vector as 64-bit integers, two words a row. */
export function int64Words(vector: Vector): Int32Array {
  const words = new Int32Array(vector.length * 2);
  if (vector.kind === "wide") {
    for (let i = 0; i < words.length; i++) words[i] = vector.words[(i >> 1) * 4 + (i & 1)];
    return words;
  }
  const { values } = vector as FixedVector<Float64Array>;
  for (let row = 0; row < values.length; row++) {
    words[row * 2] = values[row];
    words[row * 2 + 1] = Math.floor(values[row] / WORD);
  }
  return words;
}

/** An interval of calendar parts as microseconds. No SQL type holds both months and days. */
export function intervalMicros(months: number, days: number, micros: Exact): Exact {
  if (months === 0) return addExact(multiplyExact(days, MICROS_PER_DAY), micros);
  throw new SparkException(
    "UNSUPPORTED_DATATYPE",
    `An interval of months, days and time is read as a day-time interval, but one holds ${months} months. ` +
      "Store its months in a column of their own.",
  );
}
