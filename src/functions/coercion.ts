import { SparkException } from "../errors/exceptions.js";
import { type Expression, junction, literal } from "../plan/expression.js";
import * as types from "../schema/data-type.js";
import type { DataType, DecimalType, IntervalUnit } from "../schema/data-type.js";
import { sameName } from "../schema/names.js";
import type { Scalar } from "../schema/scalar.js";
import type { Settings } from "../settings/settings.js";
import { castTo, compileCast, withNullableParts } from "./cast/index.js";
import { asDecimal, castMakesNulls, isDatetime, isInterval } from "./cast/rules.js";
import { checkArgumentCount, describeArgument, mismatch, sqlName } from "./errors.js";

type Merge = (left: DataType, right: DataType) => DataType | undefined;

const NUMERIC_ORDER = ["byte", "short", "int", "long", "float", "double"];
const DATETIME_ORDER = ["date", "timestamp_ntz", "timestamp"];
const UNIT_ORDER: readonly IntervalUnit[] = ["year", "month", "day", "hour", "minute", "second"];

/** Holds both, or past 38 digits, keeps the whole part and gives up some of the fraction. */
export function widerDecimal(left: DecimalType, right: DecimalType): DecimalType {
  const whole = Math.max(left.precision - left.scale, right.precision - right.scale);
  const scale = Math.min(Math.max(left.scale, right.scale), types.MAX_PRECISION - whole);
  return types.decimalType(whole + scale, scale);
}

function mergeNested(left: DataType, right: DataType, merge: Merge, settings: Settings): DataType | undefined {
  const makesNulls = (from: DataType, other: DataType, to: DataType): boolean =>
    castMakesNulls(from, to) || castMakesNulls(other, to);
  if (left.kind === "array" && right.kind === "array") {
    const element = merge(left.element, right.element);
    const containsNull = left.containsNull || right.containsNull;
    return element && types.arrayType(element, containsNull || makesNulls(left.element, right.element, element));
  }
  if (left.kind === "map" && right.kind === "map") {
    const key = merge(left.key, right.key);
    const value = merge(left.value, right.value);
    if (!key || !value || makesNulls(left.key, right.key, key)) return undefined;
    const containsNull = left.valueContainsNull || right.valueContainsNull;
    return types.mapType(key, value, containsNull || makesNulls(left.value, right.value, value));
  }
  if (left.kind !== "struct" || right.kind !== "struct" || left.fields.length !== right.fields.length) return undefined;
  const fields: types.Field[] = [];
  for (const [i, { name, type: own, nullable }] of left.fields.entries()) {
    const other = right.fields[i];
    const type = merge(own, other.type);
    if (!type || !sameName(name, other.name, settings.caseSensitive)) return undefined;
    fields.push({ name, type, nullable: nullable || other.nullable || makesNulls(own, other.type, type) });
  }
  return types.structType(fields);
}

/** The common type that involves no string and rounds no decimal. */
export function tightestType(left: DataType, right: DataType, settings: Settings): DataType | undefined {
  if (left === right || right.kind === "void") return left;
  if (left.kind === "void") return right;
  if (types.isNested(left)) return mergeNested(left, right, (a, b) => tightestType(a, b, settings), settings);
  if (types.sameType(left, right)) return right.kind === "long" && right.bigint ? right : left;
  if (isInterval(left) && isInterval(right) && left.kind === right.kind) {
    const units = UNIT_ORDER.filter((unit) => [left.start, left.end, right.start, right.end].includes(unit));
    return types.intervalType(units[0], units.at(-1));
  }
  if (left.kind === "decimal" || right.kind === "decimal") {
    const [decimal, other] = left.kind === "decimal" ? [left, right] : [right as DecimalType, left];
    return types.isIntegral(other) && decimal.precision - decimal.scale >= asDecimal(other).precision
      ? decimal
      : undefined;
  }
  const order = isDatetime(left) ? DATETIME_ORDER : NUMERIC_ORDER;
  if (!order.includes(left.kind) || !order.includes(right.kind)) return undefined;
  const wider = order.indexOf(left.kind) > order.indexOf(right.kind) ? left : right;
  // A float cannot hold every int, so ANSI mode goes one step further.
  return settings.ansi && wider.kind === "float" ? types.DOUBLE : wider;
}

/** What a string becomes beside another type in ANSI mode. */
export function ansiTypeBesideString(other: DataType): DataType | undefined {
  if (types.isIntegral(other)) return other.kind === "long" ? other : types.LONG;
  if (types.isNumeric(other)) return types.DOUBLE;
  return types.isNested(other) || isInterval(other) ? undefined : other;
}

function widerType(left: DataType, right: DataType, settings: Settings, strings: boolean): DataType | undefined {
  const tightest = tightestType(left, right, settings);
  if (tightest) return tightest;
  if (types.isNumeric(left) && types.isNumeric(right)) {
    const floating = types.isFloating(left) || types.isFloating(right);
    return floating ? types.DOUBLE : widerDecimal(asDecimal(left), asDecimal(right));
  }
  if (strings && (left.kind === "string" || right.kind === "string")) {
    const other = left.kind === "string" ? right : left;
    if (settings.ansi) return ansiTypeBesideString(other);
    return types.isNested(other) || other.kind === "binary" || other.kind === "boolean" ? undefined : types.STRING;
  }
  return mergeNested(left, right, (a, b) => widerType(a, b, settings, strings), settings);
}

/**
 * The type that a union, `CASE`, `coalesce` or `array` gives values of these types, if there is one.
 * With `strings` false, as for `greatest`, a string goes only with another string.
 */
export function commonType(all: readonly DataType[], settings: Settings, strings = true): DataType | undefined {
  const isText = (type: DataType): boolean => type.kind === "string" || (type.kind === "array" && isText(type.element));
  // Without ANSI a string absorbs types that have nothing else in common, so strings go first.
  const ordered = settings.ansi ? all : [...all.filter(isText), ...all.filter((type) => !isText(type))];
  let common: DataType | undefined = types.VOID;
  for (const type of ordered) common &&= widerType(common, type, settings, strings);
  return common;
}

/** An implicit cast. A literal is converted on the spot, unless that fails, which is left to run time. */
export function coerceTo(expression: Expression, type: DataType, settings: Settings): Expression {
  const cast = castTo(expression, type, settings);
  if (cast.kind !== "cast" || expression.kind !== "literal") return cast;
  try {
    const value = expression.value === null ? null : compileCast(cast)(expression.value);
    return { ...literal(value, type), nullable: cast.nullable };
  } catch (error) {
    if (error instanceof SparkException) return cast;
    throw error;
  }
}

/** For an operand whose own type is not the result's: it needs no cast for the `bigint` flag or for nullability. */
export function coerceOperand(expression: Expression, type: DataType, settings: Settings): Expression {
  return types.sameType(expression.type, type) ? expression : coerceTo(expression, type, settings);
}

/** Casts the arguments of the function `name` to their common type, or throws. */
export function unify(name: string, args: readonly Expression[], settings: Settings, strings = true): Expression[] {
  const all = args.map((arg) => arg.type);
  const type = commonType(all, settings, strings);
  if (type) return args.map((arg) => coerceTo(arg, type, settings));
  const names = [...new Set(all.map(sqlName))].join(", ");
  throw mismatch("DATA_DIFF_TYPES", `The values of ${name} must share one type, but are ${names}. Cast them to one.`);
}

export function checkOrderable(name: string, type: DataType): void {
  if (types.containsType(type, ({ kind }) => kind === "map")) {
    throw mismatch("INVALID_ORDERING_TYPE", `${name} cannot compare values of ${sqlName(type)}: maps have no order.`);
  }
}

/** `args` is condition, value, condition, value, ..., and last, if the count is odd, the value for no match. */
export function caseOf(args: readonly Expression[], settings: Settings): Expression {
  const all = args.length % 2 === 0 ? [...args, literal(null, types.VOID)] : args;
  const isValue = (position: number): boolean => position % 2 === 1 || position === all.length - 1;
  const given = all.filter((_, position) => isValue(position));
  const values = unify("CASE", given, settings);
  const coerced = all.map((arg, position) => {
    if (isValue(position)) return values[position >> 1];
    if (arg.type.kind === "boolean") return arg;
    throw mismatch("UNEXPECTED_INPUT_TYPE", `A condition must be BOOLEAN, but one is ${describeArgument(arg)}.`);
  });
  return { kind: "case", type: values[0].type, nullable: values.some((value) => value.nullable), args: coerced };
}

export function coalesceOf(values: readonly Expression[], settings: Settings): Expression {
  checkArgumentCount("coalesce", values, 1, Infinity);
  const args = unify("coalesce", values, settings);
  return { kind: "coalesce", type: args[0].type, nullable: args.every((arg) => arg.nullable), args };
}

/** `value IN (list)`: a set of the literals, or else equal to one of the rest. */
export function inListOf(value: Expression, list: readonly Expression[], settings: Settings): Expression {
  const given = [value, ...list];
  const [widened, ...candidates] = unify("IN", withFieldNamesOfFirst(given, settings), settings);
  const needle = coerceOperand(value, widened.type, settings);
  checkOrderable("IN", needle.type);
  const values: Scalar[] = [];
  const tests: Expression[] = [];
  for (const candidate of candidates) {
    if (candidate.kind === "literal") values.push(candidate.value);
    else tests.push(equalityOf(needle, candidate, settings));
  }
  const nullable = list.length > 0 && (needle.nullable || values.includes(null));
  const inSet = { kind: "in", type: types.BOOLEAN, nullable, args: [needle], values } as const;
  return junction("or", values.length > 0 ? [inSet, ...tests] : tests);
}

function equalityOf(left: Expression, right: Expression, { ansi }: Settings): Expression {
  const nullable = left.nullable || right.nullable;
  return { kind: "call", type: types.BOOLEAN, nullable, args: [left, right], name: "=", ansi };
}

/** Comparisons match the fields of structs by position, whatever their names. */
export function withFieldNamesOfFirst(args: readonly Expression[], settings: Settings): readonly Expression[] {
  const shape = (type: DataType): string => types.typeName(withoutNames(type));
  if (!types.isNested(args[0].type) || args.some((arg) => shape(arg.type) !== shape(args[0].type))) return args;
  return args.map((arg) => coerceOperand(arg, withNullableParts(args[0].type), settings));
}

function withoutNames(type: DataType): DataType {
  if (type.kind === "array") return types.arrayType(withoutNames(type.element));
  if (type.kind !== "struct") return type;
  return types.structType(type.fields.map((field) => ({ ...field, name: "", type: withoutNames(field.type) })));
}

/** AND or OR of any number of conditions. */
export function junctionOf(kind: "and" | "or", conditions: readonly Expression[], settings: Settings): Expression {
  const hasBoolean = conditions.some(({ type }) => type.kind === "boolean");
  const coerced = conditions.map((condition) => {
    const given = condition.type.kind;
    if (given === "boolean" || given === "void" || (given === "string" && settings.ansi && hasBoolean)) {
      return coerceTo(condition, types.BOOLEAN, settings);
    }
    throw mismatch(
      hasBoolean ? "BINARY_OP_DIFF_TYPES" : "BINARY_OP_WRONG_TYPE",
      `${kind.toUpperCase()} joins BOOLEAN conditions, but one is ${describeArgument(condition)}.`,
    );
  });
  return junction(kind, coerced);
}
