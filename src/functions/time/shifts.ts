import { AnalysisException, SparkException } from "../../errors/exceptions.js";
import type { Call, Expression } from "../../plan/expression.js";
import { civilFromDays, daysFromCivil, daysInMonth } from "../../schema/calendar.js";
import { DATE, DOUBLE, INT, LONG, TIMESTAMP } from "../../schema/data-type.js";
import { divideExact } from "../../schema/decimal.js";
import { addExact, type Exact, multiplyExact, subtractExact } from "../../schema/exact.js";
import { UNIT_SIZES } from "../../schema/time/interval.js";
import { fractionOf, MICROS_PER_DAY, secondOfDay, SECONDS_PER_DAY, secondsOf } from "../../schema/time/micros.js";
import { DAY_NAMES, weekdayOf } from "../../schema/time/pattern-tokens.js";
import { UTC, type Zone } from "../../schema/time/zone.js";
import type { Settings } from "../../settings/settings.js";
import { constantOf, scalar, showingDefaults } from "../define.js";
import { WITHOUT_ANSI } from "../errors.js";
import { coerceArgument } from "../parameters.js";
import { remembering, unlessAccepted } from "../prepared.js";
import {
  addDayTime,
  addMonths,
  addMonthsToTimestamp,
  ANY_TIMESTAMP,
  hasTimestamp,
  moveClock,
  zoneOfCall,
} from "./clock.js";

/** A count of days is never narrowed from a long or a fraction, though a string may spell one. */
function daysArgument(name: string): (args: readonly Expression[], settings: Settings) => Expression[] {
  return ([date, days], settings) => {
    const isSmall = ["byte", "short", "string"].includes(days.type.kind);
    return [date, coerceArgument(name, 1, days, "int", settings, !isSmall)];
  };
}

function dateTruncator(unit: string): ((days: number) => number) | null {
  if (/^week$/i.test(unit)) return (days) => days - weekdayOf(days);
  if (/^(mm|mon|month)$/i.test(unit)) return (days) => days - civilFromDays(days).day + 1;
  if (/^(yy|yyyy|year)$/i.test(unit)) return (days) => daysFromCivil(civilFromDays(days).year, 1, 1);
  if (!/^quarter$/i.test(unit)) return null;
  return (days) => {
    const { year, month } = civilFromDays(days);
    return daysFromCivil(year, month - ((month - 1) % 3), 1);
  };
}

function timestampTruncator(unit: string, zone: Zone): ((micros: Exact) => Exact) | null {
  const size = FIXED_UNITS.get(unit.toLowerCase() === "dd" ? "day" : unit.toLowerCase());
  const truncateDate = dateTruncator(unit);
  if (truncateDate) return (micros) => zone.startOfDay(truncateDate(zone.dayOf(micros)));
  if (size === undefined || /^dayofyear$/i.test(unit)) return null;
  if (size <= UNIT_SIZES.second) return (micros) => addExact(micros, -(fractionOf(micros) % size));
  const seconds = secondsOf(size);
  const floor = (local: number): number => Math.floor(local / seconds) * seconds;
  return (micros) => moveClock(micros, zone, floor, 0);
}

function weekdayNamed(name: string, ansi: boolean): number | null {
  const given = name.toLowerCase();
  const isName = (day: string): boolean => [2, 3, day.length].some((n) => day.slice(0, n).toLowerCase() === given);
  if (DAY_NAMES.some(isName)) return DAY_NAMES.findIndex(isName);
  if (!ansi) return null;
  throw new SparkException("ILLEGAL_DAY_OF_WEEK", `'${name}' is no day of the week. Use 'Mon', or ${WITHOUT_ANSI}.`);
}

/** Whole where the days of the month agree or are both the last. Otherwise every month counts as 31 days. */
function monthsBetween(end: Exact, start: Exact, round: boolean, zone: Zone): number {
  const [later, earlier] = [end, start].map((micros) => {
    const days = zone.dayOf(micros);
    const { year, month, day } = civilFromDays(days);
    const seconds = day * SECONDS_PER_DAY + secondsOf(subtractExact(micros, zone.startOfDay(days)));
    return { months: year * 12 + month, day, isLast: day === daysInMonth(year, month), seconds };
  });
  const whole = later.months - earlier.months;
  if (later.day === earlier.day || (later.isLast && earlier.isLast)) return whole;
  const months = whole + (later.seconds - earlier.seconds) / (31 * SECONDS_PER_DAY);
  return round ? (Math.round(months * 1e8) + 0) / 1e8 : months;
}

/** In microseconds. */
const FIXED_UNITS = new Map([
  ["microsecond", 1],
  ["millisecond", 1000],
  ["second", UNIT_SIZES.second],
  ["minute", UNIT_SIZES.minute],
  ["hour", UNIT_SIZES.hour],
  ["day", MICROS_PER_DAY],
  ["dayofyear", MICROS_PER_DAY],
  ["week", 7 * MICROS_PER_DAY],
]);

const MONTH_UNITS = new Map([
  ["month", 1],
  ["quarter", 3],
  ["year", 12],
]);

function unitOf([arg]: readonly Expression[]): { size: number; inMonths: boolean } {
  const unit = ((constantOf(arg) as string | null) ?? "NULL").toLowerCase();
  const size = FIXED_UNITS.get(unit) ?? MONTH_UNITS.get(unit);
  if (size !== undefined) return { size, inMonths: MONTH_UNITS.has(unit) };
  const units = [...FIXED_UNITS.keys(), ...MONTH_UNITS.keys()].join(", ");
  throw new AnalysisException("INVALID_PARAMETER_VALUE.DATETIME_UNIT", `'${unit}' is not one of the units ${units}.`);
}

function checkUnit(args: readonly Expression[]): readonly Expression[] {
  unitOf(args);
  return args;
}

/** Between wall-clock times. A month is whole once the day and the time have come round again. */
function wholeMonths(start: Exact, end: Exact): number {
  const timeOf = (local: Exact): number => secondOfDay(secondsOf(local)) * UNIT_SIZES.second + fractionOf(local);
  const [startDay, endDay] = [UTC.dayOf(start), UTC.dayOf(end)];
  const direction = Math.sign(endDay - startDay);
  const lastWholeDay = direction * (timeOf(end) - timeOf(start)) < 0 ? endDay - direction : endDay;
  const [from, to] = [civilFromDays(startDay), civilFromDays(lastWholeDay)];
  return Math.trunc((((to.year - from.year) * 12 + to.month - from.month) * 32 + to.day - from.day) / 32);
}

function compileDifference(call: Call): (unit: string, start: Exact, end: Exact) => Exact {
  const { size, inMonths } = unitOf(call.args);
  const zone = zoneOfCall(call);
  return inMonths
    ? (_, start, end) => Math.trunc(wholeMonths(zone.toLocal(start), zone.toLocal(end)) / size) + 0
    : (_, start, end) => divideExact(subtractExact(zone.toLocal(end), zone.toLocal(start)), size, "down");
}

export const shiftFunctions = [
  scalar({
    name: "date_add",
    aliases: ["dateadd"],
    display: (args) => `date_add(${args.join(", ")})`,
    parameters: ["date", "any"],
    prepare: daysArgument("date_add"),
    returns: DATE,
    code: (date, days) => (date + (days as number)) | 0,
  }),
  scalar({
    name: "date_sub",
    parameters: ["date", "any"],
    prepare: daysArgument("date_sub"),
    returns: DATE,
    code: (date, days) => (date - (days as number)) | 0,
  }),
  scalar({
    name: "datediff",
    aliases: ["date_diff"],
    parameters: ["date", "date"],
    returns: INT,
    code: (end, start) => (end - start) | 0,
  }),
  scalar({
    name: "add_months",
    parameters: ["date", "int"],
    returns: DATE,
    canFail: true,
    code: addMonths,
  }),
  scalar({
    name: "last_day",
    parameters: ["date"],
    returns: DATE,
    code: (days) => {
      const { year, month, day } = civilFromDays(days);
      return days - day + daysInMonth(year, month);
    },
  }),
  scalar({
    name: "next_day",
    parameters: ["date", "string"],
    returns: DATE,
    nullable: true,
    canFail: (call) => unlessAccepted(1, (name) => weekdayNamed(name, call.ansi))(call) && call.ansi,
    compile: ({ ansi }) => {
      const weekdayFor = remembering((name) => weekdayNamed(name, ansi));
      return (days: number, name: string) => {
        const weekday = weekdayFor(name);
        return weekday === null ? null : days + 7 - weekdayOf(days - weekday);
      };
    },
  }),
  scalar({
    name: "months_between",
    display: showingDefaults("months_between", 2, "true"),
    parameters: ["timestamp", "timestamp"],
    optional: ["boolean"],
    returns: DOUBLE,
    zoned: true,
    canFail: false,
    compile: (call) => {
      const zone = zoneOfCall(call);
      return (end: Exact, start: Exact, round: boolean = true) => monthsBetween(end, start, round, zone);
    },
  }),
  scalar({
    name: "trunc",
    parameters: ["date", "string"],
    returns: DATE,
    nullable: true,
    canFail: false,
    compile: () => {
      const truncatorOf = remembering(dateTruncator);
      return (days: number, unit: string) => truncatorOf(unit)?.(days) ?? null;
    },
  }),
  scalar({
    name: "date_trunc",
    parameters: ["string", "timestamp"],
    returns: TIMESTAMP,
    nullable: true,
    zoned: true,
    canFail: false,
    compile: (call) => {
      const truncatorOf = remembering((unit) => timestampTruncator(unit, zoneOfCall(call)));
      return (unit: string, micros: Exact) => truncatorOf(unit)?.(micros) ?? null;
    },
  }),
  scalar({
    name: "timestampadd",
    parameters: ["string", "long", ANY_TIMESTAMP],
    constants: [0],
    prepare: checkUnit,
    returns: (args) => args[2].type,
    zoned: hasTimestamp,
    compile: (call) => {
      const { size, inMonths } = unitOf(call.args);
      // Hours and less are elapsed time, however many.
      const zone = inMonths || size >= MICROS_PER_DAY ? zoneOfCall(call) : UTC;
      return inMonths
        ? (_: string, count: Exact, micros: Exact) => addMonthsToTimestamp(micros, Number(count) * size, zone)
        : (_: string, count: Exact, micros: Exact) => addDayTime(micros, multiplyExact(count, size), zone);
    },
  }),
  scalar({
    name: "timestampdiff",
    parameters: ["string", "timestamp", "timestamp"],
    constants: [0],
    prepare: checkUnit,
    returns: LONG,
    zoned: true,
    canFail: false,
    compile: compileDifference,
  }),
];
