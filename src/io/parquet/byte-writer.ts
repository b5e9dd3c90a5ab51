import { allocateBytes } from "../../columnar/dictionary.js";
import { viewOf } from "../binary/bytes.js";
import { PADDING } from "./byte-reader.js";

/** A padded buffer that grows. Hot loops `reserve`, write to `bytes` or `view` themselves, and then set `length`. */
export class ByteWriter {
  length = 0;
  bytes: Uint8Array = new Uint8Array(2 * PADDING);
  view = viewOf(this.bytes);

  /** What has been written. It is valid until the next write. */
  get written(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  reserve(size: number): void {
    const needed = this.length + size + PADDING;
    if (needed <= this.bytes.length) return;
    const grown = allocateBytes(Math.max(needed, Math.min(2 ** 30, this.bytes.length * 2)));
    grown.set(this.written);
    this.bytes = grown;
    this.view = viewOf(grown);
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  uint32(value: number): void {
    this.reserve(4);
    this.view.setUint32(this.length, value, true);
    this.length += 4;
  }

  varint(value: number): void {
    for (; value >= 128; value = Math.floor(value / 128)) this.byte(value | 128);
    this.byte(value);
  }

  signedVarint(value: number): void {
    this.varint(value < 0 ? -2 * value - 1 : 2 * value);
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }
}
