import { AnalysisException, SparkException } from "../../errors/exceptions.js";
import type { Expression } from "../../plan/expression.js";
import { daysFromCivil, daysInMonth } from "../../schema/calendar.js";
import * as types from "../../schema/data-type.js";
import { DATE, type DataType, decimalType, intervalType, TIMESTAMP, TIMESTAMP_NTZ } from "../../schema/data-type.js";
import { divideExact } from "../../schema/decimal.js";
import { addExact, type Exact, multiplyExact, subtractExact } from "../../schema/exact.js";
import type { Scalar } from "../../schema/scalar.js";
import { parseDuration, UNIT_SIZES } from "../../schema/time/interval.js";
import { MICROS_PER_DAY, microsOf, SECONDS_PER_DAY } from "../../schema/time/micros.js";
import { zoneOf } from "../../schema/time/zone.js";
import { constantOf, inAnsiMode, scalar, showingDefaults } from "../define.js";
import type { ScalarFunction } from "../definition.js";
import { mismatch, unexpectedType, WITHOUT_ANSI } from "../errors.js";
import { checkedInterval } from "./arithmetic.js";
import { ANY_TIMESTAMP, checkedDate, checkedTimestamp, zoneOfCall } from "./clock.js";

function dayOf(year: number, month: number, day: number): number | null {
  const exists = month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month) && Math.abs(year) < 1e9;
  return exists ? daysFromCivil(year, month, day) : null;
}

function outOfBounds(what: string): SparkException {
  return new SparkException(
    "DATETIME_FIELD_OUT_OF_BOUNDS.WITH_SUGGESTION",
    `There is no ${what}. For NULL, ${WITHOUT_ANSI}.`,
  );
}

function makingTimestamps(name: string, type: DataType, lenient: boolean): ScalarFunction {
  return scalar({
    name,
    parameters: ["int", "int", "int", "int", "int", decimalType(16, 6)],
    optional: type === TIMESTAMP ? ["string"] : [],
    returns: type,
    nullable: (args, { ansi }) => lenient || !ansi || args.some((arg) => arg.nullable),
    zoned: (args) => type === TIMESTAMP && args.length === 6,
    compile: (call) => {
      const sessionZone = zoneOfCall(call);
      return (year: number, month: number, day: number, hour: number, minute: number, micros: Exact, zone?: string) => {
        const days = dayOf(year, month, day);
        // A 60th second is the start of the next minute.
        if (days !== null && hour >>> 0 < 24 && minute >>> 0 < 60 && micros >= 0 && micros <= UNIT_SIZES.minute) {
          const local = microsOf(days * SECONDS_PER_DAY + hour * 3600 + minute * 60, Number(micros));
          return checkedTimestamp((zone === undefined ? sessionZone : zoneOf(zone)).toInstant(checkedTimestamp(local)));
        }
        if (lenient || !call.ansi) return null;
        if (micros > UNIT_SIZES.minute && micros < UNIT_SIZES.minute + UNIT_SIZES.second)
          throw new SparkException("INVALID_FRACTION_OF_SECOND", "The 60th second of a minute has no fraction.");
        throw outOfBounds(`time ${year}-${month}-${day} ${hour}:${minute}:${Number(micros) / 1e6}`);
      };
    },
  });
}

function durationOf(arg: Expression): Exact {
  const value = constantOf(arg);
  if (arg.type.kind === "day_time_interval" && value !== null) return value as Exact;
  const duration = typeof value === "string" ? parseDuration(value) : null;
  if (duration?.months === 0) return addExact(multiplyExact(duration.days, MICROS_PER_DAY), duration.micros);
  throw new AnalysisException(
    "CANNOT_PARSE_INTERVAL",
    `A window's length is given in weeks or less, such as '10 minutes', but is '${typeof value === "string" ? value : "NULL"}'.`,
  );
}

function checkWindow(args: readonly Expression[]): readonly Expression[] {
  const [length, slide = length, start = 0] = args.slice(1).map(durationOf);
  if (length <= 0 || slide <= 0) throw mismatch("VALUE_OUT_OF_RANGE", "A window's length and slide must be positive.");
  if (slide > length || start >= slide || -start >= slide)
    throw mismatch("PARAMETER_CONSTRAINT_VIOLATION", "A window needs start < slide <= length.");
  if (slide === length) return args;
  throw new AnalysisException(
    "UNSUPPORTED_FEATURE.SLIDING_WINDOW",
    "A sliding window repeats rows, which cannot be done here. Select it as a column first.",
  );
}

const DURATION = ["string", "day_time_interval"] as const;

export const makeFunctions = [
  scalar({
    name: "make_date",
    parameters: ["int", "int", "int"],
    returns: DATE,
    nullable: (args, { ansi }) => !ansi || args.some((arg) => arg.nullable),
    canFail: inAnsiMode,
    compile:
      ({ ansi }) =>
      (year: number, month: number, day: number) => {
        const days = dayOf(year, month, day);
        if (!ansi) return days === ((days ?? 0) | 0) ? days : null;
        if (days === null) throw outOfBounds(`date ${year}-${month}-${day}`);
        return checkedDate(days);
      },
  }),
  ...[false, true].flatMap((lenient) => [
    makingTimestamps(`${lenient ? "try_" : ""}make_timestamp`, TIMESTAMP, lenient),
    makingTimestamps(`${lenient ? "try_" : ""}make_timestamp_ltz`, TIMESTAMP, lenient),
    makingTimestamps(`${lenient ? "try_" : ""}make_timestamp_ntz`, TIMESTAMP_NTZ, lenient),
  ]),
  scalar({
    name: "make_ym_interval",
    display: showingDefaults("make_ym_interval", 0, "0", "0"),
    optional: ["int", "int"],
    returns: intervalType("year", "month"),
    compile:
      ({ type }) =>
      (years: number = 0, months: number = 0) =>
        checkedInterval(years * 12 + months, type),
  }),
  scalar({
    name: "make_dt_interval",
    display: showingDefaults("make_dt_interval", 0, "0", "0", "0", "0.000000"),
    optional: ["int", "int", "int", decimalType(18, 6)],
    returns: intervalType("day", "second"),
    compile:
      ({ type }) =>
      (days: number = 0, hours: number = 0, minutes: number = 0, micros: Exact = 0) =>
        checkedInterval(addExact(microsOf(days * SECONDS_PER_DAY + hours * 3600 + minutes * 60), micros), type),
  }),
  // One window for each time. The analyzer builds sliding windows from this.
  scalar({
    name: "window",
    display: () => "window",
    parameters: [ANY_TIMESTAMP, DURATION],
    optional: [DURATION, DURATION],
    constants: [1, 2, 3],
    prepare: checkWindow,
    returns: ([{ type }]) => types.structType(["start", "end"].map((name) => ({ name, type, nullable: true }))),
    canFail: false,
    compile: ({ args }) => {
      const [length, , origin = 0] = args.slice(1).map(durationOf);
      return (micros: Exact) => {
        const start = addExact(
          multiplyExact(divideExact(subtractExact(micros, origin), length, "floor"), length),
          origin,
        );
        return [start, addExact(start, length)];
      };
    },
  }),
  scalar({
    name: "window_time",
    parameters: ["struct"],
    returns: ([window]) => {
      const end = window.type.kind === "struct" ? window.type.fields[1] : undefined;
      if (end?.name === "end" && end.type.kind.startsWith("timestamp")) return end.type;
      throw unexpectedType("window_time", 0, "the result of window", window);
    },
    nullable: true,
    code: ([, end]: readonly Scalar[]) => (end === null ? null : subtractExact(end as Exact, 1)),
  }),
];
