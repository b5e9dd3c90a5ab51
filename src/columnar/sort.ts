import type { DataType } from "../schema/data-type.js";
import { gatherInt32 } from "./gather.js";
import { type KeyVector, keyVector, orderedWord, SIGN_BIT } from "./keys.js";
import { RadixSorter } from "./radix-sort.js";
import { integerRange } from "./range.js";
import { type BytesVector, type Dictionary, entryCount, plainBytesVector, sequence, type Vector } from "./vector.js";

export interface Direction {
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export interface SortKey extends Direction {
  readonly vector: Vector;
  readonly type: DataType;
}

export const ASCENDING: Direction = { descending: false, nullsFirst: true };

/** Writes, for `start` up to `end`, one word of the key of the row at each place. Unsigned order is the key's order. */
type WordWriter = (rows: Int32Array, words: Int32Array, start: number, end: number) => void;

/** The stable order of `length` rows. */
export function sortRows(keys: readonly SortKey[], length: number): Int32Array {
  return sortKeyVectors(
    keys.map((key) => keyVector(key.vector, key.type)),
    keys,
    length,
  );
}

export function sortKeyVectors(
  keys: readonly KeyVector[],
  directions: readonly Direction[],
  length: number,
): Int32Array {
  const refiner = new Refiner(length);
  keys.forEach((key, i) => refiner.sortBy(key, directions[i]));
  return refiner.sorter.rows;
}

/** Sorts by one 32-bit word of the keys at a time, and looks at the next word only for rows that are still tied. */
class Refiner {
  readonly sorter: RadixSorter;
  /** The start and end of each run of tied rows. */
  ties: number[];

  constructor(length: number) {
    this.sorter = new RadixSorter(sequence(length));
    this.ties = length > 1 ? [0, length] : [];
  }

  sortBy(key: KeyVector, { descending, nullsFirst }: Direction): void {
    if (this.ties.length === 0) return;
    const { validity } = key;
    let nullTies: number[] = [];
    if (validity) {
      this.refine(uint8Words(validity), !nullsFirst);
      nullTies = this.setAside((start) => validity[this.sorter.rows[start]] === 0);
    }
    if (key.kind === "bytes") this.sortByBytes(key, descending);
    else if (key.kind === "wide") for (const word of [3, 2, 1, 0]) this.refine(wideWords(key.words, word), descending);
    else if (key.values instanceof Uint8Array) this.refine(uint8Words(key.values), descending);
    else if (key.values instanceof Int32Array) this.refine(int32Words(key.values), descending);
    else for (const writer of float64Writers(key.values, validity)) this.refine(writer, descending);
    this.ties = this.ties.concat(nullTies);
  }

  private sortByBytes(key: BytesVector, descending: boolean): void {
    if (entryCount(key.dictionary) * 2 <= key.length) {
      return this.refine(int32Words(gatherInt32(entryRanks(key.dictionary), key.codes)), descending);
    }
    const {
      codes,
      dictionary: { offsets },
    } = key;
    const { rows } = this.sorter;
    const exhausted: number[][] = [];
    for (let depth = 0; this.ties.length > 0; depth += 4) {
      this.refine(prefixWords(key, depth), descending);
      exhausted.push(
        this.setAside((start, end) => {
          while (start < end && offsets[codes[rows[start]] + 1] - offsets[codes[rows[start]]] <= depth + 4) start++;
          return start === end;
        }),
      );
    }
    // Prefixes are padded with zeros, so only the length tells "a" from "a\0".
    this.ties = exhausted.flat();
    this.refine(lengthWords(key), descending);
  }

  /** Takes the runs that pass `test` out of `ties`. */
  private setAside(test: (start: number, end: number) => boolean): number[] {
    const { ties } = this;
    const aside: number[] = [];
    this.ties = [];
    for (let i = 0; i < ties.length; i += 2)
      (test(ties[i], ties[i + 1]) ? aside : this.ties).push(ties[i], ties[i + 1]);
    return aside;
  }

  private refine(write: WordWriter, reversed: boolean): void {
    const { ties, sorter } = this;
    const { rows, words } = sorter;
    // All words are fetched before any run is sorted, so that the processor overlaps the cache misses.
    for (let i = 0; i < ties.length; i += 2) write(rows, words, ties[i], ties[i + 1]);
    this.ties = [];
    for (let i = 0; i < ties.length; i += 2) {
      if (reversed) invert(words, ties[i], ties[i + 1]);
      sorter.sort(ties[i], ties[i + 1]);
      findTies(words, ties[i], ties[i + 1], this.ties);
    }
  }
}

function invert(words: Int32Array, start: number, end: number): void {
  // @unroll
  for (let i = start; i < end; i++) words[i] = ~words[i];
}

function findTies(words: Int32Array, start: number, end: number, ties: number[]): void {
  for (let first = start, i = start + 1; i <= end; i++) {
    if (i < end && words[i] === words[first]) continue;
    if (i - first > 1) ties.push(first, i);
    first = i;
  }
}

/** Each entry's place in the dictionary's order. Equal entries share one. */
function entryRanks(dictionary: Dictionary): Int32Array {
  const refiner = new Refiner(entryCount(dictionary));
  refiner.sortBy(plainBytesVector(dictionary), ASCENDING);
  const { rows } = refiner.sorter;
  const ranks = new Int32Array(rows.length);
  for (let i = 0; i < rows.length; i++) ranks[rows[i]] = i;
  for (let i = 0; i < refiner.ties.length; i += 2) {
    for (let at = refiner.ties[i]; at < refiner.ties[i + 1]; at++) ranks[rows[at]] = refiner.ties[i];
  }
  return ranks;
}

function uint8Words(values: Uint8Array): WordWriter {
  return (rows, words, start, end) => {
    // @unroll
    for (let i = start; i < end; i++) words[i] = values[rows[i]];
  };
}

function int32Words(values: Int32Array): WordWriter {
  return (rows, words, start, end) => {
    // @unroll
    for (let i = start; i < end; i++) words[i] = values[rows[i]] ^ SIGN_BIT;
  };
}

function wideWords(values: Int32Array, word: number): WordWriter {
  const flip = word === 3 ? SIGN_BIT : 0;
  return (rows, words, start, end) => {
    // @unroll
    for (let i = start; i < end; i++) words[i] = values[rows[i] * 4 + word] ^ flip;
  };
}

/** Integers within 2^32 of each other take one word; anything else takes two. */
function float64Writers(values: Float64Array, validity: Uint8Array | null): WordWriter[] {
  const range = integerRange(values, validity);
  if (range && range.max - range.min < 2 ** 32) {
    const { min } = range;
    return [
      (rows, words, start, end) => {
        // @unroll
        for (let i = start; i < end; i++) words[i] = values[rows[i]] - min;
      },
    ];
  }
  return [1, 0].map((word) => (rows, words, start, end) => {
    // @unroll
    for (let i = start; i < end; i++) words[i] = orderedWord(values[rows[i]], word);
  });
}

function prefixWords({ codes, dictionary: { offsets, bytes } }: BytesVector, depth: number): WordWriter {
  return (rows, words, start, end) => {
    for (let i = start; i < end; i++) {
      const code = codes[rows[i]];
      const limit = offsets[code + 1];
      let word = 0;
      for (let at = offsets[code] + depth, shift = 24; shift >= 0 && at < limit; at++, shift -= 8)
        word |= bytes[at] << shift;
      words[i] = word;
    }
  };
}

function lengthWords({ codes, dictionary: { offsets } }: BytesVector): WordWriter {
  return (rows, words, start, end) => {
    // @unroll
    for (let i = start; i < end; i++) words[i] = offsets[codes[rows[i]] + 1] - offsets[codes[rows[i]]];
  };
}
