import type {
  ArrayOf,
  ByKind,
  Call,
  ColumnOrName,
  Double,
  Expr,
  Numeric,
  ValueOf,
} from "../../../../types/signature.js";
import { call } from "../call.js";

/**
 * The sample standard deviation. That of one value is NULL.
 * @example
 * ```ts
 * sales.groupBy("region").agg(stddev_samp("units"));
 * ```
 */
export function stddev_samp<A extends ColumnOrName>(column: A): Call<Double | null, [Numeric<A>], "stddev_samp"> {
  return call("stddev_samp", column);
}

/**
 * The same as `stddev_samp`.
 * @example
 * ```ts
 * sales.groupBy("region").agg(stddev("units"));
 * ```
 */
export function stddev<A extends ColumnOrName>(column: A): Call<Double | null, [Numeric<A>], "stddev"> {
  return call("stddev", column);
}

/**
 * The same as `stddev_samp`.
 * @example
 * ```ts
 * sales.groupBy("region").agg(std("units"));
 * ```
 */
export function std<A extends ColumnOrName>(column: A): Call<Double | null, [Numeric<A>], "std"> {
  return call("std", column);
}

/**
 * The population standard deviation.
 * @example
 * ```ts
 * sales.groupBy("region").agg(stddev_pop("units"));
 * ```
 */
export function stddev_pop<A extends ColumnOrName>(column: A): Call<Double | null, [Numeric<A>], "stddev_pop"> {
  return call("stddev_pop", column);
}

/**
 * The sample variance. That of one value is NULL.
 * @example
 * ```ts
 * sales.groupBy("region").agg(var_samp("units"));
 * ```
 */
export function var_samp<A extends ColumnOrName>(column: A): Call<Double | null, [Numeric<A>], "var_samp"> {
  return call("var_samp", column);
}

/**
 * The same as `var_samp`.
 * @example
 * ```ts
 * sales.groupBy("region").agg(variance("units"));
 * ```
 */
export function variance<A extends ColumnOrName>(column: A): Call<Double | null, [Numeric<A>], "variance"> {
  return call("variance", column);
}

/**
 * The population variance.
 * @example
 * ```ts
 * sales.groupBy("region").agg(var_pop("units"));
 * ```
 */
export function var_pop<A extends ColumnOrName>(column: A): Call<Double | null, [Numeric<A>], "var_pop"> {
  return call("var_pop", column);
}

/**
 * How far the values lean to one side of their mean.
 * @example
 * ```ts
 * sales.groupBy("region").agg(skewness("units"));
 * ```
 */
export function skewness<A extends ColumnOrName>(column: A): Call<Double | null, [Numeric<A>], "skewness"> {
  return call("skewness", column);
}

/**
 * The excess kurtosis, which is 0 for a normal distribution.
 * @example
 * ```ts
 * sales.groupBy("region").agg(kurtosis("units"));
 * ```
 */
export function kurtosis<A extends ColumnOrName>(column: A): Call<Double | null, [Numeric<A>], "kurtosis"> {
  return call("kurtosis", column);
}

/**
 * The middle value, or the mean of the middle two.
 * @example
 * ```ts
 * sales.groupBy("region").agg(median("units"));
 * ```
 */
export function median<A extends ColumnOrName>(column: A): Call<Double | null, [Numeric<A>], "median"> {
  return call("median", column);
}

/**
 * Pearson's correlation coefficient.
 * @example
 * ```ts
 * sales.agg(corr("units", "weight"));
 * ```
 */
export function corr<A extends ColumnOrName, B extends ColumnOrName>(
  left: A,
  right: B,
): Call<Double | null, [Numeric<A>, Numeric<B>], "corr"> {
  return call("corr", left, right);
}

/**
 * The sample covariance.
 * @example
 * ```ts
 * sales.agg(covar_samp("units", "weight"));
 * ```
 */
export function covar_samp<A extends ColumnOrName, B extends ColumnOrName>(
  left: A,
  right: B,
): Call<Double | null, [Numeric<A>, Numeric<B>], "covar_samp"> {
  return call("covar_samp", left, right);
}

/**
 * The population covariance.
 * @example
 * ```ts
 * sales.agg(covar_pop("units", "weight"));
 * ```
 */
export function covar_pop<A extends ColumnOrName, B extends ColumnOrName>(
  left: A,
  right: B,
): Call<Double | null, [Numeric<A>, Numeric<B>], "covar_pop"> {
  return call("covar_pop", left, right);
}

type Fractions = number | readonly number[] | Expr;

/** One value for one fraction, and an array for several. */
type PerFraction<F, Value> =
  | (F extends number
      ? Value
      : F extends Expr
        ? ByKind<F, { array: ArrayOf<Value>; otherwise: Value }>
        : ArrayOf<Value>)
  | null;

/**
 * The exact percentile for a fraction from 0 to 1, or for each of several. It interpolates between neighbours.
 * `frequency` says how often each row counts.
 * @example
 * ```ts
 * sales.groupBy("region").agg(percentile("units", [0.25, 0.75]));
 * ```
 */
export function percentile<A extends ColumnOrName, F extends Fractions>(
  column: A,
  fraction: F,
  frequency?: ColumnOrName | number,
): Call<PerFraction<F, Double>, [Numeric<A>]> {
  return call("percentile", column, fraction, frequency);
}

/**
 * The value at a fraction from 0 to 1 of the sorted rows, or at each of several, found in little memory. Its rank is
 * off by at most one part in `accuracy`, 10,000 by default.
 * @example
 * ```ts
 * sales.groupBy("region").agg(percentile_approx("units", 0.5));
 * ```
 */
export function percentile_approx<A extends ColumnOrName, F extends Fractions>(
  column: A,
  fraction: F,
  accuracy?: number | Expr,
): Call<PerFraction<F, ByKind<A, { string: Double; otherwise: ValueOf<A> }>>, [A]> {
  return call("percentile_approx", column, fraction, accuracy);
}

/**
 * The same as `percentile_approx`.
 * @example
 * ```ts
 * sales.groupBy("region").agg(approx_percentile("units", 0.5));
 * ```
 */
export function approx_percentile<A extends ColumnOrName, F extends Fractions>(
  column: A,
  fraction: F,
  accuracy?: number | Expr,
): Call<PerFraction<F, ByKind<A, { string: Double; otherwise: ValueOf<A> }>>, [A]> {
  return call("approx_percentile", column, fraction, accuracy);
}
