import { copyBytes } from "../../../columnar/dictionary.js";
import { withRoom } from "../../../columnar/scratch.js";
import { type BytesVector, type Dictionary, entryCount } from "../../../columnar/vector.js";
import { ByteWriter } from "../byte-writer.js";

const MULTIPLIER = 0x9e3779b1;

/** A column chunk's distinct values, in the order in which they first came. */
export class ChunkDictionary {
  /** The values in the plain encoding: the body of the dictionary page. */
  readonly page = new ByteWriter();
  count = 0;
  /** Where each value starts in the page, and where the last ends. */
  private starts: Int32Array = new Int32Array(16);
  private hashes: Int32Array = new Int32Array(16);
  /** Open addressing. A slot holds an index plus one. */
  private slots = new Int32Array(32);
  /** The index plus one for the codes of the last vector's dictionary, which the next vector often shares. */
  private known: { readonly source: Dictionary; readonly indices: Int32Array } | undefined;

  /** Fills `indices`. Values are compared by their bits, so -0 and every NaN stay what they are. */
  addWords(words: Int32Array, indices: Int32Array): void {
    const wordsEach = words.length / indices.length;
    for (let row = 0, first = 0; row < indices.length; row++, first += wordsEach) {
      let hash = 0;
      for (let i = 0; i < wordsEach; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ words[first + i], MULTIPLIER);
      hash ^= hash >>> 16;
      const { slots } = this;
      const { view } = this.page;
      let slot = hash & (slots.length - 1);
      for (; slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
        const start = (slots[slot] - 1) * wordsEach;
        let same = 0;
        while (same < wordsEach && view.getInt32((start + same) * 4, true) === words[first + same]) same++;
        if (same === wordsEach) break;
      }
      if (slots[slot] === 0) for (let i = 0; i < wordsEach; i++) this.page.uint32(words[first + i]);
      indices[row] = slots[slot] === 0 ? this.register(slot, hash) : slots[slot] - 1;
    }
  }

  /** Fills `indices`. */
  addBytes({ codes, dictionary }: BytesVector, indices: Int32Array): void {
    if (this.known?.source !== dictionary && entryCount(dictionary) <= 16 * codes.length)
      this.known = { source: dictionary, indices: new Int32Array(entryCount(dictionary)) };
    const known = this.known?.source === dictionary ? this.known.indices : null;
    const { offsets, bytes } = dictionary;
    for (let row = 0; row < codes.length; row++) {
      const code = codes[row];
      if (known === null) indices[row] = this.indexOf(bytes, offsets[code], offsets[code + 1]);
      else indices[row] = (known[code] ||= this.indexOf(bytes, offsets[code], offsets[code + 1]) + 1) - 1;
    }
  }

  /** Appends the values at `indices` in the plain encoding. */
  spellOut(indices: Int32Array, output: ByteWriter): void {
    for (const index of indices) {
      const [start, end] = [this.starts[index], this.starts[index + 1]];
      output.reserve(end - start);
      copyBytes(this.page.bytes, start, end, output.bytes, output.length);
      output.length += end - start;
    }
  }

  private indexOf(bytes: Uint8Array, start: number, end: number): number {
    let hash = 1;
    for (let i = start; i < end; i++) hash = Math.imul(hash ^ bytes[i], MULTIPLIER);
    hash ^= hash >>> 16;
    const { slots, starts, page } = this;
    let slot = hash & (slots.length - 1);
    for (; slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const index = slots[slot] - 1;
      let at = starts[index] + 4;
      if (this.hashes[index] !== hash || starts[index + 1] - at !== end - start) continue;
      let same = start;
      while (same < end && page.bytes[at++] === bytes[same]) same++;
      if (same === end) return index;
    }
    page.uint32(end - start);
    page.reserve(end - start);
    copyBytes(bytes, start, end, page.bytes, page.length);
    page.length += end - start;
    return this.register(slot, hash);
  }

  /** Gives an index to the value that was just written to the page. */
  private register(slot: number, hash: number): number {
    const index = this.count++;
    (this.starts = withRoom(this.starts, this.count + 1))[this.count] = this.page.length;
    (this.hashes = withRoom(this.hashes, this.count))[index] = hash;
    this.slots[slot] = this.count;
    if (this.count * 2 > this.slots.length) this.grow();
    return index;
  }

  private grow(): void {
    const slots = (this.slots = new Int32Array(this.slots.length * 4));
    for (let index = 0; index < this.count; index++) {
      let slot = this.hashes[index] & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = index + 1;
    }
  }
}
