import { decodeUtf8 } from "../../columnar/dictionary.js";
import { MAX_COLUMNS } from "../../functions/json/shape.js";
import type { Options, SourceFile } from "../../plan/source.js";
import { warnOnce } from "../../platform/warn.js";
import { flagOption, wholeNumberOption } from "../options.js";
import { characterCount, validUtf8Length } from "../text/bytes.js";
import { headOf, rawChunks } from "../text/chunks.js";
import { WESTERN } from "../text/encoding.js";
import { Lines } from "../text/lines.js";
import { parseModeOf } from "../text/malformed.js";
import { inspectText, isSeekable, textChunks, type TextStorage } from "../text/text-file.js";
import { PAST_LIMIT, quoted, TextFault, TextWindow, withWindow } from "../text/window.js";
import { type Dialect, dialectOf, givenSeparator } from "./dialect.js";
import { QUOTE_ADVICE } from "./faults.js";
import { quotesEverything, type SampleRow, sampleRows, titleRowCount } from "./sample.js";
import { MAX_RECORD_BYTES } from "./scanner.js";
import { detectSeparator } from "./separator.js";

/** What the start of a CSV file shows. */
export interface Head {
  readonly storage: TextStorage;
  readonly dialect: Dialect;
  /** Trimmed. `undefined` without the option header, and for a file without a row. */
  readonly header: readonly string[] | undefined;
  /** The first row of data's number of cells, or 0. */
  readonly firstWidth: number;
  /** The number of cells before the last, if that is empty in all of the first rows of data. */
  readonly widthBeforeEmpty: number | undefined;
  /** Whether the header and the first rows have every cell in quotes, figures too. */
  readonly quotesAll: boolean;
  readonly bodyOffset: number;
  readonly bodyStart: number;
}

const SAMPLE_BYTES = 32 << 10;

export async function readHead(file: SourceFile, options: Options, schemaWidth: number | undefined): Promise<Head> {
  const storage = await inspectText(file, options, parseModeOf(options) !== "FAILFAST");
  const hasHeader = flagOption(options, "header") ?? false;
  const maxColumns = wholeNumberOption(options, "maxColumns", 1) ?? MAX_COLUMNS;
  return withWindow(new TextWindow(file, storage), async (window) => {
    await skipLines(window, wholeNumberOption(options, "skipRows") ?? 0);
    await window.fill(SAMPLE_BYTES);
    const announced = takeSeparatorLine(window);
    const sample = (separator: string): SampleRow[] => sampleRows(window, dialectOf(options, separator), maxColumns);
    let separator: string;
    let rows: SampleRow[];
    for (;;) {
      separator =
        givenSeparator(options) ??
        announced ??
        detectSeparator(window, sample, { header: hasHeader, width: schemaWidth });
      rows = sample(separator);
      if (window.done || rows.length > 2 || (rows.length > 0 && window.unread > 32 * SAMPLE_BYTES)) break;
      if (window.unread > MAX_RECORD_BYTES) {
        const fault = `the row is longer than the limit of ${MAX_RECORD_BYTES >> 20} MiB, or a quote is not closed. ${QUOTE_ADVICE}`;
        throw new TextFault(fault, window.position, undefined, PAST_LIMIT);
      }
      await window.fill(Math.min(MAX_RECORD_BYTES + 1, window.unread * 8));
    }
    const titles = hasHeader && !Object.hasOwn(options, "skiprows") ? titleRowCount(rows) : 0;
    if (titles > 0) warnOfTitle(file, rows[0], rows[titles]);
    const headerRow: SampleRow | undefined = hasHeader ? rows[titles] : undefined;
    const data = rows.slice(headerRow ? titles + 1 : 0).filter(({ cells }) => cells.some((cell) => cell !== ""));
    if (headerRow) window.position = headerRow.next;
    const dialect = dialectOf(options, separator);
    const padded = headerRow && !Object.hasOwn(options, "ignoreleadingwhitespace") && isPadded(headerRow, data);
    const last = (data[0] ?? headerRow)?.cells.length - 1;
    return {
      storage,
      dialect: padded ? { ...dialect, trimsLeading: true } : dialect,
      header: headerRow?.cells.map((name) => name.trim()),
      firstWidth: hasHeader ? 0 : (rows[0]?.cells.length ?? Math.min(1, window.unread)),
      widthBeforeEmpty:
        last > 0 && data.every(({ cells }) => cells.length === last + 1 && cells[last] === "") ? last : undefined,
      quotesAll: headerRow !== undefined && quotesEverything([headerRow, ...data]),
      bodyOffset: window.offset,
      bodyStart: isSeekable(file, storage) ? await rawPosition(file, storage, window.offset) : 0,
    };
  });
}

async function skipLines(window: TextWindow, count: number): Promise<void> {
  const tooLong = (limit: string): TextFault =>
    new TextFault(`the line is longer than ${limit}`, window.position, undefined, PAST_LIMIT);
  while (count > 0 && (await window.advance(MAX_RECORD_BYTES, tooLong))) {
    for (const lines = new Lines(window); count > 0 && lines.next();) count--;
  }
}

/** Excel takes the separator from a first line such as `sep=;`. */
function takeSeparatorLine(window: TextWindow): string | undefined {
  const start = decodeUtf8(window.bytes, window.position, Math.min(window.end, window.position + 16));
  const match = /^("?)sep=([\t -~])\1[,;\t]*(?:\r\n?|\n)/i.exec(start);
  if (match) window.position += match[0].length;
  return match?.[2];
}

function warnOfTitle({ path }: SourceFile, first: SampleRow, header: SampleRow): void {
  warnOnce(
    `The start of ${path}, ${quoted(first.cells[0])}, is taken for a title and left out, and ${quoted(header.cells.join())} ` +
      "for the header. The option skipRows says how many lines to leave out.",
  );
}

/** Whether a space follows every separator, which makes it a part of the separator and not of the value. */
function isPadded(header: SampleRow, data: readonly SampleRow[]): boolean {
  const hasSpaces = ({ cells, quoted }: SampleRow): boolean =>
    cells.every((cell, column) => column === 0 || cell === "" || cell.startsWith(" ") || quoted[column]);
  const isSpaced = header.cells.some((name, column) => column > 0 && name.startsWith(" ") && !header.quoted[column]);
  return isSpaced && hasSpaces(header) && data.every(hasSpaces);
}

/** Where the first `offset` bytes of UTF-8 end in the file, which may be Windows-1252. */
async function rawPosition(file: SourceFile, storage: TextStorage, offset: number): Promise<number> {
  const { name, mark } = storage.encoding;
  const raw = await headOf(rawChunks(file, mark, Math.min(file.size, mark + offset)), offset);
  if (name !== WESTERN && validUtf8Length(raw) === offset) return mark + offset;
  return characterCount(await headOf(textChunks(file, storage, 0, file.size), offset));
}
