import type { Call, ColumnOrName, Double, Numeric, Strict } from "../../../../types/signature.js";
import { call } from "../call.js";

/**
 * The sine of an angle in radians.
 * @example
 * ```ts
 * nums.select(sin("d"));
 * ```
 */
export function sin<A extends ColumnOrName>(column: A): Strict<Double, [Numeric<A>], "SIN"> {
  return call("sin", column);
}

/**
 * The cosine of an angle in radians.
 * @example
 * ```ts
 * nums.select(cos("d"));
 * ```
 */
export function cos<A extends ColumnOrName>(column: A): Strict<Double, [Numeric<A>], "COS"> {
  return call("cos", column);
}

/**
 * The tangent of an angle in radians.
 * @example
 * ```ts
 * nums.select(tan("d"));
 * ```
 */
export function tan<A extends ColumnOrName>(column: A): Strict<Double, [Numeric<A>], "TAN"> {
  return call("tan", column);
}

/**
 * The cotangent of an angle in radians.
 * @example
 * ```ts
 * nums.select(cot("d"));
 * ```
 */
export function cot<A extends ColumnOrName>(column: A): Strict<Double, [Numeric<A>], "COT"> {
  return call("cot", column);
}

/**
 * The secant of an angle in radians.
 * @example
 * ```ts
 * nums.select(sec("d"));
 * ```
 */
export function sec<A extends ColumnOrName>(column: A): Strict<Double, [Numeric<A>], "SEC"> {
  return call("sec", column);
}

/**
 * The cosecant of an angle in radians.
 * @example
 * ```ts
 * nums.select(csc("d"));
 * ```
 */
export function csc<A extends ColumnOrName>(column: A): Strict<Double, [Numeric<A>], "CSC"> {
  return call("csc", column);
}

/**
 * The inverse sine, in radians. Outside -1 to 1 it is NaN.
 * @example
 * ```ts
 * nums.select(asin("d"));
 * ```
 */
export function asin<A extends ColumnOrName>(column: A): Strict<Double, [Numeric<A>], "ASIN"> {
  return call("asin", column);
}

/**
 * The inverse cosine, in radians. Outside -1 to 1 it is NaN.
 * @example
 * ```ts
 * nums.select(acos("d"));
 * ```
 */
export function acos<A extends ColumnOrName>(column: A): Strict<Double, [Numeric<A>], "ACOS"> {
  return call("acos", column);
}

/**
 * The inverse tangent, in radians.
 * @example
 * ```ts
 * nums.select(atan("d"));
 * ```
 */
export function atan<A extends ColumnOrName>(column: A): Strict<Double, [Numeric<A>], "ATAN"> {
  return call("atan", column);
}

/**
 * The angle of the point (x, y), in radians from -π to π.
 * @example
 * ```ts
 * nums.select(atan2("d", "f"));
 * ```
 */
export function atan2<A extends ColumnOrName | number, B extends ColumnOrName | number>(
  y: A,
  x: B,
): Strict<Double, [Numeric<A>, Numeric<B>]> {
  return call("atan2", y, x);
}

/**
 * The hyperbolic sine.
 * @example
 * ```ts
 * nums.select(sinh("d"));
 * ```
 */
export function sinh<A extends ColumnOrName>(column: A): Strict<Double, [Numeric<A>], "SINH"> {
  return call("sinh", column);
}

/**
 * The inverse hyperbolic sine.
 * @example
 * ```ts
 * nums.select(asinh("d"));
 * ```
 */
export function asinh<A extends ColumnOrName>(column: A): Strict<Double, [Numeric<A>], "ASINH"> {
  return call("asinh", column);
}

/**
 * The hyperbolic cosine.
 * @example
 * ```ts
 * nums.select(cosh("d"));
 * ```
 */
export function cosh<A extends ColumnOrName>(column: A): Strict<Double, [Numeric<A>], "COSH"> {
  return call("cosh", column);
}

/**
 * The inverse hyperbolic cosine.
 * @example
 * ```ts
 * nums.select(acosh("d"));
 * ```
 */
export function acosh<A extends ColumnOrName>(column: A): Strict<Double, [Numeric<A>], "ACOSH"> {
  return call("acosh", column);
}

/**
 * The hyperbolic tangent.
 * @example
 * ```ts
 * nums.select(tanh("d"));
 * ```
 */
export function tanh<A extends ColumnOrName>(column: A): Strict<Double, [Numeric<A>], "TANH"> {
  return call("tanh", column);
}

/**
 * The inverse hyperbolic tangent.
 * @example
 * ```ts
 * nums.select(atanh("d"));
 * ```
 */
export function atanh<A extends ColumnOrName>(column: A): Strict<Double, [Numeric<A>], "ATANH"> {
  return call("atanh", column);
}

/**
 * Converts radians to degrees.
 * @example
 * ```ts
 * nums.select(degrees("d"));
 * ```
 */
export function degrees<A extends ColumnOrName>(column: A): Strict<Double, [Numeric<A>], "DEGREES"> {
  return call("degrees", column);
}

export { degrees as toDegrees };

/**
 * Converts degrees to radians.
 * @example
 * ```ts
 * nums.select(radians("d"));
 * ```
 */
export function radians<A extends ColumnOrName>(column: A): Strict<Double, [Numeric<A>], "RADIANS"> {
  return call("radians", column);
}

export { radians as toRadians };

/**
 * The square root of a² + b², with no overflow on the way.
 * @example
 * ```ts
 * nums.select(hypot("d", "f"));
 * ```
 */
export function hypot<A extends ColumnOrName | number, B extends ColumnOrName | number>(
  a: A,
  b: B,
): Strict<Double, [Numeric<A>, Numeric<B>]> {
  return call("hypot", a, b);
}

/**
 * The number π.
 * @example
 * ```ts
 * nums.select(pi().multiply(col("d")));
 * ```
 */
export function pi(): Call<Double> {
  return call("pi");
}
