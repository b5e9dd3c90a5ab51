import { SparkException } from "../../errors/exceptions.js";
import type { Call, Expression } from "../../plan/expression.js";
import {
  DATE,
  type DataType,
  intervalType,
  isFloating,
  isIntegral,
  isNumeric,
  TIMESTAMP,
} from "../../schema/data-type.js";
import { divideExact } from "../../schema/decimal.js";
import { type Exact, fitsLong, multiplyExact, powerOfTen, subtractExact, toExact } from "../../schema/exact.js";
import { MICROS_PER_DAY } from "../../schema/time/micros.js";
import type { Settings } from "../../settings/settings.js";
import { isDatetime, isInterval } from "../cast/rules.js";
import { coerceTo } from "../coercion.js";
import { firstType, scalar } from "../define.js";
import type { ScalarCode, ScalarFunction } from "../definition.js";
import { resolveCall } from "../registry.js";
import { addDayTime, addMonths, addMonthsToTimestamp, checkedDate, hasTimestamp, zoneOfCall } from "./clock.js";

type Operator = "+" | "-" | "*" | "/";

const YEAR_TO_MONTH = intervalType("year", "month");
const DAY_TO_SECOND = intervalType("day", "second");

const isTimestamp = ({ kind }: DataType): boolean => kind === "timestamp" || kind === "timestamp_ntz";

/** `+ - * /` where a date, a timestamp or an interval takes part. `undefined` where Spark has no such operation. */
export function resolveTimeArithmetic(
  operator: Operator,
  left: Expression,
  right: Expression,
  settings: Settings,
): Expression | undefined {
  if (operator === "*" || operator === "/") {
    const [interval, factor] = operator === "*" && isInterval(right.type) ? [right, left] : [left, right];
    const fits = isNumeric(factor.type) || factor.type.kind === "string" || factor.type.kind === "void";
    if (!isInterval(interval.type) || !fits) return undefined;
    return resolveCall(operator === "*" ? "interval_times" : "interval_divide", [interval, factor], settings);
  }
  const swap = operator === "+" && (isInterval(left.type) || (right.type.kind === "date" && !isDatetime(left.type)));
  const [start, amount] = swap ? [right, left] : [left, right];
  const untyped = [left, right].find(({ type }) => type.kind === "void");
  if (operator === "+" && untyped && isDatetime((untyped === left ? right : left).type))
    return shift(operator, untyped === left ? right : left, coerceTo(untyped, DAY_TO_SECOND, settings), settings);
  if (isInterval(amount.type)) return shift(operator, start, amount, settings);
  if (operator === "-") {
    const difference = subtractTimes(left, right, settings);
    if (difference) return difference;
  }
  if (start.type.kind !== "date" || amount.type.kind === "string" || isDatetime(amount.type)) return undefined;
  return resolveCall(operator === "+" ? "date_add" : "date_sub", [start, amount], settings);
}

/** The name of an unaliased result, where Spark's is not `(left + right)`. */
export function timeArithmeticName(
  operator: string,
  types: readonly DataType[],
  texts: readonly string[],
): string | undefined {
  const swap =
    operator === "+" ? !isDatetime(types[0]) && types[0].kind !== "string" : operator === "*" && isInterval(types[1]);
  const [[start, amount], [first, second]] = swap ? [types.toReversed(), texts.toReversed()] : [types, texts];
  if (operator === "*") return swap ? `(${first} * ${second})` : undefined;
  if ((operator !== "+" && operator !== "-") || !(isDatetime(start) || start.kind === "string")) return undefined;
  if (start.kind === "date" && isIntegral(amount))
    return `date_${operator === "+" ? "add" : "sub"}(${first}, ${second})`;
  if (start.kind === "date" && isInterval(amount) && amount.end === "day") {
    const days = `extractansiintervaldays(${second})`;
    return `date_add(${first}, ${operator === "+" ? days : `(- ${days})`})`;
  }
  const isShift = isInterval(amount) || (operator === "+" && amount.kind === "void" && isDatetime(start));
  return isShift ? `${first} ${operator} ${second}` : undefined;
}

function shift(operator: "+" | "-", start: Expression, amount: Expression, settings: Settings): Expression | undefined {
  const name = operator === "+" ? "time_plus" : "time_minus";
  const apply = (type: DataType): Expression => resolveCall(name, [coerceTo(start, type, settings), amount], settings);
  const hasTime = amount.type.kind === "day_time_interval" && amount.type.end !== "day";
  if (isDatetime(start.type)) return apply(start.type.kind === "date" && hasTime ? TIMESTAMP : start.type);
  const isText = start.type.kind === "string" && amount.type.kind === "day_time_interval";
  return isText ? coerceTo(apply(TIMESTAMP), start.type, settings) : undefined;
}

function subtractTimes(left: Expression, right: Expression, settings: Settings): Expression | undefined {
  const sides = [left.type, right.type];
  if (!sides.every((type) => isDatetime(type) || type.kind === "string" || type.kind === "void")) return undefined;
  const type = sides.find(({ kind }) => kind === "timestamp_ntz") ?? sides.find(isTimestamp) ?? DATE;
  if (type === DATE && right.type.kind === "string" && !settings.ansi) return undefined;
  return resolveCall("time_minus", [coerceTo(left, type, settings), coerceTo(right, type, settings)], settings);
}

export function checkedInterval(value: Exact, { kind }: DataType): Exact {
  if (kind === "day_time_interval" ? fitsLong(value) : value === (Number(value) | 0)) return value;
  throw new SparkException(
    "INTERVAL_ARITHMETIC_OVERFLOW.WITHOUT_SUGGESTION",
    "The result is too long for an interval.",
  );
}

function compileShift(call: Call, sign: 1 | -1): ScalarCode {
  const zone = zoneOfCall(call);
  const [isDate, amount] = [call.args[0].type.kind === "date", call.args[1].type.kind];
  if (amount === "year_month_interval") {
    return isDate
      ? (days: number, months: number) => addMonths(days, sign * months)
      : (micros: Exact, months: number) => addMonthsToTimestamp(micros, sign * months, zone);
  }
  if (amount === "day_time_interval") {
    return isDate
      ? (days: number, span: Exact) => checkedDate(days + sign * Number(divideExact(span, MICROS_PER_DAY, "down")))
      : (micros: Exact, span: Exact) => addDayTime(micros, multiplyExact(span, sign), zone);
  }
  return isDate
    ? (end: number, start: number) => checkedInterval(multiplyExact(end - start, MICROS_PER_DAY), call.type)
    : (end: Exact, start: Exact) => checkedInterval(subtractExact(zone.toLocal(end), zone.toLocal(start)), call.type);
}

function shifting(name: string, sign: 1 | -1): ScalarFunction {
  return scalar({
    name,
    parameters: ["any", "any"],
    returns: (args) =>
      isInterval(args[1].type) ? firstType(args) : args[1].type.kind === "date" ? intervalType("day") : DAY_TO_SECOND,
    zoned: hasTimestamp,
    compile: (call) => compileShift(call, sign),
  });
}

function roundHalfUp(value: number): Exact {
  return Number.isFinite(value) ? toExact(BigInt(Math.sign(value) * Math.round(Math.abs(value)))) : 2n ** 64n;
}

function compileScale({ args, type }: Call, divide: boolean): ScalarCode {
  const factorType = args[1].type;
  const unit = powerOfTen(factorType.kind === "decimal" ? factorType.scale : 0);
  const scale = (interval: Exact, factor: Exact): Exact => {
    if (isFloating(factorType))
      return roundHalfUp(divide ? Number(interval) / Number(factor) : Number(interval) * Number(factor));
    return divideExact(multiplyExact(interval, divide ? unit : factor), divide ? factor : unit);
  };
  return (interval: Exact, factor: Exact) => {
    if (divide && factor === 0)
      throw new SparkException("INTERVAL_DIVIDED_BY_ZERO", "An interval was divided by zero. try_divide gives NULL.");
    return checkedInterval(scale(interval, factor), type);
  };
}

function scaling(name: string, divide: boolean): ScalarFunction {
  return scalar({
    name,
    parameters: [["day_time_interval", "year_month_interval"], "numeric"],
    returns: ([{ type }]) => (type.kind === "day_time_interval" ? DAY_TO_SECOND : YEAR_TO_MONTH),
    compile: (call) => compileScale(call, divide),
  });
}

/** Spark spells these four `+`, `-`, `*` and `/`. */
export const arithmeticFunctions = [
  shifting("time_plus", 1),
  shifting("time_minus", -1),
  scaling("interval_times", false),
  scaling("interval_divide", true),
];
