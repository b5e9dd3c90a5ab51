import { DictionaryBuilder } from "../../../columnar/dictionary.js";
import { constantVector } from "../../../columnar/gather.js";
import {
  type Dictionary,
  type FixedValues,
  fixedVector,
  plainBytesVector,
  type Vector,
  wideVector,
} from "../../../columnar/vector.js";
import { AnalysisException } from "../../../errors/exceptions.js";
import * as types from "../../../schema/data-type.js";
import type { DataType } from "../../../schema/data-type.js";
import { addExact, type Exact, multiplyExact } from "../../../schema/exact.js";
import { MICROS_PER_DAY } from "../../../schema/time/micros.js";
import { bytesOf, viewOf } from "../../binary/bytes.js";
import { verify } from "../../binary/malformed.js";
import * as numbers from "../../binary/numbers.js";
import { Converted, type LogicalType, Physical, type SchemaElement } from "../metadata.js";

/** What a leaf's stored values mean. Every encoding is first undone to one of these two forms. */
export type LeafType = FixedLeafType | VariableLeafType;

export interface FixedLeafType {
  readonly type: DataType;
  /** Bytes a value; a boolean takes one. */
  readonly width: number;
  /** Copies from values that lie back to back. */
  readonly convert: (bytes: Uint8Array, count: number) => Vector;
}

export interface VariableLeafType {
  readonly type: DataType;
  readonly width: null;
  /** May keep the entries. */
  readonly convert: (entries: Dictionary) => Vector;
}

/** The Julian day number of 1970-01-01. */
const EPOCH_DAY = 2_440_588;

/** `where` names the column and its file, for errors. */
export function leafTypeOf(element: SchemaElement, where: string): LeafType {
  const logical = logicalTypeOf(element);
  if (logical.time) throw unsupportedType(where, "TIME");
  const leaf = logical.decimal ? decimalLeaf(element, logical.decimal, where) : plainLeaf(element, logical);
  if (!logical.unknown) return leaf;
  return { type: types.VOID, width: leaf.width ?? 4, convert: (_, count) => constantVector(null, types.VOID, count) };
}

export function unsupportedType(where: string, name: string): AnalysisException {
  return new AnalysisException(
    "PARQUET_TYPE_NOT_SUPPORTED",
    `${where} has the Parquet type ${name}, which is not supported. ` +
      "Cast it where it is written, or read with a schema that leaves it out.",
  );
}

/** The logical type, or else what the older annotation says in its terms. */
export function logicalTypeOf({ logicalType, convertedType, precision = 0, scale = 0 }: SchemaElement): LogicalType {
  if (logicalType && Object.keys(logicalType).length > 0) return logicalType;
  switch (convertedType) {
    case Converted.utf8:
    case Converted.enum:
    case Converted.json:
      return { string: {} };
    case Converted.decimal:
      return { decimal: { precision, scale } };
    case Converted.date:
      return { date: {} };
    case Converted.timeMillis:
    case Converted.timeMicros:
      return { time: {} };
    case Converted.timestampMillis:
      return { timestamp: { isAdjustedToUtc: true, unit: { millis: {} } } };
    case Converted.timestampMicros:
      return { timestamp: { isAdjustedToUtc: true, unit: { micros: {} } } };
    default: {
      const rank = (convertedType ?? -1) - Converted.uint8;
      return rank >= 0 && rank < 8 ? { integer: { bitWidth: 8 << (rank % 4), isSigned: rank >= 4 } } : {};
    }
  }
}

function plainLeaf(element: SchemaElement, logical: LogicalType): LeafType {
  switch (element.type) {
    case Physical.boolean:
      return copied(types.BOOLEAN, 1, (bytes, count) => numbers.readArray(Uint8Array, bytes, count));
    case Physical.int32:
      return int32Leaf(logical);
    case Physical.int64:
      return int64Leaf(logical);
    case Physical.int96:
      return { type: types.TIMESTAMP, width: 12, convert: readInt96s };
    case Physical.float:
      return widened(types.FLOAT, Float32Array);
    case Physical.double:
      return copied(types.DOUBLE, 8, (bytes, count) => numbers.readArray(Float64Array, bytes, count));
    case Physical.bytes:
      return { type: textOrBinary(logical), width: null, convert: (entries) => plainBytesVector(entries) };
    default:
      return fixedBytesLeaf(element, logical);
  }
}

function copied(type: DataType, width: number, read: (bytes: Uint8Array, count: number) => FixedValues): LeafType {
  return { type, width, convert: (bytes, count) => fixedVector(read(bytes, count)) };
}

/** Four bytes that are held as a double. */
function widened(
  type: DataType,
  Stored: Float32ArrayConstructor | Int32ArrayConstructor | Uint32ArrayConstructor,
): LeafType {
  return copied(
    type,
    4,
    (bytes, count) =>
      new Float64Array(numbers.readArray<Float32Array | Int32Array | Uint32Array>(Stored, bytes, count)),
  );
}

function textOrBinary(logical: LogicalType): DataType {
  return logical.string || logical.enum || logical.json ? types.STRING : types.BINARY;
}

function int32Leaf({ date, integer = { bitWidth: 32, isSigned: true } }: LogicalType): LeafType {
  verify([8, 16, 32].includes(integer.bitWidth), "an integer column has an impossible width");
  const type = date ? types.DATE : numbers.integerType(integer.bitWidth, integer.isSigned);
  if (type.kind === "long") return widened(type, Uint32Array);
  return copied(type, 4, (bytes, count) => numbers.readArray(Int32Array, bytes, count));
}

function int64Leaf({ timestamp, integer }: LogicalType): LeafType {
  if (timestamp) {
    const unit = (["millis", "micros", "nanos"] as const).find((name) => timestamp.unit[name]);
    verify(unit, "a timestamp column has an unknown unit");
    const type = timestamp.isAdjustedToUtc ? types.TIMESTAMP : types.TIMESTAMP_NTZ;
    return { type, width: 8, convert: (bytes, count) => numbers.readMicros(bytes, count, unit, null) };
  }
  const signed = integer?.isSigned ?? true;
  const type = numbers.integerType(64, signed);
  return { type, width: 8, convert: (bytes, count) => numbers.readInt64s(bytes, count, signed, null) };
}

function fixedWidthOf({ type, typeLength = 0 }: SchemaElement): number {
  verify(type === Physical.fixed && typeLength > 0, "a column has an unknown type");
  return typeLength;
}

function fixedBytesLeaf(element: SchemaElement, logical: LogicalType): LeafType {
  const width = fixedWidthOf(element);
  if (logical.float16 && width === 2) return copied(types.FLOAT, width, numbers.readHalfFloats);
  if (logical.uuid && width === 16) return { type: types.STRING, width, convert: readUuids };
  if (element.convertedType === Converted.interval && width === 12)
    return { type: types.intervalType("day", "second"), width, convert: readIntervals };
  return {
    type: textOrBinary(logical),
    width,
    convert: (bytes, count) => plainBytesVector(evenEntries(bytes.slice(), count, width)),
  };
}

function evenEntries(bytes: Uint8Array, count: number, width: number): Dictionary {
  const offsets = new Int32Array(count + 1);
  for (let i = 1; i <= count; i++) offsets[i] = i * width;
  return { offsets, bytes };
}

function decimalLeaf(
  element: SchemaElement,
  { precision, scale }: LogicalType["decimal"] & {},
  where: string,
): LeafType {
  if (precision < 1 || precision > types.MAX_PRECISION || scale < 0 || scale > precision)
    throw unsupportedType(where, `DECIMAL(${precision},${scale})`);
  const type = types.decimalType(precision, scale);
  if (element.type === Physical.int32) return widened(type, Int32Array);
  if (element.type === Physical.int64) return { ...int64Leaf({}), type };
  if (element.type === Physical.bytes) return { type, width: null, convert: readBigEndian };
  const width = fixedWidthOf(element);
  return { type, width, convert: (bytes, count) => readBigEndian(evenEntries(bytes, count, width)) };
}

/** Two's complement integers of any length. */
function readBigEndian(entries: Dictionary): Vector {
  const { offsets, bytes } = entries;
  const values = new Float64Array(offsets.length - 1);
  for (let row = 0; row < values.length; row++) {
    const end = offsets[row + 1];
    let at = offsets[row];
    let value = at < end && bytes[at] > 127 ? -1 : 0;
    while (at < end) value = value * 256 + bytes[at++];
    if (Math.abs(value) > Number.MAX_SAFE_INTEGER) return readWideBigEndian(entries);
    values[row] = value;
  }
  return fixedVector(values);
}

function readWideBigEndian({ offsets, bytes }: Dictionary): Vector {
  const words = new Int32Array((offsets.length - 1) * 4);
  const target = bytesOf(words);
  for (let row = 0; row + 1 < offsets.length; row++) {
    const last = offsets[row + 1] - 1;
    const size = last + 1 - offsets[row];
    const sign = size > 0 && bytes[offsets[row]] > 127 ? 255 : 0;
    for (let i = 0; i < 16; i++) target[row * 16 + i] = i < size ? bytes[last - i] : sign;
  }
  return wideVector(words);
}

/** Nanoseconds of the day, then the Julian day. */
function readInt96s(bytes: Uint8Array, count: number): Vector {
  const view = viewOf(bytes);
  const microsAt = (row: number): Exact => {
    const nanos = view.getInt32(row * 12 + 4, true) * numbers.WORD + view.getUint32(row * 12, true);
    const days = view.getInt32(row * 12 + 8, true) - EPOCH_DAY;
    return addExact(multiplyExact(days, MICROS_PER_DAY), Math.floor(nanos / 1000));
  };
  return numbers.exactVector(count, microsAt, null);
}

/** Months, days and milliseconds. */
function readIntervals(bytes: Uint8Array, count: number): Vector {
  const parts = numbers.readArray(Int32Array, bytes, count * 3);
  const microsAt = (row: number): Exact =>
    numbers.intervalMicros(parts[row * 3], parts[row * 3 + 1], parts[row * 3 + 2] * 1000);
  return numbers.exactVector(count, microsAt, null);
}

function readUuids(bytes: Uint8Array, count: number): Vector {
  const entries = new DictionaryBuilder(count, count * 36);
  const view = viewOf(bytes);
  for (let at = 0; at < count * 16; at += 16) {
    const hex = (offset: number): string =>
      view
        .getUint16(at + offset)
        .toString(16)
        .padStart(4, "0");
    entries.addString(`${hex(0)}${hex(2)}-${hex(4)}-${hex(6)}-${hex(8)}-${hex(10)}${hex(12)}${hex(14)}`);
  }
  return plainBytesVector(entries.view());
}
