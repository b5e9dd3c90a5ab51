import { findBuiltin } from "../../platform/builtins.js";

// Scans of many bytes. Node's are vectorised and ten times faster than a loop, which serves elsewhere.

export const TAB = 9;
export const LINE_FEED = 10;
export const CARRIAGE_RETURN = 13;
export const SPACE = 32;

/** A search of `bytes` for one byte, from a position on. */
export function byteFinder(bytes: Uint8Array): (byte: number, from: number) => number {
  const searched = findBuiltin("buffer")?.Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length) ?? bytes;
  return (byte, from) => searched.indexOf(byte, from);
}

export function isAscii(bytes: Uint8Array): boolean {
  const native = findBuiltin("buffer")?.isAscii;
  if (native) return native(bytes);
  let all = 0;
  for (let at = 0; at < bytes.length; at++) all |= bytes[at];
  return all < 0x80;
}

/** How many bytes from the start are valid UTF-8. */
export function validUtf8Length(bytes: Uint8Array): number {
  if (findBuiltin("buffer")?.isUtf8?.(bytes)) return bytes.length;
  let at = 0;
  for (let length = 1; at < bytes.length && length > 0; at += length) length = sequenceLength(bytes, at);
  return at;
}

/** The length of the UTF-8 character at `at`, or 0 if there is none. */
export function sequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return 1;
  const length = promisedLength(lead);
  if (lead < 0xc2 || lead > 0xf4 || at + length > bytes.length) return 0;
  for (let i = 1; i < length; i++) if (!isContinuation(bytes[at + i])) return 0;
  // These bounds keep out overlong forms, surrogates and what lies past U+10FFFF.
  const least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  return bytes[at + 1] >= least && bytes[at + 1] <= most ? length : 0;
}

/** The length without a UTF-8 character that the end has cut in two. */
export function wholeLength(bytes: Uint8Array): number {
  for (let at = bytes.length - 1; at >= Math.max(0, bytes.length - 3) && bytes[at] >= 0x80; at--)
    if (!isContinuation(bytes[at])) return at + promisedLength(bytes[at]) > bytes.length ? at : bytes.length;
  return bytes.length;
}

export function characterCount(bytes: Uint8Array): number {
  return bytes.reduce((count, byte) => count + Number(!isContinuation(byte)), 0);
}

function promisedLength(lead: number): number {
  return lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
}

function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

export function isLineBreak(byte: number): boolean {
  return byte === LINE_FEED || byte === CARRIAGE_RETURN;
}

export function matchesAt(bytes: Uint8Array, at: number, wanted: ArrayLike<number>): boolean {
  for (let i = 0; i < wanted.length; i++) if (bytes[at + i] !== wanted[i]) return false;
  return true;
}

/** A string with one character for each byte, so that a pattern's positions are the bytes'. Only ASCII is itself. */
export function byteString(bytes: Uint8Array): string {
  const native = findBuiltin("buffer")?.Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return native?.toString("latin1") ?? new TextDecoder("latin1").decode(bytes);
}
