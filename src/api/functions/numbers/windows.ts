import type { Call, ColumnOrName, Double, Int, NullIfAny, Operand, ValueOf } from "../../../../types/signature.js";
import { call, literal } from "../call.js";

/**
 * Numbers the rows of each partition from 1.
 * @example
 * ```ts
 * sales.select(row_number().over(Window.partitionBy("region").orderBy("yr")));
 * ```
 */
export function row_number(): Call<Int> {
  return call("row_number");
}

/**
 * The row's rank from 1. Equal rows share one, and leave a gap after it.
 * @example
 * ```ts
 * sales.select(rank().over(Window.partitionBy("region").orderBy("yr")));
 * ```
 */
export function rank(): Call<Int> {
  return call("rank");
}

/**
 * The row's rank from 1. Equal rows share one, with no gap after it.
 * @example
 * ```ts
 * sales.select(dense_rank().over(Window.partitionBy("region").orderBy("yr")));
 * ```
 */
export function dense_rank(): Call<Int> {
  return call("dense_rank");
}

/**
 * The row's rank, scaled to run from 0 to 1.
 * @example
 * ```ts
 * sales.select(percent_rank().over(Window.partitionBy("region").orderBy("yr")));
 * ```
 */
export function percent_rank(): Call<Double> {
  return call("percent_rank");
}

/**
 * The share of the partition's rows that come before this row or equal it.
 * @example
 * ```ts
 * sales.select(cume_dist().over(Window.partitionBy("region").orderBy("yr")));
 * ```
 */
export function cume_dist(): Call<Double> {
  return call("cume_dist");
}

/**
 * The row's bucket, from 1, when the partition is cut into `buckets` of nearly equal size.
 * @example
 * ```ts
 * sales.select(ntile(4).over(Window.partitionBy("region").orderBy("yr")));
 * ```
 */
export function ntile(buckets: number): Call<Int> {
  return call("ntile", buckets);
}

type Shifted<A, Fallback> = Call<
  ValueOf<A> | NullIfAny<A> | (Fallback extends null | undefined ? null : NullIfAny<Operand<Fallback>>),
  [A]
>;

/**
 * The value `offset` rows earlier in the partition, or `fallback` if there is no such row. With `ignoreNulls`, rows
 * whose value is NULL do not count.
 * @example
 * ```ts
 * sales.select(lag("units", 1, 0).over(Window.partitionBy("region").orderBy("yr")));
 * ```
 */
export function lag<A extends ColumnOrName, Fallback = null>(
  column: A,
  offset = 1,
  fallback?: Fallback,
  ignoreNulls?: boolean,
): Shifted<A, Fallback> {
  return call("lag", column, offset, literal(fallback ?? null), ignoreNulls);
}

/**
 * The value `offset` rows later in the partition, or `fallback` if there is no such row. With `ignoreNulls`, rows
 * whose value is NULL do not count.
 * @example
 * ```ts
 * sales.select(lead("units", 1, 0).over(Window.partitionBy("region").orderBy("yr")));
 * ```
 */
export function lead<A extends ColumnOrName, Fallback = null>(
  column: A,
  offset = 1,
  fallback?: Fallback,
  ignoreNulls?: boolean,
): Shifted<A, Fallback> {
  return call("lead", column, offset, literal(fallback ?? null), ignoreNulls);
}

/**
 * The value in the frame's row number `offset`, from 1. With `ignoreNulls`, rows whose value is NULL do not count.
 * @example
 * ```ts
 * sales.select(nth_value("units", 2).over(Window.partitionBy("region").orderBy("yr")));
 * ```
 */
export function nth_value<A extends ColumnOrName>(
  column: A,
  offset: number,
  ignoreNulls?: boolean,
): Call<ValueOf<A> | null, [A]> {
  return call("nth_value", column, offset, ignoreNulls);
}
