// The DELTA encodings. Each value depends on the one before, so a page is decoded whole. Inputs are padded.
import { allocateBytes, copyBytes } from "../../../columnar/dictionary.js";
import type { Dictionary } from "../../../columnar/vector.js";
import { verify } from "../../binary/malformed.js";
import { type ByteReader, paddedView } from "../byte-reader.js";
import { bitsAt } from "./hybrid.js";

const DAMAGED = "a delta-encoded page is damaged";

/** A signed varint of 64 bits, as its low and high word. */
function readWords(input: ByteReader): [number, number] {
  let value = 0n;
  for (let shift = 0n, byte = 128; byte >= 128; shift += 7n) {
    verify(shift < 70n, DAMAGED);
    byte = input.byte();
    value |= BigInt(byte & 127) << shift;
  }
  value = (value >> 1n) ^ -(value & 1n);
  return [Number(BigInt.asIntN(32, value)), Number(BigInt.asIntN(32, value >> 32n))];
}

/** `count` integers of one or two words each. Sums wrap around, as they did for the writer. */
export function readDeltaIntegers(input: ByteReader, count: number, wordsEach: number): Int32Array {
  const [blockSize, miniblocks, total] = [input.varint(), input.varint(), input.varint()];
  const miniblockSize = blockSize / miniblocks;
  verify(total === count && miniblockSize > 0 && miniblockSize % 8 === 0, DAMAGED);
  const view = paddedView(input.bytes);
  const words = new Int32Array(count * wordsEach);
  let [low, high] = readWords(input);
  words.set([low, high].slice(0, Math.min(wordsEach, words.length)));
  for (let row = 1; row < count;) {
    const [leastLow, leastHigh] = readWords(input);
    for (const width of input.take(miniblocks)) {
      if (row === count) break;
      const start = input.position;
      const end = Math.min(count, row + miniblockSize);
      verify(width <= 64 && start + ((end - row) * width) / 8 <= input.bytes.length, DAMAGED);
      for (let bit = 0; row < end; row++, bit += width) {
        const sum = (low >>> 0) + (leastLow >>> 0) + (bitsAt(view, start, bit, Math.min(width, 32)) >>> 0);
        words[row * wordsEach] = low = sum | 0;
        if (wordsEach === 1) continue;
        const deltaHigh = width > 32 ? bitsAt(view, start + 4, bit, width - 32) : 0;
        words[row * 2 + 1] = high = (high + leastHigh + deltaHigh + ((sum / 2 ** 32) | 0)) | 0;
      }
      input.position = Math.min(input.bytes.length, start + (miniblockSize * width) / 8);
    }
  }
  return words;
}

/** All the lengths, then all the bytes. The result is a view of the input. */
export function readDeltaLengths(input: ByteReader, count: number): Dictionary {
  const lengths = readDeltaIntegers(input, count, 1);
  const offsets = new Int32Array(count + 1);
  for (let i = 0; i < count; i++) {
    offsets[i + 1] = offsets[i] + lengths[i];
    verify(lengths[i] >= 0 && offsets[i + 1] >= 0, DAMAGED);
  }
  return { offsets, bytes: input.take(offsets[count]) };
}

/** Each value is some of the start of the one before, and a suffix. Gives a function that reads the next so many. */
export function deltaStringReader(input: ByteReader, total: number): (count: number) => Dictionary {
  const prefixes = readDeltaIntegers(input, total, 1);
  const suffixes = readDeltaLengths(input, total);
  let previous: Uint8Array = new Uint8Array(0);
  let first = 0;
  return (count) => {
    const offsets = new Int32Array(count + 1);
    let size = 0;
    for (let i = 0, length = previous.length; i < count; i++) {
      const prefix = prefixes[first + i];
      verify(prefix >= 0 && prefix <= length, DAMAGED);
      length = prefix + suffixes.offsets[first + i + 1] - suffixes.offsets[first + i];
      offsets[i + 1] = size += length;
    }
    const bytes = allocateBytes(size);
    for (let i = 0; i < count; i++, first++) {
      const shared = i === 0 ? 0 : offsets[i - 1];
      copyBytes(i === 0 ? previous : bytes, shared, shared + prefixes[first], bytes, offsets[i]);
      copyBytes(
        suffixes.bytes,
        suffixes.offsets[first],
        suffixes.offsets[first + 1],
        bytes,
        offsets[i] + prefixes[first],
      );
    }
    previous = bytes.subarray(offsets[count - 1]);
    return { offsets, bytes };
  };
}
