import { FALSE, type Literal, literal, TRUE } from "../plan/expression.js";
import { callSyntax, type Syntax } from "../plan/syntax.js";
import * as types from "../schema/data-type.js";
import type { DataType, IntervalUnit } from "../schema/data-type.js";
import { parseDecimal, scanDecimal } from "../schema/decimal.js";
import { addExact, fitsLong, multiplyExact, toExact } from "../schema/exact.js";
import { parseDuration, parseInterval } from "../schema/time/interval.js";
import { MICROS_PER_DAY } from "../schema/time/micros.js";
import { parseDate, parseLocalTimestamp } from "../schema/time/text.js";
import type { Cursor } from "./cursor.js";
import type { Token } from "./lexer.js";

export const NULL = literal(null, types.VOID);

const UNITS: readonly IntervalUnit[] = ["year", "month", "day", "hour", "minute", "second"];
const UNIT_WORD = /^(YEAR|MONTH|WEEK|DAY|HOUR|MINUTE|(MILLI|MICRO|NANO)?SECOND)S?$/;

const TIME_TYPES = new Map<string, DataType>([
  ["DATE", types.DATE],
  ["TIMESTAMP", types.TIMESTAMP],
  ["TIMESTAMP_LTZ", types.TIMESTAMP],
  ["TIMESTAMP_NTZ", types.TIMESTAMP_NTZ],
]);

export function stringLiteral(text: string): Literal {
  return literal(text, types.STRING);
}

/** Reads a literal or a parameter, if one comes next. */
export function acceptLiteral(cursor: Cursor): Syntax | undefined {
  const token = cursor.peek();
  if (token.kind === "number") return numberLiteral(cursor, "");
  if (token.key === "-" && cursor.peek(1).kind === "number") return numberLiteral(cursor, cursor.next().text);
  if (token.kind === "string") return stringLiteral(cursor.string());
  if (token.kind === "binary") return binaryLiteral(cursor, cursor.next());
  if (token.kind !== "word") return cursor.parameter();
  if (cursor.accept("NULL")) return NULL;
  if (cursor.accept("TRUE")) return TRUE;
  if (cursor.accept("FALSE")) return FALSE;
  if (token.key === "INTERVAL" && (cursor.peek(1).kind === "string" || seesAmount(cursor, 1))) {
    return intervalLiteral(cursor, cursor.next());
  }
  if (cursor.peek(1).kind !== "string") return undefined;
  if (token.key === "TIME") throw cursor.unsupported("The TIME type");
  const type = TIME_TYPES.get(token.key);
  return type && timeLiteral(cursor, cursor.next(), type);
}

function numberLiteral(cursor: Cursor, sign: string): Literal {
  const token = cursor.next();
  const [, digits, suffix] = /^(.*?)(BD|[LSYDF]?)$/.exec(token.text.toUpperCase())!;
  const text = sign + digits;
  const outOfRange = (type: string): Error =>
    cursor.error("INVALID_NUMERIC_LITERAL_RANGE", `${text.slice(0, 50)} does not fit a ${type}.`, token);
  if (suffix === "F" || suffix === "D" || (suffix === "" && digits.includes("E"))) {
    const [value, type] = suffix === "F" ? [Math.fround(Number(text)), types.FLOAT] : [Number(text), types.DOUBLE];
    if (!Number.isFinite(value)) throw outOfRange(type.kind.toUpperCase());
    return literal(value, type);
  }
  const whole = /^\d{1,40}$/.test(digits) && suffix !== "BD" ? BigInt(text) : undefined;
  const fits = (bits: number): boolean => whole !== undefined && BigInt.asIntN(bits, whole) === whole;
  if (suffix === "" && fits(32)) return literal(Number(whole), types.INT);
  if ((suffix === "" || suffix === "L") && fits(64)) return literal(toExact(whole!), types.LONG);
  if (suffix === "S" && fits(16)) return literal(Number(whole), types.SHORT);
  if (suffix === "Y" && fits(8)) return literal(Number(whole), types.BYTE);
  if (suffix !== "" && suffix !== "BD")
    throw outOfRange(suffix === "L" ? "BIGINT" : suffix === "S" ? "SMALLINT" : "TINYINT");
  const written = scanDecimal(text)!;
  const scale = Math.max(-written.exponent, 0);
  const precision = Math.max(written.digits.length + Math.max(written.exponent, 0), scale, 1);
  if (precision > types.MAX_PRECISION) {
    const message = `A decimal has ${types.MAX_PRECISION} digits at most. Add D to make this a double.`;
    throw cursor.error("DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION", message, token);
  }
  return literal(parseDecimal(text, precision, scale), types.decimalType(precision, scale));
}

function invalid(cursor: Cursor, token: Token, text: string, type: string): Error {
  return cursor.error("INVALID_TYPED_LITERAL", `'${text.slice(0, 50)}' is not a valid ${type}.`, token);
}

function binaryLiteral(cursor: Cursor, token: Token): Literal {
  if (/[^\da-f]/i.test(token.text)) throw invalid(cursor, token, token.text, "hexadecimal string");
  const pairs = (token.text.length % 2 === 1 ? `0${token.text}` : token.text).match(/../g) ?? [];
  return literal(
    Uint8Array.from(pairs, (pair) => parseInt(pair, 16)),
    types.BINARY,
  );
}

function timeLiteral(cursor: Cursor, token: Token, type: DataType): Syntax {
  const text = cursor.string();
  const word = text.trim().toLowerCase();
  if (word === "epoch") return literal(0, type);
  if (word === "now") return { kind: "cast", value: callSyntax("current_timestamp"), type };
  const day = ["yesterday", "today", "tomorrow"].indexOf(word);
  if (day >= 0) {
    return {
      kind: "cast",
      value: callSyntax("date_add", callSyntax("current_date"), literal(day - 1, types.INT)),
      type,
    };
  }
  const onSomeDay = type.kind === "timestamp" && /^t?\d\d?:/.test(word) ? `2000-01-01 ${word.replace("t", "")}` : text;
  const value = type.kind === "date" ? parseDate(text) : parseLocalTimestamp(onSomeDay, type.kind === "timestamp");
  if (value === null) throw invalid(cursor, token, text, token.key);
  return type.kind === "timestamp"
    ? { kind: "cast", value: stringLiteral(text), type, form: "literal" }
    : literal(value, type);
}

/** Whether an amount and a unit, such as `-1 DAY`, come so far ahead. */
function seesAmount(cursor: Cursor, ahead: number): boolean {
  const at = cursor.peek(ahead).key === "-" || cursor.peek(ahead).key === "+" ? ahead + 1 : ahead;
  const { kind } = cursor.peek(at);
  return (kind === "number" || kind === "string") && UNIT_WORD.test(cursor.peek(at + 1).key);
}

function intervalLiteral(cursor: Cursor, token: Token): Literal {
  if (!seesAmount(cursor, 0)) return durationLiteral(cursor, token, cursor.string());
  const terms: string[] = [];
  while (seesAmount(cursor, 0)) {
    const isNegative = cursor.acceptOneOf("-", "+") === "-";
    const written = cursor.next().text.trim();
    const amount = !isNegative ? written : written.startsWith("-") ? written.slice(1) : `-${written.replace("+", "")}`;
    const unit = cursor.next().text.toLowerCase();
    if (terms.length === 0 && cursor.accept("TO")) return rangeLiteral(cursor, token, amount, unit);
    if (/[a-z]/i.test(amount)) throw invalid(cursor, token, amount, "amount of an INTERVAL");
    terms.push(`${amount} ${unit}`);
  }
  return durationLiteral(cursor, token, terms.join(" "));
}

/** `'1 12' DAY TO HOUR`. */
function rangeLiteral(cursor: Cursor, token: Token, text: string, from: string): Literal {
  const [start, end] = [from, cursor.name("a unit").toLowerCase()].map((word) => UNITS.find((unit) => unit === word));
  const type = start && end && types.intervalType(start, end);
  if (!type || UNITS.indexOf(start) >= UNITS.indexOf(end) || type.kind !== types.intervalType(end).kind) {
    const message = "An interval runs from YEAR to MONTH, or from DAY, HOUR or MINUTE to a smaller unit.";
    throw cursor.error("INVALID_INTERVAL_FORMAT.UNSUPPORTED_FROM_TO_EXPRESSION", message, token);
  }
  const value = parseInterval(text, type);
  if (value !== null) return literal(value, type);
  throw cursor.error(
    "INVALID_INTERVAL_FORMAT",
    `'${text}' is not a valid ${types.typeName(type).toUpperCase()}.`,
    token,
  );
}

/** `1 day 2 hours`. */
function durationLiteral(cursor: Cursor, token: Token, text: string): Literal {
  const duration = parseDuration(text);
  if (!duration) throw invalid(cursor, token, text, "INTERVAL");
  const units = UNITS.filter((unit) => duration.units.includes(unit));
  const type = types.intervalType(units[0], units.at(-1));
  if (type.kind !== types.intervalType(type.end).kind) {
    const message = "One interval cannot mix years or months with days or less. Add two intervals in turn.";
    throw cursor.error("INVALID_INTERVAL_FORMAT", message, token);
  }
  if (type.kind === "year_month_interval") return literal(duration.months, type);
  const micros = addExact(multiplyExact(duration.days, MICROS_PER_DAY), duration.micros);
  if (!fitsLong(micros)) throw invalid(cursor, token, text, "INTERVAL");
  return literal(micros, type);
}
