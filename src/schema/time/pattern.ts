import { fitsLong, type Exact } from "../exact.js";
import { fractionOf, microsOf, SECONDS_PER_DAY, secondsOf } from "./micros.js";
import { compileFormat } from "./pattern-format.js";
import { compileParse } from "./pattern-parse.js";
import { UTC, zoneOf } from "./zone.js";

// Formatters and parsers for the patterns of Java's DateTimeFormatter, as far as Spark allows them. Each throws at
// once for a bad pattern. A parser gives `null` for text that does not fit.

export function dateFormatter(pattern: string): (days: number) => string {
  const format = compileFormat(pattern, UTC);
  return (days) => format(days * SECONDS_PER_DAY, 0);
}

export function timestampFormatter(pattern: string, zone: string): (micros: Exact) => string {
  const format = compileFormat(pattern, zoneOf(zone));
  return (micros) => format(secondsOf(micros), fractionOf(micros));
}

export function dateParser(pattern: string): (text: string) => number | null {
  const parse = compileParse(pattern);
  return (text) => parse(text)?.days ?? null;
}

/** The text's own zone or offset, if the pattern reads one, wins over `zone`. */
export function timestampParser(pattern: string, zone: string): (text: string) => Exact | null {
  const parse = compileParse(pattern);
  const fallback = zoneOf(zone);
  return (text) => {
    const parsed = parse(text);
    if (parsed === null) return null;
    const local = parsed.days * SECONDS_PER_DAY + parsed.secondOfDay;
    return inRange(
      microsOf(local - (parsed.offset ?? (parsed.zone ?? fallback).offsetOfLocal(local)), parsed.fraction),
    );
  };
}

/** A zone or offset in the text is ignored. */
export function localTimestampParser(pattern: string): (text: string) => Exact | null {
  const parse = compileParse(pattern);
  return (text) => {
    const parsed = parse(text);
    return parsed && inRange(microsOf(parsed.days * SECONDS_PER_DAY + parsed.secondOfDay, parsed.fraction));
  };
}

function inRange(micros: Exact): Exact | null {
  return fitsLong(micros) ? micros : null;
}
