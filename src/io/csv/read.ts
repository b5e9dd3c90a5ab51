import { vectorOf } from "../../columnar/builder.js";
import { constantVector, gatherBatch } from "../../columnar/gather.js";
import { sliceBatch } from "../../columnar/slice.js";
import { allRows, type Batch, type Vector } from "../../columnar/vector.js";
import { warnOnce } from "../../platform/warn.js";
import { type Field, STRING } from "../../schema/data-type.js";
import { NO_BYTES } from "../binary/bytes.js";
import type { DataScan } from "../format.js";
import { columnsToDecode, corruptColumnOf, misfitMessage, type ParseMode, parseModeOf } from "../text/malformed.js";
import { quoted, TextFault, type TextWindow } from "../text/window.js";
import { Body, type CsvFile } from "./body.js";
import type { ColumnCells } from "./cells.js";
import { type ColumnReader, columnReaderOf } from "./column-readers.js";
import { columnLabel, faultOf } from "./faults.js";
import { ValueRules } from "./values.js";

interface Source {
  /** The field's position in the schema, and in the file, or -1 if the file lacks it. */
  readonly position: number;
  readonly column: number;
  readonly field: Field;
  readonly read: ColumnReader;
}

/** Reads the rows in a window as batches. */
export class CsvReader {
  private readonly body: Body;
  private readonly rules: ValueRules;
  private readonly mode: ParseMode;
  private readonly corruptColumn: number;
  private readonly sources: readonly Source[];
  /** The malformed rows of the current batch, each with a way to say what is wrong. */
  private readonly malformed = new Map<number, () => TextFault>();

  constructor(
    private readonly window: TextWindow,
    private readonly csv: CsvFile,
    private readonly scan: DataScan,
  ) {
    const { fields, options, settings } = scan;
    this.rules = new ValueRules(options, () => settings.timeZone);
    this.mode = parseModeOf(options);
    this.corruptColumn = this.mode === "PERMISSIVE" ? corruptColumnOf(fields, options) : -1;
    const columns = new Map(csv.names.map((name, column) => [name, column]));
    this.sources = columnsToDecode(fields, scan.columns, options).map((position) => {
      const field = fields[position];
      const read = columnReaderOf(field.type, csv.spellings?.get(field.name), this.rules);
      return { position, column: columns.get(field.name) ?? -1, field, read };
    });
    const present = this.sources.map(({ column }) => column).filter((column) => column >= 0);
    this.body = new Body(window, csv, present, settings.batchSize);
  }

  async *batches(): AsyncGenerator<Batch> {
    while (await this.body.advance()) {
      if (this.body.scan() === 0) continue;
      const batch = this.convert();
      if (this.malformed.size === 0 || this.mode === "PERMISSIVE") yield batch;
      else if (this.mode === "DROPMALFORMED")
        yield gatherBatch(
          batch,
          allRows(batch.length).filter((row) => !this.malformed.has(row)),
        );
      else {
        // The rows before it come first, so that a limit gives the same answer whatever the batch size.
        const first = [...this.malformed.keys()].reduce((least, row) => Math.min(least, row));
        yield sliceBatch(batch, 0, first);
        throw this.malformed.get(first)!();
      }
    }
  }

  private convert(): Batch {
    const { cells, irregular } = this.body.scanner;
    const { malformed, corruptColumn } = this;
    malformed.clear();
    for (const record of irregular) {
      // Spark takes a misplaced quote for text.
      if (this.mode === "FAILFAST" || record.cells !== this.csv.shape.width)
        malformed.set(record.row, () => faultOf(record, cells, this.csv.names));
    }
    const vectors = new Map<number, Vector>();
    const decode = (strings: boolean): void => {
      for (const source of this.sources)
        if ((source.field.type.kind === "string") === strings) vectors.set(source.position, this.decode(source));
    };
    decode(false);
    // Strings come last, since unescaping them overwrites the records' text.
    if (this.scan.columns.includes(corruptColumn)) {
      const texts = Array.from({ length: cells.length }, (_, row) =>
        malformed.has(row) ? cells.recordText(row) : null,
      );
      vectors.set(corruptColumn, vectorOf(texts, STRING));
    }
    decode(true);
    return { length: cells.length, columns: this.scan.columns.map((position) => vectors.get(position)!) };
  }

  private decode(source: Source): Vector {
    const { cells } = this.body.scanner;
    const { column, field, read } = source;
    if (column < 0) return constantVector(null, field.type, cells.length);
    const own = cells.column(column);
    if (this.rules.nullValue) own.clearMatches(this.rules.nullValue);
    if (this.csv.quotesNulls && field.type.kind === "string" && own.clearMatches(NO_BYTES)) {
      warnOnce(
        `${this.window.file.path} has every cell in quotes, so "" is read as NULL. To keep it, set emptyValue to "".`,
      );
    }
    const report = (row: number): void => {
      if (!this.malformed.has(row)) this.malformed.set(row, () => this.misfitFault(source, own, row));
    };
    const vector = read(own, report);
    if (!field.nullable) vector.validity?.forEach((valid, row) => valid === 0 && report(row));
    return vector;
  }

  private misfitFault({ column, field }: Source, cells: ColumnCells, row: number): TextFault {
    const text = cells.text(row).trim();
    const fault = `${misfitMessage(text === "" ? null : quoted(text), field.type)}. ${this.rules.adviceFor(text, field.type)}`;
    return new TextFault(fault, cells.starts[row], columnLabel(this.csv.names, column));
  }
}
