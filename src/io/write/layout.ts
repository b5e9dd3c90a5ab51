import { gatherBatch } from "../../columnar/gather.js";
import { hashPartitions } from "../../columnar/murmur3.js";
import { readerOf } from "../../columnar/reader.js";
import { selectColumns } from "../../columnar/slice.js";
import type { Batch } from "../../columnar/vector.js";
import { AnalysisException } from "../../errors/exceptions.js";
import { textOf } from "../../functions/cast/index.js";
import type { Bucketing } from "../../plan/source.js";
import { type Field, isNested, typeName } from "../../schema/data-type.js";
import { nearestNames, sameName } from "../../schema/names.js";
import type { Scalar } from "../../schema/scalar.js";
import type { Settings } from "../../settings/settings.js";
import { checkDistinctNames } from "../columns.js";
import { partitionFolder, type Placement } from "../listing/names.js";

/** Which of a frame's columns go into folders' names, and in which folder and bucket each row belongs. */
export class Layout {
  readonly dataFields: readonly Field[];
  readonly partitionFields: readonly Field[];
  /** Positions in `dataFields`. */
  readonly sortColumns: readonly number[];
  private readonly bucketColumns: readonly number[];
  private readonly dataColumns: readonly number[];
  private readonly partitionColumns: readonly number[];
  private readonly texts: readonly ((value: Scalar) => string)[];

  constructor(
    fields: readonly Field[],
    partitionBy: readonly string[],
    private readonly bucketing: Bucketing | undefined,
    settings: Settings,
  ) {
    const positions = (names: readonly string[], among: readonly Field[], role: string): number[] =>
      names.map((name) => positionOf(name, among, role, settings));
    this.partitionColumns = positions(partitionBy, fields, "partitionBy");
    this.partitionFields = this.partitionColumns.map((column) => fields[column]);
    this.dataColumns = [...fields.keys()].filter((column) => !this.partitionColumns.includes(column));
    this.dataFields = this.dataColumns.map((column) => fields[column]);
    this.bucketColumns = positions(bucketing?.columns ?? [], this.dataFields, "bucketBy");
    this.sortColumns = positions(bucketing?.sortColumns ?? [], this.dataFields, "sortBy");
    checkPartitionFields(this.partitionFields, this.dataFields, settings);
    this.texts = this.partitionFields.map(({ type }) =>
      textOf(type, type.kind === "timestamp" ? settings.timeZone : undefined),
    );
  }

  /** Whether all rows go to one place. */
  get isFlat(): boolean {
    return this.partitionColumns.length === 0 && this.bucketing === undefined;
  }

  foldersOf({ values }: Placement): string[] {
    return values.map((value, level) => partitionFolder(this.partitionFields[level].name, value));
  }

  /** The batch's data columns, divided by placement. Rows keep their order. */
  *divide(batch: Batch): Generator<[Placement, Batch], void, void> {
    const data = selectColumns(batch, this.dataColumns);
    if (this.isFlat) return yield [{ values: [], bucket: undefined }, data];
    const readers = this.partitionColumns.map((column, level) =>
      readerOf(batch.columns[column], this.partitionFields[level].type),
    );
    const buckets = this.bucketing && this.bucketsOf(data, this.bucketing.count);
    let groups = [Array.from({ length: batch.length }, (_, row) => row)];
    for (const read of buckets ? [...readers, (row: number) => buckets[row]] : readers)
      groups = groups.flatMap((rows) => groupRows(rows, read));
    for (const rows of groups) {
      const values = readers.map((read, level) => (read(rows[0]) === null ? null : this.texts[level](read(rows[0]))));
      yield [
        { values, bucket: buckets?.[rows[0]] },
        groups.length === 1 ? data : gatherBatch(data, Int32Array.from(rows)),
      ];
    }
  }

  private bucketsOf(data: Batch, count: number): Int32Array {
    const types = this.bucketColumns.map((column) => this.dataFields[column].type);
    return hashPartitions(selectColumns(data, this.bucketColumns).columns, types, data.length, count);
  }
}

function groupRows(rows: readonly number[], read: (row: number) => Scalar): number[][] {
  const groups = new Map<unknown, number[]>();
  for (const row of rows) {
    const value = read(row);
    const key = value instanceof Uint8Array ? value.join() : value;
    const group = groups.get(key);
    if (group) group.push(row);
    else groups.set(key, [row]);
  }
  return [...groups.values()];
}

function positionOf(name: string, fields: readonly Field[], role: string, { caseSensitive }: Settings): number {
  const matches = fields.filter((field) => sameName(field.name, name, caseSensitive));
  checkDistinctNames(matches, caseSensitive, `Rename one before ${role}.`);
  if (matches.length === 1) return fields.indexOf(matches[0]);
  const nearest = nearestNames(
    name,
    fields.map((field) => field.name),
  );
  throw new AnalysisException(
    "PARTITION_COLUMN_NOT_FOUND_IN_SCHEMA",
    `${role} names \`${name}\`, which is not among the columns to write. The nearest are ${nearest.join(", ")}.`,
  );
}

function checkPartitionFields(
  partitionFields: readonly Field[],
  dataFields: readonly Field[],
  settings: Settings,
): void {
  checkDistinctNames(partitionFields, settings.caseSensitive, "Name it once in partitionBy.");
  const unfit = partitionFields.find(({ name, type }) => isNested(type) || type.kind === "void" || name === "");
  if (unfit) {
    throw new AnalysisException(
      "INVALID_PARTITION_COLUMN_DATA_TYPE",
      `The column \`${unfit.name}\`, of type ${typeName(unfit.type)}, cannot name a folder. Partition by a plain value.`,
    );
  }
  if (dataFields.length > 0) return;
  throw partitionFields.length > 0
    ? new AnalysisException(
        "ALL_PARTITION_COLUMNS_NOT_ALLOWED",
        "partitionBy takes every column, and leaves none for the files.",
      )
    : new AnalysisException("EMPTY_SCHEMA_NOT_SUPPORTED_FOR_DATASOURCE", "A frame without columns cannot be written.");
}
