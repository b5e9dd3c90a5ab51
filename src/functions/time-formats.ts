import type { DataType } from "../schema/data-type.js";
import type { Exact } from "../schema/exact.js";
import { fractionOf } from "../schema/time/micros.js";
import * as patterns from "../schema/time/pattern.js";
import { formatDate, parseDate, parseLocalTimestamp, parseTimestamp } from "../schema/time/text.js";

// Dates and timestamps in CSV and JSON, as the options dateFormat, timestampFormat and timestampNTZFormat spell them.

/** Keys are in lower case. */
export type TextOptions = ReadonlyMap<string, string>;

/** A cast also reads a bare year and a bare time, but in a file those are more likely serial numbers and durations. */
const STARTS_WITH_DATE = /^\s*[+-]?\d{4,}-\d/;

/** The option that sets the pattern of a date, timestamp or timestamp_ntz. */
export function patternOption({ kind }: DataType): string {
  return kind === "date" ? "dateFormat" : kind === "timestamp" ? "timestampFormat" : "timestampNTZFormat";
}

/** The parser gives `null` for text that does not fit. */
export function timeParserOf(
  type: DataType,
  options: TextOptions,
  timeZone: () => string,
): (text: string) => Exact | null {
  const pattern = options.get(patternOption(type).toLowerCase());
  const zone = type.kind === "timestamp" ? (options.get("timezone") ?? timeZone()) : "";
  if (pattern !== undefined) {
    if (type.kind === "date") return patterns.dateParser(pattern);
    return type.kind === "timestamp" ? patterns.timestampParser(pattern, zone) : patterns.localTimestampParser(pattern);
  }
  return (text) => {
    if (!STARTS_WITH_DATE.test(text)) return null;
    if (type.kind === "date") return parseDate(text);
    return type.kind === "timestamp" ? parseTimestamp(text, zone) : parseLocalTimestamp(text, false);
  };
}

/** Spark's default patterns stop at milliseconds. With `lossless`, a value that has microseconds shows them. */
export function timeFormatterOf(
  type: DataType,
  options: TextOptions,
  timeZone: () => string,
  lossless: boolean,
): (value: Exact) => string {
  const pattern = options.get(patternOption(type).toLowerCase());
  if (type.kind === "date")
    return (pattern === undefined ? formatDate : patterns.dateFormatter(pattern)) as (value: Exact) => string;
  const zoned = type.kind === "timestamp";
  const zone = zoned ? (options.get("timezone") ?? timeZone()) : "UTC";
  if (pattern !== undefined) return patterns.timestampFormatter(pattern, zone);
  const offset = !zoned ? "" : lossless ? "XXXXX" : "XXX";
  const millis = patterns.timestampFormatter(`yyyy-MM-dd'T'HH:mm:ss.SSS${offset}`, zone);
  if (!lossless) return millis;
  const micros = patterns.timestampFormatter(`yyyy-MM-dd'T'HH:mm:ss.SSSSSS${offset}`, zone);
  return (value) => (fractionOf(value) % 1000 === 0 ? millis(value) : micros(value));
}
