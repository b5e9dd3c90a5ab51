import { AnalysisException } from "../../errors/exceptions.js";
import type { Options } from "../../plan/source.js";
import { type DataType, type Field, typeName } from "../../schema/data-type.js";
import { choiceOption, textOption } from "../options.js";

export type ParseMode = "FAILFAST" | "PERMISSIVE" | "DROPMALFORMED";

export const MODE_ADVICE = "To read past malformed rows, set the option mode to PERMISSIVE or DROPMALFORMED";

/** Spark's default is PERMISSIVE. Ours loses nothing unasked. */
export function parseModeOf(options: Options): ParseMode {
  return choiceOption(options, "mode", ["FAILFAST", "PERMISSIVE", "DROPMALFORMED"]) ?? "FAILFAST";
}

export function corruptColumnName(options: Options): string {
  return textOption(options, "columnNameOfCorruptRecord") ?? "_corrupt_record";
}

/** The position of the column that takes a malformed row's text under PERMISSIVE, or -1. */
export function corruptColumnOf(fields: readonly Field[], options: Options): number {
  const name = corruptColumnName(options);
  const position = fields.findIndex((field) => field.name === name);
  if (position < 0 || (fields[position].type.kind === "string" && fields[position].nullable)) return position;
  throw new AnalysisException(
    "INVALID_CORRUPT_RECORD_TYPE",
    `The column \`${name}\` takes the text of malformed rows, so it must be a STRING that may be NULL.`,
  );
}

/**
 * The fields to decode. Where a bad value drops or marks its row, that is all of them: which rows are malformed must
 * not depend on the columns that a query happens to use.
 */
export function columnsToDecode(fields: readonly Field[], wanted: readonly number[], options: Options): number[] {
  const mode = parseModeOf(options);
  const corrupt = mode === "PERMISSIVE" ? corruptColumnOf(fields, options) : -1;
  const all = mode === "DROPMALFORMED" || wanted.includes(corrupt);
  return [...new Set(all ? fields.keys() : wanted)].filter((column) => column !== corrupt);
}

/** `shown` is the value as the message gives it, or `null` for a NULL. */
export function misfitMessage(shown: string | null, type: DataType): string {
  return shown === null
    ? "there is no value, and the schema says NOT NULL"
    : `${shown} does not fit the type ${typeName(type)}`;
}
