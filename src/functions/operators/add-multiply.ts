import { SparkException } from "../../errors/exceptions.js";
import type { Call } from "../../plan/expression.js";
import { type DecimalType, MAX_PRECISION } from "../../schema/data-type.js";
import { fitsPrecision, rescale } from "../../schema/decimal.js";
import { addExact, type Exact, fitsLong, multiplyExact, powerOfTen, subtractExact } from "../../schema/exact.js";
import type { ScalarCode } from "../definition.js";
import { sqlName, WITHOUT_ANSI } from "../errors.js";
import { bitsOf, fitsBits } from "../integers.js";
import { decimalOverflowed, type Mode, type Operation, overflowed, scalesOf } from "./operation.js";

type ExactCode = (left: Exact, right: Exact) => Exact;
type Overflow = (left: Exact, right: Exact) => Exact | null;

/** An operator's code for each way of holding numbers. Each is its own function so that V8 specialises it. */
interface Kernels {
  readonly exact: ExactCode;
  readonly double: (left: number, right: number) => number;
  readonly int: (overflow: Overflow) => (left: number, right: number) => Exact | null;
  readonly long: (overflow: Overflow) => Overflow;
  /** The exact result for operands of these scales, and its own scale. */
  readonly decimal: (left: number, right: number) => readonly [code: ExactCode, scale: number];
}

function decimalCode(call: Call, type: DecimalType, mode: Mode, kernels: Kernels): ScalarCode {
  const [left, right] = scalesOf(call);
  const [code, scale] = kernels.decimal(left, right);
  if (type.precision < MAX_PRECISION) return code;
  return (a: Exact, b: Exact) => {
    const result = rescale(code(a, b), scale, type.scale);
    return fitsPrecision(result, MAX_PRECISION) ? result : decimalOverflowed(result, type, mode);
  };
}

function codeOf(call: Call, mode: Mode, symbol: string, kernels: Kernels): ScalarCode {
  const { type } = call;
  const { exact, double } = kernels;
  if (type.kind === "double") return double;
  if (type.kind === "float") return (a: number, b: number) => Math.fround(double(a, b));
  if (type.kind === "decimal") return decimalCode(call, type, mode, kernels);
  const overflow: Overflow = (a, b) => overflowed(exact(a, b), `${a} ${symbol} ${b}`, type, mode);
  const bits = bitsOf(type);
  if (bits >= 32) return bits === 32 ? kernels.int(overflow) : kernels.long(overflow);
  return (a: number, b: number) => {
    const result = exact(a, b);
    if (fitsBits(result, bits)) return result;
    if (mode !== "ansi") return overflow(a, b);
    const message = `${a} ${symbol} ${b} overflows ${sqlName(type)}. Cast to a wider type, or ${WITHOUT_ANSI}.`;
    throw new SparkException("BINARY_ARITHMETIC_OVERFLOW", message);
  };
}

function operation(symbol: Operation["symbol"], digits: Operation["digits"], kernels: Kernels): Operation {
  return { symbol, digits, compile: (call, mode) => codeOf(call, mode, symbol, kernels) };
}

function digitsOfSum(left: DecimalType, right: DecimalType): [number, number] {
  return [Math.max(left.precision - left.scale, right.precision - right.scale) + 1, Math.max(left.scale, right.scale)];
}

/** Brings both operands to the larger scale first. */
export function aligned<Result>(
  code: (left: Exact, right: Exact) => Result,
  left: number,
  right: number,
): (left: Exact, right: Exact) => Result {
  if (left === right) return code;
  const factor = powerOfTen(Math.abs(left - right));
  return left < right ? (a, b) => code(multiplyExact(a, factor), b) : (a, b) => code(a, multiplyExact(b, factor));
}

export const ADD = operation("+", digitsOfSum, {
  exact: addExact,
  double: (a, b) => a + b,
  int: (overflow) => (a, b) => (((a + b) | 0) === a + b ? (a + b) | 0 : overflow(a, b)),
  long: (overflow) => (a, b) => {
    const sum = addExact(a, b);
    return fitsLong(sum) ? sum : overflow(a, b);
  },
  decimal: (left, right) => [aligned(addExact, left, right), Math.max(left, right)],
});

export const SUBTRACT = operation("-", digitsOfSum, {
  exact: subtractExact,
  double: (a, b) => a - b,
  int: (overflow) => (a, b) => (((a - b) | 0) === a - b ? (a - b) | 0 : overflow(a, b)),
  long: (overflow) => (a, b) => {
    const difference = subtractExact(a, b);
    return fitsLong(difference) ? difference : overflow(a, b);
  },
  decimal: (left, right) => [aligned(subtractExact, left, right), Math.max(left, right)],
});

export const MULTIPLY = operation(
  "*",
  (left, right) => [left.precision - left.scale + right.precision - right.scale + 1, left.scale + right.scale],
  {
    exact: multiplyExact,
    double: (a, b) => a * b,
    int: (overflow) => (a, b) => (Math.imul(a, b) === a * b ? Math.imul(a, b) : overflow(a, b)),
    long: (overflow) => (a, b) => {
      const product = multiplyExact(a, b);
      return fitsLong(product) ? product : overflow(a, b);
    },
    decimal: (left, right) => [multiplyExact, left + right],
  },
);
