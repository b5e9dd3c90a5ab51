// A schema in Spark's JSON, as Parquet footers and our tables' metadata hold it.
import * as types from "../../schema/data-type.js";
import type { DataType, Field, IntervalUnit } from "../../schema/data-type.js";
import { verify } from "../binary/malformed.js";

type JsonType =
  | string
  | { type: "array"; elementType: JsonType; containsNull: boolean }
  | { type: "map"; keyType: JsonType; valueType: JsonType; valueContainsNull: boolean }
  | { type: "struct"; fields: { name: string; type: JsonType; nullable: boolean; metadata: object }[] }
  | { type: "udt"; sqlType: JsonType };

const SIMPLE_TYPES = new Map<string, DataType>([
  ["void", types.VOID],
  ["boolean", types.BOOLEAN],
  ["byte", types.BYTE],
  ["short", types.SHORT],
  ["integer", types.INT],
  ["long", types.LONG],
  ["float", types.FLOAT],
  ["double", types.DOUBLE],
  ["string", types.STRING],
  ["binary", types.BINARY],
  ["date", types.DATE],
  ["timestamp", types.TIMESTAMP],
  ["timestamp_ntz", types.TIMESTAMP_NTZ],
]);

/** Everything is nullable, as files are when they are read. */
export function toSparkSchema(fields: readonly Field[]): unknown {
  return toJson(types.structType(fields));
}

function toJson(type: DataType): JsonType {
  switch (type.kind) {
    case "array":
      return { type: "array", elementType: toJson(type.element), containsNull: true };
    case "map":
      return { type: "map", keyType: toJson(type.key), valueType: toJson(type.value), valueContainsNull: true };
    case "struct":
      return {
        type: "struct",
        fields: type.fields.map((field) => ({
          name: field.name,
          type: toJson(field.type),
          nullable: true,
          metadata: {},
        })),
      };
    default:
      return [...SIMPLE_TYPES].find(([, simple]) => simple.kind === type.kind)?.[0] ?? types.typeName(type);
  }
}

/** Throws on anything that is not a schema of types that we have. */
export function fromSparkSchema(json: unknown): readonly Field[] {
  const type = fromJson(json as JsonType);
  verify(type.kind === "struct", "its schema is not a struct");
  return type.fields;
}

function fromJson(json: JsonType): DataType {
  if (typeof json === "string") return fromName(json);
  if (json.type === "udt") return fromJson(json.sqlType);
  if (json.type === "array") return types.arrayType(fromJson(json.elementType));
  if (json.type === "map") return types.mapType(fromJson(json.keyType), fromJson(json.valueType));
  return types.structType(
    json.fields.map(({ name, type }) => {
      verify(typeof name === "string", "a column has no name");
      return { name, type: fromJson(type), nullable: true };
    }),
  );
}

function fromName(name: string): DataType {
  const decimal = /^decimal\((\d+),(\d+)\)$/.exec(name);
  if (decimal) return types.decimalType(Number(decimal[1]), Number(decimal[2]));
  const interval = /^interval (year|month|day|hour|minute|second)(?: to (month|hour|minute|second))?$/.exec(name);
  if (interval) return types.intervalType(interval[1] as IntervalUnit, interval[2] as IntervalUnit | undefined);
  const simple = SIMPLE_TYPES.get(name);
  verify(simple, `its schema has the unknown type ${name}`);
  return simple;
}
