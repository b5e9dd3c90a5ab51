import { decodeUtf8 } from "../../columnar/dictionary.js";
import { MODE_ADVICE } from "../text/malformed.js";
import { quoted, TextFault } from "../text/window.js";
import type { Cells } from "./cells.js";

/** A record with the wrong number of cells, or with text after a closing quote. */
export interface Irregular {
  readonly row: number;
  readonly cells: number;
  /** The cell with the misplaced quote, and the quote's position. */
  readonly strayQuote?: { readonly column: number; readonly position: number };
}

export const QUOTE_ADVICE =
  'If quotes are plain text here, set the option quote to "", or if a backslash escapes them, escape to "\\\\"';

/** Says what is wrong with an irregular record. `names` are those of the file's columns. */
export function faultOf(
  { row, cells: count, strayQuote }: Irregular,
  cells: Cells,
  names: readonly string[],
): TextFault {
  if (strayQuote) {
    const fault = `text follows a closing quote; a quote in a quoted cell must be doubled. ${QUOTE_ADVICE}`;
    return new TextFault(fault, strayQuote.position, columnLabel(names, strayQuote.column));
  }
  const start = cells.recordStarts[row];
  const text = decodeUtf8(cells.bytes, start, Math.min(cells.recordEnds[row], start + 256));
  const fault =
    `the row ${quoted(text)} has ${count} ${count === 1 ? "field" : "fields"}, where ${names.length} are expected. ` +
    `Check the option sep, or skipRows if lines stand above the table. ${MODE_ADVICE}`;
  return new TextFault(fault, start, columnLabel(names, Math.min(count, names.length)));
}

export function columnLabel(names: readonly string[], column: number): string {
  return column < names.length ? `${column + 1} (\`${names[column]}\`)` : String(column + 1);
}
