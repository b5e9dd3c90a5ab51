import type { Call, ColumnOrName, Double, Int, Numeric, Strict } from "../../../../types/signature.js";
import { call } from "../call.js";

/**
 * The square root. That of a negative number is NaN.
 * @example
 * ```ts
 * nums.select(sqrt("d"));
 * ```
 */
export function sqrt<A extends ColumnOrName>(column: A): Strict<Double, [Numeric<A>], "SQRT"> {
  return call("sqrt", column);
}

/**
 * The cube root.
 * @example
 * ```ts
 * nums.select(cbrt("d"));
 * ```
 */
export function cbrt<A extends ColumnOrName>(column: A): Strict<Double, [Numeric<A>], "CBRT"> {
  return call("cbrt", column);
}

/**
 * e to the given power.
 * @example
 * ```ts
 * nums.select(exp("d"));
 * ```
 */
export function exp<A extends ColumnOrName>(column: A): Strict<Double, [Numeric<A>], "EXP"> {
  return call("exp", column);
}

/**
 * `exp(x) - 1`, accurate near zero.
 * @example
 * ```ts
 * nums.select(expm1("d"));
 * ```
 */
export function expm1<A extends ColumnOrName>(column: A): Strict<Double, [Numeric<A>], "EXPM1"> {
  return call("expm1", column);
}

/**
 * A number to a power, as a double.
 * @example
 * ```ts
 * nums.select(pow("d", 2));
 * ```
 */
export function pow<A extends ColumnOrName | number, B extends ColumnOrName | number>(
  base: A,
  exponent: B,
): Strict<Double, [Numeric<A>, Numeric<B>]> {
  return call("power", base, exponent);
}

export { pow as power };

/**
 * The natural logarithm. That of zero or less is NULL.
 * @example
 * ```ts
 * nums.select(ln("d"));
 * ```
 */
export function ln<A extends ColumnOrName>(column: A): Call<Double | null, [Numeric<A>], "ln"> {
  return call("ln", column);
}

/**
 * The natural logarithm, or with two arguments, the logarithm of the second to the base of the first. That of zero or
 * less is NULL.
 * @example
 * ```ts
 * nums.select(log("d"), log(2, "d"));
 * ```
 */
export function log<A extends ColumnOrName | number, B extends ColumnOrName | number = number>(
  columnOrBase: A,
  column?: B,
): Call<Double | null, [Numeric<A>, Numeric<B>]> {
  return call(column === undefined ? "ln" : "log", columnOrBase, column);
}

/**
 * The logarithm to base 10. That of zero or less is NULL.
 * @example
 * ```ts
 * nums.select(log10("d"));
 * ```
 */
export function log10<A extends ColumnOrName>(column: A): Call<Double | null, [Numeric<A>], "LOG10"> {
  return call("log10", column);
}

/**
 * The logarithm to base 2. That of zero or less is NULL.
 * @example
 * ```ts
 * nums.select(log2("d"));
 * ```
 */
export function log2<A extends ColumnOrName>(column: A): Call<Double | null, [Numeric<A>], "LOG2"> {
  return call("log2", column);
}

/**
 * `ln(1 + x)`, accurate near zero. For -1 or less it is NULL.
 * @example
 * ```ts
 * nums.select(log1p("d"));
 * ```
 */
export function log1p<A extends ColumnOrName>(column: A): Call<Double | null, [Numeric<A>], "LOG1P"> {
  return call("log1p", column);
}

/**
 * Euler's number.
 * @example
 * ```ts
 * nums.select(pow(e(), "d"));
 * ```
 */
export function e(): Call<Double> {
  return call("e");
}

/**
 * The factorial of an integer from 0 to 20, and NULL for any other.
 * @example
 * ```ts
 * nums.select(factorial("t"));
 * ```
 */
export function factorial<A extends ColumnOrName>(column: A): Call<Int | null, [Numeric<A>], "factorial"> {
  return call("factorial", column);
}
