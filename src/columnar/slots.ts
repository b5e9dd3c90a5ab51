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

// The rows of a stride that are still searching, the place that each has come to, and whether it met another key there.
const places = new Int32Array(STRIDE);
const searching = new Int32Array(STRIDE);
const onward = new Int32Array(STRIDE);
/** Keeps the compiler from dropping reads whose results are not needed. */
const prefetched = new Int32Array(1);

export function slotWordsFor(atLeast: number): number {
  return SLOT_WORDS * 2 ** Math.ceil(Math.log2(Math.max(4, atLeast)));
}

export function newSlots(atLeast: number): Int32Array {
  return allocate(Int32Array, slotWordsFor(atLeast));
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

/** Brings words into the cache, from each place to `reach` past it. The loop is so short that many come at once. */
export function prefetch(words: Int32Array, at: Int32Array, count: number, reach: number): void {
  if (words.length <= CACHED_WORDS) return;
  const last = words.length - 1;
  let seen = 0;
  // @unroll
  for (let i = 0; i < count; i++) seen ^= words[at[i]] ^ words[Math.min(at[i] + reach, last)];
  prefetched[0] = seen;
}

/**
 * Writes each row's link, or zero. All of a stride's rows take a step together, with no branch to mispredict. Reading
 * the slots and listing the rows that go on are separate loops, since a store whose place waits for a cache miss holds
 * up every later read.
 */
export function findLinks(slots: Int32Array, words: KeyWords, links: Int32Array, start = 0, end = links.length): void {
  for (let first = start; first < end; first += STRIDE) {
    let count = Math.min(STRIDE, end - first);
    placeRows(words, first, count, shiftOf(slots));
    prefetch(slots, places, count, 2 * SLOT_WORDS - 1);
    while (count > 0) {
      compareSlots(slots, words, links, count);
      count = stepOn(count, slots.length);
    }
  }
}

function placeRows({ low, high }: KeyWords, first: number, count: number, shift: number): void {
  // @unroll
  for (let i = 0; i < count; i++) {
    places[i] = placeOf(low[first + i], high[first + i], shift);
    searching[i] = first + i;
  }
}

function compareSlots(slots: Int32Array, { low, high }: KeyWords, links: Int32Array, count: number): void {
  // @unroll
  for (let i = 0; i < count; i++) {
    const place = places[i];
    const row = searching[i];
    const link = slots[place + LINK];
    const difference = (slots[place] ^ low[row]) | (slots[place + 1] ^ high[row]);
    links[row] = link;
    onward[i] = ((difference | (0 - difference)) & (0 - link)) >>> 31;
  }
}

/** Keeps the rows that met another key, a slot further on, and gives their count. */
function stepOn(count: number, end: number): number {
  let left = 0;
  // @unroll
  for (let i = 0; i < count; i++) {
    const place = places[i] + SLOT_WORDS;
    places[left] = place === end ? 0 : place;
    searching[left] = searching[i];
    left += onward[i];
  }
  return left;
}
