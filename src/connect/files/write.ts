import type { WriteRequest } from "../../plan/source.js";
import type { Command, Relation } from "../protocol/messages.js";
import { optionEntries, refuseLocalOptions, withOurQuoting } from "./options.js";

/** Spark trims the text that it writes to CSV, unless told not to. */
const UNTRIMMED = { ignoreleadingwhitespace: "false", ignoretrailingwhitespace: "false" };

export function writeCommand(input: Relation, request: WriteRequest): Command {
  const { target, format, mode, options, partitionBy, bucketing } = request;
  refuseLocalOptions(options);
  const saveMethod = target.kind === "insertInto" ? "insert_into" : "save_as_table";
  return {
    writeOperation: {
      input,
      source: format,
      ...(target.kind === "path" ? { path: target.path } : { table: { tableName: target.name, saveMethod } }),
      mode: mode === "errorifexists" ? "error_if_exists" : mode,
      options: optionEntries(format === "csv" ? withOurQuoting({ ...UNTRIMMED, ...options }) : options),
      partitioningColumns: partitionBy,
      bucketBy: bucketing && { numBuckets: bucketing.count, bucketColumnNames: bucketing.columns },
      sortColumnNames: bucketing?.sortColumns,
    },
  };
}
