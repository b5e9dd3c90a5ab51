import type { WriteRequest } from "../plan/source.js";
import { optionEntries, withOurQuoting } from "./options.js";
import type { Command, Relation } from "./protocol/messages.js";

export function writeCommand(input: Relation, request: WriteRequest): Command {
  const { target, format, mode, options, partitionBy, bucketing } = request;
  const saveMethod = target.kind === "insertInto" ? "insert_into" : "save_as_table";
  return {
    writeOperation: {
      input,
      source: format,
      ...(target.kind === "path" ? { path: target.path } : { table: { tableName: target.name, saveMethod } }),
      mode: mode === "errorifexists" ? "error_if_exists" : mode,
      options: optionEntries(format === "csv" ? withOurQuoting(options) : options),
      partitioningColumns: partitionBy,
      bucketBy: bucketing && { numBuckets: bucketing.count, bucketColumnNames: bucketing.columns },
      sortColumnNames: bucketing?.sortColumns,
    },
  };
}
