import { AnalysisException } from "../../errors/exceptions.js";
import { type Expression, literal } from "../../plan/expression.js";
import { civilFromDays, daysFromCivil } from "../../schema/calendar.js";
import { BYTE, type DataType, decimalType, DOUBLE, INT, type IntervalUnit, STRING } from "../../schema/data-type.js";
import type { Exact } from "../../schema/exact.js";
import { UNIT_SIZES } from "../../schema/time/interval.js";
import { fractionOf, MICROS_PER_SECOND, secondOfDay } from "../../schema/time/micros.js";
import { DAY_NAMES, MONTH_NAMES, weekdayOf } from "../../schema/time/pattern-tokens.js";
import type { Zone } from "../../schema/time/zone.js";
import type { Settings } from "../../settings/settings.js";
import { isInterval } from "../cast/rules.js";
import { constantOf, scalar } from "../define.js";
import type { ScalarCode, ScalarFunction } from "../definition.js";
import { sqlName } from "../errors.js";
import { coerceArgument } from "../parameters.js";
import { ANY_TIMESTAMP, hasTimestamp, zoneOfCall } from "./clock.js";

const dayOfYear = (days: number): number => days - daysFromCivil(civilFromDays(days).year, 1, 0);
/** An ISO week belongs to the year of its Thursday. */
const thursdayOf = (days: number): number => days - weekdayOf(days) + 3;

const DATE_FIELDS = {
  year: (days) => civilFromDays(days).year,
  yearofweek: (days) => civilFromDays(thursdayOf(days)).year,
  quarter: (days) => ((civilFromDays(days).month + 2) / 3) | 0,
  month: (days) => civilFromDays(days).month,
  week: (days) => ((dayOfYear(thursdayOf(days)) + 6) / 7) | 0,
  day: (days) => civilFromDays(days).day,
  dayofweek: (days) => weekdayOf(days + 1) + 1,
  dayofweek_iso: (days) => weekdayOf(days) + 1,
  doy: dayOfYear,
} satisfies Record<string, (days: number) => number>;

const TIME_FIELDS = {
  hour: (zone) => (micros) => (secondOfDay(zone.localSeconds(micros)) / 3600) | 0,
  minute: (zone) => (micros) => ((secondOfDay(zone.localSeconds(micros)) / 60) | 0) % 60,
  second: (zone) => (micros) => (secondOfDay(zone.localSeconds(micros)) | 0) % 60,
} satisfies Record<string, (zone: Zone) => (micros: Exact) => number>;

type DateField = keyof typeof DATE_FIELDS;
type Field = DateField | keyof typeof TIME_FIELDS;

const SYNONYMS: Readonly<Record<Field, string>> = {
  year: "y years yr yrs",
  yearofweek: "",
  quarter: "qtr",
  month: "mon mons months",
  week: "w weeks",
  day: "d days",
  dayofweek: "dow",
  dayofweek_iso: "dow_iso",
  doy: "",
  hour: "h hours hr hrs",
  minute: "m min mins minutes",
  second: "s sec seconds secs",
};

const isDateField = (field: Field): field is DateField => field in DATE_FIELDS;

/** The field that `extract` is asked for, or `null` for a NULL. */
function fieldOf([name, { type }]: readonly Expression[]): Field | null {
  const given = constantOf(name) as string | null;
  if (given === null) return null;
  const all = Object.keys(SYNONYMS) as Field[];
  const fits = (field: Field): boolean =>
    !isInterval(type) ||
    (field in UNIT_SIZES &&
      all.indexOf(field) >= all.indexOf(type.start) &&
      all.indexOf(field) <= all.indexOf(type.end));
  const fields = all.filter(fits);
  const field = fields.find((each) => `${each} ${SYNONYMS[each]}`.trim().split(" ").includes(given.toLowerCase()));
  if (field) return field;
  const message = `Cannot extract '${given}' from ${sqlName(type)}. Its fields are ${fields.join(", ")}.`;
  throw new AnalysisException("INVALID_EXTRACT_FIELD", message);
}

function prepareExtract(args: readonly Expression[], settings: Settings): readonly Expression[] {
  const field = fieldOf(args);
  if (field === null) return [args[0], literal(null, STRING)];
  if (isInterval(args[1].type)) return args;
  return [args[0], coerceArgument("extract", 1, args[1], isDateField(field) ? "date" : ANY_TIMESTAMP, settings)];
}

function extractedType(args: readonly Expression[]): DataType {
  const field = fieldOf(args);
  if (field === null) return DOUBLE;
  if (field === "second") return decimalType(8, 6);
  return isInterval(args[1].type) && field !== "year" && field !== "day" ? BYTE : INT;
}

function intervalField(unit: IntervalUnit): (value: Exact) => number {
  const above = { year: null, month: "year", day: null, hour: "day", minute: "hour", second: "minute" } as const;
  const size = BigInt(unit === "second" ? 1 : UNIT_SIZES[unit]);
  const larger = above[unit];
  return (value) => Number((larger ? BigInt(value) % BigInt(UNIT_SIZES[larger]) : BigInt(value)) / size);
}

function extracting(name: string, display?: ScalarFunction["display"]): ScalarFunction {
  return scalar({
    name,
    display,
    parameters: ["string", "any"],
    constants: [0],
    prepare: prepareExtract,
    returns: extractedType,
    zoned: hasTimestamp,
    canFail: false,
    compile: (call): ScalarCode => {
      const field = fieldOf(call.args) ?? "year";
      const ofSource =
        (read: (source: never) => number): ScalarCode =>
        (_, source) =>
          read(source);
      if (isInterval(call.args[1].type)) return ofSource(intervalField(field as IntervalUnit));
      if (isDateField(field)) return ofSource(DATE_FIELDS[field]);
      const read = TIME_FIELDS[field](zoneOfCall(call));
      return ofSource(field === "second" ? (at: Exact) => read(at) * MICROS_PER_SECOND + fractionOf(at) : read);
    },
  });
}

const ofDate = { parameters: ["date"], returns: INT } as const;

export const fieldFunctions = [
  scalar({ name: "year", ...ofDate, code: DATE_FIELDS.year }),
  scalar({ name: "quarter", ...ofDate, code: DATE_FIELDS.quarter }),
  scalar({ name: "month", ...ofDate, code: DATE_FIELDS.month }),
  scalar({ name: "weekofyear", ...ofDate, code: DATE_FIELDS.week }),
  scalar({ name: "dayofmonth", aliases: ["day"], ...ofDate, code: DATE_FIELDS.day }),
  scalar({ name: "dayofweek", ...ofDate, code: DATE_FIELDS.dayofweek }),
  scalar({ name: "dayofyear", ...ofDate, code: dayOfYear }),
  scalar({ name: "weekday", ...ofDate, code: weekdayOf }),
  scalar({ name: "dayname", ...ofDate, returns: STRING, code: (days) => DAY_NAMES[weekdayOf(days)].slice(0, 3) }),
  scalar({
    name: "monthname",
    ...ofDate,
    returns: STRING,
    code: (days) => MONTH_NAMES[civilFromDays(days).month - 1].slice(0, 3),
  }),
  ...Object.entries(TIME_FIELDS).map(([name, readerIn]) =>
    scalar({
      name,
      parameters: [ANY_TIMESTAMP],
      returns: INT,
      zoned: hasTimestamp,
      canFail: false,
      compile: (call) => readerIn(zoneOfCall(call)),
    }),
  ),
  extracting("extract", ([field, source]) => `extract(${field} FROM ${source})`),
  extracting("date_part"),
  extracting("datepart", ([field, source]) => `datepart(${field} FROM ${source})`),
];
