import { concat } from "./concat.js";
import { decodeUtf8 } from "./dictionary.js";
import { type BytesVector, type Dictionary, entryCount } from "./vector.js";

const REMEMBERED_ENTRIES = 2 ** 17;
/** Up to this many bytes, ASCII is decoded in one call and then sliced, which is several times faster. */
const SLICED_BYTES = 2 ** 24;

/** For each dictionary, the rows read so far, until they outnumber its entries; from then on, its entries' strings. */
const decoded = new WeakMap<Dictionary, number | readonly string[]>();

/** Reads rows as JavaScript strings. A NULL row gives an arbitrary one. */
export function stringReaderOf(vector: BytesVector): (row: number) => string {
  const strings = rememberedStrings(vector.dictionary, vector.length);
  if (strings) {
    const { codes } = vector;
    return (row) => strings[codes[row]];
  }
  const { codes, dictionary } =
    entryCount(vector.dictionary) > vector.length * 2 ? (concat([vector]) as BytesVector) : vector;
  const decode = decoderOf(dictionary);
  return (row) => decode(codes[row]);
}

function rememberedStrings(dictionary: Dictionary, rows: number): readonly string[] | undefined {
  const count = entryCount(dictionary);
  if (count > REMEMBERED_ENTRIES) return undefined;
  const known = decoded.get(dictionary) ?? 0;
  if (typeof known !== "number") return known;
  if (known + rows <= count * 2) return void decoded.set(dictionary, known + rows);
  const decode = decoderOf(dictionary);
  const strings = Array.from({ length: count }, (_, code) => decode(code));
  decoded.set(dictionary, strings);
  return strings;
}

function decoderOf({ offsets, bytes }: Dictionary): (code: number) => string {
  const base = offsets[0];
  const size = offsets[offsets.length - 1] - base;
  const text = size <= SLICED_BYTES ? decodeUtf8(bytes, base, base + size) : undefined;
  // A stray byte also decodes to one character, the replacement character, just as it would alone.
  if (text?.length === size) return (code) => text.substring(offsets[code] - base, offsets[code + 1] - base);
  return (code) => decodeUtf8(bytes, offsets[code], offsets[code + 1]);
}
