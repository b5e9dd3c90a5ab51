import { encodeUtf8 } from "../../columnar/dictionary.js";
import { readerOf } from "../../columnar/reader.js";
import { jsonWriter } from "../../functions/json/writer.js";
import { structType } from "../../schema/data-type.js";
import { checkDistinctNames } from "../columns.js";
import type { Format } from "../format.js";
import { flagOption, optionMap } from "../options.js";
import { corruptColumnOf, parseModeOf } from "../text/malformed.js";
import { lineSeparatorOf, textEncoding } from "../text/output.js";
import { cutFile, recordRange, wholeFile } from "../text/pieces.js";
import { isSeekable } from "../text/text-file.js";
import { TextWindow, throughWindow } from "../text/window.js";
import { inspectJson, type JsonFile } from "./framing.js";
import { inferFields } from "./infer.js";
import { JsonReader } from "./read.js";

/** The code that SQL functions share takes any other value for false. A reader or a writer refuses it. */
const FLAGS = [
  "allowBackslashEscapingAnyCharacter",
  "allowComments",
  "allowNonNumericNumbers",
  "allowNumericLeadingZeros",
  "allowSingleQuotes",
  "allowUnquotedControlChars",
  "allowUnquotedFieldNames",
  "dropFieldIfAllNull",
  "ignoreNullFields",
  "inferTimestamp",
  "prefersDecimal",
  "primitivesAsString",
];

export const jsonFormat: Format = {
  async open(files, schema, options, { caseSensitive }) {
    for (const flag of FLAGS) flagOption(options, flag);
    const details: JsonFile[] = [];
    for (const file of files) details.push(await inspectJson(file, options));
    const fields = schema ?? (await inferFields(files, details, options));
    checkDistinctNames(fields, caseSensitive, "Keys that differ only in letter case need spark.sql.caseSensitive.");
    if (parseModeOf(options) === "PERMISSIVE") corruptColumnOf(fields, options);
    return { fields, details };
  },

  split(file, { options }, targetBytes) {
    const { storage, lines } = file.details as JsonFile;
    const cuts = lines && isSeekable(file, storage) && (lineSeparatorOf(options) ?? "\n") === "\n";
    return Promise.resolve(cuts ? cutFile(file, targetBytes) : wholeFile(file, storage));
  },

  async *read(file, piece, scan) {
    const json = file.details as JsonFile;
    const window = new TextWindow(file, json.storage, ...(await recordRange(file, piece)));
    yield* throughWindow(window, new JsonReader(window, json, scan).batches());
  },

  encoding(fields, options, settings) {
    for (const flag of FLAGS) flagOption(options, flag);
    checkDistinctNames(fields, settings.caseSensitive, "Rename one before writing JSON.");
    const textOf = jsonWriter(structType(fields), optionMap(options), () => settings.timeZone, true);
    const lineEnd = encodeUtf8(lineSeparatorOf(options) ?? "\n");
    return textEncoding(".json", options, (out) => ({
      rowsOf({ columns }) {
        const readers = columns.map((vector, column) => readerOf(vector, fields[column].type));
        return (row) => {
          out.text(textOf(readers.map((read) => read(row))));
          out.copy(lineEnd);
        };
      },
    }));
  },
};
