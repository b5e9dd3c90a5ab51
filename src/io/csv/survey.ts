import type { Options, SourceFile } from "../../plan/source.js";
import type { Piece } from "../format.js";
import { byteString } from "../text/bytes.js";
import { parseModeOf } from "../text/malformed.js";
import { SHORT_READ_AHEAD, type TextWindow, withWindow } from "../text/window.js";
import { Body, type CsvFile } from "./body.js";
import type { ColumnCells } from "./cells.js";
import { familiarRows, familiarValues } from "./familiar.js";
import { faultOf } from "./faults.js";
import { windowOf } from "./pieces.js";
import { ColumnProfile } from "./profile.js";
import { ValueRules } from "./values.js";

/** For each of a file's columns, the few values from which its profile follows. Plain data. */
export type Witnesses = readonly (readonly string[])[];

/** How many rows are taken apart where one is not familiar. */
const CAREFUL_ROWS = 32;
/** With less text than this ahead, compiling a pattern for rows takes longer than it saves. */
const MIN_PATTERN_BYTES = 16 << 10;
const MAX_REMEMBERED_VALUES = 1 << 16;

/** Looks at every value in a piece of a file whose `details` are a `CsvFile`. */
export async function surveyPiece(file: SourceFile, piece: Piece, options: Options): Promise<Witnesses> {
  return withWindow(await windowOf(file, piece), (window) =>
    new Survey(window, file.details as CsvFile, options).run(),
  );
}

class Survey {
  private readonly rules: ValueRules;
  private readonly columns: readonly ColumnSurvey[];
  private readonly body: Body;
  private readonly failsFast: boolean;
  private rows: RegExp | undefined;
  private stale = true;
  /** Values that were looked at in full, each after the number of its column. */
  private readonly seen = new Set<string>();

  constructor(
    private readonly window: TextWindow,
    private readonly csv: CsvFile,
    options: Options,
  ) {
    // Whether a timestamp can be read does not depend on the zone.
    this.rules = new ValueRules(options, () => "UTC");
    this.columns = csv.names.map(() => new ColumnSurvey(new ColumnProfile(this.rules)));
    this.body = new Body(window, csv, [...csv.names.keys()], CAREFUL_ROWS);
    this.failsFast = parseModeOf(options) === "FAILFAST";
  }

  async run(): Promise<Witnesses> {
    const { window, body } = this;
    while (await body.advance(SHORT_READ_AHEAD)) {
      const base = window.position;
      const text = byteString(window.bytes.subarray(base, window.end));
      for (;;) {
        this.skipFamiliarRows(text, base);
        if (window.unread === 0 || body.scan() === 0) break;
        this.observeRows(text, base);
      }
    }
    return this.columns.map(({ witnesses }) => witnesses);
  }

  private skipFamiliarRows(text: string, base: number): void {
    const { window, rows } = this;
    if (rows === undefined) return;
    for (rows.lastIndex = window.position - base; rows.test(text);) window.position = base + rows.lastIndex;
  }

  private observeRows(text: string, base: number): void {
    const { cells, irregular } = this.body.scanner;
    if (this.failsFast && irregular.length > 0) throw faultOf(irregular[0], cells, this.csv.names);
    let changed = false;
    this.columns.forEach((column, position) => {
      if (column.familiar === undefined) return;
      const own = cells.column(position);
      if (this.rules.nullValue) own.clearMatches(this.rules.nullValue);
      const before = column.witnesses.length;
      this.observeCells(column, position, own, text, base);
      changed ||= column.witnesses.length > before;
    });
    // The pattern is made anew once the profiles have come to rest.
    if (changed) this.stale = true;
    else if (this.stale && text.length >= MIN_PATTERN_BYTES) {
      this.rows = familiarRows(
        this.columns.map(({ familiar }) => familiar),
        this.csv.dialect,
        this.csv.shape,
      );
      this.stale = false;
    }
  }

  private observeCells(column: ColumnSurvey, position: number, cells: ColumnCells, text: string, base: number): void {
    const { starts, ends } = cells;
    for (let row = 0; row < starts.length && column.familiar !== undefined; row++) {
      if (starts[row] === ends[row] || column.pattern.test(text.slice(starts[row] - base, ends[row] - base))) continue;
      const value = cells.text(row).trim();
      const key = `${position} ${value}`;
      if (value === "" || this.seen.has(key)) continue;
      if (this.seen.size < MAX_REMEMBERED_VALUES && value.length < 64) this.seen.add(key);
      column.observe(value);
    }
  }
}

class ColumnSurvey {
  readonly witnesses: string[] = [];
  familiar: string | undefined;
  pattern!: RegExp;
  private state = "";

  constructor(private readonly profile: ColumnProfile) {
    this.update();
  }

  observe(value: string): void {
    this.profile.observe(value);
    if (this.profile.state === this.state) return;
    this.witnesses.push(value);
    this.update();
  }

  private update(): void {
    this.state = this.profile.state;
    this.familiar = familiarValues(this.profile);
    this.pattern = new RegExp(`^${this.familiar ?? ""}$`);
  }
}
