import { decodeUtf8, encodeUtf8 } from "../../columnar/dictionary.js";
import { warnOnce } from "../../platform/warn.js";
import { invalidOption } from "../options.js";
import { isAscii, matchesAt, sequenceLength, validUtf8Length, wholeLength } from "./bytes.js";
import type { Chunks } from "./chunks.js";

export const WESTERN = "windows-1252";
/** UTF-8, or Windows-1252 if the first bytes that are not ASCII say so. */
export const UNDECIDED = "undecided";

/** Bytes that are not text in their encoding. They come right after the last chunk that was given. */
export class EncodingFault extends Error {}

export interface Encoding {
  /** As `TextDecoder` calls it, or `UNDECIDED`. */
  readonly name: string;
  /** The length of the byte-order mark. */
  readonly mark: number;
}

const MARKS: readonly (readonly [string, readonly number[]])[] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];
const JAVA_NAMES = new Map([
  ["cp932", "shift_jis"],
  ["cp936", "gbk"],
  ["cp949", "euc-kr"],
  ["cp950", "big5"],
  ["latin-1", WESTERN],
]);

/** A byte-order mark wins over the option, which wins over what the first bytes look like. */
export function detectEncoding(head: Uint8Array, option: string | undefined): Encoding {
  const named = option === undefined ? undefined : canonicalName(option);
  const marked = MARKS.find(([, mark]) => matchesAt(head, 0, mark));
  if (marked) return { name: marked[0], mark: marked[1].length };
  const wide = unmarkedUtf16(head);
  if (named !== undefined) return { name: /^utf-?16$/i.test(option!) ? (wide ?? "utf-16be") : named, mark: 0 };
  const whole = head.subarray(0, wholeLength(head));
  const isUtf8 = !isAscii(whole) && validUtf8Length(whole) === whole.length;
  return { name: wide ?? (isUtf8 ? "utf-8" : UNDECIDED), mark: 0 };
}

function canonicalName(option: string): string {
  try {
    return new TextDecoder(JAVA_NAMES.get(option.toLowerCase()) ?? option).encoding;
  } catch {
    throw invalidOption("encoding", option, "a name such as UTF-8, UTF-16LE, windows-1252, GBK or Shift_JIS");
  }
}

/** In UTF-16, every other byte of a separator, a digit or a Latin letter is zero. */
function unmarkedUtf16(head: Uint8Array): string | undefined {
  const length = Math.min(head.length, 1024);
  const zeros = [0, 0];
  for (let at = 0; at < length; at++) zeros[at & 1] += Number(head[at] === 0);
  const [fewer, more] = [Math.min(...zeros), Math.max(...zeros)];
  if (more < 3 || more * 4 < length || fewer * 8 > more) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/** Valid UTF-8 of the same text. With `lenient`, a bad byte becomes U+FFFD, and else it is an `EncodingFault`. */
export function toUtf8(chunks: Chunks, encoding: string, path: string, lenient: boolean): Chunks {
  if (encoding === "utf-8" || encoding === UNDECIDED) return checkedUtf8(chunks, encoding, path, lenient);
  return decoded(chunks, encoding, lenient);
}

async function* decoded(chunks: Chunks, encoding: string, lenient: boolean): Chunks {
  const decoder = new TextDecoder(encoding, { fatal: !lenient, ignoreBOM: true });
  const decode = (chunk?: Uint8Array): Uint8Array => {
    try {
      return encodeUtf8(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      throw new EncodingFault(`from here on, the text is cut off or is not ${encoding}. Set the option encoding`);
    }
  };
  for await (const chunk of chunks) yield encoding === WESTERN ? fromWestern(chunk) : decode(chunk);
  yield decode();
}

async function* checkedUtf8(chunks: Chunks, encoding: string, path: string, lenient: boolean): Chunks {
  for await (const chunk of wholeCharacters(chunks)) {
    const valid = validUtf8Length(chunk);
    if (valid === chunk.length) {
      if (encoding === UNDECIDED && !isAscii(chunk)) encoding = "utf-8";
      yield chunk;
    } else if (encoding !== "utf-8" && looksWestern(chunk)) {
      encoding = WESTERN;
      warnOnce(
        `${path} is not UTF-8, and is read as Windows-1252. The option encoding confirms that or names another.`,
      );
      yield fromWestern(chunk);
    } else if (lenient) {
      warnOnce(`${path} has bytes that are not UTF-8, which are read as U+FFFD. The option encoding names another.`);
      yield encodeUtf8(decodeUtf8(chunk));
    } else {
      yield chunk.subarray(0, valid);
      throw new EncodingFault(
        `the byte 0x${chunk[valid].toString(16)} is not UTF-8, and the file does not look like Windows-1252 either. ` +
          "Name its encoding with the option encoding, or set mode to PERMISSIVE to read such bytes as U+FFFD",
      );
    }
  }
}

/** Moves a UTF-8 character that a chunk's end has cut to the next chunk. */
async function* wholeCharacters(chunks: Chunks): Chunks {
  let carried = new Uint8Array(0);
  for await (let chunk of chunks) {
    if (carried.length > 0) {
      const joined = new Uint8Array(carried.length + chunk.length);
      joined.set(carried);
      joined.set(chunk, carried.length);
      chunk = joined;
    }
    const length = wholeLength(chunk);
    carried = Uint8Array.from(chunk.subarray(length));
    yield chunk.subarray(0, length);
  }
  yield carried;
}

/** The characters of the bytes from 0x80 to 0x9f. Some releases of Node decode them as Latin-1 instead. */
const WESTERN_EXTRAS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function fromWestern(chunk: Uint8Array): Uint8Array {
  if (isAscii(chunk)) return chunk;
  const result = new Uint8Array(chunk.length * 3);
  let length = 0;
  for (let at = 0; at < chunk.length; at++) {
    const byte = chunk[at];
    const code = byte >= 0x80 && byte < 0xa0 ? WESTERN_EXTRAS.charCodeAt(byte - 0x80) : byte;
    if (code >= 0x800) result[length++] = 0xe0 | (code >> 12);
    if (code >= 0x80) result[length++] = code >= 0x800 ? 0x80 | ((code >> 6) & 0x3f) : 0xc0 | (code >> 6);
    result[length++] = code < 0x80 ? code : 0x80 | (code & 0x3f);
  }
  return result.subarray(0, length);
}

/** Western text has its accents one or two at a time. Other scripts have whole words of high bytes, and UTF-8 a pattern. */
function looksWestern(bytes: Uint8Array): boolean {
  let high = 0;
  let inWords = 0;
  let inUtf8 = 0;
  for (let at = 0, run = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    run = byte < 0x80 ? 0 : byte === bytes[at - 1] ? run : run + 1;
    if (run === 0) continue;
    if (byte < 0xa0 && WESTERN_EXTRAS.charCodeAt(byte - 0x80) === byte) return false;
    high++;
    inWords += run === 3 ? 3 : Number(run > 3);
    inUtf8 += sequenceLength(bytes, at);
  }
  return inWords * 3 < high && inUtf8 * 20 < high;
}
