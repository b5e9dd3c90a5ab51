import { SparkException } from "../../errors/exceptions.js";
import type { Call } from "../../plan/expression.js";
import { type DecimalType, decimalType, isFloating, MAX_PRECISION } from "../../schema/data-type.js";
import { divideExact, fitsPrecision } from "../../schema/decimal.js";
import { addExact, type Exact, fitsLong, multiplyExact, powerOfTen } from "../../schema/exact.js";
import type { ScalarCode } from "../definition.js";
import { WITHOUT_ANSI } from "../errors.js";
import { bitsOf, remainderExact, wrapToBits } from "../integers.js";
import { aligned } from "./add-multiply.js";
import { decimalOverflowed, type Mode, type Operation, overflowed, scalesOf } from "./operation.js";

function dividedByZero(mode: Mode): null {
  if (mode !== "ansi") return null;
  throw new SparkException("DIVIDE_BY_ZERO", `Division by zero. To get NULL, use try_divide or ${WITHOUT_ANSI}.`);
}

function remainderByZero(mode: Mode): null {
  if (mode !== "ansi") return null;
  throw new SparkException("REMAINDER_BY_ZERO", `Remainder by zero. To get NULL, use try_mod or ${WITHOUT_ANSI}.`);
}

export const DIVIDE: Operation = {
  symbol: "/",
  divides: true,
  digits: (left, right) => [left.precision - left.scale + right.scale, Math.max(6, left.scale + right.precision + 1)],
  compile: (call, mode) => {
    const { type } = call;
    if (type.kind !== "decimal") return (a: number, b: number) => (b === 0 ? dividedByZero(mode) : a / b);
    const [left, right] = scalesOf(call);
    const shift = type.scale - left + right;
    const [up, down] = [powerOfTen(Math.max(shift, 0)), powerOfTen(Math.max(-shift, 0))];
    return (a: Exact, b: Exact) => {
      if (b === 0) return dividedByZero(mode);
      const quotient = divideExact(multiplyExact(a, up), multiplyExact(b, down));
      return fitsPrecision(quotient, type.precision) ? quotient : decimalOverflowed(quotient, type, mode);
    };
  },
};

/** Gives a function of two decimals their values at one scale, and any other operands as they are. */
function atOneScale(call: Call, code: (left: Exact, right: Exact) => Exact | null): ScalarCode {
  const [left, right] = scalesOf(call);
  return call.args[0].type.kind === "decimal" ? aligned(code, left, right) : code;
}

export const INTEGRAL_DIVIDE: Operation = {
  symbol: "div",
  divides: true,
  digits: (left, right) => [left.precision - left.scale + right.scale, 0],
  compile: (call, mode) => {
    const overflowMode = call.args[0].type.kind === "long" ? mode : "legacy";
    return atOneScale(call, (a, b) => {
      if (b === 0) return dividedByZero(mode);
      const quotient = divideExact(a, b, "down");
      if (fitsLong(quotient)) return quotient;
      if (!fitsPrecision(quotient, MAX_PRECISION))
        return decimalOverflowed(quotient, decimalType(MAX_PRECISION, 0), mode);
      return overflowed(quotient, `${a} div ${b}`, call.type, overflowMode);
    });
  },
};

function digitsOfRemainder(left: DecimalType, right: DecimalType): [number, number] {
  return [Math.min(left.precision - left.scale, right.precision - right.scale), Math.max(left.scale, right.scale)];
}

export const REMAINDER: Operation = {
  symbol: "%",
  divides: true,
  digits: digitsOfRemainder,
  compile: (call, mode) => {
    if (isFloating(call.type)) return (a: number, b: number) => (b === 0 ? remainderByZero(mode) : a % b);
    if (bitsOf(call.type) <= 32) return (a: number, b: number) => (b === 0 ? remainderByZero(mode) : (a % b) | 0);
    return atOneScale(call, (a, b) => (b === 0 ? remainderByZero(mode) : remainderExact(a, b)));
  },
};

export const POSITIVE_REMAINDER: Operation = {
  symbol: "pmod",
  divides: true,
  digits: digitsOfRemainder,
  compile: (call, mode) => {
    const { type } = call;
    if (isFloating(type)) {
      const round = type.kind === "float" ? Math.fround : Number;
      return (a: number, b: number) => (b === 0 ? remainderByZero(mode) : a % b < 0 ? round((a % b) + b) % b : a % b);
    }
    const bits = Math.max(32, bitsOf(type));
    return atOneScale(call, (a, b) => {
      if (b === 0) return remainderByZero(mode);
      const remainder = remainderExact(a, b);
      if (type.kind !== "decimal") {
        return remainder < 0 ? remainderExact(wrapToBits(addExact(remainder, b), bits), b) : remainder;
      }
      const result = remainder < 0 ? remainderExact(addExact(remainder, b), b) : remainder;
      return fitsPrecision(result, type.precision) ? result : decimalOverflowed(result, type, mode);
    });
  },
};
