import type { Cast, Expression } from "../../plan/expression.js";
import * as types from "../../schema/data-type.js";
import type { DataType } from "../../schema/data-type.js";
import type { Exact } from "../../schema/exact.js";
import type { Scalar } from "../../schema/scalar.js";
import type { Settings } from "../../settings/settings.js";
import type { ScalarCode } from "../definition.js";
import { describeArgument, mismatch, sqlName, WITHOUT_ANSI } from "../errors.js";
import { bitsOf } from "../integers.js";
import type { Conversion } from "./conversion.js";
import { fromText } from "./from-text.js";
import { alwaysConverts, canCast, castMakesNulls, castNeedsZone, isDatetime, isInterval, partsOf } from "./rules.js";
import { nullableWriterOf, writerOf } from "./text.js";
import { toDecimal, toFloating, toIntegral } from "./to-number.js";
import { betweenDatetimes, numberToTimestamp, toInterval } from "./to-time.js";

type Converter = (value: Scalar) => Scalar;

/** Unlike `sameType`, this counts the `bigint` flag and the nullability of parts. */
function identical(left: DataType, right: DataType): boolean {
  if (left === right) return true;
  if (!types.sameType(left, right)) return false;
  if (left.kind === "long" && right.kind === "long") return left.bigint === right.bigint;
  const others = partsOf(right);
  return partsOf(left).every((part, i) => part.nullable === others[i].nullable && identical(part.type, others[i].type));
}

/** The type with every part nullable, but for a map's keys. */
export function withNullableParts(type: DataType): DataType {
  if (type.kind === "array") return types.arrayType(withNullableParts(type.element));
  if (type.kind === "map") return types.mapType(withNullableParts(type.key), withNullableParts(type.value));
  if (type.kind !== "struct") return type;
  return types.structType(
    type.fields.map(({ name, type }) => ({ name, type: withNullableParts(type), nullable: true })),
  );
}

function impossibleCast(expression: Expression, to: DataType, mode: Cast["mode"]): Error {
  const from = expression.type;
  const problem = `${describeArgument(expression)} cannot be cast to ${sqlName(to)}.`;
  const isFromDate = from.kind === "date" && types.isNumeric(to);
  if (mode !== "legacy" && (isFromDate || (types.isNumeric(from) && to.kind === "date"))) {
    return mismatch("CAST_WITH_FUNC_SUGGESTION", `${problem} Use ${isFromDate ? "unix_date" : "date_from_unix_date"}.`);
  }
  return mode === "ansi" && canCast(from, to, "legacy")
    ? mismatch("CAST_WITH_CONF_SUGGESTION", `${problem} To allow it, ${WITHOUT_ANSI}.`)
    : mismatch("CAST_WITHOUT_SUGGESTION", problem);
}

/** Gives the expression itself if it has the type already, and throws if Spark has no such cast. */
export function castTo(
  expression: Expression,
  target: DataType,
  settings: Settings,
  mode: Cast["mode"] = settings.ansi ? "ansi" : "legacy",
): Expression {
  const from = expression.type;
  const type = mode === "try" ? withNullableParts(target) : target;
  if (identical(from, type)) return expression;
  if (!canCast(from, type, mode)) throw impossibleCast(expression, type, mode);
  const nullable = expression.nullable || castMakesNulls(from, type) || (mode === "try" && !alwaysConverts(from, type));
  const cast = { kind: "cast", type, nullable, args: [expression], mode } as const;
  return castNeedsZone(from, type) ? Object.assign(cast, { timeZone: settings.timeZone }) : cast;
}

/** Converts a value that is not NULL. */
export function compileCast({ args, type, mode, timeZone }: Cast): Converter {
  return converterOf({ from: args[0].type, to: type, mode, timeZone }) as Converter;
}

/** A value's text as a cast gives it, or with `pretty`, as `show` does. Only timestamps need the time zone. */
export function textOf(type: DataType, timeZone: string | undefined, pretty = false): (value: Scalar) => string {
  return nullableWriterOf(type, timeZone, pretty ? "pretty" : "ansi");
}

function converterOf(conversion: Conversion): ScalarCode {
  const { from, to, mode, timeZone } = conversion;
  if (from.kind === "void" || types.sameType(from, to)) return (value: Scalar) => value;
  if (to.kind === "string") return writerOf(from, timeZone, mode === "legacy" ? "legacy" : "ansi");
  if (from.kind === "string") return fromText(conversion);
  if (types.isNested(from)) return nestedConverterOf(conversion);
  if (isDatetime(from) && isDatetime(to)) return betweenDatetimes(conversion);
  if (from.kind === "date") return () => null;
  if (to.kind === "timestamp") return numberToTimestamp(conversion);
  if (isInterval(to)) return toInterval(conversion, to);
  if (to.kind === "boolean") return (value: Exact) => value !== 0;
  if (to.kind === "binary") return (value: Exact) => bigEndianBytes(value, bitsOf(from) / 8);
  if (to.kind === "decimal") return toDecimal(conversion, to);
  return types.isFloating(to) ? toFloating(conversion) : toIntegral(conversion);
}

function bigEndianBytes(value: Exact, count: number): Uint8Array {
  const bytes = new Uint8Array(8);
  new DataView(bytes.buffer).setBigInt64(0, BigInt(value));
  return bytes.slice(8 - count);
}

function nestedConverterOf(conversion: Conversion): ScalarCode {
  const targets = partsOf(conversion.to);
  const parts = partsOf(conversion.from).map(({ type }, i): Converter => {
    const convert = converterOf({ ...conversion, from: type, to: targets[i].type }) as Converter;
    return (value) => (value === null ? null : convert(value));
  });
  const convertFields = (fields: readonly Scalar[]): Scalar[] => fields.map((field, i) => parts[i](field));
  if (conversion.to.kind === "struct") return convertFields;
  if (conversion.to.kind === "array") return (elements: Scalar[]) => elements.map((element) => parts[0](element));
  return (entries: Scalar[][]) => {
    const converted = entries.map(convertFields);
    // Only try_cast can lose a key, and a map cannot do without one.
    return converted.some(([key]) => key === null) ? null : converted;
  };
}
