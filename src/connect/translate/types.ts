import { AnalysisException } from "../../errors/exceptions.js";
import * as types from "../../schema/data-type.js";
import type { DataType, Field, IntervalUnit, SimpleType } from "../../schema/data-type.js";
import type * as wire from "../protocol/messages.js";

const SIMPLE_KINDS = {
  void: "null",
  boolean: "boolean",
  byte: "byte",
  short: "short",
  int: "integer",
  float: "float",
  double: "double",
  string: "string",
  binary: "binary",
  date: "date",
  timestamp: "timestamp",
  timestamp_ntz: "timestampNtz",
} as const satisfies Record<SimpleType["kind"], keyof wire.DataType>;

const YEAR_MONTH_UNITS: readonly IntervalUnit[] = ["year", "month"];
const DAY_TIME_UNITS: readonly IntervalUnit[] = ["day", "hour", "minute", "second"];

/** Everything inside is nullable, since Spark refuses a cast from what it thinks nullable to what is not. */
export function typeMessage(type: DataType): wire.DataType {
  switch (type.kind) {
    case "long":
      return { long: {} };
    case "decimal":
      return { decimal: { precision: type.precision, scale: type.scale } };
    case "year_month_interval":
    case "day_time_interval": {
      const units = type.kind === "year_month_interval" ? YEAR_MONTH_UNITS : DAY_TIME_UNITS;
      const fields = { startField: units.indexOf(type.start), endField: units.indexOf(type.end) };
      return units === YEAR_MONTH_UNITS ? { yearMonthInterval: fields } : { dayTimeInterval: fields };
    }
    case "array":
      return { array: { elementType: typeMessage(type.element), containsNull: true } };
    case "map":
      return { map: { keyType: typeMessage(type.key), valueType: typeMessage(type.value), valueContainsNull: true } };
    case "struct": {
      const fields = type.fields.map(({ name, type }) => ({ name, dataType: typeMessage(type), nullable: true }));
      return { struct: { fields } };
    }
    default:
      return { [SIMPLE_KINDS[type.kind]]: {} };
  }
}

/** The columns of a schema from the server. */
export function fieldsOf(schema: wire.DataType | undefined, column?: string): Field[] {
  return (schema?.struct?.fields ?? []).map(({ name = "", dataType, nullable = false }) => ({
    name,
    type: typeOf(dataType, column ?? name),
    nullable,
  }));
}

function typeOf(message: wire.DataType = {}, column: string): DataType {
  const { decimal, array, map } = message;
  if (message.long) return types.LONG;
  if (message.char ?? message.varChar) return types.STRING;
  if (decimal) return types.decimalType(decimal.precision ?? 10, decimal.scale ?? 0);
  if (array) return types.arrayType(typeOf(array.elementType, column), array.containsNull ?? false);
  if (map)
    return types.mapType(typeOf(map.keyType, column), typeOf(map.valueType, column), map.valueContainsNull ?? false);
  if (message.struct) return types.structType(fieldsOf(message, column));
  const interval = message.yearMonthInterval ?? message.dayTimeInterval;
  if (interval) {
    const units = message.yearMonthInterval ? YEAR_MONTH_UNITS : DAY_TIME_UNITS;
    return types.intervalType(units[interval.startField ?? 0], units[interval.endField ?? units.length - 1]);
  }
  for (const [kind, field] of Object.entries(SIMPLE_KINDS)) if (message[field]) return { kind } as SimpleType;
  throw new AnalysisException(
    "UNSUPPORTED_DATATYPE",
    `The column ${column} has a type that flintframe lacks (${Object.keys(message)[0] ?? "a new one"}). ` +
      "Cast it in spark.sql, or leave it out there.",
  );
}

/** The same type, with the fields of its structs called 0, 1, 2 and so on. */
export function withNumberedFields(type: DataType): DataType {
  if (type.kind === "array") return { ...type, element: withNumberedFields(type.element) };
  if (type.kind === "map") return { ...type, key: withNumberedFields(type.key), value: withNumberedFields(type.value) };
  if (type.kind !== "struct") return type;
  return types.structType(
    type.fields.map((field, i) => ({ ...field, name: String(i), type: withNumberedFields(field.type) })),
  );
}

/** Whether a struct has fields that Spark cannot tell apart by name. */
export function repeatsFieldName(type: DataType): boolean {
  return type.kind === "struct" && new Set(type.fields.map(({ name }) => name.toLowerCase())).size < type.fields.length;
}
