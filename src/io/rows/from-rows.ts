import { share } from "../../columnar/allocate.js";
import { builderOf } from "../../columnar/builder.js";
import type { Batch, Vector } from "../../columnar/vector.js";
import { AnalysisException } from "../../errors/exceptions.js";
import { generate } from "../../platform/generate.js";
import { canUseThreads } from "../../platform/shared-memory.js";
import type { Field } from "../../schema/data-type.js";
import type { Settings } from "../../settings/settings.js";
import { TypeFinder } from "./infer.js";
import { describeValue, located } from "./misfit.js";
import { type AnyRecord, isInheritedName, isRecord, propertyOf } from "./records.js";
import { toScalar } from "./values.js";

export interface Table {
  readonly fields: readonly Field[];
  readonly batches: readonly Batch[];
}

/** Long enough that a repetitive string column gets few dictionaries. Scans cut these into batches. */
const CHUNK_ROWS = 2 ** 20;
/** From this many rows, threads are likely to read the table, so it starts out in memory that they can. */
const SHARED_ROWS = 2 ** 16;

/** How the rows hold their values: the columns' names, and a way to read each. */
interface Shape {
  readonly names: readonly string[];
  readonly readerOf: (column: number) => (row: unknown) => unknown;
}

/** Copies rows of objects, tuples or single values into columns. `schema` gives the fields, only their names, or nothing. */
export function tableFromRows(
  rows: readonly unknown[],
  schema: readonly Field[] | readonly string[] | undefined,
  settings: Settings,
): Table {
  const declared = schema?.every((field) => typeof field !== "string") ? schema : undefined;
  if (rows.length === 0 && !declared) {
    throw new AnalysisException(
      "CANNOT_INFER_EMPTY_SCHEMA",
      'There are no rows to find the types from. Give a schema, such as "id INT, name STRING".',
    );
  }
  const shape = shapeOf(
    rows,
    schema?.map((field) => (typeof field === "string" ? field : field.name)),
    declared !== undefined,
    settings,
  );
  const fields = declared ?? shape.names.map((name, i) => inferField(name, rows, shape.readerOf(i)));
  const shared = rows.length >= SHARED_ROWS && settings.threads > 1 && canUseThreads();
  const batches: Batch[] = [];
  for (let start = 0; start < rows.length; start += CHUNK_ROWS) {
    const length = Math.min(CHUNK_ROWS, rows.length - start);
    const columns = fields.map((field, i) => buildColumn(field, rows, shape.readerOf(i), start, length, settings));
    batches.push({ length, columns: shared ? columns.map(share) : columns });
  }
  return { fields, batches };
}

function refuseRow(rows: readonly unknown[], index: number, expected: string): never {
  throw new AnalysisException(
    "FIELD_STRUCT_LENGTH_MISMATCH",
    `Row ${index + 1} (index ${index}) is ${describeValue(rows[index])}, but should be ${expected}.`,
  );
}

function shapeOf(
  rows: readonly unknown[],
  given: readonly string[] | undefined,
  typed: boolean,
  settings: Settings,
): Shape {
  const first = rows[0];
  if (Array.isArray(first)) {
    const names = given ?? first.map((_, i) => `_${i + 1}`);
    const odd = rows.findIndex((row) => !Array.isArray(row) || row.length !== names.length);
    if (odd >= 0) refuseRow(rows, odd, `an array of ${names.length}, for ${names.join(", ")}`);
    return { names, readerOf: (column) => (row) => (row as readonly unknown[])[column] };
  }
  if (isRecord(first) || rows.length === 0) {
    const odd = rows.findIndex((row) => typeof row !== "object" || row === null || Array.isArray(row));
    if (odd >= 0) refuseRow(rows, odd, "an object, like the first");
    const found = typed ? given! : keysOf(rows as readonly AnyRecord[]);
    // Bare names pick keys where they are keys, and otherwise rename the columns in order.
    const keys = given?.every((name) => found.includes(name)) ? given : found;
    if (given && given.length !== keys.length)
      refuseRow(rows, 0, `an object with ${given.length} keys, for ${given.join(", ")}`);
    const generated = settings.codegen && rows.length >= settings.codegenMinRows;
    return { names: given ?? keys, readerOf: (column) => propertyReader(keys[column], generated) };
  }
  if (given && given.length !== 1) refuseRow(rows, 0, "an object or an array");
  return { names: given ?? ["value"], readerOf: () => (row) => row };
}

/** Every key of every row, in the order first met. */
function keysOf(rows: readonly AnyRecord[]): string[] {
  const keys = new Set<string>();
  let last: string[] = [];
  for (const row of rows) {
    let count = 0;
    let alike = true;
    for (const key in row) alike &&= key === last[count++];
    if (!alike) for (const key of (last = Object.keys(row))) keys.add(key);
  }
  return [...keys];
}

function propertyReader(name: string, generated: boolean): (row: unknown) => unknown {
  if (isInheritedName(name)) return (row) => propertyOf(row as AnyRecord, name);
  // A load that only ever sees one name is as fast as `row.name`.
  if (generated)
    return generate<(name: string) => (row: unknown) => unknown>(name, "(name) => (row) => row[name]")(name);
  return (row) => (row as AnyRecord)[name];
}

function inferField(name: string, rows: readonly unknown[], read: (row: unknown) => unknown): Field {
  const finder = new TypeFinder();
  let index = 0;
  try {
    for (; index < rows.length; index++) finder.add(read(rows[index]));
  } catch (error) {
    throw located(error, index, name);
  }
  return { name, type: finder.type, nullable: true };
}

function buildColumn(
  field: Field,
  rows: readonly unknown[],
  read: (row: unknown) => unknown,
  start: number,
  length: number,
  settings: Settings,
): Vector {
  const convert = toScalar(field.type, () => settings.timeZone, field.nullable);
  const builder = builderOf(field.type, length);
  let row = 0;
  try {
    for (; row < length; row++) builder.set(row, convert(read(rows[start + row])));
  } catch (error) {
    throw located(error, start + row, field.name);
  }
  return builder.finish();
}
