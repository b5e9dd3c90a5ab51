// Field numbers and defaults are those of Arrow's Schema.fbs.
import { MAX_DEPTH, verify } from "../binary/malformed.js";
import { Type } from "./enums.js";
import type { FlatTable } from "./flatbuffer.js";
import type { ArrowField, ArrowType } from "./types.js";

const FIELD = { name: 0, nullable: 1, typeId: 2, type: 3, dictionary: 4, children: 5 };
/** A writer may store a name once for many fields, but not for more than this many, on average. */
const SHARERS = 256;
const MILLISECOND = 1;
const LISTS: readonly number[] = [Type.List, Type.LargeList, Type.ListView, Type.LargeListView, Type.FixedSizeList];

export function decodeSchema(schema: FlatTable | undefined): readonly ArrowField[] {
  verify(schema, "it has no schema");
  verify(schema.byte(0) === 0, "it is big-endian");
  // Damaged tables may point at each other, and would then describe more fields than there are bytes.
  let budget = schema.view.byteLength;

  function decodeField(field: FlatTable, depth: number): ArrowField {
    verify(depth <= MAX_DEPTH, `its columns nest more than ${MAX_DEPTH} deep`);
    const name = field.text(FIELD.name);
    verify((budget -= 1 + (name?.length ?? 0) / SHARERS) >= 0, "its schema is damaged");
    const typeId = field.byte(FIELD.typeId);
    const children = field.tables(FIELD.children).map((child) => decodeField(child, depth + 1));
    verify(children.length === (childCountOf(typeId) ?? children.length), "its schema is damaged");
    const details = field.table(FIELD.type);
    verify(details, "a column has no type");
    const type = { typeId, children, ...parametersOf(typeId, details) };
    const encoding = field.table(FIELD.dictionary);
    return { name, nullable: field.byte(FIELD.nullable) !== 0, type: encoding ? dictionaryOf(type, encoding) : type };
  }
  return schema.tables(1).map((field) => decodeField(field, 1));
}

function childCountOf(typeId: number): number | undefined {
  if (typeId === Type.Struct || typeId === Type.Union) return undefined;
  return typeId === Type.RunEndEncoded ? 2 : Number(typeId === Type.Map || LISTS.includes(typeId));
}

function oneOf(value: number, ...allowed: number[]): number {
  verify(allowed.includes(value), "a column's type is damaged");
  return value;
}

function parametersOf(typeId: number, type: FlatTable): Partial<ArrowType> {
  switch (typeId) {
    case Type.Int:
      return { bitWidth: oneOf(type.int(0), 8, 16, 32, 64), signed: type.byte(1) !== 0 };
    case Type.Float:
      return { precision: oneOf(type.short(0), 0, 1, 2) };
    case Type.Decimal:
      return { precision: type.int(0), scale: type.int(1), bitWidth: oneOf(type.int(2, 128), 32, 64, 128, 256) };
    case Type.Date:
      return { unit: oneOf(type.short(0, MILLISECOND), 0, 1) };
    case Type.Timestamp:
      return { unit: oneOf(type.short(0), 0, 1, 2, 3), timezone: type.text(1) };
    case Type.Duration:
      return { unit: oneOf(type.short(0, MILLISECOND), 0, 1, 2, 3) };
    case Type.Interval:
      return { unit: oneOf(type.short(0), 0, 1, 2) };
    case Type.FixedSizeBinary:
    case Type.FixedSizeList:
      verify(type.int(0) >= 0, "a column's type is damaged");
      return { stride: type.int(0) };
    case Type.Union:
      return { mode: oneOf(type.short(0), 0, 1) };
    default:
      return {};
  }
}

function dictionaryOf(entries: ArrowType, encoding: FlatTable): ArrowType {
  const given = encoding.table(1);
  const indices = { typeId: Type.Int, ...(given ? parametersOf(Type.Int, given) : { bitWidth: 32, signed: true }) };
  return { typeId: Type.Dictionary, id: encoding.long(0), dictionary: entries, indices };
}
