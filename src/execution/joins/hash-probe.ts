import { DictionaryCache } from "../../columnar/dictionary-cache.js";
import { writeKeyWords } from "../../columnar/key-words.js";
import type { KeyVector } from "../../columnar/keys.js";
import { Scratch } from "../../columnar/scratch.js";
import { findLinks } from "../../columnar/slots.js";
import { type Dictionary, plainBytesVector, type WideVector } from "../../columnar/vector.js";
import { readWide } from "../../columnar/wide.js";
import type { DirectTable, HashedTable, HashTable, NumberedTable } from "./hash-table.js";
import { NumberedPairs } from "./numbered-pairs.js";
import { Pairs, type PairSource, RowWalk } from "./pairs.js";
import type { Keys } from "./sides.js";

/** Looks probe keys up in a table. A source that it gives must be finished before the next is asked for. */
export class HashProbe {
  private readonly links = new Scratch(Int32Array);
  private readonly low = new Scratch(Int32Array);
  private readonly high = new Scratch(Int32Array);
  private readonly entryLinks = new DictionaryCache((dictionary) => this.lookUpEntries(dictionary));

  constructor(
    private readonly table: HashTable,
    private readonly buildKeys: readonly KeyVector[],
    /** Whether a probe row's first match is as good as all of them. */
    private readonly firstSuffices = false,
  ) {}

  pairsFor(keys: Keys): PairSource {
    const { table } = this;
    const [key] = keys.columns;
    if (table.kind === "numbered" && key.kind === "fixed" && !key.validity && !(key.values instanceof Uint8Array))
      return new NumberedPairs(table, key.values);
    const links = this.links.take(keys.length);
    let exact = true;
    // With one string key and no chains, each dictionary entry is looked up and checked once, not each row.
    const known =
      keys.columns.length === 1 &&
      key.kind === "bytes" &&
      table.next === null &&
      key.validity === keys.usable &&
      this.entryLinks.get(key);
    if (known) copyLinks(known, key.codes, links);
    else if (table.kind !== "hashed") lookUpDirect(table, key, links);
    else exact = this.lookUpHashed(table, keys.columns, links) && table.exact;
    // A direct table has no NULL key, even if the join is null-safe.
    const usable = table.kind === "hashed" ? keys.usable : key.validity;
    if (usable) unlink(links, usable);
    return new ChainPairs(
      links,
      exact && this.firstSuffices ? null : table.next,
      exact ? undefined : (pairs) => pairs.keepByKeys(keys.columns, this.buildKeys, "equal"),
    );
  }

  private lookUpHashed({ slots }: HashedTable, keys: readonly KeyVector[], links: Int32Array): boolean {
    const words = { low: this.low.take(links.length), high: this.high.take(links.length) };
    const exact = writeKeyWords(keys, words);
    findLinks(slots, words, links);
    return exact;
  }

  private lookUpEntries(dictionary: Dictionary): Int32Array {
    const entries = [plainBytesVector(dictionary)];
    const links = new Int32Array(entries[0].length);
    this.lookUpHashed(this.table as HashedTable, entries, links);
    const pairs = new Pairs(links.length);
    new ChainPairs(links, null).fill(pairs, null);
    pairs.keepByKeys(entries, this.buildKeys, "equal");
    links.fill(0);
    for (let i = 0; i < pairs.count; i++) links[pairs.probeRows[i]] = pairs.buildRows[i] + 1;
    return links;
  }
}

function copyLinks(from: Int32Array, places: Int32Array, links: Int32Array): void {
  // @unroll
  for (let row = 0; row < places.length; row++) links[row] = from[places[row]];
}

function unlink(links: Int32Array, usable: Uint8Array): void {
  // @unroll
  for (let row = 0; row < links.length; row++) links[row] &= -usable[row];
}

/** The reads at random have a loop of their own, which is so short that the processor makes many at once. */
function lookUpDirect(table: DirectTable | NumberedTable, key: KeyVector, links: Int32Array): void {
  const last = table.kind === "direct" ? table.heads.length - 1 : table.rows;
  const values = key.kind === "fixed" ? key.values : safeValues(key as WideVector);
  if (values instanceof Float64Array) float64Cells(values, table.base, last, links);
  else int32Cells(values instanceof Int32Array ? values : new Int32Array(values), table.base, last, links);
  if (table.kind === "direct") copyLinks(table.heads, links, links);
}

/** NaN stands for values past 2^53, which no direct table holds. */
function safeValues({ words, length }: WideVector): Float64Array {
  return Float64Array.from({ length }, (_, row) => {
    const value = readWide(words, row);
    return typeof value === "number" ? value : NaN;
  });
}

// A key that is out of range gets cell 0, with no branch to mispredict.

function int32Cells(values: Int32Array, base: number, last: number, cells: Int32Array): void {
  const first = base | 0;
  // @unroll
  for (let row = 0; row < values.length; row++) {
    const at = (values[row] - first) | 0;
    cells[row] = at & ~((at | (last - at)) >> 31);
  }
}

function float64Cells(values: Float64Array, base: number, last: number, cells: Int32Array): void {
  // @unroll
  for (let row = 0; row < values.length; row++) {
    const at = (values[row] - base) | 0;
    cells[row] = at + base === values[row] ? at & ~((at | (last - at)) >> 31) : 0;
  }
}

/** Follows each probe row's chain from its entry in `links`, which it uses up. */
class ChainPairs extends RowWalk {
  constructor(
    private readonly links: Int32Array,
    private readonly next: Int32Array | null,
    private readonly verify?: (pairs: Pairs) => void,
  ) {
    super(links.length);
  }

  protected walk(pairs: Pairs, row: number, quota: number, settled: Uint8Array | null): number {
    const stop = this.next === null ? this.takeHeads(pairs) : this.follow(this.next, pairs, row, quota, settled);
    if (pairs.count > 0) this.verify?.(pairs);
    return stop;
  }

  /** Every row is written and only a match advances, so there is no branch to mispredict. */
  private takeHeads(pairs: Pairs): number {
    const { links } = this;
    const { probeRows, buildRows } = pairs;
    let count = 0;
    // @unroll
    for (let row = 0; row < links.length; row++) {
      const link = links[row];
      probeRows[count] = row;
      buildRows[count] = link - 1;
      count += (0 - link) >>> 31;
    }
    pairs.count = count;
    return links.length;
  }

  private follow(next: Int32Array, pairs: Pairs, row: number, quota: number, settled: Uint8Array | null): number {
    const { links } = this;
    const { probeRows, buildRows } = pairs;
    let count = 0;
    for (; row < links.length; row++) {
      if (settled !== null && settled[row] !== 0) continue;
      const limit = Math.min(probeRows.length, count + quota);
      let link = links[row];
      for (; link !== 0 && count < limit; link = next[link - 1]) {
        probeRows[count] = row;
        buildRows[count++] = link - 1;
      }
      links[row] = link;
      if (link === 0) continue;
      if (count === probeRows.length) break;
      this.unfinished = true;
    }
    pairs.count = count;
    return row;
  }
}
