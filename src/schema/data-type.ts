/** A SQL type. Plain data; compare with `sameType`. */
export type DataType = SimpleType | LongType | DecimalType | IntervalType | ArrayType | MapType | StructType;

export interface SimpleType {
  readonly kind:
    | "void"
    | "boolean"
    | "byte"
    | "short"
    | "int"
    | "float"
    | "double"
    | "string"
    | "binary"
    | "date"
    | "timestamp"
    | "timestamp_ntz";
}

export interface LongType {
  readonly kind: "long";
  /** Whether values reach JavaScript as `bigint`. It changes nothing inside the engine. */
  readonly bigint: boolean;
}

export interface DecimalType {
  readonly kind: "decimal";
  readonly precision: number;
  readonly scale: number;
}

export type IntervalUnit = "year" | "month" | "day" | "hour" | "minute" | "second";

export interface IntervalType {
  readonly kind: "year_month_interval" | "day_time_interval";
  readonly start: IntervalUnit;
  readonly end: IntervalUnit;
}

export interface ArrayType {
  readonly kind: "array";
  readonly element: DataType;
  readonly containsNull: boolean;
}

export interface MapType {
  readonly kind: "map";
  readonly key: DataType;
  readonly value: DataType;
  readonly valueContainsNull: boolean;
}

export interface StructType {
  readonly kind: "struct";
  readonly fields: readonly Field[];
}

export interface Field {
  readonly name: string;
  readonly type: DataType;
  readonly nullable: boolean;
}

export const MAX_PRECISION = 38;

export const VOID: SimpleType = { kind: "void" };
export const BOOLEAN: SimpleType = { kind: "boolean" };
export const BYTE: SimpleType = { kind: "byte" };
export const SHORT: SimpleType = { kind: "short" };
export const INT: SimpleType = { kind: "int" };
export const LONG: LongType = { kind: "long", bigint: false };
export const BIGINT: LongType = { kind: "long", bigint: true };
export const FLOAT: SimpleType = { kind: "float" };
export const DOUBLE: SimpleType = { kind: "double" };
export const STRING: SimpleType = { kind: "string" };
export const BINARY: SimpleType = { kind: "binary" };
export const DATE: SimpleType = { kind: "date" };
export const TIMESTAMP: SimpleType = { kind: "timestamp" };
export const TIMESTAMP_NTZ: SimpleType = { kind: "timestamp_ntz" };

export function decimalType(precision: number, scale: number): DecimalType {
  return { kind: "decimal", precision, scale };
}

export function intervalType(start: IntervalUnit, end: IntervalUnit = start): IntervalType {
  return { kind: start === "year" || start === "month" ? "year_month_interval" : "day_time_interval", start, end };
}

export function arrayType(element: DataType, containsNull = true): ArrayType {
  return { kind: "array", element, containsNull };
}

export function mapType(key: DataType, value: DataType, valueContainsNull = true): MapType {
  return { kind: "map", key, value, valueContainsNull };
}

export function structType(fields: readonly Field[]): StructType {
  return { kind: "struct", fields };
}

/** The type of a list's items. A map is stored as a list of key-value structs. */
export function itemType(type: ArrayType | MapType): DataType {
  if (type.kind === "array") return type.element;
  return structType([
    { name: "key", type: type.key, nullable: false },
    { name: "value", type: type.value, nullable: type.valueContainsNull },
  ]);
}

export function isIntegral({ kind }: DataType): boolean {
  return kind === "byte" || kind === "short" || kind === "int" || kind === "long";
}

export function isFloating({ kind }: DataType): boolean {
  return kind === "float" || kind === "double";
}

export function isNumeric(type: DataType): boolean {
  return isIntegral(type) || isFloating(type) || type.kind === "decimal";
}

export function isNested(type: DataType): type is ArrayType | MapType | StructType {
  return type.kind === "array" || type.kind === "map" || type.kind === "struct";
}

/** Whether `type`, or any type inside it, passes `test`. */
export function containsType(type: DataType, test: (type: DataType) => boolean): boolean {
  if (test(type)) return true;
  if (type.kind === "struct") return type.fields.some((field) => containsType(field.type, test));
  if (type.kind === "map") return containsType(type.key, test) || containsType(type.value, test);
  return type.kind === "array" && containsType(type.element, test);
}

/** The same SQL type: nullability and the `bigint` flag do not count. */
export function sameType(left: DataType, right: DataType): boolean {
  return left === right || (left.kind === right.kind && typeName(left) === typeName(right));
}

/** Spark's type string, as in `dtypes`: `int`, `bigint`, `decimal(10,2)`, `array<string>`. */
export function typeName(type: DataType): string {
  switch (type.kind) {
    case "byte":
      return "tinyint";
    case "short":
      return "smallint";
    case "long":
      return "bigint";
    case "decimal":
      return `decimal(${type.precision},${type.scale})`;
    case "year_month_interval":
    case "day_time_interval":
      return type.start === type.end ? `interval ${type.start}` : `interval ${type.start} to ${type.end}`;
    case "array":
      return `array<${typeName(type.element)}>`;
    case "map":
      return `map<${typeName(type.key)},${typeName(type.value)}>`;
    case "struct":
      return `struct<${type.fields.map((field) => `${field.name}:${typeName(field.type)}`).join(",")}>`;
    default:
      return type.kind;
  }
}
