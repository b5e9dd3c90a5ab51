import { findDifferences } from "../../columnar/equal.js";
import { type KeyWords, writeKeyWords } from "../../columnar/key-words.js";
import { type KeyVector, keyVector } from "../../columnar/keys.js";
import { Scratch } from "../../columnar/scratch.js";
import {
  claimPages,
  findLinks,
  LINK,
  newSlots,
  placeOf,
  searchFrom,
  shiftOf,
  SLOT_WORDS,
  slotWordsFor,
  STRIDE,
} from "../../columnar/slots.js";
import type { Vector } from "../../columnar/vector.js";
import type { DataType } from "../../schema/data-type.js";
import { KeyStore } from "./key-store.js";

const MAX_LOAD = 2 / 3;
const MAX_SPARE_BYTES = 8 * 2 ** 20;

/** The last finished table's slots. A stage's partitions are of a size, and fresh memory for each would fragment the heap. */
let spareSlots: Int32Array | undefined;

function emptySlots(atLeast: number): Int32Array {
  const spare = spareSlots;
  if (spare?.length === slotWordsFor(atLeast)) {
    spareSlots = undefined;
    return spare.fill(0);
  }
  const slots = newSlots(atLeast);
  claimPages(slots);
  return slots;
}

/**
 * Numbers the distinct keys in the order that they come.
 *
 * It works a batch at a time. Each row takes the first group with the same words, or makes a new one. Unless the words
 * are exact, the keys are then checked a column at a time, and the few rows whose words misled are settled one by one.
 */
export class GroupTable {
  size = 0;
  /** A slot links to its group's number plus one. */
  private slots: Int32Array;
  private exact = true;
  private readonly stores: KeyStore[];
  private readonly low = new Scratch(Int32Array);
  private readonly high = new Scratch(Int32Array);
  private readonly newRows = new Scratch(Int32Array);
  private readonly foundRows = new Scratch(Int32Array);
  private readonly foundGroups = new Scratch(Int32Array);
  private readonly differs = new Scratch(Uint8Array);

  constructor(
    private readonly types: readonly DataType[],
    likelyGroups: number,
  ) {
    this.slots = emptySlots(likelyGroups / MAX_LOAD);
    this.stores = types.map((type) => new KeyStore(type));
  }

  get byteSize(): number {
    return this.stores.reduce((total, store) => total + store.byteSize, this.slots.byteLength);
  }

  /** Writes each row's group to `groups`. */
  assign(columns: readonly Vector[], groups: Int32Array): void {
    const { length } = groups;
    const keys = columns.map((column, i) => keyVector(column, this.types[i]));
    const words = { low: this.low.take(length), high: this.high.take(length) };
    this.exact = writeKeyWords(keys, words) && this.exact;
    const wanted = (this.size + length) / MAX_LOAD;
    if (wanted * SLOT_WORDS > this.slots.length) this.slots = rehashed(this.slots, wanted);

    const newRows = this.newRows.take(length);
    const before = this.size;
    for (let start = 0; start < length; start += STRIDE) {
      const end = Math.min(length, start + STRIDE);
      findLinks(this.slots, words, groups, start, end);
      const missed = newRows.subarray(this.size - before);
      this.size = insert(this.slots, words, groups, missed, unlinked(groups, start, end, missed), this.size);
    }
    const added = newRows.subarray(0, this.size - before);
    if (added.length > 0) this.append(columns, keys, added);
    if (!this.exact && added.length < length) this.verify(columns, keys, words, groups, added);
  }

  /** Each group's keys. Nothing may be assigned afterwards. */
  finish(): Vector[] {
    if (this.slots.byteLength <= MAX_SPARE_BYTES) [spareSlots, this.slots] = [this.slots, newSlots(0)];
    return this.stores.map((store) => store.finish());
  }

  private append(columns: readonly Vector[], keys: readonly KeyVector[], rows: Int32Array): void {
    this.stores.forEach((store, i) => store.append(columns[i], keys[i], rows));
  }

  private verify(
    columns: readonly Vector[],
    keys: readonly KeyVector[],
    { low, high }: KeyWords,
    groups: Int32Array,
    added: Int32Array,
  ): void {
    const count = groups.length - added.length;
    const rows = this.foundRows.take(count);
    const found = this.foundGroups.take(count);
    for (let row = 0, next = 0, at = 0; at < count; row++) {
      if (next < added.length && added[next] === row) next++;
      else {
        rows[at] = row;
        found[at++] = groups[row];
      }
    }
    const differs = this.differs.take(count);
    if (!findDifferences({ keys, rows }, { keys: this.comparable(), rows: found }, count, differs)) return;
    for (let at = differs.indexOf(1); at >= 0; at = differs.indexOf(1, at + 1))
      groups[rows[at]] = this.settle(columns, keys, rows[at], low[rows[at]], high[rows[at]]);
  }

  private settle(
    columns: readonly Vector[],
    keys: readonly KeyVector[],
    row: number,
    low: number,
    high: number,
  ): number {
    const { slots } = this;
    const rows = Int32Array.of(row);
    let at = searchFrom(slots, placeOf(low, high, shiftOf(slots)), low, high);
    for (; slots[at + LINK] !== 0; at = searchFrom(slots, at + SLOT_WORDS, low, high)) {
      const group = Int32Array.of(slots[at + LINK] - 1);
      if (!findDifferences({ keys, rows }, { keys: this.comparable(), rows: group }, 1, new Uint8Array(1)))
        return group[0];
    }
    slots.set([low, high, this.size + 1], at);
    this.append(columns, keys, rows);
    return this.size++;
  }

  private comparable(): KeyVector[] {
    return this.stores.map((store) => store.comparable);
  }
}

/** Turns links into groups, lists the rows that had none in `missed`, and gives their count. */
function unlinked(links: Int32Array, start: number, end: number, missed: Int32Array): number {
  let count = 0;
  // @unroll
  for (let row = start; row < end; row++) {
    const group = links[row] - 1;
    links[row] = group;
    missed[count] = row;
    count += group >>> 31;
  }
  return count;
}

/** Gives the new number of groups. Of the `rows`, those that started one are left at the front. */
function insert(
  slots: Int32Array,
  { low, high }: KeyWords,
  groups: Int32Array,
  rows: Int32Array,
  count: number,
  before: number,
): number {
  const shift = shiftOf(slots);
  let size = before;
  for (let i = 0; i < count; i++) {
    const row = rows[i];
    const at = searchFrom(slots, placeOf(low[row], high[row], shift), low[row], high[row]);
    if (slots[at + LINK] === 0) {
      rows[size - before] = row;
      slots[at] = low[row];
      slots[at + 1] = high[row];
      slots[at + LINK] = ++size;
    }
    groups[row] = slots[at + LINK] - 1;
  }
  return size;
}

function rehashed(slots: Int32Array, atLeast: number): Int32Array {
  const grown = emptySlots(atLeast);
  const shift = shiftOf(grown);
  for (let from = 0; from < slots.length; from += SLOT_WORDS) {
    if (slots[from + LINK] === 0) continue;
    let at = placeOf(slots[from], slots[from + 1], shift);
    while (grown[at + LINK] !== 0) at = at + SLOT_WORDS === grown.length ? 0 : at + SLOT_WORDS;
    grown[at] = slots[from];
    grown[at + 1] = slots[from + 1];
    grown[at + LINK] = slots[from + LINK];
  }
  return grown;
}
