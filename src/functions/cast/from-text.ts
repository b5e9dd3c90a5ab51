import { type DecimalType, MAX_PRECISION } from "../../schema/data-type.js";
import { parseDecimal, scanDecimal } from "../../schema/decimal.js";
import { type Exact, toExact } from "../../schema/exact.js";
import { parseDouble, trimBlanks } from "../../schema/float-text.js";
import type { Scalar } from "../../schema/scalar.js";
import { parseInterval } from "../../schema/time/interval.js";
import { parseDate, parseLocalTimestamp, parseTimestamp } from "../../schema/time/text.js";
import { bitsOf, fitsBits } from "../integers.js";
import { type Conversion, reject } from "./conversion.js";
import { isInterval } from "./rules.js";

type Parser = (text: string) => Scalar;

function parseBoolean(text: string): boolean | null {
  const word = trimBlanks(text).toLowerCase();
  if (word === "true" || word === "t" || word === "yes" || word === "y" || word === "1") return true;
  return word === "false" || word === "f" || word === "no" || word === "n" || word === "0" ? false : null;
}

/** With `dropsFraction`, as without ANSI mode, `1.9` reads as 1. */
function parseInteger(given: string, bits: number, dropsFraction: boolean): Exact | null {
  const text = trimBlanks(given);
  const negative = text.charCodeAt(0) === 45;
  const start = negative || text.charCodeAt(0) === 43 ? 1 : 0;
  if (start === text.length) return null;
  let size = 0;
  let end = start;
  for (; end < text.length; end++) {
    const digit = text.charCodeAt(end) - 48;
    if (digit < 0 || digit > 9) break;
    size = size * 10 + digit;
  }
  if (size > 1e19 || (end < text.length && !(dropsFraction && /^\.\d*$/.test(text.slice(end))))) return null;
  const value = size > Number.MAX_SAFE_INTEGER ? toExact(BigInt(text.slice(0, end))) : negative ? 0 - size : size;
  return fitsBits(value, bits) ? value : null;
}

/** Gives NULL for text that it cannot read. */
function parserOf({ to, mode, timeZone }: Conversion): Parser {
  switch (to.kind) {
    case "binary": {
      const encoder = new TextEncoder();
      return (text) => encoder.encode(text);
    }
    case "boolean":
      return parseBoolean;
    case "double":
      return parseDouble;
    case "float":
      return (text) => {
        const value = parseDouble(text);
        return value === null ? null : Math.fround(value);
      };
    case "date":
      return parseDate;
    case "timestamp":
      return (text) => parseTimestamp(text, timeZone!);
    case "timestamp_ntz":
      return (text) => parseLocalTimestamp(text);
    case "year_month_interval":
    case "day_time_interval":
      return (text) => parseInterval(text, to);
    default: {
      const bits = bitsOf(to);
      const dropsFraction = mode === "legacy";
      return (text) => parseInteger(text, bits, dropsFraction);
    }
  }
}

function textToDecimal(conversion: Conversion, { precision, scale }: DecimalType): Parser {
  const refuse = (text: string): null => {
    const written = scanDecimal(text);
    if (!written) return reject(conversion, text, "CAST_INVALID_INPUT");
    return written.digits.length + written.exponent > MAX_PRECISION
      ? reject(conversion, text, "NUMERIC_OUT_OF_SUPPORTED_RANGE")
      : reject(conversion, text, "NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION");
  };
  return (text) => parseDecimal(text, precision, scale) ?? refuse(text);
}

export function fromText(conversion: Conversion): Parser {
  const { to } = conversion;
  if (to.kind === "decimal") return textToDecimal(conversion, to);
  const parse = parserOf(conversion);
  const errorClass = isInterval(to) ? "INVALID_INTERVAL_FORMAT.UNMATCHED_FORMAT_STRING" : "CAST_INVALID_INPUT";
  return (text) => parse(text) ?? reject(conversion, text, errorClass);
}
