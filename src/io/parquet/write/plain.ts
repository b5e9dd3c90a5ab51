import { copyBytes } from "../../../columnar/dictionary.js";
import type { BytesVector, FixedVector, Vector } from "../../../columnar/vector.js";
import { widen } from "../../../columnar/wide.js";
import { bytesOf, viewOf } from "../../binary/bytes.js";
import { type ExactVector, int64Words } from "../../binary/numbers.js";
import type { ByteWriter } from "../byte-writer.js";
import { Physical } from "../metadata.js";

/** Numbers as Parquet stores them. Every kind that we write takes one, two or four words. */
export function wordsOf(vector: Vector, physical: number): Int32Array {
  const { values } = vector as FixedVector;
  if (physical === Physical.int64) return int64Words(vector);
  if (physical === Physical.fixed) return bigEndianWords(widen(vector as ExactVector).words);
  if (physical === Physical.double) return new Int32Array(values.buffer, values.byteOffset, values.length * 2);
  if (physical === Physical.float) return new Int32Array(new Float32Array(values).buffer);
  if (vector.kind === "wide") return vector.words.filter((_, i) => i % 4 === 0);
  return values instanceof Int32Array ? values : new Int32Array(values);
}

function bigEndianWords(words: Int32Array): Int32Array {
  const reversed = new Int32Array(words.length);
  const view = viewOf(reversed);
  for (let i = 0; i < words.length; i++) view.setInt32((i ^ 3) * 4, words[i], false);
  return reversed;
}

/** Booleans take a byte each here, and are packed when their page is finished. */
export function writePlain(vector: Vector, physical: number, output: ByteWriter): void {
  if (vector.kind === "bytes") writeLengthPrefixed(vector, output);
  else
    output.append(bytesOf(physical === Physical.boolean ? (vector as FixedVector).values : wordsOf(vector, physical)));
}

export function plainSizeOf({ codes, dictionary: { offsets } }: BytesVector): number {
  let size = codes.length * 4;
  for (let row = 0; row < codes.length; row++) size += offsets[codes[row] + 1] - offsets[codes[row]];
  return size;
}

function writeLengthPrefixed(vector: BytesVector, output: ByteWriter): void {
  const { codes, dictionary } = vector;
  output.reserve(plainSizeOf(vector));
  const { bytes, view } = output;
  let at = output.length;
  for (let row = 0; row < codes.length; row++) {
    const start = dictionary.offsets[codes[row]];
    const end = dictionary.offsets[codes[row] + 1];
    view.setInt32(at, end - start, true);
    copyBytes(dictionary.bytes, start, end, bytes, at + 4);
    at += 4 + end - start;
  }
  output.length = at;
}
