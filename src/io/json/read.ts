import { vectorOf } from "../../columnar/builder.js";
import { decodeUtf8 } from "../../columnar/dictionary.js";
import { splitBatch } from "../../columnar/slice.js";
import type { Batch } from "../../columnar/vector.js";
import { KeyIndex } from "../../functions/json/keys.js";
import { JsonTokenizer } from "../../functions/json/tokenizer.js";
import { JsonValues, type Misfit } from "../../functions/json/values.js";
import { patternOption } from "../../functions/time-formats.js";
import { STRING } from "../../schema/data-type.js";
import type { DataScan } from "../format.js";
import { optionMap } from "../options.js";
import {
  columnsToDecode,
  corruptColumnOf,
  misfitMessage,
  MODE_ADVICE,
  type ParseMode,
  parseModeOf,
} from "../text/malformed.js";
import { TextFault, type TextWindow } from "../text/window.js";
import { type Column, ScalarColumn, TextColumn } from "./columns.js";
import { type JsonFile, recordsOf } from "./framing.js";
import { asTextFault, forEachRow, isMalformed, type Records } from "./records.js";

/** Reads the records in a window as batches. */
export class JsonReader {
  private readonly records: Records;
  private readonly tokens: JsonTokenizer;
  private readonly values: JsonValues;
  private readonly mode: ParseMode;
  private readonly corruptColumn: number;
  /** For each of the schema's fields, if it is decoded. */
  private readonly byPosition: (Column | undefined)[] = [];
  private readonly columns: readonly Column[];
  private readonly required: readonly Column[];
  private readonly keys: KeyIndex;
  private readonly corruptTexts = new Map<number, string>();
  private length = 0;

  constructor(
    private readonly window: TextWindow,
    json: JsonFile,
    private readonly scan: DataScan,
  ) {
    const { fields, options, settings } = scan;
    this.records = recordsOf(window, json, options);
    this.tokens = new JsonTokenizer(optionMap(options));
    this.values = new JsonValues(optionMap(options), () => settings.timeZone);
    this.mode = parseModeOf(options);
    this.corruptColumn = this.mode === "PERMISSIVE" ? corruptColumnOf(fields, options) : -1;
    this.keys = new KeyIndex(fields.map(({ name }) => name));
    this.columns = columnsToDecode(fields, scan.columns, options).map((position) => {
      const field = fields[position];
      const column =
        field.type.kind === "string"
          ? new TextColumn(field)
          : new ScalarColumn(field, this.values.readerOf(field.type, field.name));
      return (this.byPosition[position] = column);
    });
    this.required = this.columns.filter(({ field }) => !field.nullable);
  }

  async *batches(): AsyncGenerator<Batch> {
    const { records } = this;
    const { batchSize } = this.scan.settings;
    while (await records.advance()) {
      try {
        while (this.length < batchSize && records.next()) this.readRecord(records.start, records.end);
      } finally {
        // The rows before a fault come first, so that a limit gives the same answer whatever the batch size.
        if (this.length > 0) yield* splitBatch(this.finish(), batchSize);
      }
    }
  }

  private readRecord(start: number, end: number): void {
    const { bytes } = this.window;
    const first = this.length;
    try {
      forEachRow(this.tokens.reset(bytes, start, end), this.readRow);
    } catch (error) {
      while (this.length > first) this.corruptTexts.delete(--this.length);
      if (this.mode === "FAILFAST" || !isMalformed(error)) throw asTextFault(error, `. ${MODE_ADVICE}`);
      if (this.mode === "DROPMALFORMED") return;
      for (const column of this.columns) column.clear(first);
      this.keepMalformed();
    }
  }

  private readonly readRow = (): void => {
    const { tokens, values, keys, byPosition, length: row } = this;
    const { start } = tokens;
    for (const column of this.columns) column.clear(row);
    values.misfit = undefined;
    for (let position = -1; tokens.next() !== "}";) {
      position = keys.find(tokens, position);
      tokens.next();
      const column = position < 0 ? undefined : byPosition[position];
      if (column) column.take(row, tokens);
      else tokens.skipValue();
    }
    for (const column of this.required)
      if (column.isNull(row))
        values.misfit ??= { path: column.field.name, type: column.field.type, text: null, position: start };
    if (values.misfit === undefined) this.length++;
    else if (this.mode === "FAILFAST") throw misfitFault(values.misfit);
    else if (this.mode === "PERMISSIVE") this.keepMalformed();
  };

  private keepMalformed(): void {
    if (this.corruptColumn >= 0)
      this.corruptTexts.set(this.length, decodeUtf8(this.window.bytes, this.records.start, this.records.end));
    this.length++;
  }

  private finish(): Batch {
    const { length, corruptTexts } = this;
    const vectors = this.byPosition.map((column) => column?.finish(length, this.window.bytes));
    if (this.scan.columns.includes(this.corruptColumn))
      vectors[this.corruptColumn] = vectorOf(
        Array.from({ length }, (_, row) => corruptTexts.get(row) ?? null),
        STRING,
      );
    corruptTexts.clear();
    this.length = 0;
    return { length, columns: this.scan.columns.map((position) => vectors[position]!) };
  }
}

function misfitFault({ path, type, text, position }: Misfit): TextFault {
  const shown = text !== null && text.length > 60 ? `${text.slice(0, 60)}…` : text;
  const isTime = text !== null && ["date", "timestamp", "timestamp_ntz"].includes(type.kind);
  const advice = isTime ? `Give its pattern in the option ${patternOption(type)}. ${MODE_ADVICE}` : MODE_ADVICE;
  return new TextFault(`${misfitMessage(shown, type)}. ${advice}`, position, `\`${path}\``);
}
