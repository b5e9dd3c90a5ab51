// table.json, as docs/tables.md describes it. Every later release must read what this one writes.
import { SparkException } from "../../errors/exceptions.js";
import { verify } from "../../io/binary/malformed.js";
import { fromSparkSchema, toSparkSchema } from "../../io/parquet/spark-schema.js";
import type { Bucketing, Options } from "../../plan/source.js";
import type { TableDefinition } from "./definition.js";

const FORMAT_VERSION = 1;

interface StoredTable {
  readonly formatVersion: number;
  readonly provider: "parquet";
  readonly schema: unknown;
  readonly partitionColumns: readonly string[];
  readonly buckets: Bucketing | null;
  readonly options: Options;
}

export function formatMetadata({ fields, partitionBy, bucketing, options }: TableDefinition): string {
  const stored: StoredTable = {
    formatVersion: FORMAT_VERSION,
    provider: "parquet",
    schema: toSparkSchema(fields),
    partitionColumns: partitionBy,
    buckets: bucketing
      ? { count: bucketing.count, columns: bucketing.columns, sortColumns: bucketing.sortColumns }
      : null,
    options,
  };
  return `${JSON.stringify(stored, null, 2)}\n`;
}

/** `path` is where the text came from. */
export function parseMetadata(text: string, name: string, path: string): TableDefinition {
  try {
    const stored = JSON.parse(text) as StoredTable;
    if (stored.formatVersion > FORMAT_VERSION) {
      throw new SparkException(
        "UNSUPPORTED_TABLE_FORMAT_VERSION",
        `The table ${name} is in format version ${stored.formatVersion}, which is newer than version ` +
          `${FORMAT_VERSION}, the last that this release knows. Upgrade flintframe to use it.`,
      );
    }
    return definitionOf(stored, name);
  } catch (error) {
    throw error instanceof SparkException ? error : damagedTable(name, `${path}: ${(error as Error).message}`);
  }
}

function definitionOf(stored: StoredTable, name: string): TableDefinition {
  const { formatVersion, provider, schema, partitionColumns, buckets, options } = stored;
  verify(formatVersion === FORMAT_VERSION && provider === "parquet", "it names no known format");
  const fields = fromSparkSchema(schema);
  const names = fields.map((field) => field.name);
  const dataNames = names.slice(0, names.length - partitionColumns.length);
  verify(
    partitionColumns.every((column, i) => column === names[dataNames.length + i]),
    "its partition columns are not the last of its schema",
  );
  verify(
    buckets === null ||
      (Number.isInteger(buckets.count) &&
        buckets.count > 0 &&
        buckets.columns.length > 0 &&
        [...buckets.columns, ...buckets.sortColumns].every((column) => dataNames.includes(column))),
    "its buckets do not fit its schema",
  );
  verify(
    Object.values(options).every((value) => typeof value === "string"),
    "an option is not text",
  );
  return { name, fields, partitionBy: partitionColumns, bucketing: buckets ?? undefined, options };
}

export function damagedTable(name: string, fault: string): SparkException {
  return new SparkException(
    "CORRUPTED_TABLE_METADATA",
    `The metadata of the table ${name} is damaged (${fault}). Its rows can still be read with spark.read.parquet.`,
  );
}
