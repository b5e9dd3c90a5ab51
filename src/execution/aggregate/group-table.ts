import { findDifferences } from "../../columnar/equal.js";
import { hashRows } from "../../columnar/hash.js";
import { type KeyVector, keyVector } from "../../columnar/keys.js";
import { Scratch } from "../../columnar/scratch.js";
import type { Vector } from "../../columnar/vector.js";
import type { DataType } from "../../schema/data-type.js";
import { KeyStore } from "./key-store.js";

const FIRST_SLOTS = 16;

/**
 * Numbers the distinct keys in the order that they come.
 *
 * It works a batch at a time. One tight loop takes the first group with the same 32-bit hash, or makes a new one, and
 * then the keys are checked a column at a time. The few rows whose hash misled are settled one by one.
 */
export class GroupTable {
  size = 0;
  /** Open addressing. A slot is a hash, then its group's number plus one; zero is free. */
  private slots = new Int32Array(FIRST_SLOTS * 2);
  /** While this holds, equal hashes mean equal keys. */
  private exact = true;
  private readonly stores: KeyStore[];
  private readonly hashes = new Scratch(Int32Array);
  private readonly newRows = new Scratch(Int32Array);
  private readonly foundRows = new Scratch(Int32Array);
  private readonly foundGroups = new Scratch(Int32Array);
  private readonly differs = new Scratch(Uint8Array);

  constructor(private readonly types: readonly DataType[]) {
    this.stores = types.map((type) => new KeyStore(type));
  }

  get byteSize(): number {
    return this.stores.reduce((total, store) => total + store.byteSize, this.slots.byteLength);
  }

  /** Writes each row's group to `groups`. */
  assign(columns: readonly Vector[], groups: Int32Array): void {
    const { length } = groups;
    const keys = columns.map((column, i) => keyVector(column, this.types[i]));
    const hashes = this.hashes.take(length);
    this.exact = hashRows(keys, length, hashes) && this.exact && keys[0].validity === null;
    while ((this.size + length) * 3 > this.slots.length) this.slots = doubled(this.slots);

    const newRows = this.newRows.take(length);
    const before = this.size;
    this.size = findOrInsert(this.slots, hashes, groups, newRows, before);
    const added = newRows.subarray(0, this.size - before);
    if (added.length > 0) this.append(columns, keys, added);
    if (!this.exact && added.length < length) this.verify(columns, keys, hashes, groups, added);
  }

  /** Each group's keys. */
  finish(): Vector[] {
    return this.stores.map((store) => store.finish());
  }

  private append(columns: readonly Vector[], keys: readonly KeyVector[], rows: Int32Array): void {
    this.stores.forEach((store, i) => store.append(columns[i], keys[i], rows));
  }

  private verify(
    columns: readonly Vector[],
    keys: readonly KeyVector[],
    hashes: Int32Array,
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
      groups[rows[at]] = this.settle(columns, keys, rows[at], hashes[rows[at]]);
  }

  private settle(columns: readonly Vector[], keys: readonly KeyVector[], row: number, hash: number): number {
    const { slots } = this;
    const rows = Int32Array.of(row);
    const mask = slots.length - 1;
    let at = (hash << 1) & mask;
    for (; slots[at + 1] !== 0; at = (at + 2) & mask) {
      if (slots[at] !== hash) continue;
      const group = slots[at + 1] - 1;
      if (
        !findDifferences({ keys, rows }, { keys: this.comparable(), rows: Int32Array.of(group) }, 1, new Uint8Array(1))
      )
        return group;
    }
    slots[at] = hash;
    slots[at + 1] = this.size + 1;
    this.append(columns, keys, rows);
    return this.size++;
  }

  private comparable(): KeyVector[] {
    return this.stores.map((store) => store.comparable);
  }
}

/** Gives the new number of groups. The rows that started one go to `newRows`. */
function findOrInsert(
  slots: Int32Array,
  hashes: Int32Array,
  groups: Int32Array,
  newRows: Int32Array,
  before: number,
): number {
  const mask = slots.length - 1;
  let size = before;
  // Touching every row's slot in a loop with no branches lets the processor fetch many at once.
  if (mask > 2 ** 17) for (let row = 0; row < hashes.length; row++) groups[row] = slots[(hashes[row] << 1) & mask];
  for (let row = 0; row < hashes.length; row++) {
    const hash = hashes[row];
    let at = (hash << 1) & mask;
    while (slots[at + 1] !== 0 && slots[at] !== hash) at = (at + 2) & mask;
    if (slots[at + 1] === 0) {
      newRows[size - before] = row;
      slots[at] = hash;
      slots[at + 1] = ++size;
    }
    groups[row] = slots[at + 1] - 1;
  }
  return size;
}

function doubled(slots: Int32Array): Int32Array<ArrayBuffer> {
  const grown = new Int32Array(slots.length * 2);
  const mask = grown.length - 1;
  for (let from = 0; from < slots.length; from += 2) {
    if (slots[from + 1] === 0) continue;
    let at = (slots[from] << 1) & mask;
    while (grown[at + 1] !== 0) at = (at + 2) & mask;
    grown[at] = slots[from];
    grown[at + 1] = slots[from + 1];
  }
  return grown;
}
