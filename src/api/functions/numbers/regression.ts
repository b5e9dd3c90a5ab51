import type { Call, ColumnOrName, Double, Int, Numeric } from "../../../../types/signature.js";
import { call } from "../call.js";

// Each fits y = slope * x + intercept by least squares, over the rows where neither is NULL.

/**
 * Counts the rows where neither `y` nor `x` is NULL.
 * @example
 * ```ts
 * sales.agg(regr_count("units", "weight"));
 * ```
 */
export function regr_count<A extends ColumnOrName, B extends ColumnOrName>(
  y: A,
  x: B,
): Call<Int, [Numeric<A>, Numeric<B>], "regr_count"> {
  return call("regr_count", y, x);
}

/**
 * The slope of the least-squares line.
 * @example
 * ```ts
 * sales.agg(regr_slope("units", "weight"));
 * ```
 */
export function regr_slope<A extends ColumnOrName, B extends ColumnOrName>(
  y: A,
  x: B,
): Call<Double | null, [Numeric<A>, Numeric<B>], "regr_slope"> {
  return call("regr_slope", y, x);
}

/**
 * Where the least-squares line crosses the y axis.
 * @example
 * ```ts
 * sales.agg(regr_intercept("units", "weight"));
 * ```
 */
export function regr_intercept<A extends ColumnOrName, B extends ColumnOrName>(
  y: A,
  x: B,
): Call<Double | null, [Numeric<A>, Numeric<B>], "regr_intercept"> {
  return call("regr_intercept", y, x);
}

/**
 * The share of the variance of `y` that the least-squares line explains.
 * @example
 * ```ts
 * sales.agg(regr_r2("units", "weight"));
 * ```
 */
export function regr_r2<A extends ColumnOrName, B extends ColumnOrName>(
  y: A,
  x: B,
): Call<Double | null, [Numeric<A>, Numeric<B>], "regr_r2"> {
  return call("regr_r2", y, x);
}

/**
 * The mean of `x` where neither is NULL.
 * @example
 * ```ts
 * sales.agg(regr_avgx("units", "weight"));
 * ```
 */
export function regr_avgx<A extends ColumnOrName, B extends ColumnOrName>(
  y: A,
  x: B,
): Call<Double | null, [Numeric<A>, Numeric<B>], "regr_avgx"> {
  return call("regr_avgx", y, x);
}

/**
 * The mean of `y` where neither is NULL.
 * @example
 * ```ts
 * sales.agg(regr_avgy("units", "weight"));
 * ```
 */
export function regr_avgy<A extends ColumnOrName, B extends ColumnOrName>(
  y: A,
  x: B,
): Call<Double | null, [Numeric<A>, Numeric<B>], "regr_avgy"> {
  return call("regr_avgy", y, x);
}

/**
 * The sum of the squared distances of `x` from its mean, where neither is NULL.
 * @example
 * ```ts
 * sales.agg(regr_sxx("units", "weight"));
 * ```
 */
export function regr_sxx<A extends ColumnOrName, B extends ColumnOrName>(
  y: A,
  x: B,
): Call<Double | null, [Numeric<A>, Numeric<B>], "regr_sxx"> {
  return call("regr_sxx", y, x);
}

/**
 * The sum of the squared distances of `y` from its mean, where neither is NULL.
 * @example
 * ```ts
 * sales.agg(regr_syy("units", "weight"));
 * ```
 */
export function regr_syy<A extends ColumnOrName, B extends ColumnOrName>(
  y: A,
  x: B,
): Call<Double | null, [Numeric<A>, Numeric<B>], "regr_syy"> {
  return call("regr_syy", y, x);
}

/**
 * The sum of the products of the distances of `x` and `y` from their means.
 * @example
 * ```ts
 * sales.agg(regr_sxy("units", "weight"));
 * ```
 */
export function regr_sxy<A extends ColumnOrName, B extends ColumnOrName>(
  y: A,
  x: B,
): Call<Double | null, [Numeric<A>, Numeric<B>], "regr_sxy"> {
  return call("regr_sxy", y, x);
}
