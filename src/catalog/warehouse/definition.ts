import { AnalysisException } from "../../errors/exceptions.js";
import { checkDistinctNames } from "../../io/columns.js";
import { fromSparkSchema, toSparkSchema } from "../../io/parquet/spark-schema.js";
import type { Bucketing, Options } from "../../plan/source.js";
import { containsType, type Field, typeName } from "../../schema/data-type.js";
import { quoteName, sameName } from "../../schema/names.js";
import type { Settings } from "../../settings/settings.js";

export interface TableDefinition {
  readonly name: string;
  /** The data columns, then the partition columns. */
  readonly fields: readonly Field[];
  readonly partitionBy: readonly string[];
  readonly bucketing: Bucketing | undefined;
  /** How its files are written. */
  readonly options: Options;
}

const MAX_NAME_LENGTH = 128;
const MAX_BUCKETS = 100_000;
const KEPT_OPTION = /^(compression|maxrecordsperfile|parquet\..*)$/;

/** Checks a new table, and gives it as it will be stored: partition columns last, and every column nullable. */
export function defineTable(
  { name, fields, partitionBy, bucketing, options }: TableDefinition,
  settings: Settings,
): TableDefinition {
  if (!isTableName(name)) {
    throw new AnalysisException(
      "INVALID_SCHEMA_OR_RELATION_NAME",
      `${quoteName(name)} cannot name a table. Use up to ${MAX_NAME_LENGTH} ASCII letters, digits and underscores.`,
    );
  }
  if (Object.hasOwn(options, "path")) {
    throw new AnalysisException(
      "UNSUPPORTED_FEATURE.TABLE_OPERATION",
      "A table with a path of its own is not supported. Tables live under spark.sql.warehouse.dir.",
    );
  }
  checkDistinctNames(fields, settings.caseSensitive, "Rename one before saving the table.");

  const resolve = (names: readonly string[], role: string): Field[] => {
    const found = names.map((own) => {
      const field = fields.find((candidate) => sameName(candidate.name, own, settings.caseSensitive));
      if (field) return field;
      throw new AnalysisException(
        "COLUMN_NOT_DEFINED_IN_TABLE",
        `The ${role} column ${quoteName(own)} is not among the columns of ${name}: ${namesOf(fields).map(quoteName).join(", ")}.`,
      );
    });
    checkDistinctNames(found, settings.caseSensitive, `Name it once as a ${role} column.`);
    return found;
  };
  const partitionFields = resolve(partitionBy, "partition");
  const bucketFields = resolve(bucketing?.columns ?? [], "bucket");
  const sortFields = resolve(bucketing?.sortColumns ?? [], "sort");
  if (bucketing) checkBuckets(bucketing.count, [...bucketFields, ...sortFields], partitionFields);
  const ordered = [...fields.filter((field) => !partitionFields.includes(field)), ...partitionFields];
  return {
    name: name.toLowerCase(),
    fields: fromSparkSchema(toSparkSchema(ordered)),
    partitionBy: namesOf(partitionFields),
    bucketing: bucketing && {
      count: bucketing.count,
      columns: namesOf(bucketFields),
      sortColumns: namesOf(sortFields),
    },
    options: Object.fromEntries(Object.entries(options).filter(([key]) => KEPT_OPTION.test(key))),
  };
}

export function isTableName(name: string): boolean {
  return /^\w+$/.test(name) && name.length <= MAX_NAME_LENGTH;
}

/** Whether files that were written for one fit the other. */
export function haveSameLayout(left: TableDefinition, right: TableDefinition): boolean {
  const spell = ({ fields, partitionBy, bucketing }: TableDefinition): string =>
    JSON.stringify([toSparkSchema(fields), partitionBy, bucketing?.count, bucketing?.columns, bucketing?.sortColumns]);
  return spell(left) === spell(right);
}

function namesOf(fields: readonly Field[]): string[] {
  return fields.map((field) => field.name);
}

function checkBuckets(count: number, keys: readonly Field[], partitionFields: readonly Field[]): void {
  if (!Number.isInteger(count) || count < 1 || count > MAX_BUCKETS)
    throw new AnalysisException("INVALID_BUCKET_COUNT", `A table has from 1 to ${MAX_BUCKETS} buckets, not ${count}.`);
  for (const key of keys) {
    if (partitionFields.includes(key)) {
      throw new AnalysisException(
        "BUCKET_COLUMN_IN_PARTITION_COLUMNS",
        `${quoteName(key.name)} is a partition column, so it cannot also be a bucket or sort column.`,
      );
    }
    if (containsType(key.type, ({ kind }) => kind === "map")) {
      throw new AnalysisException(
        "INVALID_BUCKET_COLUMN_DATA_TYPE",
        `${quoteName(key.name)} is ${typeName(key.type)}, which has no order and cannot be a bucket or sort column.`,
      );
    }
  }
}
