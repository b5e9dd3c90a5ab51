import { SparkException } from "../../errors/exceptions.js";
import type { Call } from "../../plan/expression.js";
import { type DataType, type DecimalType, decimalType, MAX_PRECISION } from "../../schema/data-type.js";
import { formatDecimal } from "../../schema/decimal.js";
import type { Exact } from "../../schema/exact.js";
import { isInterval } from "../cast/rules.js";
import type { ScalarCode } from "../definition.js";
import { arithmeticOverflow, sqlName, WITHOUT_ANSI } from "../errors.js";
import { bitsOf, wrapToBits } from "../integers.js";

/** What an overflow or a zero divisor gives: an error, Java's answer (or NULL where it has none), or NULL. */
export type Mode = "ansi" | "legacy" | "try";

/** One arithmetic operator, apart from the coercion that they share. */
export interface Operation {
  readonly symbol: "+" | "-" | "*" | "/" | "%" | "pmod" | "div";
  /** The digits that the exact result of two decimals needs, which may be more than 38. */
  readonly digits: (left: DecimalType, right: DecimalType) => readonly [whole: number, scale: number];
  /** Whether the right operand is a divisor, so that zero has no result. */
  readonly divides?: boolean;
  readonly compile: (call: Call, mode: Mode) => ScalarCode;
}

const LEAST_KEPT_SCALE = 6;

/** Past 38 digits the fraction gives way to the whole part, but keeps six digits. */
export function decimalResult([whole, scale]: readonly [number, number]): DecimalType {
  if (whole + scale <= MAX_PRECISION) return decimalType(whole + scale, scale);
  return decimalType(MAX_PRECISION, Math.max(MAX_PRECISION - whole, Math.min(scale, LEAST_KEPT_SCALE)));
}

export function scalesOf({ args }: Call): number[] {
  return args.map(({ type }) => (type as DecimalType).scale);
}

/** The result of integer arithmetic whose exact answer does not fit. */
export function overflowed(exact: Exact, operation: string, type: DataType, mode: Mode): Exact | null {
  if (mode === "try") return null;
  if (isInterval(type)) {
    throw new SparkException(
      "INTERVAL_ARITHMETIC_OVERFLOW.WITHOUT_SUGGESTION",
      `The result is too long for ${sqlName(type)}.`,
    );
  }
  if (mode === "legacy") return wrapToBits(exact, bitsOf(type));
  throw arithmeticOverflow(operation, type);
}

export function decimalOverflowed(unscaled: Exact, type: DecimalType, mode: Mode): null {
  if (mode !== "ansi") return null;
  throw new SparkException(
    "NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION",
    `${formatDecimal(unscaled, type.scale)} has too many digits for ${sqlName(type)}. To get NULL, ${WITHOUT_ANSI}.`,
  );
}
