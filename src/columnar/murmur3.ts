import type { DataType } from "../schema/data-type.js";
import type { Exact } from "../schema/exact.js";
import type { Scalar } from "../schema/scalar.js";
import { encodeUtf8 } from "./dictionary.js";
import { readerOf } from "./reader.js";
import { type BytesVector, layoutOf, type Vector } from "./vector.js";

// Murmur3 as Spark computes it. Buckets on disk depend on every detail, the odd treatment of trailing bytes included.

const SEED = 42;
const MAX_LONG_DIGITS = 18;
const bits = new DataView(new ArrayBuffer(8));

function mix(hash: number, word: number): number {
  const scaled = Math.imul(word, 0xcc9e2d51);
  const mixed = hash ^ Math.imul((scaled << 15) | (scaled >>> 17), 0x1b873593);
  return (Math.imul((mixed << 13) | (mixed >>> 19), 5) + 0xe6546b64) | 0;
}

/** Spreads every bit over the whole word. No two inputs give the same output. */
export function avalanche(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

function hashInt(value: number, seed: number): number {
  return avalanche(mix(seed, value) ^ 4);
}

function hashWords(low: number, high: number, seed: number): number {
  return avalanche(mix(mix(seed, low), high) ^ 8);
}

function hashLong(value: Exact, seed: number): number {
  if (typeof value === "number") return hashWords(value | 0, Math.floor(value / 2 ** 32), seed);
  return hashWords(Number(BigInt.asIntN(32, value)), Number(value >> 32n), seed);
}

function hashBytes(bytes: Uint8Array, start: number, end: number, seed: number): number {
  let hash = seed;
  let at = start;
  for (; at + 4 <= end; at += 4)
    hash = mix(hash, bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24));
  for (; at < end; at++) hash = mix(hash, (bytes[at] << 24) >> 24);
  return avalanche(hash ^ (end - start));
}

/** The shortest big-endian two's complement form, as Java's `BigInteger` gives it. */
function signedBytes(value: Exact): Uint8Array {
  const bytes: number[] = [];
  for (let rest = BigInt(value); ; rest >>= 8n) {
    bytes.unshift(Number(BigInt.asUintN(8, rest)));
    if (rest >= -128n && rest < 128n) return Uint8Array.from(bytes);
  }
}

/** The three ways in which Spark feeds a value to a hash function. */
export interface HashPrimitives<Hash> {
  readonly int: (value: number, seed: Hash) => Hash;
  readonly long: (value: Exact, seed: Hash) => Hash;
  readonly bytes: (value: Uint8Array, seed: Hash) => Hash;
}

export type Hasher<Hash> = (value: Scalar, seed: Hash) => Hash;

/** Hashes values of a type as Spark does. NULL leaves the seed as it is. */
export function hasherOf<Hash>(type: DataType, primitives: HashPrimitives<Hash>): Hasher<Hash> {
  const hash = valueHasherOf(type, primitives);
  return (value, seed) => (value === null ? seed : hash(value, seed));
}

function valueHasherOf<Hash>(type: DataType, primitives: HashPrimitives<Hash>): Hasher<Hash> {
  const { int, long, bytes } = primitives;
  const row = (parts: readonly DataType[]): Hasher<Hash> => {
    const hashers = parts.map((part) => hasherOf(part, primitives));
    return (value, seed) => hashers.reduce((hash, next, i) => next((value as readonly Scalar[])[i], hash), seed);
  };
  const list =
    (item: Hasher<Hash>): Hasher<Hash> =>
    (value, seed) =>
      (value as readonly Scalar[]).reduce<Hash>((hash, next) => item(next, hash), seed);
  switch (type.kind) {
    case "float":
      return (value, seed) => {
        bits.setFloat32(0, (value as number) + 0);
        return int(Number.isNaN(value) ? 0x7fc00000 : bits.getInt32(0), seed);
      };
    case "double":
      return (value, seed) => {
        bits.setFloat64(0, (value as number) + 0);
        return long(Number.isNaN(value) ? 0x7ff8000000000000n : bits.getBigInt64(0), seed);
      };
    case "string":
      return (value, seed) => bytes(encodeUtf8(value as string), seed);
    case "binary":
      return (value, seed) => bytes(value as Uint8Array, seed);
    case "array":
      return list(hasherOf(type.element, primitives));
    case "map":
      return list(row([type.key, type.value]));
    case "struct":
      return row(type.fields.map((field) => field.type));
    default:
      if (hashesAsLong(type)) return (value, seed) => long(value as Exact, seed);
      if (type.kind === "decimal") return (value, seed) => bytes(signedBytes(value as Exact), seed);
      return (value, seed) => int(Number(value), seed);
  }
}

function hashesAsLong(type: DataType): boolean {
  return type.kind === "decimal" ? type.precision <= MAX_LONG_DIGITS : layoutOf(type) === "exact";
}

export function murmur3Of(type: DataType): Hasher<number> {
  return hasherOf(type, {
    int: hashInt,
    long: hashLong,
    bytes: (value, seed) => hashBytes(value, 0, value.length, seed),
  });
}

function mixInts(values: Int32Array, validity: Uint8Array | null, hashes: Int32Array): void {
  // @unroll
  for (let row = 0; row < hashes.length; row++) {
    if (validity === null || validity[row] !== 0) hashes[row] = hashInt(values[row], hashes[row]);
  }
}

function mixLongs(values: Float64Array, validity: Uint8Array | null, hashes: Int32Array): void {
  for (let row = 0; row < hashes.length; row++) {
    if (validity === null || validity[row] !== 0)
      hashes[row] = hashWords(values[row] | 0, Math.floor(values[row] / 2 ** 32), hashes[row]);
  }
}

function mixBytes({ codes, validity, dictionary: { offsets, bytes } }: BytesVector, hashes: Int32Array): void {
  for (let row = 0; row < hashes.length; row++) {
    if (validity === null || validity[row] !== 0)
      hashes[row] = hashBytes(bytes, offsets[codes[row]], offsets[codes[row] + 1], hashes[row]);
  }
}

function mixColumn(vector: Vector, type: DataType, hashes: Int32Array): void {
  if (vector.kind === "bytes") return mixBytes(vector, hashes);
  if (vector.kind === "fixed" && vector.values instanceof Int32Array)
    return mixInts(vector.values, vector.validity, hashes);
  if (vector.kind === "fixed" && hashesAsLong(type))
    return mixLongs(vector.values as Float64Array, vector.validity, hashes);
  const read = readerOf(vector, type);
  const hash = murmur3Of(type);
  for (let row = 0; row < hashes.length; row++) hashes[row] = hash(read(row), hashes[row]);
}

/** The partition or bucket, out of `count`, in which Spark would put each row. */
export function hashPartitions(
  columns: readonly Vector[],
  types: readonly DataType[],
  length: number,
  count: number,
): Int32Array {
  const hashes = new Int32Array(length).fill(SEED);
  columns.forEach((column, i) => mixColumn(column, types[i], hashes));
  // @unroll
  for (let row = 0; row < length; row++) {
    const remainder = (hashes[row] % count) | 0;
    hashes[row] = remainder + (count & (remainder >> 31));
  }
  return hashes;
}
