import { civilFromDays, daysFromCivil, daysInMonth } from "../calendar.js";
import { fitsLong, type Exact } from "../exact.js";
import {
  dayOfSeconds,
  formatFraction,
  fractionOf,
  microsOf,
  secondOfDay,
  SECONDS_PER_DAY,
  secondsOf,
  twoDigits,
} from "./micros.js";
import { findZone, zoneOf } from "./zone.js";

const [SPACE, PLUS, DASH, DOT, ZERO, COLON, LETTER_T] = [32, 43, 45, 46, 48, 58, 84];

/** Reads dates and times in the grammar of Spark's casts. One instance serves every call, so a row allocates nothing. */
class Scanner {
  private text = "";
  private at = 0;
  private end = 0;
  /** Whether the last date had its month and day, and so may be followed by a time. */
  private wholeDate = false;
  /** What `timestamp` found. `days` is `null` for a bare time, and `zone` is empty where none is named. */
  days: number | null = 0;
  seconds = 0;
  fraction = 0;
  zone = "";

  date(text: string): number | null {
    this.start(text);
    const days = this.calendarDay(7);
    return this.at === this.end || this.timeSeparator() ? days : null;
  }

  timestamp(text: string): boolean {
    this.start(text);
    this.days = null;
    this.seconds = this.fraction = 0;
    this.zone = "";
    if (this.at === 0 && this.take(LETTER_T)) return this.time();
    if (text.charCodeAt(this.at + 1) === COLON || text.charCodeAt(this.at + 2) === COLON) return this.time();
    this.days = this.calendarDay(6);
    return this.days !== null && (this.at === this.end || (this.timeSeparator() && this.time()));
  }

  private start(text: string): void {
    let at = 0;
    let end = text.length;
    while (at < end && isBlank(text.charCodeAt(at))) at++;
    while (at < end && isBlank(text.charCodeAt(end - 1))) end--;
    this.text = text;
    this.at = at;
    this.end = end;
  }

  private calendarDay(yearDigits: number): number | null {
    const negative = !this.take(PLUS) && this.take(DASH);
    const size = this.number(4, yearDigits);
    const year = negative ? -size : size;
    const month = this.take(DASH) ? this.number(1, 2) : 1;
    this.wholeDate = this.take(DASH);
    const day = this.wholeDate ? this.number(1, 2) : 1;
    if (size < 0 || month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) return null;
    const days = daysFromCivil(year, month, day);
    return days === (days | 0) ? days : null;
  }

  private timeSeparator(): boolean {
    return this.wholeDate && (this.take(SPACE) || this.take(LETTER_T));
  }

  private time(): boolean {
    const hour = this.number(1, 2);
    const minute = this.take(COLON) ? this.number(1, 2) : 0;
    const hasSecond = this.take(COLON);
    const second = hasSecond ? this.number(1, 2) : 0;
    if (hour < 0 || hour > 23 || minute < 0 || minute > 59 || second < 0 || second > 59) return false;
    this.seconds = hour * 3600 + minute * 60 + second;
    if (!hasSecond) return this.at === this.end;
    if (this.take(DOT)) {
      for (let weight = 100_000; this.digit() >= 0; this.at++, weight = (weight / 10) | 0)
        this.fraction += this.digit() * weight;
    }
    while (this.at < this.end && isBlank(this.text.charCodeAt(this.at))) this.at++;
    if (this.at === this.end) return true;
    this.zone = this.text.slice(this.at, this.end);
    return findZone(this.zone) !== null;
  }

  private take(code: number): boolean {
    if (this.at >= this.end || this.text.charCodeAt(this.at) !== code) return false;
    this.at++;
    return true;
  }

  private digit(): number {
    const digit = this.at < this.end ? this.text.charCodeAt(this.at) - ZERO : -1;
    return digit <= 9 ? digit : -1;
  }

  /** A run of digits, or -1 where it is too short or too long. */
  private number(fewest: number, most: number): number {
    const start = this.at;
    let value = 0;
    for (let digit = this.digit(); digit >= 0; this.at++, digit = this.digit()) value = (value * 10 + digit) | 0;
    return this.at - start >= fewest && this.at - start <= most ? value : -1;
  }
}

function isBlank(code: number): boolean {
  return code <= SPACE || code === 127;
}

const scanner = new Scanner();

/** `yyyy`, `yyyy-[m]m` or `yyyy-[m]m-[d]d`, the last followed by anything after a space or a `T`. */
export function parseDate(text: string): number | null {
  return scanner.date(text);
}

/** A date, a time or both. The text's own zone, if it names one, wins over `zone`. A bare time is today's. */
export function parseTimestamp(text: string, zone: string): Exact | null {
  if (!scanner.timestamp(text)) return null;
  const rules = zoneOf(scanner.zone || zone);
  const local = (scanner.days ?? rules.dayOf(Date.now() * 1000)) * SECONDS_PER_DAY + scanner.seconds;
  const micros = microsOf(local - rules.offsetOfLocal(local), scanner.fraction);
  return fitsLong(micros) ? micros : null;
}

/** A timestamp_ntz. A zone in the text is ignored, or with `allowZone` off, refused. */
export function parseLocalTimestamp(text: string, allowZone = true): Exact | null {
  if (!scanner.timestamp(text) || scanner.days === null || (!allowZone && scanner.zone !== "")) return null;
  const micros = microsOf(scanner.days * SECONDS_PER_DAY + scanner.seconds, scanner.fraction);
  return fitsLong(micros) ? micros : null;
}

export function formatDate(days: number): string {
  const { year, month, day } = civilFromDays(days);
  const sign = year < 0 ? "-" : year > 9999 ? "+" : "";
  return `${sign}${String(Math.abs(year)).padStart(4, "0")}-${twoDigits(month)}-${twoDigits(day)}`;
}

/** `2024-03-01 12:30:00.25`, as a cast to string gives it. */
export function formatTimestamp(micros: Exact, zone: string): string {
  return formatWallClock(zoneOf(zone).localSeconds(micros), fractionOf(micros), " ");
}

export function formatLocalTimestamp(micros: Exact, separator: " " | "T" = " "): string {
  return formatWallClock(secondsOf(micros), fractionOf(micros), separator);
}

function formatWallClock(local: number, fraction: number, separator: string): string {
  const seconds = secondOfDay(local) | 0;
  const time = `${twoDigits((seconds / 3600) | 0)}:${twoDigits(((seconds / 60) | 0) % 60)}:${twoDigits(seconds % 60)}`;
  return formatDate(dayOfSeconds(local)) + separator + time + formatFraction(fraction);
}
