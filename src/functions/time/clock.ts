import { SparkException } from "../../errors/exceptions.js";
import type { Call, Expression } from "../../plan/expression.js";
import { civilFromDays, daysFromCivil, daysInMonth } from "../../schema/calendar.js";
import { addExact, type Exact, fitsLong } from "../../schema/exact.js";
import {
  dayOfSeconds,
  fractionOf,
  MICROS_PER_DAY,
  microsOf,
  secondOfDay,
  SECONDS_PER_DAY,
  secondsOf,
} from "../../schema/time/micros.js";
import { UTC, type Zone, zoneOf } from "../../schema/time/zone.js";

export const ANY_TIMESTAMP = ["timestamp", "timestamp_ntz"] as const;

/** For `zoned`. */
export function hasTimestamp(args: readonly Expression[]): boolean {
  return args.some(({ type }) => type.kind === "timestamp");
}

/** The zone of a call. One that needs none works on timestamp_ntz, whose clock runs like UTC's. */
export function zoneOfCall({ timeZone }: Call): Zone {
  return timeZone === undefined ? UTC : zoneOf(timeZone);
}

export function checkedDate(days: number): number {
  if (days !== (days | 0)) throw new SparkException("ARITHMETIC_OVERFLOW", "The result is beyond the range of dates.");
  return days;
}

export function checkedTimestamp(micros: Exact): Exact {
  if (!fitsLong(micros)) throw new SparkException("DATETIME_OVERFLOW", "The result is beyond the range of timestamps.");
  return micros;
}

/** A day that the new month lacks becomes its last. */
export function addMonths(days: number, months: number): number {
  const date = civilFromDays(days);
  const total = date.year * 12 + date.month - 1 + months;
  const year = Math.floor(total / 12);
  const month = total - year * 12 + 1;
  return checkedDate(daysFromCivil(year, month, Math.min(date.day, daysInMonth(year, month))));
}

/** Moves a timestamp's wall clock, keeping its offset where the new time has two. */
export function moveClock(micros: Exact, zone: Zone, move: (local: number) => number, fraction: number): Exact {
  const instant = secondsOf(micros);
  const offset = zone.offsetAt(instant);
  const local = move(instant + offset);
  return checkedTimestamp(microsOf(local - zone.offsetOfLocal(local, offset), fraction));
}

export function addMonthsToTimestamp(micros: Exact, months: number, zone: Zone): Exact {
  const move = (local: number): number => addMonths(dayOfSeconds(local), months) * SECONDS_PER_DAY + secondOfDay(local);
  return moveClock(micros, zone, move, fractionOf(micros));
}

/** Whole days move the wall clock, so a day across a change of offset lasts 23 or 25 hours. The rest is elapsed time. */
export function addDayTime(micros: Exact, interval: Exact, zone: Zone): Exact {
  if (zone.regionName === null) return checkedTimestamp(addExact(micros, interval));
  const rest = typeof interval === "number" ? interval % MICROS_PER_DAY : Number(interval % BigInt(MICROS_PER_DAY));
  const wholeDays = secondsOf(addExact(interval, -rest));
  const moved = moveClock(micros, zone, (local) => local + wholeDays, fractionOf(micros));
  return checkedTimestamp(addExact(moved, rest));
}
