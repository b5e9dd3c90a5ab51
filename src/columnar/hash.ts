import { DictionaryCache } from "./dictionary-cache.js";
import type { KeyVector } from "./keys.js";
import { avalanche } from "./murmur3.js";
import type { BytesVector, WideVector } from "./vector.js";
import { readWide } from "./wide.js";

// The hash for tables in memory. Equal values hash alike in every form: fixed or wide, -0 or 0, any dictionary.

const NULL_WORD = 0x5bd1e995;
const NAN_WORD = 0x7ff80000;
const MULTIPLIER = 0x9e3779b1 | 0;
const doubleBits = new Float64Array(1);
const doubleWords = new Int32Array(doubleBits.buffer);

function combine(hash: number, word: number): number {
  return avalanche((Math.imul(hash, MULTIPLIER) + word) | 0);
}

/**
 * Writes each row's hash to `hashes`. It returns true if the hashes are exact: a single column of 32-bit integers,
 * where two rows that are not NULL have the same hash only if they have the same value.
 */
export function hashRows(keys: readonly KeyVector[], length: number, hashes: Int32Array): boolean {
  hashes.fill(0, 0, length);
  let exact = keys.length === 1;
  for (const key of keys) {
    if (key.kind === "fixed" && key.values instanceof Int32Array) mixInt32(key.values, key.validity, hashes);
    else if (key.kind === "fixed" && key.values instanceof Float64Array)
      exact = mixFloat64(key.values, key.validity, hashes) && exact;
    else {
      exact = false;
      if (key.kind === "bytes") mixBytes(key, hashes);
      else if (key.kind === "wide") mixWide(key, hashes);
      else mixInt32(new Int32Array(key.values), key.validity, hashes);
    }
  }
  return exact;
}

function mixInt32(values: Int32Array, validity: Uint8Array | null, hashes: Int32Array): void {
  // @unroll
  for (let row = 0; row < values.length; row++) {
    hashes[row] = combine(hashes[row], validity !== null && validity[row] === 0 ? NULL_WORD : values[row]);
  }
}

function doubleWord(value: number): number {
  if (value !== value) return NAN_WORD;
  doubleBits[0] = value;
  return (Math.imul(doubleWords[1], MULTIPLIER) + avalanche(doubleWords[0])) | 0;
}

function mixFloat64(values: Float64Array, validity: Uint8Array | null, hashes: Int32Array): boolean {
  let allInt32 = true;
  // @unroll
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    let word = value | 0;
    if (validity !== null && validity[row] === 0) word = NULL_WORD;
    else if (word !== value) {
      word = doubleWord(value);
      allInt32 = false;
    }
    hashes[row] = combine(hashes[row], word);
  }
  return allInt32;
}

function mixWide({ words, validity, length }: WideVector, hashes: Int32Array): void {
  for (let row = 0; row < length; row++) {
    const at = row * 4;
    let word = NULL_WORD;
    if (validity === null || validity[row] !== 0) {
      // A value that might be safe must hash as it would in a fixed vector.
      const value = Math.abs(words[at + 1]) <= 2 ** 21 ? readWide(words, row) : undefined;
      if (typeof value === "number") word = (value | 0) === value ? value | 0 : doubleWord(value);
      else word = combine(combine(combine(words[at + 3], words[at + 2]), words[at + 1]), words[at]);
    }
    hashes[row] = combine(hashes[row], word);
  }
}

export function wordView(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function hashEntry(view: DataView, start: number, end: number): number {
  let hash = end - start;
  if (hash < 4) {
    for (let at = start; at < end; at++) hash = (hash << 8) | view.getUint8(at);
    return hash;
  }
  for (let at = start; at + 4 < end; at += 4) {
    hash = Math.imul(hash ^ view.getInt32(at, true), MULTIPLIER);
    hash ^= hash >>> 15;
  }
  // The last word may overlap the one before, which saves a loop over the odd bytes.
  return (Math.imul(hash, 0x85ebca6b) + view.getInt32(end - 4, true)) | 0;
}

const entryHashes = new DictionaryCache(({ offsets, bytes }) => {
  const hashes = new Int32Array(offsets.length - 1);
  const view = wordView(bytes);
  for (let code = 0; code < hashes.length; code++) hashes[code] = hashEntry(view, offsets[code], offsets[code + 1]);
  return hashes;
});

function mixBytes(vector: BytesVector, hashes: Int32Array): void {
  const { codes, validity, dictionary } = vector;
  const known = entryHashes.get(vector);
  if (known) return mixKnownEntries(codes, validity, known, hashes);
  const { offsets } = dictionary;
  const view = wordView(dictionary.bytes);
  for (let row = 0; row < codes.length; row++) {
    const isNull = validity !== null && validity[row] === 0;
    hashes[row] = combine(
      hashes[row],
      isNull ? NULL_WORD : hashEntry(view, offsets[codes[row]], offsets[codes[row] + 1]),
    );
  }
}

function mixKnownEntries(codes: Int32Array, validity: Uint8Array | null, known: Int32Array, hashes: Int32Array): void {
  // @unroll
  for (let row = 0; row < codes.length; row++) {
    hashes[row] = combine(hashes[row], validity !== null && validity[row] === 0 ? NULL_WORD : known[codes[row]]);
  }
}

/** Splits hashed rows `count` ways. Each `level` splits differently, and unlike the slots of a hash table. */
export function partitionOfHash(hash: number, level: number, count: number): number {
  return (combine(level + 1, hash) >>> 1) % count;
}
