import { gather } from "../../../columnar/gather.js";
import { bytesVector, type Dictionary, type Vector } from "../../../columnar/vector.js";
import { bytesOf, unpackBits, viewOf } from "../../binary/bytes.js";
import { Malformed, verify } from "../../binary/malformed.js";
import { ByteReader, EndOfBytes, paddedView } from "../byte-reader.js";
import { Encoding } from "../metadata.js";
import { deltaStringReader, readDeltaIntegers, readDeltaLengths } from "./delta.js";
import { HybridDecoder, readSmall, spareInts } from "./hybrid.js";
import type { FixedLeafType, LeafType } from "./leaf-type.js";

/** Gives a page's next values, of which none is NULL. The vector keeps no hold on the page. */
export type ValueReader = (count: number) => Vector;

/** `bytes` is padded, and holds `total` values. */
export function valueReaderOf(
  encoding: number,
  bytes: Uint8Array,
  total: number,
  leaf: LeafType,
  dictionary: Vector | undefined,
): ValueReader {
  const input = new ByteReader(bytes);
  if (encoding === Encoding.rleDictionary || encoding === Encoding.plainDictionary)
    return dictionaryReader(input, dictionary);
  if (leaf.width !== null) return fixedReader(encoding, input, total, leaf);
  if (encoding === Encoding.plain) return (count) => leaf.convert(readLengthPrefixed(input, count));
  const readEntries = deltaReader(encoding, input, total);
  return (count) => leaf.convert(readEntries(count));
}

function dictionaryReader(input: ByteReader, dictionary: Vector | undefined): ValueReader {
  verify(dictionary, "a page refers to a dictionary that is not there");
  const width = input.byte();
  const indices = new HybridDecoder(input.rest(), width, dictionary.length);
  return (count) => {
    // Row `i` of a dictionary of bytes is entry `i`, so the indices are the codes.
    const codes = dictionary.kind === "bytes" ? new Int32Array(count) : spareInts(count);
    indices.read(codes);
    return dictionary.kind === "bytes" ? bytesVector(codes, dictionary.dictionary) : gather(dictionary, codes);
  };
}

function fixedReader(encoding: number, input: ByteReader, total: number, leaf: FixedLeafType): ValueReader {
  const { width, convert } = leaf;
  const plain =
    leaf.type.kind === "boolean" ? readBooleans(encoding, input, total) : toPlain(encoding, input, total, width);
  const values = new ByteReader(plain);
  return (count) => convert(values.take(count * width), count);
}

function readBooleans(encoding: number, input: ByteReader, total: number): Uint8Array {
  if (encoding === Encoding.plain) return unpackBits(input.take(Math.ceil(total / 8)), 0, total);
  if (encoding !== Encoding.rle) throw unknownEncoding(encoding);
  return readSmall(new HybridDecoder(input.take(input.uint32()), 1, 2), total);
}

function toPlain(encoding: number, input: ByteReader, total: number, width: number): Uint8Array {
  if (encoding === Encoding.plain) return input.take(total * width);
  if (encoding === Encoding.byteStreamSplit) return joinStreams(input.rest(), total, width);
  if (encoding === Encoding.deltaBinaryPacked && (width === 4 || width === 8))
    return bytesOf(readDeltaIntegers(input, total, width / 4));
  const { bytes } = deltaReader(encoding, input, total)(total);
  verify(bytes.length === total * width, "a value has the wrong length");
  return bytes;
}

/** Every value's first byte, then every value's second, and so on. */
function joinStreams(streams: Uint8Array, total: number, width: number): Uint8Array {
  verify(streams.length === total * width, "a page has the wrong number of values");
  const plain = new Uint8Array(streams.length);
  for (let byte = 0, from = 0; byte < width; byte++)
    for (let at = byte; at < plain.length; at += width) plain[at] = streams[from++];
  return plain;
}

function deltaReader(encoding: number, input: ByteReader, total: number): (count: number) => Dictionary {
  if (encoding === Encoding.deltaByteArray) return deltaStringReader(input, total);
  if (encoding !== Encoding.deltaLengthByteArray) throw unknownEncoding(encoding);
  const all = readDeltaLengths(input, total);
  let next = 0;
  return (count) => {
    const start = all.offsets[next];
    const offsets = all.offsets.slice(next, (next += count) + 1);
    for (let i = 0; i <= count; i++) offsets[i] -= start;
    return { offsets, bytes: all.bytes.slice(start, start + offsets[count]) };
  };
}

/** Beyond this length, the call into native code beats the loop. */
const LONG_VALUE = 256;

function readLengthPrefixed(input: ByteReader, count: number): Dictionary {
  const source = input.bytes;
  const from = paddedView(source);
  const start = input.position;
  if (count * 4 > source.length - start) throw new EndOfBytes();
  const offsets = new Int32Array(count + 1);
  let at = start;
  for (let i = 0, size = 0; i < count; i++) {
    const length = from.getInt32(at, true);
    if (length < 0 || length > source.length - at - 4) throw new EndOfBytes();
    offsets[i + 1] = size += length;
    at += 4 + length;
  }
  input.position = at;

  // Copies eight bytes at a time. What runs over is written again by the next value, or falls in the spare end.
  const bytes = new Uint8Array(offsets[count] + 8);
  const to = viewOf(bytes);
  for (let i = 0, shift = start + 4; i < count; i++, shift += 4) {
    const end = offsets[i + 1];
    let position = offsets[i];
    if (end - position > LONG_VALUE) bytes.set(source.subarray(position + shift, end + shift), position);
    else
      for (; position < end; position += 8) {
        to.setInt32(position, from.getInt32(position + shift, true), true);
        to.setInt32(position + 4, from.getInt32(position + shift + 4, true), true);
      }
  }
  return { offsets, bytes: bytes.subarray(0, offsets[count]) };
}

export function unknownEncoding(encoding: number): Malformed {
  return new Malformed(`a page has encoding number ${encoding}, which is not supported for its column`);
}
