import { concat } from "./concat.js";
import { decodeUtf8 } from "./dictionary.js";
import { DictionaryCache } from "./dictionary-cache.js";
import { integerRange } from "./range.js";
import { type BytesVector, type Dictionary, entryCount } from "./vector.js";

const REMEMBERED_ENTRIES = 2 ** 17;
/** Up to this many bytes, ASCII is decoded in one call and then sliced, which is several times faster. */
const SLICED_BYTES = 2 ** 24;

const decoded = new DictionaryCache((dictionary) => {
  const decode = decoderOf(dictionary);
  return Array.from({ length: entryCount(dictionary) }, (_, code) => decode(code));
}, REMEMBERED_ENTRIES);

/** Reads rows as JavaScript strings. A NULL row gives an arbitrary one. */
export function stringReaderOf(vector: BytesVector): (row: number) => string {
  const strings = decoded.get(vector);
  if (strings) {
    const { codes } = vector;
    return (row) => strings[codes[row]];
  }
  const { codes, dictionary } = vector;
  const { min = 0, max = 0 } = integerRange(codes, null) ?? {};
  if (max - min > vector.length * 4) return stringReaderOf(concat([vector]) as BytesVector);
  const decode = decoderOf({ offsets: dictionary.offsets.subarray(min, max + 2), bytes: dictionary.bytes });
  return (row) => decode(codes[row] - min);
}

function decoderOf({ offsets, bytes }: Dictionary): (code: number) => string {
  const base = offsets[0];
  const size = offsets[offsets.length - 1] - base;
  const text = size <= SLICED_BYTES ? decodeUtf8(bytes, base, base + size) : undefined;
  // A stray byte also decodes to one character, the replacement character, just as it would alone.
  if (text?.length === size) return (code) => text.substring(offsets[code] - base, offsets[code + 1] - base);
  return (code) => decodeUtf8(bytes, offsets[code], offsets[code + 1]);
}
