import * as arrow from "@uwdata/flechette";
import { allocateBytes, copyBytes } from "../../columnar/dictionary.js";
import { gather } from "../../columnar/gather.js";
import { slice } from "../../columnar/slice.js";
import type { BytesVector, FixedVector, ListVector, StructVector, Vector } from "../../columnar/vector.js";
import { widen } from "../../columnar/wide.js";
import { type DataType, type Field, itemType } from "../../schema/data-type.js";
import { countEqual, NO_BYTES, packBits } from "../binary/bytes.js";
import { type ExactVector, int64Words } from "../binary/numbers.js";

/** What flechette's encoder reads from one column of a record batch. */
interface ArrowChunk {
  readonly type: arrow.DataType;
  readonly length: number;
  readonly nullCount: number;
  readonly validity: Uint8Array;
  readonly values?: ArrayBufferView;
  readonly offsets?: Int32Array;
  readonly children?: readonly ArrowChunk[];
}

/** The types that Spark itself sends and accepts: plain strings, microseconds and 128-bit decimals. */
export function arrowFieldOf({ name, type, nullable }: Field): arrow.Field {
  return arrow.field(name, arrowTypeOf(type), nullable || type.kind === "void");
}

function arrowTypeOf(type: DataType): arrow.DataType {
  switch (type.kind) {
    case "void":
      return arrow.nullType();
    case "boolean":
      return arrow.bool();
    case "byte":
      return arrow.int8();
    case "short":
      return arrow.int16();
    case "int":
      return arrow.int32();
    case "long":
      return arrow.int64();
    case "float":
      return arrow.float32();
    case "double":
      return arrow.float64();
    case "decimal":
      return arrow.decimal128(type.precision, type.scale);
    case "string":
      return arrow.utf8();
    case "binary":
      return arrow.binary();
    case "date":
      return arrow.dateDay();
    case "timestamp":
    case "timestamp_ntz":
      return arrow.timestamp(arrow.TimeUnit.MICROSECOND, type.kind === "timestamp" ? "UTC" : null);
    case "year_month_interval":
      return arrow.interval(arrow.IntervalUnit.YEAR_MONTH);
    case "day_time_interval":
      return arrow.duration(arrow.TimeUnit.MICROSECOND);
    case "array":
      return arrow.list(arrowFieldOf({ name: "element", type: type.element, nullable: type.containsNull }));
    case "map":
      return arrow.map(
        arrowFieldOf({ name: "key", type: type.key, nullable: false }),
        arrowFieldOf({ name: "value", type: type.value, nullable: type.valueContainsNull }),
      );
    case "struct":
      return arrow.struct(type.fields.map(arrowFieldOf));
  }
}

export function chunkOf(vector: Vector, type: DataType): ArrowChunk {
  const { length, validity } = vector;
  const nullCount = type.kind === "void" ? length : validity ? countEqual(validity, 0) : 0;
  return {
    length,
    nullCount,
    type: arrowTypeOf(type),
    validity: validity && nullCount > 0 ? packBits(validity) : NO_BYTES,
    ...buffersOf(vector, type),
  };
}

function buffersOf(vector: Vector, type: DataType): Pick<ArrowChunk, "values" | "offsets" | "children"> {
  const { values } = vector as FixedVector;
  switch (type.kind) {
    case "void":
      return {};
    case "boolean":
      return { values: packBits(values as Uint8Array) };
    case "byte":
      return { values: new Int8Array(values) };
    case "short":
      return { values: new Int16Array(values) };
    case "float":
      return { values: new Float32Array(values) };
    case "int":
    case "date":
    case "year_month_interval":
    case "double":
      return { values };
    case "long":
    case "timestamp":
    case "timestamp_ntz":
    case "day_time_interval":
      return { values: int64Words(vector) };
    case "decimal":
      return { values: widen(vector as ExactVector).words };
    case "string":
    case "binary":
      return spellOut(vector as BytesVector);
    case "array":
    case "map": {
      const { offsets, items } = compactList(vector as ListVector);
      return { offsets, children: [chunkOf(items, itemType(type))] };
    }
    case "struct":
      return { children: (vector as StructVector).fields.map((field, i) => chunkOf(field, type.fields[i].type)) };
  }
}

/** Each row's own bytes, in order. */
function spellOut({ length, validity, codes, dictionary }: BytesVector): { offsets: Int32Array; values: Uint8Array } {
  const offsets = new Int32Array(length + 1);
  let size = 0;
  for (let row = 0; row < length; row++) {
    if (validity?.[row] !== 0) size += dictionary.offsets[codes[row] + 1] - dictionary.offsets[codes[row]];
    offsets[row + 1] = size;
  }
  const values = allocateBytes(size);
  for (let row = 0; row < length; row++) {
    const start = dictionary.offsets[codes[row]];
    copyBytes(dictionary.bytes, start, start + offsets[row + 1] - offsets[row], values, offsets[row]);
  }
  return { offsets, values };
}

/** The list with only the items of its own rows that are not NULL: others may break rules, such as a key's. */
function compactList({ length, validity, offsets, items }: ListVector): { offsets: Int32Array; items: Vector } {
  const compact = new Int32Array(length + 1);
  for (let row = 0; row < length; row++)
    compact[row + 1] = compact[row] + (validity?.[row] === 0 ? 0 : offsets[row + 1] - offsets[row]);
  if (compact[length] === offsets[length] - offsets[0])
    return { offsets: compact, items: slice(items, offsets[0], offsets[length]) };
  const kept = new Int32Array(compact[length]);
  for (let row = 0; row < length; row++)
    for (let at = compact[row], item = offsets[row]; at < compact[row + 1];) kept[at++] = item++;
  return { offsets: compact, items: gather(items, kept) };
}
