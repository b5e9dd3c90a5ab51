// Both directions move four bytes at a time and may run over into the padding, so inputs and outputs must be padded.
import { verify } from "../../binary/malformed.js";
import { ByteReader, paddedView } from "../byte-reader.js";
import type { ByteWriter } from "../byte-writer.js";

const DAMAGED = "its snappy data is damaged";
const [LITERAL, NEAR_COPY, COPY] = [0, 1, 2];

/** Fills all of `output`. */
export function decompressSnappy(input: Uint8Array, output: Uint8Array): void {
  const header = new ByteReader(input);
  verify(header.varint() === output.length, DAMAGED);
  const from = paddedView(input);
  const to = paddedView(output);
  const inputEnd = input.length;
  let read = header.position;
  let written = 0;
  // Any position outside the views throws, so the loop checks only what they cannot.
  while (read < inputEnd) {
    const word = from.getInt32(read, true);
    const kind = word & 3;
    let length = ((word & 255) >> 2) + 1;
    if (kind === LITERAL) {
      read++;
      if (length > 60) {
        const lengthBytes = length - 60;
        length = (from.getInt32(read, true) & (-1 >>> (32 - 8 * lengthBytes)) & 0x7fffffff) + 1;
        read += lengthBytes;
        output.set(input.subarray(read, read + length), written);
      } else {
        to.setInt32(written, from.getInt32(read, true), true);
        for (let i = 4; i < length; i += 4) to.setInt32(written + i, from.getInt32(read + i, true), true);
      }
      read += length;
    } else {
      let distance: number;
      if (kind === NEAR_COPY) {
        length = ((word >> 2) & 7) + 4;
        distance = ((word & 0xe0) << 3) | ((word >> 8) & 255);
        read += 2;
      } else {
        distance = kind === COPY ? (word >> 8) & 0xffff : from.getInt32(read + 1, true);
        read += kind === COPY ? 3 : 5;
      }
      const source = written - distance;
      if (distance >= 4) {
        to.setInt32(written, to.getInt32(source, true), true);
        to.setInt32(written + 4, to.getInt32(source + 4, true), true);
        for (let i = 8; i < length; i += 4) to.setInt32(written + i, to.getInt32(source + i, true), true);
      } else {
        verify(distance > 0, DAMAGED);
        for (let i = 0; i < length; i++) to.setUint8(written + i, to.getUint8(source + i));
      }
    }
    written += length;
  }
  verify(read === inputEnd && written === output.length, DAMAGED);
}

const HASH_BITS = 14;
const MAX_DISTANCE = 0xffff;
let lastSeen: Int32Array | undefined;

export function compressSnappy(input: Uint8Array, output: ByteWriter): void {
  const size = input.length;
  output.varint(size);
  output.reserve(size + Math.ceil(size / 6) + 8);
  const from = paddedView(input);
  const to = output.view;
  const hashBits = Math.max(8, Math.min(HASH_BITS, 32 - Math.clz32(size)));
  const positions = (lastSeen ??= new Int32Array(1 << HASH_BITS)).fill(0, 0, 1 << hashBits);
  let written = output.length;
  let literalStart = 0;
  // The stride grows with every 32 misses, so data that will not compress costs little.
  for (let at = 1, misses = 32; at + 4 <= size;) {
    const word = from.getInt32(at, true);
    const slot = Math.imul(word, 0x9e3779b1) >>> (32 - hashBits);
    const earlier = positions[slot];
    positions[slot] = at;
    if (at - earlier > MAX_DISTANCE || from.getInt32(earlier, true) !== word) {
      at += misses++ >> 5;
      continue;
    }
    let length = 4;
    while (at + length + 4 <= size && from.getInt32(earlier + length, true) === from.getInt32(at + length, true))
      length += 4;
    while (at + length < size && input[earlier + length] === input[at + length]) length++;
    written = writeLiteral(from, literalStart, at - literalStart, to, written);
    written = writeCopy(at - earlier, length, to, written);
    literalStart = at += length;
    misses = 32;
  }
  output.length = writeLiteral(from, literalStart, size - literalStart, to, written);
}

function writeLiteral(from: DataView, start: number, length: number, to: DataView, at: number): number {
  if (length === 0) return at;
  if (length <= 60) to.setUint8(at++, (length - 1) << 2);
  else {
    const lengthBytes = 4 - (Math.clz32(length - 1) >> 3);
    to.setUint8(at, (59 + lengthBytes) << 2);
    to.setInt32(at + 1, length - 1, true);
    at += 1 + lengthBytes;
  }
  for (let i = 0; i < length; i += 4) to.setInt32(at + i, from.getInt32(start + i, true), true);
  return at + length;
}

function writeCopy(distance: number, length: number, to: DataView, at: number): number {
  if (length <= 11 && distance < 2048) {
    to.setUint16(at, NEAR_COPY | ((length - 4) << 2) | ((distance >> 8) << 5) | (distance << 8), true);
    return at + 2;
  }
  for (; length > 0; length -= 64, at += 3)
    to.setInt32(at, COPY | ((Math.min(length, 64) - 1) << 2) | (distance << 8), true);
  return at;
}
