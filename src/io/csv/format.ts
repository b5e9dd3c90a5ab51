import { AnalysisException } from "../../errors/exceptions.js";
import type { Options, SourceFile } from "../../plan/source.js";
import { type Field, isNested, STRING } from "../../schema/data-type.js";
import { refuseTypes } from "../columns.js";
import type { Format } from "../format.js";
import { isPartFile } from "../listing/names.js";
import { flagOption, textOption } from "../options.js";
import { corruptColumnOf } from "../text/malformed.js";
import { throughWindow } from "../text/window.js";
import type { CsvFile } from "./body.js";
import { csvEncoding } from "./encode.js";
import { type Head, readHead } from "./head.js";
import { distinctNames, matchSchema, type Named, uniteHeaders } from "./header.js";
import { inferColumns } from "./infer.js";
import { piecesOf, windowOf } from "./pieces.js";
import { CsvReader } from "./read.js";

export const csvFormat: Format = {
  async open(files, schema, options, settings, runSurveys) {
    const { caseSensitive } = settings;
    if (schema) checkTypes(schema);
    const corrupt = schema && corruptColumnOf(schema, options);
    const wanted = schema?.filter((_, position) => position !== corrupt).map(({ name }) => name);
    const heads: Head[] = [];
    for (const file of files) heads.push(await readHead(file, options, wanted?.length));
    const own = heads.map((head, at): Named => ({
      path: files[at].path,
      names: namesOf(head, wanted?.length, caseSensitive),
    }));
    const describe = (names: readonly (readonly string[])[]): CsvFile[] =>
      heads.map((head, at) => csvFileOf(files[at], head, names[at], options));

    if (schema && wanted) {
      const first = own.find(({ names }) => names.length > 0)!;
      const enforced = flagOption(options, "enforceSchema");
      const names = own.map((file, at) =>
        heads[at].header ? matchSchema(file, first, wanted, enforced, caseSensitive) : wanted,
      );
      return { fields: schema, details: describe(names) };
    }
    const { all, each } = uniteHeaders(own, caseSensitive);
    if (all.length === 0) {
      throw new AnalysisException(
        "UNABLE_TO_INFER_SCHEMA",
        `${files[0].path} is empty. With a schema, it reads as no rows.`,
      );
    }
    const details = describe(each);
    if (!flagOption(options, "inferSchema"))
      return { fields: all.map((name) => ({ name, type: STRING, nullable: true })), details };
    const { fields, spellings } = await inferColumns(
      files.map((file, at) => ({ ...file, details: details[at] })),
      all,
      options,
      settings,
      runSurveys,
    );
    return { fields, details: details.map((csv) => ({ ...csv, spellings })) };
  },

  split: (file, _, targetBytes) => piecesOf(file, targetBytes),

  async *read(file, piece, scan) {
    const window = await windowOf(file, piece);
    yield* throughWindow(window, new CsvReader(window, file.details as CsvFile, scan).batches());
  },

  encoding(fields, options, settings) {
    checkTypes(fields);
    return csvEncoding(fields, options, settings);
  },
};

function checkTypes(fields: readonly Field[]): void {
  const advice = "Cast it to a plain type or turn it into text with to_json, or use JSON or Parquet.";
  refuseTypes(fields, "CSV", (type) => isNested(type) || type.kind === "void", advice);
}

/** A file's own names for its columns. A header's empty last name over empty cells is only a trailing separator. */
function namesOf(
  { header, firstWidth, widthBeforeEmpty }: Head,
  schemaWidth: number | undefined,
  caseSensitive: boolean,
): string[] {
  if (!header) return Array.from({ length: firstWidth }, (_, column) => `_c${column}`);
  const trails = header.at(-1) === "" && widthBeforeEmpty === header.length - 1 && schemaWidth !== header.length;
  return distinctNames(trails ? header.slice(0, -1) : header, caseSensitive);
}

function csvFileOf({ path }: SourceFile, head: Head, names: readonly string[], options: Options): CsvFile {
  const { storage, dialect, bodyOffset, bodyStart } = head;
  const width = names.length;
  const skipsEmptyRows = flagOption(options, "skipEmptyRows");
  // With one column, an empty line is the only way to write NULL.
  const skips = skipsEmptyRows || width === 0 ? "all" : width > 1 ? "ragged" : "none";
  const shape = { width, trailingSeparator: head.widthBeforeEmpty === width, skips } as const;
  const dropsPadding = skipsEmptyRows === undefined && width > 1 && !isPartFile(path);
  const spellsNulls = (textOption(options, "nullValue") ?? textOption(options, "emptyValue")) !== undefined;
  const quotesNulls = head.quotesAll && !spellsNulls && !isPartFile(path);
  return { storage, dialect, shape, bodyOffset, bodyStart, dropsPadding, quotesNulls, names };
}
