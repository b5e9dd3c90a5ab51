import { SparkException } from "../../errors/exceptions.js";

// Spark counts characters in code points and JavaScript in UTF-16 units. They agree on text without surrogates.

/** V8 answers this at once for a string of one-byte characters, however long. */
const SURROGATE = /[\ud800-\udfff]/;

/** The longest string that V8 can hold. */
export const MAX_TEXT_LENGTH = 2 ** 29 - 24;

function startsPair(text: string, index: number): boolean {
  return (text.charCodeAt(index) & 0xfc00) === 0xd800;
}

/** The number of code points before the index `end`. */
export function countCodePoints(text: string, end = text.length): number {
  if (end > 16 && !SURROGATE.test(text)) return end;
  let count = end;
  for (let i = 0; i < end; i++) if (startsPair(text, i)) count--;
  return count;
}

/** The index `count` code points after `from`, or the text's end. */
export function advance(text: string, from: number, count: number): number {
  if (count >= text.length - from) return text.length;
  let index = from;
  for (let left = count; left > 0 && index < text.length; left--) index += startsPair(text, index) ? 2 : 1;
  return index;
}

/** The code points from `start` up to `end`, both counted from 0. */
export function sliceCodePoints(text: string, start: number, end: number): string {
  const first = start > 0 ? start : 0;
  const from = advance(text, 0, first);
  return end <= first ? "" : text.slice(from, advance(text, from, end - first));
}

/** Something to index by code point: the text itself where that is safe. */
export function codePointsOf(text: string): ArrayLike<string> {
  return SURROGATE.test(text) ? Array.from(text) : text;
}

export function utf8Length(text: string): number {
  let length = text.length;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit >= 0x80) length += unit < 0x800 || (unit & 0xf800) === 0xd800 ? 1 : 2;
  }
  return length;
}

export function repeatText(text: string, count: number): string {
  if (text.length * count <= MAX_TEXT_LENGTH) return count > 0 ? text.repeat(count) : "";
  throw new SparkException(
    "EXCEED_LIMIT_LENGTH",
    `A string of ${text.length * count} characters is longer than JavaScript can hold.`,
  );
}

/** One character for each byte, which lets binary values borrow the string functions. */
export function bytesAsText(bytes: Uint8Array): string {
  let text = "";
  for (let i = 0; i < bytes.length; i++) text += String.fromCharCode(bytes[i]);
  return text;
}

export function textAsBytes(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
