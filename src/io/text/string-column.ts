import { bytesVector, type Dictionary, entryCount, plainBytesVector, type Vector } from "../../columnar/vector.js";
import { viewOf } from "../binary/bytes.js";

/** Where one column's values are in a window's bytes, which has a word to spare at its end. A NULL's span is empty. */
export interface Spans {
  readonly bytes: Uint8Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

/**
 * Makes the vectors of one column of strings, batch after batch. While the strings repeat, each is stored once and the
 * batches share one dictionary, so that joins and aggregates do their work on it once.
 */
export class StringColumn {
  private shared: SharedEntries | undefined = new SharedEntries();

  vectorOf(spans: Spans, validity: Uint8Array | null): Vector {
    const codes = this.shared?.codesOf(spans);
    if (codes) return bytesVector(codes, this.shared!.dictionary(), validity);
    this.shared = undefined;
    return plainBytesVector(copyEntries(spans), validity);
  }
}

const WORD = 4;

function copyEntries({ bytes, starts, ends }: Spans): Dictionary {
  const offsets = new Int32Array(starts.length + 1);
  for (let row = 0; row < starts.length; row++) offsets[row + 1] = offsets[row] + ends[row] - starts[row];
  const size = offsets[starts.length];
  const entries = new Uint8Array(size + WORD);
  const [from, to] = [viewOf(bytes), viewOf(entries)];
  // Whole words are copied. What spills over is overwritten by the next entry.
  for (let row = 0; row < starts.length; row++) {
    const shift = offsets[row] - starts[row];
    for (let at = starts[row], end = ends[row]; at < end; at += WORD)
      to.setInt32(at + shift, from.getInt32(at, true), true);
  }
  return { offsets, bytes: entries.subarray(0, size) };
}

/** Past these, a shared dictionary no longer fits the processor's cache, nor pays for the look-ups. */
const MAX_ENTRIES = 16_384;
const MAX_BYTES = 1 << 20;
const MULTIPLIER = 0x9e3779b1 | 0;
/** A slot holds an entry's code plus one, its length, and its first and last word. */
const SLOT = 4;
/** After this many collisions in a row, the strings are taken to defeat the hash. */
const MAX_PROBES = 64;

/** A set of byte strings. One of up to eight bytes is recognised from its slot alone. */
class SharedEntries {
  private count = 0;
  private offsets = new Int32Array(16);
  private bytes = new Uint8Array(64);
  private view = viewOf(this.bytes);
  private slots = new Int32Array(16 * SLOT);
  private published: Dictionary | undefined;

  /** `undefined` once there are too many entries. */
  codesOf({ bytes, starts, ends }: Spans): Int32Array | undefined {
    const view = viewOf(bytes);
    const codes = new Int32Array(starts.length);
    for (let row = 0; row < codes.length; row++) {
      const code = this.codeOf(view, starts[row], ends[row], this.count);
      if (code < 0 || (code === this.count && !this.append(bytes.subarray(starts[row], ends[row])))) return undefined;
      codes[row] = code;
    }
    return codes;
  }

  /** The same object for as long as no entry is added. */
  dictionary(): Dictionary {
    if (this.published && entryCount(this.published) === this.count) return this.published;
    const offsets = this.offsets.subarray(0, this.count + 1);
    return (this.published = { offsets, bytes: this.bytes.subarray(0, offsets[this.count]) });
  }

  /** Bytes that are new get a slot and the code `next`. */
  private codeOf(view: DataView, start: number, end: number, next: number): number {
    const { slots } = this;
    const length = end - start;
    const first = view.getInt32(start, true) & (length < WORD ? (1 << (length << 3)) - 1 : -1);
    const last = length > WORD ? view.getInt32(end - WORD, true) : 0;
    let hash = Math.imul(first + length, MULTIPLIER);
    for (let at = start + WORD; at < end - WORD; at += WORD)
      hash = Math.imul((hash >>> 15) ^ hash ^ view.getInt32(at, true), MULTIPLIER);
    hash = Math.imul((hash >>> 15) ^ hash ^ last, MULTIPLIER) >>> Math.clz32(slots.length - 1);
    for (let probe = 0; probe < MAX_PROBES; probe++) {
      const slot = (hash + probe * SLOT) & (slots.length - SLOT);
      const code = slots[slot] - 1;
      if (code < 0) return this.claim(slot, next, length, first, last);
      const alike = slots[slot + 1] === length && slots[slot + 2] === first && slots[slot + 3] === last;
      if (alike && (length <= 2 * WORD || this.hasMiddle(code, view, start, end))) return code;
    }
    return -1;
  }

  private claim(slot: number, code: number, length: number, first: number, last: number): number {
    const { slots } = this;
    slots[slot] = code + 1;
    slots[slot + 1] = length;
    slots[slot + 2] = first;
    slots[slot + 3] = last;
    return code;
  }

  private hasMiddle(code: number, view: DataView, start: number, end: number): boolean {
    const shift = this.offsets[code] - start;
    for (let at = start + WORD; at < end - WORD; at += WORD)
      if (view.getInt32(at, true) !== this.view.getInt32(at + shift, true)) return false;
    return true;
  }

  private append(entry: Uint8Array): boolean {
    const end = this.offsets[this.count] + entry.length;
    if (this.count === MAX_ENTRIES || end > MAX_BYTES) return false;
    if (end + WORD > this.bytes.length) {
      const grown = new Uint8Array((end + WORD) * 2);
      grown.set(this.bytes);
      this.bytes = grown;
      this.view = viewOf(grown);
    }
    this.bytes.set(entry, this.offsets[this.count]);
    this.offsets[++this.count] = end;
    if (this.count * 2 * SLOT >= this.slots.length && this.count < MAX_ENTRIES) this.grow();
    return true;
  }

  private grow(): void {
    const offsets = new Int32Array(this.offsets.length * 2);
    offsets.set(this.offsets);
    this.offsets = offsets;
    this.slots = new Int32Array(this.slots.length * 2);
    for (let code = 0; code < this.count; code++) this.codeOf(this.view, offsets[code], offsets[code + 1], code);
  }
}
