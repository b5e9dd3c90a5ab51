import { vectorOf } from "../../columnar/builder.js";
import { encodeUtf8 } from "../../columnar/dictionary.js";
import { fixedVector, layoutOf, type Vector } from "../../columnar/vector.js";
import { widen, writeWide } from "../../columnar/wide.js";
import { bitsOf } from "../../functions/integers.js";
import type { DataType } from "../../schema/data-type.js";
import { plainDecimal, plainDouble, plainInteger } from "../../schema/number-bytes.js";
import { zoneOf } from "../../schema/time/zone.js";
import { viewOf } from "../binary/bytes.js";
import { StringColumn } from "../text/string-column.js";
import { type ColumnCells, PLAIN } from "./cells.js";
import type { Spelling } from "./spellings.js";
import { plainDate, plainTimestamp } from "./time-bytes.js";
import type { ValueRules } from "./values.js";

/** Turns one column's cells into a vector. A cell that does not fit is NULL, and its row is reported. */
export type ColumnReader = (cells: ColumnCells, misfit: (row: number) => void) => Vector;

export function columnReaderOf(type: DataType, spelling: Spelling | undefined, rules: ValueRules): ColumnReader {
  if (type.kind === "string") return stringReader(rules.emptyValue);
  return type.kind === "binary" ? readBinary : fixedReader(type, spelling, rules);
}

function stringReader(emptyValue: string): ColumnReader {
  const column = new StringColumn();
  return (cells) => {
    if (emptyValue !== "") return readTexts(cells, { kind: "string" }, (text) => text || emptyValue);
    cells.unescapeAll();
    return column.vectorOf(cells, validityOf(cells));
  };
}

function validityOf({ starts, ends, forms }: ColumnCells): Uint8Array | null {
  let validity: Uint8Array | null = null;
  for (let row = 0; row < starts.length; row++)
    if (starts[row] === ends[row] && forms[row] === PLAIN)
      (validity ??= new Uint8Array(starts.length).fill(1))[row] = 0;
  return validity;
}

/** Spark writes binary as `[61 62]`. Any other text stands for its own bytes. */
function readBinary(cells: ColumnCells): Vector {
  return readTexts(cells, { kind: "binary" }, (text) => {
    const pairs = /^\[.*\]$/.test(text) ? (text.slice(1, -1).match(/[^ ]+/g) ?? []) : undefined;
    if (!pairs?.every((pair) => /^[\dA-F]{2}$/.test(pair))) return encodeUtf8(text);
    return Uint8Array.from(pairs, (pair) => parseInt(pair, 16));
  });
}

function readTexts(cells: ColumnCells, type: DataType, convert: (text: string) => string | Uint8Array): Vector {
  const validity = validityOf(cells);
  return vectorOf(
    Array.from(cells.starts, (_, row) => (validity?.[row] === 0 ? null : convert(cells.text(row)))),
    type,
  );
}

/** Two passes: one over bytes for the usual spellings, and one through strings for the cells that it left as NaN. */
function fixedReader(type: DataType, spelling: Spelling | undefined, rules: ValueRules): ColumnReader {
  const fill = fillerOf(type, spelling ?? rules.decimalMark, rules);
  const parse = rules.parserOf(type, spelling);
  const layout = layoutOf(type);
  const copies = layout === "int32" || layout === "uint8";
  let scratch = new Float64Array(0);
  return (cells, misfit) => {
    const { starts, ends } = cells;
    const { length } = starts;
    if (copies && scratch.length < length) scratch = new Float64Array(length);
    const values = copies ? scratch.subarray(0, length) : new Float64Array(length);
    fill(cells, values);
    let validity: Uint8Array | null = null;
    const wide = new Map<number, bigint>();
    for (let row = nextGap(values, 0); row < length; row = nextGap(values, row + 1)) {
      const text = starts[row] === ends[row] ? "" : cells.text(row).trim();
      const value = text === "" ? null : parse(text);
      values[row] = typeof value === "number" ? value : 0;
      if (typeof value === "bigint") wide.set(row, value);
      if (value !== null) continue;
      (validity ??= new Uint8Array(length).fill(1))[row] = 0;
      if (text !== "") misfit(row);
    }
    if (copies) return fixedVector(layout === "int32" ? new Int32Array(values) : new Uint8Array(values), validity);
    if (type.kind === "float") values.set(new Float32Array(values));
    if (wide.size === 0) return fixedVector(values, validity);
    const vector = widen(fixedVector(values, validity));
    for (const [row, value] of wide) writeWide(vector.words, row, value);
    return vector;
  };
}

function nextGap(values: Float64Array, row: number): number {
  while (row < values.length && !Number.isNaN(values[row])) row++;
  return row;
}

type Filler = (cells: ColumnCells, values: Float64Array) => void;

/** Each type has a loop of its own, so that V8 inlines its parser. */
function fillerOf(type: DataType, spelling: Spelling | undefined, rules: ValueRules): Filler {
  const none: Filler = (_, values) => void values.fill(NaN);
  switch (type.kind) {
    case "boolean":
      return fillBooleans;
    case "byte":
    case "short":
    case "int":
    case "long":
      return (cells, values) => fillIntegers(cells, values, 2 ** (bitsOf(type) - 1));
    case "float":
    case "double":
      return (cells, values) => fillDoubles(cells, values, (spelling ?? ".").charCodeAt(0));
    case "decimal":
      return spelling === "," ? none : (cells, values) => fillDecimals(cells, values, type.scale, 10 ** type.precision);
    case "date":
      return rules.hasPattern(type) ? none : fillDates;
    case "timestamp":
    case "timestamp_ntz": {
      const zone = type.kind === "timestamp" ? zoneOf(rules.timeZone) : null;
      if (rules.hasPattern(type)) return none;
      return ({ bytes, starts, ends }, values) => {
        for (let row = 0; row < values.length; row++) values[row] = plainTimestamp(bytes, starts[row], ends[row], zone);
      };
    }
    default:
      return none;
  }
}

const LOWER_CASE = 0x20202020;
/** `true` and `fals`, as little-endian words. */
const [TRUE_WORD, FALSE_WORD] = [0x65757274, 0x736c6166];

function fillBooleans({ bytes, starts, ends }: ColumnCells, values: Float64Array): void {
  const view = viewOf(bytes);
  for (let row = 0; row < values.length; row++) {
    const length = ends[row] - starts[row];
    const word = view.getInt32(starts[row], true) | LOWER_CASE;
    if (length === 4 && word === TRUE_WORD) values[row] = 1;
    else values[row] = length === 5 && word === FALSE_WORD && (bytes[starts[row] + 4] | 32) === 101 ? 0 : NaN;
  }
}

function fillIntegers({ bytes, starts, ends }: ColumnCells, values: Float64Array, bound: number): void {
  for (let row = 0; row < values.length; row++) {
    const value = plainInteger(bytes, starts[row], ends[row]);
    values[row] = Math.abs(value) < bound ? value : NaN;
  }
}

function fillDoubles({ bytes, starts, ends }: ColumnCells, values: Float64Array, point: number): void {
  for (let row = 0; row < values.length; row++) values[row] = plainDouble(bytes, starts[row], ends[row], point);
}

function fillDecimals({ bytes, starts, ends }: ColumnCells, values: Float64Array, scale: number, bound: number): void {
  for (let row = 0; row < values.length; row++) {
    const value = plainDecimal(bytes, starts[row], ends[row], scale);
    values[row] = Math.abs(value) < bound ? value : NaN;
  }
}

function fillDates({ bytes, starts, ends }: ColumnCells, values: Float64Array): void {
  for (let row = 0; row < values.length; row++) values[row] = plainDate(bytes, starts[row], ends[row]);
}
