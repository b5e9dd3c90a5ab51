import { escapeControls } from "./escape.js";
import { type Preview, rowCountText } from "./preview.js";
import { shorten, widthOf } from "./width.js";

export interface TableLayout {
  /** The longest value, in characters. Zero keeps values whole and aligns them to the left. */
  readonly truncate: number;
  /** One line for each value, for rows too wide for the screen. */
  readonly vertical: boolean;
}

type Cells = readonly string[];

const NARROWEST_COLUMN = 3;

/** The table that `show()` prints, laid out as Spark's is. */
export function tableText({ fields, rows, hasMore }: Preview, { truncate, vertical }: TableLayout): string {
  const names = fields.map(({ name }) => escapeControls(name));
  const cells = rows.map((row) => row.map((value) => shorten(escapeControls(value ?? "NULL"), truncate)));
  if (vertical && rows.length === 0) return "(0 rows)";
  const lines = vertical ? records(names, cells) : grid(names, cells, truncate > 0 ? padLeft : padRight);
  return `${lines.join("\n")}\n${hasMore ? `only showing top ${rowCountText(rows.length)}` : ""}`;
}

function grid(names: Cells, rows: readonly Cells[], pad: (text: string, width: number) => string): string[] {
  const widths = names.map((name, column) => widest([name, ...rows.map((row) => row[column])]));
  const rule = `+${widths.map((width) => "-".repeat(width)).join("+")}+`;
  const line = (row: Cells): string => `|${row.map((cell, column) => pad(cell, widths[column])).join("|")}|`;
  return [rule, line(names), rule, ...rows.map(line), rule];
}

function records(names: Cells, rows: readonly Cells[]): string[] {
  const nameWidth = widest(names);
  const valueWidth = widest(rows.flat());
  const line = (name: string, value: string): string =>
    ` ${padRight(name, nameWidth)} | ${padRight(value, valueWidth)} `;
  return rows.flatMap((row, index) => [
    `-RECORD ${index}`.padEnd(line("", "").length, "-"),
    row.map((value, column) => line(names[column], value)).join("\n"),
  ]);
}

function widest(cells: Cells): number {
  return cells.reduce((width, cell) => Math.max(width, widthOf(cell)), NARROWEST_COLUMN);
}

function padLeft(text: string, width: number): string {
  return " ".repeat(width - widthOf(text)) + text;
}

function padRight(text: string, width: number): string {
  return text + " ".repeat(width - widthOf(text));
}
