import { PAST_LIMIT, TextFault, type TextWindow } from "../text/window.js";
import { PLAIN } from "./cells.js";
import type { Dialect } from "./dialect.js";
import { RecordScanner } from "./scanner.js";

const SAMPLE_ROWS = 64;

/** One of the first records of a file. */
export interface SampleRow {
  readonly cells: readonly string[];
  /** Whether each cell is in quotes. */
  readonly quoted: readonly boolean[];
  /** Whether it has quotes that belong to no cell's edge, as it does under a wrong separator. */
  readonly strayQuotes: boolean;
  /** Positions in the window. `next` is where the record after it starts. */
  readonly start: number;
  readonly next: number;
}

/** The first whole records in the window that are not empty lines. The window stays where it is. */
export function sampleRows(window: TextWindow, dialect: Dialect, maxColumns: number): SampleRow[] {
  const from = window.position;
  const rows: SampleRow[] = [];
  const scannerOf = (width: number): RecordScanner =>
    new RecordScanner(window, dialect, { width, trailingSeparator: false, skips: "none" }, [...Array(width).keys()], 1);
  try {
    for (let scanner = scannerOf(1), width = 1; rows.length < SAMPLE_ROWS && scanner.scan() === 1;) {
      const { cells, irregular } = scanner;
      const count = irregular[0]?.cells ?? width;
      const start = cells.recordStarts[0];
      if (count > maxColumns) {
        const fault = `the row has ${count} fields, over the limit of ${maxColumns} columns that the option maxColumns sets`;
        throw new TextFault(fault, start, undefined, PAST_LIMIT);
      }
      if (count > width) {
        scanner = scannerOf((width = count));
        window.position = start;
        continue;
      }
      const columns = Array.from({ length: count }, (_, column) => cells.column(column));
      const texts = columns.map((column) => column.text(0));
      const quoted = columns.map(({ forms }) => forms[0] !== PLAIN);
      const quote = String.fromCharCode(dialect.quote);
      const strayQuotes = texts.some((text, column) => !quoted[column] && text.includes(quote));
      if (count > 1 || quoted[0] || texts[0].trim() !== "")
        rows.push({ cells: texts, quoted, strayQuotes, start, next: window.position });
    }
  } catch (error) {
    // A fault further down is left to whoever reads that far.
    if (!(error instanceof TextFault) || rows.length === 0) throw error;
  } finally {
    window.position = from;
  }
  return rows;
}

/** The most common number of cells. Of two that are as common, the one that came first. */
export function usualWidth(rows: readonly SampleRow[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best), [0, 0])[0];
}

const isFilled = (cell: string): boolean => cell.trim() !== "";
const isFigure = (cell: string): boolean => /^\s*[-+]?[.,]?\d[\d\s.,:/eET+-]*$/.test(cell);

/**
 * How many rows stand above the header: a title, notes on the export, or the names of groups of columns. It takes a
 * row of names below them, and either figures under those names or nothing above them that could be a header.
 */
export function titleRowCount(rows: readonly SampleRow[]): number {
  const width = usualWidth(rows);
  const filled = ({ cells }: SampleRow): number => cells.filter(isFilled).length;
  const isSparse = (row: SampleRow): boolean =>
    filled(row) === 0 || (filled(row) * 2 <= width && isFilled(row.cells[0]));
  const count = rows.findIndex((row) => row.cells.length === width && !isSparse(row) && !row.cells[0].startsWith("# "));
  if (count <= 0) return 0;
  const { cells } = rows[count];
  const names = cells.filter(isFilled);
  if (names.length < Math.max(2, width - 1) || names.some(isFigure) || new Set(names).size < names.length) return 0;
  const [above, below] = [rows.slice(0, count), rows.slice(count + 1)];
  const hasFigures = cells.some((name, column) => {
    const values = below.map((row) => row.cells[column] ?? "").filter(isFilled);
    return isFilled(name) && values.length > 0 && values.every(isFigure);
  });
  if (hasFigures) return count;
  const isSetApart = above.some((row) => row.cells.length !== width || filled(row) === 0);
  return isSetApart && below.length > 0 && above.every((row) => filled(row) <= 1 || row.cells[0].startsWith("#"))
    ? count
    : 0;
}

export function quotesEverything(rows: readonly SampleRow[]): boolean {
  return (
    rows.every(({ quoted }) => quoted.length > 1 && !quoted.includes(false)) &&
    rows.some(({ cells }) => cells.some(isFigure))
  );
}
