import { DictionaryBuilder, encodeUtf8 } from "../../columnar/dictionary.js";
import { type Batch, type BytesVector, plainBytesVector } from "../../columnar/vector.js";
import { AnalysisException } from "../../errors/exceptions.js";
import type { Options } from "../../plan/source.js";
import { type Field, STRING } from "../../schema/data-type.js";
import { refuseTypes } from "../columns.js";
import type { DataScan, Format } from "../format.js";
import { flagOption } from "../options.js";
import { Lines } from "./lines.js";
import { lineSeparatorOf, textEncoding } from "./output.js";
import { cutFile, recordRange, wholeFile } from "./pieces.js";
import { inspectText, isSeekable, type TextStorage } from "./text-file.js";
import { PAST_LIMIT, TextFault, TextWindow, throughWindow } from "./window.js";

const MAX_LINE_BYTES = 256 << 20;

/** A row for each line, in one column of strings. */
export const textFormat: Format = {
  async open(files, schema, options) {
    const fields = schema ?? [{ name: "value", type: STRING, nullable: true }];
    checkFields(fields);
    const details: TextStorage[] = [];
    for (const file of files) details.push(await inspectText(file, options, true));
    return { fields, details };
  },

  split(file, { options }, targetBytes) {
    const storage = file.details as TextStorage;
    const cuts = isSeekable(file, storage) && !isWhole(options) && (lineSeparatorOf(options) ?? "\n") === "\n";
    return Promise.resolve(cuts ? cutFile(file, targetBytes) : wholeFile(file, storage));
  },

  async *read(file, piece, scan) {
    const window = new TextWindow(file, file.details as TextStorage, ...(await recordRange(file, piece)));
    yield* throughWindow(window, isWhole(scan.options) ? readWhole(window, scan) : readLines(window, scan));
  },

  encoding(fields, options) {
    checkFields(fields);
    const lineEnd = encodeUtf8(lineSeparatorOf(options) ?? "\n");
    return textEncoding(".txt", options, (out) => ({
      rowsOf({ columns }) {
        const { codes, validity, dictionary } = columns[0] as BytesVector;
        return (row) => {
          if (validity?.[row] !== 0)
            out.copy(dictionary.bytes, dictionary.offsets[codes[row]], dictionary.offsets[codes[row] + 1]);
          out.copy(lineEnd);
        };
      },
    }));
  },
};

function checkFields(fields: readonly Field[]): void {
  refuseTypes(fields, "A text file", ({ kind }) => kind !== "string", "Cast it to a string.");
  if (fields.length === 1) return;
  throw new AnalysisException(
    "TEXT_DATA_SOURCE_MULTIPLE_COLUMNS",
    `A text file has one column, and this has ${fields.length}. Join them with concat_ws, or use CSV.`,
  );
}

function isWhole(options: Options): boolean {
  return flagOption(options, "wholetext") ?? false;
}

async function* readLines(window: TextWindow, scan: DataScan): AsyncGenerator<Batch> {
  const separator = lineSeparatorOf(scan.options);
  const tooLong = (limit: string): TextFault =>
    new TextFault(`the line is longer than ${limit}`, window.position, undefined, PAST_LIMIT);
  while (await window.advance(MAX_LINE_BYTES, tooLong)) {
    const lines = new Lines(window, separator === undefined ? undefined : encodeUtf8(separator));
    const entries = new DictionaryBuilder();
    while (entries.count < scan.settings.batchSize && lines.next())
      entries.addBytes(window.bytes, lines.start, lines.end);
    yield batchOf(entries, scan);
  }
}

async function* readWhole(window: TextWindow, scan: DataScan): AsyncGenerator<Batch> {
  await window.fill(MAX_LINE_BYTES + 1);
  if (!window.done)
    throw new TextFault(
      `wholetext takes files up to the limit of ${MAX_LINE_BYTES >> 20} MiB`,
      0,
      undefined,
      PAST_LIMIT,
    );
  const entries = new DictionaryBuilder();
  entries.addBytes(window.bytes, 0, window.end);
  yield batchOf(entries, scan);
}

function batchOf(entries: DictionaryBuilder, { columns }: DataScan): Batch {
  return { length: entries.count, columns: columns.map(() => plainBytesVector(entries.view())) };
}
