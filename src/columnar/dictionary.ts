import { SparkException } from "../errors/exceptions.js";
import { allocate } from "./allocate.js";
import type { Dictionary } from "./vector.js";

const MAX_BYTES = 2 ** 31 - 1;
/** Up to this many bytes, a loop beats the call into native code. */
const COPIED_BY_LOOP = 64;
const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export function allocateBytes(size: number): Uint8Array {
  if (size <= MAX_BYTES) return allocate(Uint8Array, size);
  throw new SparkException(
    "EXCEED_LIMIT_LENGTH",
    "One column of a batch holds over 2 GB of text. Lower spark.flintframe.batchSize or spark.flintframe.memoryBudget.",
  );
}

export function copyBytes(from: Uint8Array, start: number, end: number, to: Uint8Array, at: number): void {
  if (end - start > COPIED_BY_LOOP) to.set(from.subarray(start, end), at);
  else {
    // @unroll
    for (let i = start; i < end; i++) to[at++] = from[i];
  }
}

/** Appends entries, each of which gets the next code. */
export class DictionaryBuilder {
  count = 0;
  private offsets: Int32Array;
  private bytes: Uint8Array;

  constructor(expectedEntries = 8, expectedBytes = expectedEntries * 8) {
    this.offsets = new Int32Array(expectedEntries + 1);
    this.bytes = allocateBytes(expectedBytes);
  }

  get byteSize(): number {
    return this.offsets.byteLength + this.bytes.byteLength;
  }

  addBytes(source: Uint8Array, start = 0, end = source.length): number {
    const at = this.reserve(end - start);
    copyBytes(source, start, end, this.bytes, at);
    return this.close(at + end - start);
  }

  addString(text: string): number {
    let at = this.reserve(text.length);
    const bytes = this.bytes;
    let ascii = text.length <= COPIED_BY_LOOP;
    for (let i = 0; ascii && i < text.length; i++) {
      const unit = text.charCodeAt(i);
      bytes[at++] = unit;
      ascii = unit < 0x80;
    }
    if (ascii) return this.close(at);
    at = this.reserve(text.length * 3);
    return this.close(at + encoder.encodeInto(text, this.bytes.subarray(at)).written);
  }

  /** The entries so far. It stays valid while more are added. */
  view(): Dictionary {
    return {
      offsets: this.offsets.subarray(0, this.count + 1),
      bytes: this.bytes.subarray(0, this.offsets[this.count]),
    };
  }

  private reserve(size: number): number {
    const at = this.offsets[this.count];
    if (at + size > this.bytes.length) {
      const grown = allocateBytes(Math.max(at + size, Math.min(MAX_BYTES, this.bytes.length * 2)));
      grown.set(this.bytes);
      this.bytes = grown;
    }
    return at;
  }

  private close(end: number): number {
    if (this.count + 1 === this.offsets.length) {
      const grown = new Int32Array(this.offsets.length * 2);
      grown.set(this.offsets);
      this.offsets = grown;
    }
    this.offsets[this.count + 1] = end;
    return this.count++;
  }
}

export function decodeUtf8(bytes: Uint8Array, start = 0, end = bytes.length): string {
  return decoder.decode(bytes.subarray(start, end));
}

export function encodeUtf8(text: string): Uint8Array {
  return encoder.encode(text);
}
