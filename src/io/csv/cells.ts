import { decodeUtf8 } from "../../columnar/dictionary.js";
import { matchesAt } from "../text/bytes.js";
import type { Spans } from "../text/string-column.js";
import type { TextWindow } from "../text/window.js";
import type { Dialect } from "./dialect.js";

// The forms of a cell.
export const PLAIN = 0;
export const QUOTED = 1;
/** Quoted, with escapes still in its bytes. */
export const ESCAPED = 2;

/** Where the cells of a batch of records are in a window, column after column. The span of a quoted cell is its inside. */
export class Cells {
  length = 0;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly forms: Uint8Array;
  /** Where each of the file's columns starts in those arrays. The unwanted ones and all extra cells share a place. */
  readonly slots: Int32Array;
  readonly recordStarts: Int32Array;
  readonly recordEnds: Int32Array;

  constructor(
    private readonly window: TextWindow,
    private readonly dialect: Dialect,
    private readonly width: number,
    columns: readonly number[],
    readonly capacity: number,
  ) {
    // Not a power of two, so that the columns do not compete for the same lines of the processor's cache.
    const stride = capacity < 64 ? capacity : capacity + 24;
    const size = (columns.length + 1) * stride;
    this.starts = new Int32Array(size);
    this.ends = new Int32Array(size);
    this.forms = new Uint8Array(size);
    this.slots = new Int32Array(width + 1);
    columns.forEach((column, position) => (this.slots[column] = (position + 1) * stride));
    this.recordStarts = new Int32Array(capacity);
    this.recordEnds = new Int32Array(capacity);
  }

  get bytes(): Uint8Array {
    return this.window.bytes;
  }

  column(column: number): ColumnCells {
    const [from, to] = [this.slots[column], this.slots[column] + this.length];
    const { starts, ends, forms } = this;
    return new ColumnCells(
      this.bytes,
      starts.subarray(from, to),
      ends.subarray(from, to),
      forms.subarray(from, to),
      this.dialect,
    );
  }

  isEmpty(column: number, row: number): boolean {
    const cell = this.slots[column] + row;
    return this.starts[cell] === this.ends[cell];
  }

  /** Makes NULL the cells that a short record lacks. */
  clearFrom(first: number, row: number): void {
    for (let column = first; column < this.width; column++) {
      const cell = this.slots[column] + row;
      this.starts[cell] = this.ends[cell] = 0;
      this.forms[cell] = PLAIN;
    }
  }

  recordText(row: number): string {
    return decodeUtf8(this.bytes, this.recordStarts[row], this.recordEnds[row]);
  }
}

/** One column of `Cells`. A cell that is empty and not quoted is NULL. */
export class ColumnCells implements Spans {
  constructor(
    readonly bytes: Uint8Array,
    readonly starts: Int32Array,
    readonly ends: Int32Array,
    readonly forms: Uint8Array,
    private readonly dialect: Dialect,
  ) {}

  text(row: number): string {
    const [start, end] = [this.starts[row], this.ends[row]];
    if (this.forms[row] !== ESCAPED) return decodeUtf8(this.bytes, start, end);
    const copy = this.bytes.slice(start, end);
    return decodeUtf8(copy, 0, unescape(copy, 0, copy.length, this.dialect));
  }

  /** Makes NULL the cells that spell `nullValue`, and says whether there were any. */
  clearMatches(nullValue: Uint8Array): boolean {
    const { bytes, starts, ends, forms } = this;
    let found = false;
    for (let row = 0; row < starts.length; row++) {
      if (ends[row] - starts[row] !== nullValue.length || !matchesAt(bytes, starts[row], nullValue)) continue;
      found ||= nullValue.length > 0 || forms[row] !== PLAIN;
      ends[row] = starts[row];
      forms[row] = PLAIN;
    }
    return found;
  }

  /** Rewrites the window, so that every span holds its value. The records' own text is gone after that. */
  unescapeAll(): void {
    const { bytes, starts, ends, forms } = this;
    for (let row = 0; row < forms.length; row++) {
      if (forms[row] !== ESCAPED) continue;
      ends[row] = unescape(bytes, starts[row], ends[row], this.dialect);
      forms[row] = QUOTED;
    }
  }
}

/** In place. Gives the new end. */
function unescape(bytes: Uint8Array, start: number, end: number, { quote, escape }: Dialect): number {
  let to = start;
  for (let at = start; at < end; at++) {
    if (bytes[at] === quote || (bytes[at] === escape && (bytes[at + 1] === quote || bytes[at + 1] === escape))) at++;
    bytes[to++] = bytes[at];
  }
  return to;
}
