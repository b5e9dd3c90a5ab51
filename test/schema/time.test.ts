import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { intervalType } from "../../src/schema/data-type.js";
import { toExact } from "../../src/schema/exact.js";
import { formatInterval, parseDuration, parseInterval } from "../../src/schema/time/interval.js";
import { timestampFormatter, timestampParser } from "../../src/schema/time/pattern.js";
import { formatDate, formatTimestamp, parseDate, parseTimestamp } from "../../src/schema/time/text.js";
import { findZone, zoneOf } from "../../src/schema/time/zone.js";

const seconds = (iso) => Date.parse(iso) / 1000;
const anyLong = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }).map(toExact);
const check = (arbitrary, holds) => fc.assert(fc.property(arbitrary, holds), { seed: 1, numRuns: 300 });

afterEach(() => vi.restoreAllMocks());

test("every date and timestamp reads back from its text", () => {
  check(fc.integer(), (days) => parseDate(formatDate(days)) === days);
  check(anyLong, (micros) => parseTimestamp(formatTimestamp(micros, "+05:30"), "+05:30") === micros);
});

test("a timestamp reads back through a pattern with its offset, in any zone", () => {
  const pattern = "d MMMM y h:mm:ss.SSSSSS a XXXXX";
  const [format, parse] = [timestampFormatter(pattern, "Australia/Lord_Howe"), timestampParser(pattern, "UTC")];
  check(anyLong, (micros) => parse(format(micros)) === micros);
});

test("every interval reads back from its text", () => {
  const [dayTime, yearMonth] = [intervalType("day", "second"), intervalType("year", "month")];
  check(anyLong, (micros) => parseInterval(formatInterval(micros, dayTime), dayTime) === micros);
  check(fc.integer(), (months) => parseInterval(formatInterval(months, yearMonth), yearMonth) === months);
});

test("a duration keeps months, days and microseconds apart", () => {
  expect(parseDuration("interval 1 year 2 weeks -1.5 seconds")).toMatchObject({ months: 12, days: 14, micros: -1.5e6 });
  expect(["", "1", "1.5 days", "1 fortnight", "3000000000 months"].map(parseDuration)).toEqual(Array(5).fill(null));
});

test("UTC and fixed offsets never load Intl", () => {
  const intl = vi.spyOn(Intl, "DateTimeFormat");
  const offsets = ["Etc/UTC", "UT", "GMT-7", "+0545", "-1:2", "HST"].map((name) => zoneOf(name).offsetAt(0));
  expect(offsets).toEqual([0, 0, -25200, 20700, -3720, -36000]);
  expect(intl).not.toHaveBeenCalled();
  expect(["+19", "europe/berlin", "Nowhere/Land", "__proto__", ""].map(findZone)).toEqual(Array(5).fill(null));
});

test("an offset changes at the exact second, also centuries ahead", () => {
  const berlin = zoneOf("Europe/Berlin");
  for (const change of [seconds("2024-03-31T01:00Z"), seconds("8024-03-31T01:00Z")]) {
    expect([berlin.offsetAt(change - 1), berlin.offsetAt(change)]).toEqual([3600, 7200]);
  }
});

test("a skipped day moves forward, and a repeated time is the earlier one", () => {
  expect(formatTimestamp(parseTimestamp("2011-12-30 12:00:00", "Pacific/Apia"), "Pacific/Apia")).toBe(
    "2011-12-31 12:00:00",
  );
  expect(parseTimestamp("2024-10-27 02:30:00", "Europe/Berlin")).toBe(seconds("2024-10-27T00:30Z") * 1e6);
});
