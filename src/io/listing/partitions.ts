import { AnalysisException } from "../../errors/exceptions.js";
import { compileCast } from "../../functions/cast/index.js";
import { literal } from "../../plan/expression.js";
import * as types from "../../schema/data-type.js";
import type { DataType, Field } from "../../schema/data-type.js";
import { sameName } from "../../schema/names.js";
import { NumberProfile } from "../../schema/number-profile.js";
import type { Scalar } from "../../schema/scalar.js";
import { parseDate, parseLocalTimestamp } from "../../schema/time/text.js";
import type { Settings } from "../../settings/settings.js";
import type { ListedFile } from "./list-files.js";
import { partitionColumn, partitionTexts } from "./names.js";

export interface Partitions {
  readonly fields: readonly Field[];
  /** For each file, a value for each field. */
  readonly values: readonly (readonly Scalar[])[];
}

/** Turns `key=value` folders into columns, typed by `schema` where it names them, and else by their values. */
export function discoverPartitions(
  files: readonly ListedFile[],
  expected: readonly string[] | undefined,
  schema: readonly Field[] | undefined,
  settings: Settings,
): Partitions {
  const names = expected ?? files[0]?.folders.map(partitionColumn) ?? [];
  for (const file of files) checkFolders(file, names, settings);
  const texts = files.map(({ folders, path }) => partitionTexts(folders, path));
  const fields = names.map(
    (name, level) =>
      schema?.find((field) => sameName(field.name, name, settings.caseSensitive)) ?? {
        name,
        type: inferType(texts.flatMap((row) => row[level] ?? [])),
        nullable: true,
      },
  );
  const parsers = fields.map((field) => parserOf(field, settings));
  return { fields, values: texts.map((row, file) => row.map((text, level) => parsers[level](text, files[file].path))) };
}

function checkFolders({ folders, path }: ListedFile, names: readonly string[], { caseSensitive }: Settings): void {
  const own = folders.map(partitionColumn);
  if (own.length === names.length && own.every((name, level) => sameName(name, names[level], caseSensitive))) return;
  throw new AnalysisException(
    "CONFLICTING_PARTITION_COLUMN_NAMES",
    `${path} is partitioned by (${own.join(", ")}), and other files by (${names.join(", ")}). ` +
      "Read them apart, or set recursiveFileLookup to ignore the folders' names.",
  );
}

function inferType(texts: readonly string[]): DataType {
  const all = (pattern: RegExp): boolean => texts.every((text) => pattern.test(text));
  if (texts.length === 0) return types.STRING;
  // A leading zero makes a code, such as a postcode, and not a number.
  if (all(/^(-?(0|[1-9]\d*)(\.\d+(E-?\d+)?)?|NaN|-?Infinity)$/)) {
    const numbers = new NumberProfile();
    for (const text of texts) numbers.add(text);
    return numbers.type(types.INT);
  }
  if (all(/^\d{4}-\d\d-\d\d$/)) return texts.every((text) => parseDate(text) !== null) ? types.DATE : types.STRING;
  const timestamps = all(/^\d{4}-\d\d-\d\d( \d\d:\d\d:\d\d(\.\d{1,6})?)?$/);
  return timestamps && texts.every((text) => parseLocalTimestamp(text) !== null) ? types.TIMESTAMP : types.STRING;
}

function parserOf({ name, type, nullable }: Field, settings: Settings): (text: string | null, path: string) => Scalar {
  const timeZone = type.kind === "timestamp" ? settings.timeZone : undefined;
  const args = [literal("", types.STRING)];
  const cast = compileCast({ kind: "cast", mode: "try", type, nullable: true, args, timeZone });
  return (text, path) => {
    const value = text === null ? null : cast(text);
    if (value !== null || (nullable && !text)) return value;
    throw new AnalysisException(
      "INVALID_PARTITION_VALUE",
      `A folder of ${path} gives the column \`${name}\` the value ${JSON.stringify(text)}, ` +
        `which does not fit ${types.typeName(type)}${nullable ? "" : " NOT NULL"}.`,
    );
  };
}
