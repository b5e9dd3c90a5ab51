import { daysFromCivil, daysInMonth } from "../../schema/calendar.js";
import { MICROS_PER_SECOND, SECONDS_PER_DAY } from "../../schema/time/micros.js";
import type { Zone } from "../../schema/time/zone.js";

// Reads the usual ISO spellings straight from bytes. NaN leaves the cell to the general parser.

const [SPACE, PLUS, MINUS, POINT, ZERO, COLON, T, Z] = [32, 43, 45, 46, 48, 58, 84, 90];
const DATE_LENGTH = 10;
const SECONDS_END = 19;
/** So large that no field's range holds it. */
const NOT_DIGITS = 100_000;

function twoDigits(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - ZERO;
  const ones = bytes[at + 1] - ZERO;
  return tens >>> 0 > 9 || ones >>> 0 > 9 ? NOT_DIGITS : tens * 10 + ones;
}

/** `2024-03-01`, in days. */
export function plainDate(bytes: Uint8Array, start: number, end: number): number {
  if (end - start !== DATE_LENGTH || bytes[start + 4] !== MINUS || bytes[start + 7] !== MINUS) return NaN;
  const year = twoDigits(bytes, start) * 100 + twoDigits(bytes, start + 2);
  const month = twoDigits(bytes, start + 5);
  const day = twoDigits(bytes, start + 8);
  if (year > 9999 || month < 1 || month > 12 || day < 1 || (day > 28 && day > daysInMonth(year, month))) return NaN;
  return daysFromCivil(year, month, day);
}

/** `2024-03-01T12:30:00.25+01:00`, in microseconds if that is a safe integer. Without a zone, an offset is refused. */
export function plainTimestamp(bytes: Uint8Array, start: number, end: number, zone: Zone | null): number {
  const between = bytes[start + DATE_LENGTH];
  if (end - start < SECONDS_END || (between !== T && between !== SPACE)) return NaN;
  const days = plainDate(bytes, start, start + DATE_LENGTH);
  const second = twoDigits(bytes, start + 17);
  const local = days * SECONDS_PER_DAY + hoursAndMinutes(bytes, start + 11, 23) + second;
  if (bytes[start + 16] !== COLON || second > 59 || Number.isNaN(local)) return NaN;
  let at = start + SECONDS_END;
  let fraction = 0;
  if (at < end && bytes[at] === POINT) {
    for (let weight = MICROS_PER_SECOND / 10; ++at < end && (bytes[at] - ZERO) >>> 0 <= 9; weight = (weight / 10) | 0)
      fraction += (bytes[at] - ZERO) * weight;
  }
  const offset =
    zone === null ? (at === end ? 0 : NaN) : at === end ? zone.offsetOfLocal(local) : offsetOf(bytes, at, end);
  const micros = (local - offset) * MICROS_PER_SECOND;
  return Math.abs(micros) < Number.MAX_SAFE_INTEGER - MICROS_PER_SECOND ? micros + fraction : NaN;
}

function hoursAndMinutes(bytes: Uint8Array, at: number, maxHour: number): number {
  const hour = twoDigits(bytes, at);
  const minute = twoDigits(bytes, at + 3);
  return hour > maxHour || minute > 59 || bytes[at + 2] !== COLON ? NaN : hour * 3600 + minute * 60;
}

/** `Z`, `+01` or `+01:00`. */
function offsetOf(bytes: Uint8Array, at: number, end: number): number {
  if (bytes[at] === Z) return end - at === 1 ? 0 : NaN;
  const sign = bytes[at] === PLUS ? 1 : bytes[at] === MINUS ? -1 : NaN;
  if (end - at === 6) return sign * hoursAndMinutes(bytes, at + 1, 17);
  return end - at === 3 && twoDigits(bytes, at + 1) <= 17 ? sign * twoDigits(bytes, at + 1) * 3600 : NaN;
}
