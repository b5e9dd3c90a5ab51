import { encodeUtf8 } from "../../columnar/dictionary.js";
import { viewOf } from "../binary/bytes.js";
import { CARRIAGE_RETURN, characterCount, LINE_FEED, matchesAt, SPACE, TAB } from "../text/bytes.js";
import { PAST_LIMIT, TextFault, type TextWindow } from "../text/window.js";
import { Cells, ESCAPED, PLAIN, QUOTED } from "./cells.js";
import { type Dialect, NO_BYTE } from "./dialect.js";
import { type Irregular, QUOTE_ADVICE } from "./faults.js";

export const MAX_RECORD_BYTES = 64 << 20;

/** What a file's records should look like. Plain data. */
export interface RecordShape {
  readonly width: number;
  /** Whether a record may have one more cell, if that is empty. */
  readonly trailingSeparator: boolean;
  /** Which records of nothing but separators and spaces are left out. `"ragged"`: those of another width. */
  readonly skips: "none" | "ragged" | "all";
}

const INCOMPLETE = -1;

/** Finds where the cells of a batch of records are. It copies and converts nothing. */
export class RecordScanner {
  readonly cells: Cells;
  /** Of the last batch, in the order of their rows. */
  irregular: Irregular[] = [];
  private readonly separator: Uint8Array;
  private readonly lineEnd: number;
  /** By byte: 1 if it may end a cell. */
  private readonly stops = new Uint8Array(256);
  /** By byte: 1 if a cell that starts with it needs `carefulCell`. */
  private readonly careful = new Uint8Array(256);
  // What `carefulCell` has found.
  private cellStart = 0;
  private cellEnd = 0;
  private cellForm = PLAIN;
  private strayQuote: Irregular["strayQuote"];
  private openQuote = -1;

  /** Keeps the cells of `columns`, for up to `capacity` records at a time. */
  constructor(
    private readonly window: TextWindow,
    private readonly dialect: Dialect,
    private readonly shape: RecordShape,
    columns: readonly number[],
    capacity: number,
  ) {
    this.cells = new Cells(window, dialect, shape.width, columns, capacity);
    this.separator = encodeUtf8(dialect.separator);
    this.lineEnd = dialect.lineEnd === NO_BYTE ? LINE_FEED : dialect.lineEnd;
    this.stops[this.separator[0]] = this.stops[this.lineEnd] = 1;
    if (dialect.lineEnd === NO_BYTE) this.stops[CARRIAGE_RETURN] = 1;
    if (dialect.quote !== NO_BYTE) this.careful[dialect.quote] = 1;
    if (dialect.trimsLeading) this.careful[SPACE] = this.careful[TAB] = 1;
    const { trimsTrailing, lineEnd, maxCellLength } = dialect;
    if (trimsTrailing || this.separator.length > 1 || lineEnd !== NO_BYTE || maxCellLength < Infinity)
      this.careful.fill(1);
  }

  /** For `TextWindow.advance`. */
  readonly tooLong = (limit: string): TextFault =>
    this.openQuote >= 0
      ? new TextFault(
          `this quote is not closed within ${limit} for a row. ${QUOTE_ADVICE}`,
          this.openQuote,
          undefined,
          PAST_LIMIT,
        )
      : new TextFault(`the row is longer than ${limit}`, this.window.position, undefined, PAST_LIMIT);

  /** Scans the whole records that start before `stop`, moves the window past them, and gives their number. */
  scan(stop = this.window.end): number {
    const { window, stops, careful, cells } = this;
    const { bytes, end, done } = window;
    const { starts, ends, forms, slots, recordStarts, recordEnds, capacity } = cells;
    const { width } = this.shape;
    const { comment } = this.dialect;
    const separator = this.separator[0];
    const view = viewOf(bytes);
    const separators = Math.imul(separator, EACH_BYTE);
    const step = this.separator.length;
    const checksAll = this.shape.skips === "all";
    // The sentinel spares the inner loop a test for the end.
    bytes[end] = this.lineEnd;
    this.irregular = [];
    this.strayQuote = undefined;
    this.openQuote = -1;
    let row = 0;
    let next = window.position | 0;
    records: while (row < capacity && next < stop) {
      const isComment = bytes[next] === comment;
      let at = isComment ? this.endOfLine(next) : next;
      let column = 0;
      while (!isComment) {
        const cell = slots[column < width ? column : width] + row;
        let byte = bytes[at];
        if (careful[byte] === 0) {
          starts[cell] = at;
          at = nextStop(view, at, separators);
          for (byte = bytes[at]; stops[byte] === 0; byte = bytes[at]) at = nextStop(view, at + 1, separators);
          ends[cell] = at;
          forms[cell] = PLAIN;
        } else {
          at = this.carefulCell(at, column, row);
          if (at === INCOMPLETE) break records;
          starts[cell] = this.cellStart;
          ends[cell] = this.cellEnd;
          forms[cell] = this.cellForm;
          byte = bytes[at];
        }
        column++;
        if (byte !== separator) break;
        at += step;
      }
      // A carriage return at the window's end may be half of a pair.
      if (!done && (at === end || (at === end - 1 && bytes[at] === CARRIAGE_RETURN))) break;
      const isUsual = column === width && this.strayQuote === undefined && !checksAll;
      if (isUsual || (!isComment && this.admit(row, column, next, at))) {
        recordStarts[row] = next;
        recordEnds[row++] = at;
      }
      next = at + (bytes[at] === CARRIAGE_RETURN && bytes[at + 1] === LINE_FEED ? 2 : 1);
    }
    window.position = Math.min(next, end);
    return (cells.length = row);
  }

  /** Looks at a record that is out of the ordinary. Gives false if it is to be left out. */
  private admit(row: number, count: number, start: number, end: number): boolean {
    const { strayQuote, cells } = this;
    const { width, trailingSeparator, skips } = this.shape;
    this.strayQuote = undefined;
    const fits = count === width || (trailingSeparator && count === width + 1 && cells.isEmpty(width, row));
    if ((skips === "all" || (skips === "ragged" && !fits)) && this.isBlank(start, end)) return false;
    if (fits && strayQuote === undefined) return true;
    cells.clearFrom(count, row);
    this.irregular.push({ row, cells: fits ? width : count, strayQuote });
    return true;
  }

  private isBlank(start: number, end: number): boolean {
    const { bytes } = this.window;
    while (start < end && (bytes[start] === SPACE || bytes[start] === TAB || this.separator.includes(bytes[start])))
      start++;
    return start === end;
  }

  private endOfLine(at: number): number {
    const { bytes } = this.window;
    while (this.stops[bytes[at]] === 0 || bytes[at] === this.separator[0]) at++;
    return at;
  }

  /** Scans any cell, and gives the position of the separator or line break after it. */
  private carefulCell(start: number, column: number, row: number): number {
    const { bytes } = this.window;
    const { quote, trimsLeading, trimsTrailing, maxCellLength } = this.dialect;
    if (trimsLeading) while (this.isPadding(start)) start++;
    let at = start;
    if (bytes[at] === quote) {
      const closing = this.closingQuote(start, row);
      if (closing === INCOMPLETE) return INCOMPLETE;
      for (at = closing + 1; this.isPadding(at);) at++;
      if (this.endsCell(at)) {
        this.cellStart = start + 1;
        this.cellEnd = closing;
        if (closing - start > maxCellLength) this.checkLength();
        return at;
      }
      // As in Spark, the cell is then all of its text up to the next separator, quotes included.
      this.strayQuote ??= { column, position: closing };
    }
    while (!this.endsCell(at)) at++;
    this.cellStart = start;
    this.cellEnd = at;
    this.cellForm = PLAIN;
    if (trimsTrailing) while (this.cellEnd > start && this.isPadding(this.cellEnd - 1)) this.cellEnd--;
    if (at - start > maxCellLength) this.checkLength();
    return at;
  }

  private closingQuote(opening: number, row: number): number {
    const { bytes, end, done } = this.window;
    const { quote, escape } = this.dialect;
    this.cellForm = QUOTED;
    for (let at = opening + 1; at < end; at++) {
      const byte = bytes[at];
      if (byte !== quote && byte !== escape) continue;
      const following = bytes[at + 1];
      if (following === quote || (following === escape && byte === escape)) {
        this.cellForm = ESCAPED;
        at++;
      } else if (byte === quote) return at;
    }
    this.openQuote = opening;
    // The records before it are given first.
    if (!done || row > 0) return INCOMPLETE;
    throw new TextFault(`this quote is never closed, so the file may be cut off. ${QUOTE_ADVICE}`, opening);
  }

  private isPadding(at: number): boolean {
    const byte = this.window.bytes[at];
    return (byte === SPACE || byte === TAB) && !this.endsCell(at);
  }

  private endsCell(at: number): boolean {
    const { separator, window } = this;
    const byte = window.bytes[at];
    if (this.stops[byte] === 0) return false;
    return byte !== separator[0] || separator.length === 1 || matchesAt(window.bytes, at, separator);
  }

  private checkLength(): void {
    const { maxCellLength } = this.dialect;
    if (characterCount(this.window.bytes.subarray(this.cellStart, this.cellEnd)) <= maxCellLength) return;
    const fault = `the cell is longer than ${maxCellLength} characters, the limit that maxCharsPerColumn sets`;
    throw new TextFault(fault, this.cellStart, undefined, PAST_LIMIT);
  }
}

const EACH_BYTE = 0x01010101;
const HIGH_BITS = 0x80808080 | 0;
const PAST_BREAKS = (CARRIAGE_RETURN + 1) * EACH_BYTE;

/**
 * The next separator, or byte no greater than a carriage return, found four bytes at a time. A subtraction sets the
 * high bit of a byte that was smaller than what it takes away. Its borrow can only disturb later bytes.
 */
function nextStop(view: DataView, at: number, separators: number): number {
  for (; ; at = (at + 4) | 0) {
    const word = view.getInt32(at, true);
    const different = word ^ separators;
    const found = (((different - EACH_BYTE) & ~different) | ((word - PAST_BREAKS) & ~word)) & HIGH_BITS;
    if (found !== 0) return (at + ((31 - Math.clz32(found & -found)) >> 3)) | 0;
  }
}
