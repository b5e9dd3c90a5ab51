import { Malformed, verify } from "../binary/malformed.js";

/** Spare bytes after every page and scratch buffer, so that hot loops may move whole words past the end. */
export const PADDING = 32;

/** A view that runs on into the padding after `bytes`. */
export function paddedView(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length + PADDING);
}

/** A padded buffer that is used again and again. */
export class PaddedBuffer {
  private buffer = new Uint8Array(0);

  /** Holds whatever was left there, and is valid until the next call. */
  take(size: number): Uint8Array {
    if (size + PADDING > this.buffer.length) this.buffer = new Uint8Array(Math.ceil(size * 1.125) + PADDING);
    return this.buffer.subarray(0, size);
  }
}

export class EndOfBytes extends Malformed {
  constructor() {
    super("a page or its metadata ends too soon");
  }
}

export class ByteReader {
  position = 0;

  constructor(readonly bytes: Uint8Array) {}

  byte(): number {
    if (this.position >= this.bytes.length) throw new EndOfBytes();
    return this.bytes[this.position++];
  }

  uint32(): number {
    return (this.byte() | (this.byte() << 8) | (this.byte() << 16) | (this.byte() << 24)) >>> 0;
  }

  /** Seven bits a byte, lowest first. Exact up to 2^53. */
  varint(): number {
    let value = 0;
    for (let weight = 1; ; weight *= 128) {
      const byte = this.byte();
      value += (byte & 127) * weight;
      if (byte < 128) return value;
      verify(weight < 2 ** 63, "a number is too long");
    }
  }

  /** The lowest bit is the sign. */
  signedVarint(): number {
    const value = this.varint();
    return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
  }

  take(size: number): Uint8Array {
    if (size < 0 || this.position + size > this.bytes.length) throw new EndOfBytes();
    return this.bytes.subarray(this.position, (this.position += size));
  }

  rest(): Uint8Array {
    return this.take(this.bytes.length - this.position);
  }
}
