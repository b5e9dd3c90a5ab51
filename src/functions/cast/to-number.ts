import { type DecimalType, isFloating } from "../../schema/data-type.js";
import { decimalToDouble, divideExact, doubleToDecimal, fitsPrecision, rescale } from "../../schema/decimal.js";
import { type Exact, multiplyExact, powerOfTen } from "../../schema/exact.js";
import { UNIT_SIZES } from "../../schema/time/interval.js";
import { MICROS_PER_SECOND, secondsOf } from "../../schema/time/micros.js";
import type { ScalarCode } from "../definition.js";
import { bitsOf, fitsBits, truncateToLong, wrapToBits } from "../integers.js";
import { type Conversion, reject } from "./conversion.js";
import { alwaysConverts, isInterval } from "./rules.js";

const TOO_MANY_DIGITS = "NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION";

export function toFloating({ from, to }: Conversion): ScalarCode {
  if (from.kind === "timestamp") {
    return to.kind === "float"
      ? (micros: Exact) => Math.fround(Number(micros) / MICROS_PER_SECOND)
      : (micros: Exact) => Number(micros) / MICROS_PER_SECOND;
  }
  if (from.kind === "decimal") {
    const { scale } = from;
    return to.kind === "float"
      ? (value: Exact) => Math.fround(decimalToDouble(value, scale))
      : (value: Exact) => decimalToDouble(value, scale);
  }
  return to.kind === "float" ? (value: Exact) => Math.fround(Number(value)) : (value: Exact) => Number(value);
}

function floatingToIntegral(conversion: Conversion): ScalarCode {
  const bits = bitsOf(conversion.to);
  if (conversion.mode === "legacy") {
    // Java stops at the ends of an int, and only then drops the bits that a short or a byte lacks.
    return bits === 64
      ? truncateToLong
      : (x: number) => wrapToBits(Math.max(-(2 ** 31), Math.min(2 ** 31 - 1, x)), bits);
  }
  const limit = 2 ** (bits - 1);
  return (value: number) =>
    Math.floor(value) <= limit - 1 && Math.ceil(value) >= -limit
      ? truncateToLong(value)
      : reject(conversion, value, "CAST_OVERFLOW");
}

export function toIntegral(conversion: Conversion): ScalarCode {
  const { from, to, mode } = conversion;
  if (from.kind === "boolean") return (value: boolean) => (value ? 1 : 0);
  if (isFloating(from)) return floatingToIntegral(conversion);
  const bits = bitsOf(to);
  const wraps = mode === "legacy" && from.kind !== "timestamp" && !isInterval(from);
  const narrow = (whole: Exact, value: Exact): Exact | null =>
    fitsBits(whole, bits) ? whole : wraps ? wrapToBits(whole, bits) : reject(conversion, value, "CAST_OVERFLOW");
  if (from.kind === "timestamp") return (micros: Exact) => narrow(secondsOf(micros), micros);
  const unit = from.kind === "decimal" ? powerOfTen(from.scale) : isInterval(from) ? UNIT_SIZES[from.end] : 1;
  if (unit !== 1) return (value: Exact) => narrow(divideExact(value, unit, "down"), value);
  return alwaysConverts(from, to) ? (value: Exact) => value : (value: Exact) => narrow(value, value);
}

export function toDecimal(conversion: Conversion, { precision, scale }: DecimalType): ScalarCode {
  const { from, to } = conversion;
  const checked = (unscaled: Exact, value: Exact | boolean): Exact | null =>
    fitsPrecision(unscaled, precision) ? unscaled : reject(conversion, value, TOO_MANY_DIGITS);
  if (from.kind === "boolean") return (value: boolean) => checked(value ? powerOfTen(scale) : 0, value);
  if (isFloating(from)) {
    return (value: number) => (Number.isFinite(value) ? checked(doubleToDecimal(value, scale), value) : null);
  }
  if (from.kind === "timestamp") {
    return (micros: Exact) => checked(doubleToDecimal(Number(micros) / MICROS_PER_SECOND, scale), micros);
  }
  if (isInterval(from)) {
    const [unit, digits] = from.end === "second" ? [1, 6] : [UNIT_SIZES[from.end], 0];
    return (value: Exact) => checked(rescale(divideExact(value, unit, "down"), digits, scale), value);
  }
  const shift = scale - (from.kind === "decimal" ? from.scale : 0);
  const factor = powerOfTen(Math.abs(shift));
  if (shift < 0) return (value: Exact) => checked(divideExact(value, factor), value);
  if (!alwaysConverts(from, to)) return (value: Exact) => checked(multiplyExact(value, factor), value);
  return shift === 0 ? (value: Exact) => value : (value: Exact) => multiplyExact(value, factor);
}
