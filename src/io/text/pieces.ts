import type { SourceFile } from "../../plan/source.js";
import { type ByteSource, openBytes } from "../byte-source.js";
import type { Piece } from "../format.js";
import { byteFinder, isLineBreak, LINE_FEED } from "./bytes.js";
import { CHUNK_BYTES } from "./chunks.js";
import type { TextStorage } from "./text-file.js";

// A text file is cut at arbitrary bytes, without being read. Whoever reads a piece moves both of its ends on to the
// start of a record, by a rule that gives every thread the same answer.

/** What it takes to tell a line break that ends a record from one in a quoted cell. */
export interface Quoting {
  readonly separator: number;
  readonly quote: number;
  /** The start of a record, before any cut. */
  readonly firstRecord: number;
}

/** Text packs to about a fifth. */
const GZIP_RATIO = 5;
/** How far around a cut to look for quotes that settle it. */
const NEIGHBOURHOOD = 16 << 10;
const REMEMBERED_FILES = 16;

export function wholeFile(file: SourceFile, { gzip }: TextStorage): Piece[] {
  return [{ start: 0, end: file.size, bytes: file.size * (gzip ? GZIP_RATIO : 1) }];
}

/** Pieces of equal size. All cuts lie after `first` and before `last`. */
export function cutFile(file: SourceFile, targetBytes: number, first = 0, last = file.size): Piece[] {
  const count = Math.max(1, Math.ceil((last - first) / targetBytes));
  const cut = (at: number): number =>
    at === 0 ? 0 : at === count ? file.size : first + Math.floor(((last - first) * at) / count);
  return Array.from({ length: count }, (_, at) => ({ start: cut(at), end: cut(at + 1), bytes: cut(at + 1) - cut(at) }));
}

/** The bytes of the records that belong to a piece. */
export async function recordRange(
  file: SourceFile,
  { start, end }: Piece,
  quoting?: Quoting,
): Promise<[number, number]> {
  if (start === 0 && end === file.size) return [start, end];
  const source = openBytes(file);
  const boundary = async (cut: number): Promise<number> => {
    if (cut === 0 || cut === file.size) return cut;
    return quoting ? recordAfter(source, cut, quoting, knownRecords(file, quoting)) : lineAfter(source, cut);
  };
  try {
    return [await boundary(start), await boundary(end)];
  } finally {
    source.close();
  }
}

/** The position after the first line feed at or after `cut`. */
async function lineAfter(source: ByteSource, cut: number, stop = source.size): Promise<number> {
  for (let at = cut; at < stop; at += NEIGHBOURHOOD) {
    const found = (await source.read(at, Math.min(stop, at + NEIGHBOURHOOD))).indexOf(LINE_FEED);
    if (found >= 0) return at + found + 1;
  }
  return stop;
}

const recordsByFile = new Map<string, Map<number, number>>();

/** For each cut that this thread has settled, the record that starts after it. */
function knownRecords({ path, size, modified }: SourceFile, quoting: Quoting): Map<number, number> {
  const key = JSON.stringify([path, size, modified, quoting]);
  const known = recordsByFile.get(key) ?? new Map<number, number>();
  recordsByFile.set(key, known);
  if (recordsByFile.size > REMEMBERED_FILES) recordsByFile.delete(recordsByFile.keys().next().value!);
  return known;
}

/**
 * Like `lineAfter`, for a line feed outside quotes. A line starts either inside quotes or outside. Where both cases
 * lead to one answer, as they soon do among many quotes, that is it. Otherwise the quotes are followed from the last
 * known record, which is fast when they are few.
 */
async function recordAfter(
  source: ByteSource,
  cut: number,
  quoting: Quoting,
  known: Map<number, number>,
): Promise<number> {
  let from = quoting.firstRecord;
  for (const [earlier, record] of known) if (earlier <= cut) from = Math.max(from, record);
  if (from > cut) return from;
  let record: number | undefined;
  const line = await lineAfter(source, Math.max(from, cut - NEIGHBOURHOOD), cut);
  if (line < cut) {
    const stop = Math.min(source.size, cut + NEIGHBOURHOOD);
    const outside = await followQuotes(source, line, false, cut, stop, quoting);
    if (outside === (await followQuotes(source, line, true, cut, stop, quoting))) record = outside;
  }
  record ??= (await followQuotes(source, from, false, cut, source.size, quoting)) ?? source.size;
  known.set(cut, record);
  return record;
}

/** Must agree with the CSV scanner: a quote opens a cell only at its start, and two in a row stay inside. */
async function followQuotes(
  source: ByteSource,
  line: number,
  inside: boolean,
  cut: number,
  stop: number,
  { separator, quote }: Quoting,
): Promise<number | undefined> {
  const buffer = new Uint8Array(Math.min(CHUNK_BYTES, stop - line));
  let lastByte = LINE_FEED;
  let closedAt = NaN;
  for (let base = line; base < stop; base += buffer.length) {
    const block = buffer.subarray(0, stop - base);
    await source.readInto(block, base);
    const find = byteFinder(block);
    const cutAt = cut - base;
    for (let at = 0; ; at++) {
      if (at < cutAt) {
        const next = find(quote, at);
        at = Math.min(next < 0 ? block.length : next, cutAt);
      }
      if (at >= block.length) break;
      if (block[at] === LINE_FEED && !inside) return base + at + 1;
      if (block[at] !== quote) continue;
      const before = at > 0 ? block[at - 1] : lastByte;
      if (inside) closedAt = base + at;
      inside = !inside && (before === separator || isLineBreak(before) || closedAt === base + at - 1);
    }
    lastByte = block[block.length - 1];
  }
  return undefined;
}
