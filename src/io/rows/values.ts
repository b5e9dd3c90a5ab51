import { SparkException } from "../../errors/exceptions.js";
import { type Literal, literal } from "../../plan/expression.js";
import { type DataType, type Field, INT, type MapType, type StructType, typeName } from "../../schema/data-type.js";
import { formatDecimal, parseDecimal } from "../../schema/decimal.js";
import { type Exact, fitsLong, multiplyExact, toExact } from "../../schema/exact.js";
import { identityOf, type Scalar } from "../../schema/scalar.js";
import { formatInterval, parseInterval } from "../../schema/time/interval.js";
import {
  formatDate,
  formatLocalTimestamp,
  parseDate,
  parseLocalTimestamp,
  parseTimestamp,
} from "../../schema/time/text.js";
import { ExactDecimal, isDecimal } from "./decimal.js";
import { TypeFinder } from "./infer.js";
import { describeValue, Misfit } from "./misfit.js";
import { isRecord, propertyOf, recordMaker } from "./records.js";

export type ValueConverter = (value: unknown) => Scalar;

/** Gives `undefined` or `null` for a value that does not fit. */
interface Intake {
  readonly takes: string;
  readonly convert: (value: unknown) => Scalar | undefined;
}

/** Checks a JavaScript value against a type and converts it. `timeZone` is asked only for a timestamp given as text. */
export function toScalar(type: DataType, timeZone: () => string, nullable = true): ValueConverter {
  const { takes, convert } = intakeOf(type, timeZone);
  return (value) => {
    if (value === null || value === undefined) {
      if (nullable) return null;
      throw new Misfit("FIELD_NOT_NULLABLE", `${String(value)} stands where the schema allows no NULL.`);
    }
    const scalar = convert(value);
    if (scalar !== undefined && scalar !== null) return scalar;
    throw new Misfit(
      "FIELD_DATA_TYPE_UNACCEPTABLE",
      `${describeValue(value)} does not fit ${typeName(type)}, which takes ${takes}.`,
    );
  };
}

function integers(bits: number): Intake {
  const shift = 32 - bits;
  return {
    takes: `whole numbers from ${-(2 ** (bits - 1))} to ${2 ** (bits - 1) - 1}`,
    convert: (value) => (typeof value === "number" && (value << shift) >> shift === value ? value | 0 : undefined),
  };
}

function fromText(takes: string, parse: (text: string) => Scalar): Intake {
  return { takes, convert: (value) => (typeof value === "string" ? parse(value) : undefined) };
}

function toLong(value: unknown): Exact | undefined {
  if (typeof value === "number") return Number.isSafeInteger(value) ? value + 0 : undefined;
  return typeof value === "bigint" && fitsLong(value) ? toExact(value) : undefined;
}

function intakeOf(type: DataType, timeZone: () => string): Intake {
  switch (type.kind) {
    case "void":
      return { takes: "only null", convert: () => undefined };
    case "boolean":
      return { takes: "true or false", convert: (value) => (typeof value === "boolean" ? value : undefined) };
    case "byte":
      return integers(8);
    case "short":
      return integers(16);
    case "int":
      return integers(32);
    case "long":
      return { takes: "safe integers, or a bigint of 64 bits", convert: toLong };
    case "float":
      return { takes: "numbers", convert: (value) => (typeof value === "number" ? Math.fround(value) : undefined) };
    case "double":
      return { takes: "numbers", convert: (value) => (typeof value === "number" ? value : undefined) };
    case "decimal":
      return {
        takes: `a Decimal, a number or numeric text with at most ${type.precision - type.scale} digits before the point`,
        convert: (value) =>
          typeof value === "string" || typeof value === "number" || typeof value === "bigint" || isDecimal(value)
            ? parseDecimal(value.toString(), type.precision, type.scale)
            : undefined,
      };
    case "string":
      // Half of a surrogate pair has no UTF-8 form, and is stored as the replacement character.
      return fromText("strings", (text) => text);
    case "binary":
      return {
        takes: "a Uint8Array",
        convert: (value) => (value instanceof Uint8Array ? new Uint8Array(value) : undefined),
      };
    case "date":
      return fromText('text such as "2024-03-01", since the day of a Date depends on the time zone', parseDate);
    case "timestamp":
      return {
        takes: 'a Date, or text such as "2024-03-01T12:30:00Z"',
        convert(value) {
          if (value instanceof Date)
            return Number.isNaN(value.getTime()) ? undefined : multiplyExact(value.getTime(), 1000);
          return typeof value === "string" ? parseTimestamp(value, timeZone()) : undefined;
        },
      };
    case "timestamp_ntz":
      return fromText('text with no zone, such as "2024-03-01T12:30:00"', (text) => parseLocalTimestamp(text, false));
    case "year_month_interval":
    case "day_time_interval":
      return fromText(`text such as "${formatInterval(0, type)}"`, (text) => parseInterval(text, type));
    case "array": {
      const element = toScalar(type.element, timeZone, type.containsNull);
      return {
        takes: "arrays",
        convert: (value) => (Array.isArray(value) ? Array.from(value, (item) => element(item)) : undefined),
      };
    }
    case "map":
      return mapIntake(type, timeZone);
    case "struct":
      return structIntake(type, timeZone);
  }
}

function mapIntake(type: MapType, timeZone: () => string): Intake {
  const toKey = toScalar(type.key, timeZone, false);
  const toValue = toScalar(type.value, timeZone, type.valueContainsNull);
  return {
    takes: "a Map with distinct keys",
    convert(value) {
      const given =
        value instanceof Map
          ? [...(value as Map<unknown, unknown>)]
          : isRecord(value)
            ? Object.entries(value)
            : undefined;
      const entries = given?.map(([key, item]) => [toKey(key), toValue(item)]);
      return entries && new Set(entries.map(([key]) => identityOf(key))).size === entries.length ? entries : undefined;
    },
  };
}

function structIntake({ fields }: StructType, timeZone: () => string): Intake {
  const converters = fields.map((field) => toScalar(field.type, timeZone, field.nullable));
  return {
    takes: `an object, or an array of ${fields.length}`,
    convert(value) {
      if (isRecord(value)) return converters.map((convert, i) => convert(propertyOf(value, fields[i].name)));
      return Array.isArray(value) && value.length === fields.length
        ? converters.map((convert, i) => convert(value[i]))
        : undefined;
    },
  };
}

/** A number is an int if it fits 32 bits. Everything else has the type that it would have in a column. */
export function literalOf(value: unknown): Literal {
  const finder = new TypeFinder();
  finder.add(value);
  const type = narrowedToInt(finder.type, [value]);
  return literal(toScalar(type, () => "UTC")(value), type);
}

function narrowedToInt(type: DataType, values: readonly unknown[]): DataType {
  if (type.kind === "array") return { ...type, element: narrowedToInt(type.element, values.flat()) };
  const fits = (value: unknown): boolean =>
    value === null || value === undefined || (typeof value === "number" && (value | 0) === value);
  return type.kind === "long" && values.every(fits) ? INT : type;
}

/** The conversion of a type's values, or `undefined` where a scalar already is the JavaScript value. */
export function outputOf(type: DataType, column?: string): ((value: never) => unknown) | undefined {
  switch (type.kind) {
    case "long":
      return type.bigint
        ? BigInt
        : (value: Exact) => (typeof value === "number" ? value : refuseToRound(value, column));
    case "decimal":
      return (value: Exact) => new ExactDecimal(formatDecimal(value, type.scale));
    case "date":
      return formatDate;
    case "timestamp":
      return toDate;
    case "timestamp_ntz":
      return (value: Exact) => formatLocalTimestamp(value, "T");
    case "year_month_interval":
    case "day_time_interval":
      return (value: Exact) => formatInterval(value, type);
    case "array": {
      const element = fromScalar(type.element, column);
      return (value: readonly Scalar[]) => value.map((item) => element(item));
    }
    case "map": {
      const [toKey, toValue] = [fromScalar(type.key, column), fromScalar(type.value, column)];
      return (entries: readonly (readonly Scalar[])[]) =>
        new Map(entries.map(([key, item]) => [toKey(key), toValue(item)]));
    }
    case "struct":
      return structOutput(type.fields, column);
    default:
      return undefined;
  }
}

export function fromScalar(type: DataType, column?: string): (value: Scalar) => unknown {
  const convert = outputOf(type, column);
  return convert ? (value) => (value === null ? null : convert(value as never)) : (value) => value;
}

function structOutput(fields: readonly Field[], column: string | undefined): (value: readonly Scalar[]) => unknown {
  const converters = fields.map((field) => fromScalar(field.type, column));
  const makeRecord = recordMaker(fields.map((field) => field.name));
  return (value) => makeRecord((position) => converters[position](value[position]));
}

function toDate(micros: Exact): Date {
  const remainder = typeof micros === "number" ? micros % 1000 : Number(micros % 1000n);
  const whole = typeof micros === "number" ? (micros - remainder) / 1000 : Number(micros / 1000n);
  const date = new Date(remainder < 0 ? whole - 1 : whole);
  if (!Number.isNaN(date.getTime())) return date;
  throw new SparkException(
    "DATETIME_OVERFLOW",
    'A timestamp is past the years that a Date can hold. Use cast("string").',
  );
}

function refuseToRound(value: bigint, column: string | undefined): never {
  throw new SparkException(
    "UNSAFE_INTEGER",
    `${column === undefined ? "A value" : `A value of \`${column}\``} is ${value}, which a JavaScript number would round. Use cast("bigint") to get it as a bigint.`,
  );
}
