import { addExact, multiplyExact, type Exact } from "../exact.js";

export const SECONDS_PER_DAY = 86_400;
export const MICROS_PER_SECOND = 1_000_000;
export const MICROS_PER_DAY = SECONDS_PER_DAY * MICROS_PER_SECOND;

// Microseconds leave the safe integers in the year 2255, but whole seconds never do. So calendar arithmetic works on
// seconds and a fraction, which are always plain numbers.

/** The whole seconds, rounded down. */
export function secondsOf(micros: Exact): number {
  if (typeof micros === "number") return Math.floor(micros / MICROS_PER_SECOND);
  return Number((micros - BigInt(fractionOf(micros))) / 1_000_000n);
}

/** The microseconds after `secondsOf`, from 0 to 999,999. */
export function fractionOf(micros: Exact): number {
  if (typeof micros === "number") return micros - Math.floor(micros / MICROS_PER_SECOND) * MICROS_PER_SECOND;
  return (Number(micros % 1_000_000n) + MICROS_PER_SECOND) % MICROS_PER_SECOND;
}

export function microsOf(seconds: number, fraction = 0): Exact {
  return addExact(multiplyExact(seconds, MICROS_PER_SECOND), fraction);
}

/** The day, counted from 1970-01-01, in which a second falls. */
export function dayOfSeconds(seconds: number): number {
  return Math.floor(seconds / SECONDS_PER_DAY);
}

export function secondOfDay(seconds: number): number {
  return seconds - dayOfSeconds(seconds) * SECONDS_PER_DAY;
}

/** The digits after a decimal point, as microseconds. Digits past the sixth are dropped. */
export function parseFraction(digits: string): number {
  return Number(digits.slice(0, 6).padEnd(6, "0"));
}

/** `.25` for 250,000 microseconds, and nothing for none. */
export function formatFraction(fraction: number): string {
  if (fraction === 0) return "";
  let digits = 6;
  for (; fraction % 10 === 0; digits--) fraction /= 10;
  return `.${String(fraction).padStart(digits, "0")}`;
}

export function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : `${value}`;
}
