import { encodeUtf8 } from "../../columnar/dictionary.js";
import { valueReaderOf } from "../../columnar/reader.js";
import type { Batch, BytesVector, Vector } from "../../columnar/vector.js";
import { textOf } from "../../functions/cast/index.js";
import { timeFormatterOf } from "../../functions/time-formats.js";
import type { Options } from "../../plan/source.js";
import type { DataType, Field } from "../../schema/data-type.js";
import type { Scalar } from "../../schema/scalar.js";
import type { Settings } from "../../settings/settings.js";
import type { Encoding } from "../format.js";
import { flagOption, invalidOption, optionMap, textOption } from "../options.js";
import { CARRIAGE_RETURN, LINE_FEED, matchesAt, SPACE, TAB } from "../text/bytes.js";
import { lineSeparatorOf, type RowWriter, type TextBuffer, textEncoding } from "../text/output.js";
import { type Dialect, dialectOf, givenSeparator, NO_BYTE } from "./dialect.js";
import { SEPARATORS } from "./separator.js";
import { givenDecimalMark } from "./spellings.js";

const APOSTROPHE = 39;
const BYTE_ORDER_MARK = Uint8Array.of(0xef, 0xbb, 0xbf);
/** What makes a spreadsheet take a cell for a formula. */
const FORMULA_STARTS = encodeUtf8("=+-@\t\r");

export function csvEncoding(fields: readonly Field[], options: Options, settings: Settings): Encoding {
  const style = new CsvStyle(fields, options, settings);
  return textEncoding(".csv", options, (out) => new CsvWriter(style, out));
}

/** A write's options, checked. */
class CsvStyle {
  readonly dialect: Dialect;
  readonly separator: Uint8Array;
  readonly lineEnd: Uint8Array;
  readonly nullValue: Uint8Array;
  readonly emptyValue: string | undefined;
  readonly header: boolean;
  readonly bom: boolean;
  readonly quotesAll: boolean;
  readonly escapesFormulas: boolean;
  /** By byte: 1 if a cell that holds it needs quotes. */
  readonly needsQuotes = new Uint8Array(256);
  /** For each field that is not a string. */
  readonly formatters: readonly ((value: Scalar) => string)[];

  constructor(
    readonly fields: readonly Field[],
    options: Options,
    settings: Settings,
  ) {
    this.dialect = dialectOf(options, givenSeparator(options) ?? ",");
    const { separator, quote, escape } = this.dialect;
    if (quote === NO_BYTE)
      throw invalidOption("quote", "", "a character when writing, for cells that hold a separator");
    this.separator = encodeUtf8(separator);
    this.lineEnd = encodeUtf8(lineSeparatorOf(options) ?? "\n");
    this.nullValue = encodeUtf8(textOption(options, "nullValue") ?? "");
    this.emptyValue = textOption(options, "emptyValue");
    this.header = flagOption(options, "header") ?? false;
    this.bom = flagOption(options, "bom") ?? false;
    this.quotesAll = flagOption(options, "quoteAll") ?? false;
    this.escapesFormulas = flagOption(options, "escapeFormulas") ?? false;
    // Without a header of several names to go by, a reader could take another separator for this file's.
    const others = this.header && fields.length > 1 ? [] : SEPARATORS.map((other) => other.charCodeAt(0));
    for (const byte of [...this.separator, ...this.lineEnd, ...others, quote, escape, LINE_FEED, CARRIAGE_RETURN])
      this.needsQuotes[byte] = 1;
    this.formatters = fields.map(({ type }) => formatterOf(type, options, settings));
  }
}

function formatterOf(type: DataType, options: Options, settings: Settings): (value: Scalar) => string {
  if (type.kind === "date" || type.kind === "timestamp" || type.kind === "timestamp_ntz")
    return timeFormatterOf(type, optionMap(options), () => settings.timeZone, true) as (value: Scalar) => string;
  const format = textOf(type, undefined, type.kind === "binary");
  const hasPoint = type.kind === "double" || type.kind === "float" || type.kind === "decimal";
  return hasPoint && givenDecimalMark(options) === "," ? (value) => format(value).replace(".", ",") : format;
}

class CsvWriter implements RowWriter {
  /** Whether the last row was all NULL and its line break is still to come. */
  private heldBreak = false;

  constructor(
    private readonly style: CsvStyle,
    private readonly out: TextBuffer,
  ) {
    if (style.bom) out.copy(BYTE_ORDER_MARK);
    if (!style.header) return;
    style.fields.forEach(({ name }, column) => {
      if (column > 0) out.copy(style.separator);
      const bytes = encodeUtf8(name);
      this.string(
        bytes,
        0,
        bytes.length,
        SEPARATORS.some((other) => name.includes(other)),
      );
    });
    out.copy(style.lineEnd);
  }

  rowsOf({ columns }: Batch): (row: number) => void {
    const { out } = this;
    const { separator, lineEnd, nullValue } = this.style;
    const writers = columns.map((vector, column) => this.cellsOf(vector, column));
    const validities = columns.map(({ validity }) => validity);
    return (row) => {
      if (this.heldBreak) out.copy(lineEnd);
      let nulls = 0;
      for (let column = 0; column < writers.length; column++) {
        if (column > 0) out.copy(separator);
        const validity = validities[column];
        if (validity === null || validity[row] !== 0) writers[column](row);
        else {
          out.copy(nullValue);
          nulls++;
        }
      }
      // Bare separators and a line break at the end of a file would read as a spreadsheet's padding.
      this.heldBreak = nulls === writers.length && nulls > 1 && nullValue.length === 0;
      if (!this.heldBreak) out.copy(lineEnd);
    };
  }

  private cellsOf(vector: Vector, column: number): (row: number) => void {
    const { fields, formatters, needsQuotes, quotesAll } = this.style;
    if (fields[column].type.kind === "string") {
      const { codes, dictionary } = vector as BytesVector;
      const { bytes, offsets } = dictionary;
      return (row) => this.string(bytes, offsets[codes[row]], offsets[codes[row] + 1], false);
    }
    const read = valueReaderOf(vector, fields[column].type);
    const format = formatters[column];
    return (row) => {
      const text = format(read(row));
      let plain = !quotesAll;
      for (let at = 0; plain && at < text.length; at++) plain = needsQuotes[text.charCodeAt(at)] === 0;
      if (plain) return this.out.text(text);
      const bytes = encodeUtf8(text);
      this.quoted(bytes, 0, bytes.length, false);
    };
  }

  private string(bytes: Uint8Array, start: number, end: number, quotes: boolean): void {
    const { dialect, needsQuotes, quotesAll, escapesFormulas, emptyValue } = this.style;
    if (dialect.trimsLeading) while (start < end && isBlank(bytes[start])) start++;
    if (dialect.trimsTrailing) while (start < end && isBlank(bytes[end - 1])) end--;
    if (start === end && emptyValue !== undefined) return this.out.text(emptyValue);
    const first = bytes[start];
    const guarded = escapesFormulas && start < end && FORMULA_STARTS.includes(first);
    quotes ||= quotesAll || guarded || start === end || isBlank(first) || isBlank(bytes[end - 1]);
    quotes ||= first === dialect.comment || (first === BYTE_ORDER_MARK[0] && matchesAt(bytes, start, BYTE_ORDER_MARK));
    for (let at = start; !quotes && at < end; at++) quotes = needsQuotes[bytes[at]] === 1;
    if (quotes) this.quoted(bytes, start, end, guarded);
    else this.out.copy(bytes, start, end);
  }

  private quoted(bytes: Uint8Array, start: number, end: number, guarded: boolean): void {
    const { out } = this;
    const { quote, escape } = this.style.dialect;
    out.byte(quote);
    if (guarded && quote === APOSTROPHE) out.byte(escape);
    if (guarded) out.byte(APOSTROPHE);
    for (let at = start; at < end; at++) {
      if (bytes[at] === quote || bytes[at] === escape) out.byte(escape);
      out.byte(bytes[at]);
    }
    out.byte(quote);
  }
}

function isBlank(byte: number): boolean {
  return byte === SPACE || byte === TAB;
}
