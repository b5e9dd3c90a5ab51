import { readerOf, valueReaderOf } from "../../columnar/reader.js";
import type { Batch, Vector } from "../../columnar/vector.js";
import { SparkException } from "../../errors/exceptions.js";
import { generate } from "../../platform/generate.js";
import { heapIsNearlyFull } from "../../platform/heap.js";
import { type DataType, type Field, isNumeric } from "../../schema/data-type.js";
import type { Settings } from "../../settings/settings.js";
import { positionsByName, recordMaker, templateOf } from "./records.js";
import { fromScalar, outputOf } from "./values.js";

type Row = Record<string, unknown>;

const CELLS_BETWEEN_HEAP_CHECKS = 8192;
/** Wider objects are dictionaries to V8, and generated code gains nothing on them. */
const MAX_GENERATED_COLUMNS = 100;

/** Told how many values are about to be made, it fails with advice before they would end the process. */
export function heapGuard(): (values: number) => void {
  let cells = 0;
  return (values) => {
    cells += values;
    if (cells < CELLS_BETWEEN_HEAP_CHECKS) return;
    cells = 0;
    if (!heapIsNearlyFull()) return;
    throw new SparkException(
      "RESULT_TOO_LARGE",
      "The rows do not fit in JavaScript's heap. Stream them with toLocalIterator(), write them to a file, take fewer with limit(), or raise node's --max-old-space-size.",
    );
  };
}

function cellReaders(fields: readonly Field[]): (batch: Batch) => ((row: number) => unknown)[] {
  const converters = fields.map((field) => fromScalar(field.type, field.name));
  return (batch) =>
    batch.columns.map((column, i) => {
      const read = readerOf(column, fields[i].type);
      return (row) => converters[i](read(row));
    });
}

/** Gives each batch's rows as arrays of JavaScript values. */
export function arrayReader(fields: readonly Field[]): (batch: Batch) => unknown[][] {
  const guard = heapGuard();
  const readersOf = cellReaders(fields);
  return (batch) => {
    guard(batch.length * fields.length);
    const readers = readersOf(batch);
    return Array.from({ length: batch.length }, (_, row) => readers.map((read) => read(row)));
  };
}

/** Gives each batch's rows as plain objects. The values of a repeated name come as a tuple. */
export function objectReader(fields: readonly Field[], settings: Settings): (batch: Batch) => Row[] {
  const guard = heapGuard();
  const readersOf = cellReaders(fields);
  const makeRecord = recordMaker(fields.map((field) => field.name));
  const mayGenerate = settings.codegen && fields.length <= MAX_GENERATED_COLUMNS;
  let rowsSeen = 0;
  return (batch) => {
    guard(batch.length * fields.length);
    rowsSeen += batch.length;
    if (mayGenerate && rowsSeen >= settings.codegenMinRows) return generatedObjects(fields, batch);
    const readers = readersOf(batch);
    return Array.from({ length: batch.length }, (_, row) => makeRecord((position) => readers[position](row)));
  };
}

function holdsItsValues(vector: Vector, type: DataType): vector is Extract<Vector, { kind: "fixed" }> {
  return (
    vector.kind === "fixed" && isNumeric(type) && type.kind !== "decimal" && !(type.kind === "long" && type.bigint)
  );
}

type ObjectLoop = (length: number, template: Row, names: string[], ...cells: unknown[]) => Row[];

/** A loop with one store per column, each of which only ever sees one name, and so is as fast as `row.name = value`. */
function generatedObjects(fields: readonly Field[], batch: Batch): Row[] {
  const cells = batch.columns.map((vector, i) => {
    const { type, name } = fields[i];
    const direct = holdsItsValues(vector, type);
    const convert = direct ? undefined : outputOf(type, name);
    const value = direct ? `source${i}[row]` : convert ? `convert${i}(source${i}(row))` : `source${i}(row)`;
    return {
      code: vector.validity ? `(validity${i}[row] === 0 ? null : ${value})` : value,
      inputs: [direct ? vector.values : valueReaderOf(vector, type), vector.validity, convert],
    };
  });
  const byName = positionsByName(fields.map((field) => field.name));
  const names = [...byName.keys()];
  const stores = [...byName.values()].map((positions, i) => {
    const values = positions.map((position) => cells[position].code).join(", ");
    return `object[name${i}] = ${positions.length === 1 ? values : `[${values}]`};`;
  });
  const loop = generate<ObjectLoop>(
    JSON.stringify(fields),
    `(length, template, [${names.map((_, i) => `name${i}`).join()}], ${cells.map((_, i) => `source${i}, validity${i}, convert${i}`).join()}) => {
      const objects = new Array(length);
      for (let row = 0; row < length; row++) {
        const object = { ...template };
        ${stores.join("\n")}
        objects[row] = object;
      }
      return objects;
    }`,
  );
  const template = templateOf(names);
  return loop(batch.length, template, names, ...cells.flatMap((cell) => cell.inputs));
}
