import { allocate } from "./allocate.js";
import type { KeyWords } from "./key-words.js";

// Open addressing, for joins and grouping. A slot is a key's two words and then a link, which is zero if it is free.

export const SLOT_WORDS = 3;
export const LINK = 2;

/** Rows are searched for this many at a time, so that the pages of their slots stay within the processor's reach. */
export const STRIDE = 1024;
/** A smaller table is in the cache anyway. */
const CACHED_WORDS = 2 ** 17;
const PAGE_WORDS = 1024;

/** Each row's place in the slots, and the rows of a stride that are still searching. */
const places = new Int32Array(STRIDE);
const searching = new Int32Array(STRIDE);
/** Keeps the compiler from dropping reads whose results are not needed. */
const prefetched = new Int32Array(1);

export function newSlots(atLeast: number): Int32Array {
  return allocate(Int32Array, SLOT_WORDS * 2 ** Math.ceil(Math.log2(Math.max(4, atLeast))));
}

/** Writes to each page of fresh memory. One that is read first costs two faults, and the second stops every thread. */
export function claimPages(zeroed: Int32Array, start = 0, end = zeroed.length): void {
  for (let at = start; at < end; at += PAGE_WORDS) zeroed[at] = 0;
}

/** What `placeOf` needs to know of a table's size. */
export function shiftOf(slots: Int32Array): number {
  return Math.clz32(slots.length / SLOT_WORDS - 1);
}

/** Where the search for a key starts. */
export function placeOf(low: number, high: number, shift: number): number {
  const mixed = Math.imul(low, 0x9e3779b1) + Math.imul(high, 0xc2b2ae35);
  return Math.imul(Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b) >>> shift, SLOT_WORDS);
}

/** The first place from `at` on that is free or has these words. */
export function searchFrom(slots: Int32Array, at: number, low: number, high: number): number {
  for (; ; at += SLOT_WORDS) {
    if (at === slots.length) at = 0;
    if (slots[at + LINK] === 0 || (slots[at] === low && slots[at + 1] === high)) return at;
  }
}

/** Brings slots into the cache. The loop is so short that the processor fetches many at once. */
export function prefetch(slots: Int32Array, at: Int32Array, count: number): void {
  if (slots.length <= CACHED_WORDS) return;
  let seen = 0;
  // @unroll
  for (let i = 0; i < count; i++) seen ^= slots[at[i]];
  prefetched[0] = seen;
}

/** Writes each row's link, or zero. All of a stride's rows take a step together, with no branch to mispredict. */
export function findLinks(slots: Int32Array, words: KeyWords, links: Int32Array, start = 0, end = links.length): void {
  for (let first = start; first < end; first += STRIDE) {
    let count = Math.min(STRIDE, end - first);
    placeRows(words, first, count, shiftOf(slots), places, searching);
    prefetch(slots, places, count);
    while (count > 0) count = step(slots, words, links, count, places, searching);
  }
}

function placeRows(
  words: KeyWords,
  first: number,
  count: number,
  shift: number,
  at: Int32Array,
  rows: Int32Array,
): void {
  const { low, high } = words;
  // @unroll
  for (let i = 0; i < count; i++) {
    at[i] = placeOf(low[first + i], high[first + i], shift);
    rows[i] = first + i;
  }
}

/** Keeps the rows that met another key, and gives their count. */
function step(
  slots: Int32Array,
  { low, high }: KeyWords,
  links: Int32Array,
  count: number,
  at: Int32Array,
  rows: Int32Array,
): number {
  let left = 0;
  // @unroll
  for (let i = 0; i < count; i++) {
    const place = at[i];
    const row = rows[i];
    const link = slots[place + LINK];
    const difference = (slots[place] ^ low[row]) | (slots[place + 1] ^ high[row]);
    links[row] = link;
    at[left] = place + SLOT_WORDS === slots.length ? 0 : place + SLOT_WORDS;
    rows[left] = row;
    left += ((difference | (0 - difference)) & (0 - link)) >>> 31;
  }
  return left;
}
