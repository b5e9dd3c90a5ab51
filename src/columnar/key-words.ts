import { DictionaryCache } from "./dictionary-cache.js";
import { hashRows, wordView } from "./hash.js";
import type { KeyVector } from "./keys.js";
import { type BytesVector, type Dictionary, entryCount, sequence, type WideVector } from "./vector.js";
import { readWide } from "./wide.js";

/**
 * Two words for each row's key, which a hash table holds in its place. Equal keys give equal words in every form: fixed
 * or wide, -0 or 0, any dictionary. Most keys fit whole, and then a match needs no second look at them.
 */
export interface KeyWords {
  readonly low: Int32Array;
  readonly high: Int32Array;
}

/** As a high word, this is no integer's, no double's once NaN has one form, and no UTF-8. */
const NULL_HIGH = -1;
const NAN_HIGH = 0x7ff80000;
const doubleBits = new Float64Array(1);
const doubleWords = new Int32Array(doubleBits.buffer);

export function sliceWords({ low, high }: KeyWords, start: number, end: number): KeyWords {
  return { low: low.subarray(start, end), high: high.subarray(start, end) };
}

/**
 * Fills `words`, and says whether they are exact. Two rows whose words are exact and equal have equal keys. That holds for
 * one number, one string of up to eight bytes, and two 32-bit integers; other keys are hashed.
 */
export function writeKeyWords(keys: readonly KeyVector[], words: KeyWords): boolean {
  if (keys.length > 1) {
    const halves = [words.low, words.high].map((half, i) =>
      hashRows(
        keys.filter((_, position) => position % 2 === i),
        half.length,
        half,
      ),
    );
    return !halves.includes(false) && keys.every((key) => key.validity === null);
  }
  const [key] = keys;
  const exact = writeValues(key, words);
  if (key.validity) writeNulls(key.validity, words);
  return exact;
}

function writeValues(key: KeyVector, words: KeyWords): boolean {
  if (key.kind === "bytes") return writeBytes(key, words);
  if (key.kind === "wide") return writeWideValues(key, words);
  if (key.values instanceof Float64Array) writeDoubles(key.values, words);
  else {
    words.low.set(key.values);
    words.high.fill(0);
  }
  return true;
}

function writeNulls(validity: Uint8Array, { low, high }: KeyWords): void {
  // @unroll
  for (let row = 0; row < validity.length; row++) {
    low[row] &= -validity[row];
    high[row] |= validity[row] - 1;
  }
}

function writeDoubles(values: Float64Array, { low, high }: KeyWords): void {
  const bits = new Int32Array(values.buffer, values.byteOffset, values.length * 2);
  // @unroll
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value !== 0 && value === value) {
      low[row] = bits[row << 1];
      high[row] = bits[(row << 1) | 1];
    } else {
      low[row] = 0;
      high[row] = value === 0 ? 0 : NAN_HIGH;
    }
  }
}

function writeWideValues({ words, length }: WideVector, { low, high }: KeyWords): boolean {
  for (let row = 0; row < length; row++) {
    const at = row * 4;
    // A value that might be safe must give the words that it would in a fixed vector.
    const value = Math.abs(words[at + 1]) <= 2 ** 21 ? readWide(words, row) : undefined;
    if (typeof value === "number") {
      doubleBits[0] = value;
      low[row] = doubleWords[0];
      high[row] = doubleWords[1];
    } else {
      low[row] = words[at] ^ Math.imul(words[at + 2], 0x9e3779b1);
      high[row] = words[at + 1] ^ Math.imul(words[at + 3], 0x85ebca6b);
    }
  }
  return false;
}

const entryWords = new DictionaryCache((dictionary) => {
  const count = entryCount(dictionary);
  const words = { low: new Int32Array(count), high: new Int32Array(count) };
  return { words, exact: writeEntries(sequence(count), dictionary, words) };
});

function writeBytes(vector: BytesVector, words: KeyWords): boolean {
  const known = entryWords.get(vector);
  if (!known) return writeEntries(vector.codes, vector.dictionary, words);
  copyWords(known.words, vector.codes, words);
  return known.exact;
}

function copyWords({ low: entryLow, high: entryHigh }: KeyWords, codes: Int32Array, { low, high }: KeyWords): void {
  // @unroll
  for (let row = 0; row < codes.length; row++) {
    low[row] = entryLow[codes[row]];
    high[row] = entryHigh[codes[row]];
  }
}

/** A short entry's words are its bytes, padded with zeros, so they are exact unless it ends in a zero itself. */
function writeEntries(codes: Int32Array, { offsets, bytes }: Dictionary, words: KeyWords): boolean {
  const { low, high } = words;
  const view = wordView(bytes);
  let exact = true;
  // @unroll
  for (let row = 0; row < codes.length; row++) {
    const start = offsets[codes[row]];
    const end = offsets[codes[row] + 1];
    if (end - start < 4 || end - start > 8) {
      if (end - start > 8) hashEntry(view, start, end, words, row);
      else writeTinyEntry(bytes, start, end, words, row);
      exact &&= end === start || (end - start < 4 && bytes[end - 1] !== 0);
      continue;
    }
    // The last four bytes overlap the first four, and two shifts drop up to all 32 bits of that.
    const last = view.getInt32(end - 4, true);
    const overlap = (8 - (end - start)) << 2;
    low[row] = view.getInt32(start, true);
    high[row] = (last >>> overlap) >>> overlap;
    if (last >>> 24 === 0 || last === NULL_HIGH) exact = false;
  }
  return exact;
}

function writeTinyEntry(bytes: Uint8Array, start: number, end: number, { low, high }: KeyWords, row: number): void {
  let word = 0;
  for (let at = end - 1; at >= start; at--) word = (word << 8) | bytes[at];
  low[row] = word;
  high[row] = 0;
}

function hashEntry(view: DataView, start: number, end: number, { low, high }: KeyWords, row: number): void {
  // The last eight bytes may overlap those before, which saves a loop over the odd ones.
  let first = view.getInt32(end - 8, true);
  let second = view.getInt32(end - 4, true) ^ (end - start);
  // @unroll
  for (let at = start; at + 8 < end; at += 8) {
    const mixed = Math.imul(first ^ (second >>> 15), 0x9e3779b1) ^ view.getInt32(at, true);
    second = Math.imul(second ^ (first >>> 15), 0x85ebca6b) ^ view.getInt32(at + 4, true);
    first = mixed;
  }
  low[row] = first;
  high[row] = second;
}
