import { SparkException } from "../../errors/exceptions.js";
import { type Call, type Expression, literal } from "../../plan/expression.js";
import * as types from "../../schema/data-type.js";
import { DATE, type DataType, INT, LONG, STRING, TIMESTAMP, TIMESTAMP_NTZ } from "../../schema/data-type.js";
import { divideExact, rescale } from "../../schema/decimal.js";
import { type Exact, multiplyExact, toExact } from "../../schema/exact.js";
import { microsOf, secondsOf } from "../../schema/time/micros.js";
import { localTimestampParser, timestampFormatter, timestampParser } from "../../schema/time/pattern.js";
import { zoneOf } from "../../schema/time/zone.js";
import type { Settings } from "../../settings/settings.js";
import { castTo } from "../cast/index.js";
import { coerceTo } from "../coercion.js";
import { coerceArguments, scalar, shorthand, showingDefaults } from "../define.js";
import type { ScalarFunction } from "../definition.js";
import { WITHOUT_ANSI } from "../errors.js";
import { remembering, unlessAccepted } from "../prepared.js";
import { resolveCall } from "../registry.js";
import { ANY_TIMESTAMP, checkedTimestamp, zoneOfCall } from "./clock.js";

const DEFAULT_PATTERN = "yyyy-MM-dd HH:mm:ss";
const TEXT_OR_TIME = ["string", "date", "timestamp", "timestamp_ntz"] as const;

/** Reads text by a pattern. Text that does not fit is an error where `strict`, and else NULL. */
function patternReader(call: Call, strict: boolean): (text: string, pattern?: string) => Exact | null {
  const { timeZone } = call;
  const parserOf = remembering((pattern) =>
    timeZone === undefined ? localTimestampParser(pattern) : timestampParser(pattern, timeZone),
  );
  return (text, pattern = DEFAULT_PATTERN) => {
    const micros = parserOf(pattern)(text);
    if (micros !== null || !strict) return micros;
    throw new SparkException(
      "CANNOT_PARSE_TIMESTAMP",
      `'${text}' is not a time in the pattern '${pattern}'. For NULL, use try_to_timestamp, or ${WITHOUT_ANSI}.`,
    );
  };
}

const badParsePattern = unlessAccepted(1, localTimestampParser);
const badFormatPattern = unlessAccepted(1, (pattern) => timestampFormatter(pattern, "UTC"));

/** Without a pattern, or on what is not text, these are casts. */
function parsing(name: string, type: DataType, lenient: boolean): ScalarFunction {
  const byPattern = scalar({
    name,
    parameters: ["any"],
    optional: ["string"],
    returns: type,
    nullable: true,
    zoned: type === TIMESTAMP,
    canFail: (call) => (call.ansi && !lenient) || badParsePattern(call),
    compile: (call) => patternReader(call, call.ansi && !lenient),
  });
  const resolve = (given: readonly Expression[], settings: Settings): Expression => {
    const takesNumbers = given.length === 1 && type === TIMESTAMP;
    const source = takesNumbers ? ([...TEXT_OR_TIME, "numeric"] as const) : TEXT_OR_TIME;
    const args = coerceArguments({ name, parameters: [source], optional: ["string"] }, given, settings);
    if (args.length === 2 && args[0].type.kind === "string") return byPattern.resolve(args, settings);
    return castTo(args[0], type, settings, lenient ? "try" : undefined);
  };
  return { ...byPattern, resolve };
}

function parsingDates(name: string, lenient: boolean): ScalarFunction {
  return shorthand({
    name,
    parameters: [TEXT_OR_TIME],
    optional: ["string"],
    expand: (args, settings) => {
      const byPattern = args.length === 2 && args[0].type.kind === "string";
      const source = byPattern ? resolveCall(lenient ? "try_to_timestamp" : "to_timestamp", args, settings) : args[0];
      return castTo(source, DATE, settings, lenient ? "try" : undefined);
    },
  });
}

function unixSeconds(name: string, required: 0 | 1): ScalarFunction {
  return scalar({
    name,
    display: showingDefaults(name, 0, "current_timestamp()", DEFAULT_PATTERN),
    strict: true,
    parameters: required === 1 ? [TEXT_OR_TIME] : [],
    optional: required === 1 ? ["string"] : [TEXT_OR_TIME, "string"],
    prepare: (args, settings) => {
      const source = args[0] ?? resolveCall("current_timestamp", [], settings);
      if (source.type.kind === "string") return args;
      return [source.type.kind === "date" ? coerceTo(source, TIMESTAMP, settings) : source];
    },
    returns: LONG,
    nullable: (args, { ansi }) => !ansi || args.some((arg) => arg.nullable),
    zoned: ([source]) => source.type.kind === "string",
    canFail: (call) => call.args[0].type.kind === "string" && (call.ansi || badParsePattern(call)),
    compile: (call) => {
      const toSeconds = (micros: Exact | null): Exact | null => micros && divideExact(micros, 1_000_000, "down");
      if (call.args[0].type.kind !== "string") return toSeconds;
      const read = patternReader(call, call.ansi);
      return (text: string, pattern?: string) => toSeconds(read(text, pattern));
    },
  });
}

function formatterOf({ timeZone }: Call): (pattern: string) => (micros: Exact) => string {
  return remembering((pattern) => timestampFormatter(pattern, timeZone!));
}

function compileFromSeconds({ args: [{ type }] }: Call): (seconds: Exact) => Exact | null {
  if (types.isFloating(type)) {
    const limit = 2 ** 63 - 1024;
    return (seconds) => {
      const micros = Math.trunc(Number(seconds) * 1e6);
      if (!Number.isFinite(seconds)) return null;
      return Math.abs(micros) > limit ? (micros > 0 ? 2n ** 63n - 1n : -(2n ** 63n)) : toExact(BigInt(micros));
    };
  }
  const scale = type.kind === "decimal" ? type.scale : 0;
  return (seconds) => {
    const micros = rescale(seconds, scale, 6, "down");
    if (scale <= 6 || rescale(micros, 6, scale) === seconds) return checkedTimestamp(micros);
    throw new SparkException("ARITHMETIC_OVERFLOW", "timestamp_seconds cannot hold less than a microsecond.");
  };
}

const ofTimestamp = { parameters: [ANY_TIMESTAMP], strict: true, returns: LONG } as const;
const ofCount = { parameters: ["integral"], returns: TIMESTAMP } as const;
const inZone = { parameters: ["timestamp", "string"], returns: TIMESTAMP, canFail: unlessAccepted(1, zoneOf) } as const;

export const conversionFunctions = [
  parsingDates("to_date", false),
  parsingDates("try_to_date", true),
  parsing("to_timestamp", TIMESTAMP, false),
  parsing("to_timestamp_ltz", TIMESTAMP, false),
  parsing("to_timestamp_ntz", TIMESTAMP_NTZ, false),
  parsing("try_to_timestamp", TIMESTAMP, true),
  unixSeconds("unix_timestamp", 0),
  unixSeconds("to_unix_timestamp", 1),
  scalar({
    name: "date_format",
    parameters: ["timestamp", "string"],
    returns: STRING,
    zoned: true,
    canFail: badFormatPattern,
    compile: (call) => {
      const formatterFor = formatterOf(call);
      return (micros: Exact, pattern: string) => formatterFor(pattern)(micros);
    },
  }),
  scalar({
    name: "from_unixtime",
    display: showingDefaults("from_unixtime", 1, DEFAULT_PATTERN),
    parameters: ["long"],
    optional: ["string"],
    returns: STRING,
    nullable: true,
    zoned: true,
    compile: (call) => {
      const formatterFor = formatterOf(call);
      return (seconds: Exact, pattern: string = DEFAULT_PATTERN) =>
        formatterFor(pattern)(checkedTimestamp(microsOf(Number(seconds))));
    },
  }),
  scalar({ name: "unix_seconds", ...ofTimestamp, code: secondsOf }),
  scalar({ name: "unix_millis", ...ofTimestamp, code: (micros) => divideExact(micros, 1000, "floor") }),
  scalar({ name: "unix_micros", ...ofTimestamp, code: (micros) => micros }),
  scalar({ name: "unix_date", parameters: ["date"], strict: true, returns: INT, code: (days) => days }),
  scalar({ name: "date_from_unix_date", parameters: ["int"], returns: DATE, code: (days) => days }),
  scalar({
    name: "timestamp_seconds",
    parameters: ["numeric"],
    returns: TIMESTAMP,
    nullable: ([seconds]) => seconds.nullable || types.isFloating(seconds.type),
    compile: compileFromSeconds,
  }),
  scalar({
    name: "timestamp_millis",
    ...ofCount,
    canFail: true,
    code: (millis) => checkedTimestamp(multiplyExact(millis, 1000)),
  }),
  scalar({ name: "timestamp_micros", ...ofCount, code: (micros) => micros }),
  scalar({ name: "from_utc_timestamp", ...inZone, code: (micros, zone) => zoneOf(zone).toLocal(micros) }),
  scalar({ name: "to_utc_timestamp", ...inZone, code: (micros, zone) => zoneOf(zone).toInstant(micros) }),
  scalar({
    name: "convert_timezone",
    display: (args) => `convert_timezone(${args.length === 2 ? "current_timezone(), " : ""}${args.join(", ")})`,
    parameters: ["string", "any"],
    optional: ["any"],
    prepare: (args, settings) =>
      coerceArguments(
        { name: "convert_timezone", parameters: ["string", "string", "timestamp_ntz"] },
        args.length === 2 ? [literal(settings.timeZone, STRING), ...args] : args,
        settings,
      ),
    returns: TIMESTAMP_NTZ,
    canFail: (call) => unlessAccepted(0, zoneOf)(call) || unlessAccepted(1, zoneOf)(call),
    compile: () => (from: string, to: string, local: Exact) => zoneOf(to).toLocal(zoneOf(from).toInstant(local)),
  }),
  ...["current_timestamp", "now"].map((name) =>
    scalar({
      name,
      returns: TIMESTAMP,
      perQuery: true,
      canFail: false,
      compile:
        (_, { startedAt }) =>
        () =>
          startedAt,
    }),
  ),
  scalar({
    name: "current_date",
    aliases: ["curdate"],
    display: () => "current_date()",
    returns: DATE,
    zoned: true,
    perQuery: true,
    canFail: false,
    compile: (call, { startedAt }) => {
      const today = zoneOfCall(call).dayOf(startedAt);
      return () => today;
    },
  }),
  shorthand({
    name: "localtimestamp",
    expand: (_, settings) => castTo(resolveCall("current_timestamp", [], settings), TIMESTAMP_NTZ, settings),
  }),
  shorthand({ name: "current_timezone", expand: (_, settings) => literal(settings.timeZone, STRING) }),
];
