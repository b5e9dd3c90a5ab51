import type { IntervalType, IntervalUnit } from "../data-type.js";
import { addExact, fitsLong, multiplyExact, toExact, type Exact } from "../exact.js";
import { formatFraction, fractionOf, MICROS_PER_DAY, parseFraction, secondsOf, twoDigits } from "./micros.js";

/** Each unit's size in its interval's own measure: months for the first two, microseconds for the rest. */
export const UNIT_SIZES: Readonly<Record<IntervalUnit, number>> = {
  year: 12,
  month: 1,
  day: MICROS_PER_DAY,
  hour: 3_600_000_000,
  minute: 60_000_000,
  second: 1_000_000,
};

const UNITS: readonly IntervalUnit[] = ["year", "month", "day", "hour", "minute", "second"];
/** What stands before a unit that is not the first. */
const SEPARATORS: Readonly<Record<string, string>> = { month: "-", hour: " ", minute: ":", second: ":" };

function unitsBetween(start: IntervalUnit, end: IntervalUnit): IntervalUnit[] {
  return UNITS.slice(UNITS.indexOf(start), UNITS.indexOf(end) + 1);
}

function qualifier({ start, end }: IntervalType): string {
  return (start === end ? start : `${start} to ${end}`).toUpperCase();
}

/** `INTERVAL '1 02:03:04' DAY TO SECOND`, as a cast to string gives it. */
export function formatInterval(value: Exact, type: IntervalType): string {
  const size = value < 0 ? -value : value;
  const isDayTime = type.kind === "day_time_interval";
  let rest = isDayTime ? secondsOf(size) : Number(size);
  let text = value < 0 ? "-" : "";
  for (const unit of unitsBetween(type.start, type.end)) {
    const step = isDayTime ? secondsOf(UNIT_SIZES[unit]) : UNIT_SIZES[unit];
    const count = Math.floor(rest / step);
    rest -= count * step;
    text += (unit === type.start ? "" : SEPARATORS[unit]) + (isDayTime && unit !== "day" ? twoDigits(count) : count);
  }
  return `INTERVAL '${text}${type.end === "second" ? formatFraction(fractionOf(size)) : ""}' ${qualifier(type)}`;
}

/** Reads the fields of `type` (`-1 02:03:04.5`, `1-6`), bare or in the form that `formatInterval` gives. */
export function parseInterval(text: string, type: IntervalType): Exact | null {
  const whole = /^interval\s+([+-]?)'([^']*)'\s+(\w+(?:\s+to\s+\w+)?)$/i.exec(text.trim());
  if (whole && whole[3].replace(/\s+/g, " ").toUpperCase() !== qualifier(type)) return null;
  const units = unitsBetween(type.start, type.end);
  const later = units.slice(1).map((unit) => `${SEPARATORS[unit]}(\\d{1,${unit === "month" ? "" : 2}})`);
  const fraction = type.end === "second" ? "(?:\\.(\\d{1,9}))?" : "";
  const match = new RegExp(`^([+-]?)(\\d+)${later.join("")}${fraction}$`).exec(whole ? whole[2] : text.trim());
  if (!match) return null;
  let size: Exact = parseFraction(match[units.length + 2] ?? "");
  for (const [position, unit] of units.entries()) {
    const part = multiplyExact(toExact(BigInt(match[position + 2])), UNIT_SIZES[unit]);
    if (position > 0 && part >= UNIT_SIZES[units[position - 1]]) return null;
    size = addExact(size, part);
  }
  const value = multiplyExact(size, (match[1] === "-") !== (whole?.[1] === "-") ? -1 : 1);
  const fits = type.kind === "day_time_interval" ? fitsLong(value) : value === (Number(value) | 0);
  return fits ? value : null;
}

/** A length of time in the three measures that do not convert into each other. */
export interface Duration {
  readonly months: number;
  readonly days: number;
  readonly micros: Exact;
  /** The units that the text named, with weeks as days, and parts of a second as seconds. */
  readonly units: readonly IntervalUnit[];
}

const OTHER_UNITS: Readonly<Record<string, readonly [IntervalUnit, number]>> = {
  week: ["day", 7 * MICROS_PER_DAY],
  millisecond: ["second", 1000],
  microsecond: ["second", 1],
};

/** Reads `1 day -2.5 seconds`, with or without a leading `interval`. */
export function parseDuration(text: string): Duration | null {
  const rest = text
    .trim()
    .toLowerCase()
    .replace(/^interval\s+/, "");
  const term =
    /([+-]?)\s*(?=\.?\d)(\d*)(?:\.(\d{0,9}))?\s+(year|month|week|day|hour|minute|(?:milli|micro)?second)s?(?:\s+|$)/y;
  const totals: Record<"months" | "days" | "micros", Exact> = { months: 0, days: 0, micros: 0 };
  const units: IntervalUnit[] = [];
  do {
    const match = term.exec(rest);
    if (!match || (match[3] !== undefined && match[4] !== "second")) return null;
    const [unit, size] = OTHER_UNITS[match[4]] ?? [match[4], UNIT_SIZES[match[4] as IntervalUnit]];
    const measure = unit === "year" || unit === "month" ? "months" : unit === "day" ? "days" : "micros";
    const whole = multiplyExact(toExact(BigInt(match[2])), measure === "days" ? size / MICROS_PER_DAY : size);
    const amount = multiplyExact(addExact(whole, parseFraction(match[3] ?? "")), match[1] === "-" ? -1 : 1);
    totals[measure] = addExact(totals[measure], amount);
    units.push(unit);
  } while (term.lastIndex < rest.length);
  const [months, days] = [Number(totals.months), Number(totals.days)];
  if (months !== (months | 0) || days !== (days | 0) || !fitsLong(totals.micros)) return null;
  return { months, days, micros: totals.micros, units };
}
