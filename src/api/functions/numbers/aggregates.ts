import type {
  Arithmetic,
  Call,
  ColumnOrName,
  Double,
  Int,
  Logical,
  Numeric,
  Quotient,
  ValueOf,
} from "../../../../types/signature.js";
import { call, callWith } from "../call.js";

/**
 * Adds up the distinct values.
 * @example
 * ```ts
 * sales.groupBy("region").agg(sum_distinct("units"));
 * ```
 */
export function sum_distinct<A extends ColumnOrName>(column: A): Call<Arithmetic<[A]> | null, [Numeric<A>]> {
  return callWith("sum", [column], true);
}

export { sum_distinct as sumDistinct };

/**
 * Like `sum`, but NULL on overflow.
 * @example
 * ```ts
 * sales.groupBy("region").agg(try_sum("units"));
 * ```
 */
export function try_sum<A extends ColumnOrName>(column: A): Call<Arithmetic<[A]> | null, [Numeric<A>], "try_sum"> {
  return call("try_sum", column);
}

/**
 * Like `avg`, but NULL on overflow.
 * @example
 * ```ts
 * sales.groupBy("region").agg(try_avg("units"));
 * ```
 */
export function try_avg<A extends ColumnOrName>(column: A): Call<Quotient<[A]> | null, [Numeric<A>], "try_avg"> {
  return call("try_avg", column);
}

/**
 * Multiplies the values, as doubles.
 * @example
 * ```ts
 * sales.groupBy("region").agg(product("units"));
 * ```
 */
export function product<A extends ColumnOrName>(column: A): Call<Double | null, [Numeric<A>], "product"> {
  return call("product", column);
}

/**
 * Counts the rows where the condition is true.
 * @example
 * ```ts
 * sales.groupBy("region").agg(count_if(col("units").gt(10)));
 * ```
 */
export function count_if<A extends ColumnOrName>(column: A): Call<Int, [Logical<A>], "count_if"> {
  return call("count_if", column);
}

/**
 * Estimates the number of distinct values in fixed memory. `rsd` is the relative standard deviation, 0.05 by default.
 * @example
 * ```ts
 * sales.groupBy("region").agg(approx_count_distinct("product"));
 * ```
 */
export function approx_count_distinct<A extends ColumnOrName>(
  column: A,
  rsd?: number,
): Call<Int, [A], "approx_count_distinct"> {
  return call("approx_count_distinct", column, rsd);
}

export { approx_count_distinct as approxCountDistinct };

/**
 * Whether every value that is not NULL is true.
 * @example
 * ```ts
 * sales.groupBy("region").agg(bool_and(col("units").gt(10)));
 * ```
 */
export function bool_and<A extends ColumnOrName>(column: A): Call<boolean | null, [Logical<A>], "bool_and"> {
  return call("bool_and", column);
}

/**
 * The same as `bool_and`.
 * @example
 * ```ts
 * sales.groupBy("region").agg(every(col("units").gt(10)));
 * ```
 */
export function every<A extends ColumnOrName>(column: A): Call<boolean | null, [Logical<A>], "every"> {
  return call("every", column);
}

/**
 * Whether some value is true.
 * @example
 * ```ts
 * sales.groupBy("region").agg(bool_or(col("units").gt(10)));
 * ```
 */
export function bool_or<A extends ColumnOrName>(column: A): Call<boolean | null, [Logical<A>], "bool_or"> {
  return call("bool_or", column);
}

/**
 * The same as `bool_or`.
 * @example
 * ```ts
 * sales.groupBy("region").agg(some(col("units").gt(10)));
 * ```
 */
export function some<A extends ColumnOrName>(column: A): Call<boolean | null, [Logical<A>], "some"> {
  return call("some", column);
}

/**
 * The same as `bool_or`.
 * @example
 * ```ts
 * sales.groupBy("region").agg(any(col("units").gt(10)));
 * ```
 */
export function any<A extends ColumnOrName>(column: A): Call<boolean | null, [Logical<A>], "any"> {
  return call("any", column);
}

/**
 * The bitwise AND of the integers.
 * @example
 * ```ts
 * sales.groupBy("region").agg(bit_and("units"));
 * ```
 */
export function bit_and<A extends ColumnOrName>(column: A): Call<ValueOf<A> | null, [Numeric<A>], "bit_and"> {
  return call("bit_and", column);
}

/**
 * The bitwise OR of the integers.
 * @example
 * ```ts
 * sales.groupBy("region").agg(bit_or("units"));
 * ```
 */
export function bit_or<A extends ColumnOrName>(column: A): Call<ValueOf<A> | null, [Numeric<A>], "bit_or"> {
  return call("bit_or", column);
}

/**
 * The bitwise XOR of the integers.
 * @example
 * ```ts
 * sales.groupBy("region").agg(bit_xor("units"));
 * ```
 */
export function bit_xor<A extends ColumnOrName>(column: A): Call<ValueOf<A> | null, [Numeric<A>], "bit_xor"> {
  return call("bit_xor", column);
}

/**
 * In a `rollup` or `cube`, 1 where the row sums over this column, and 0 where it is grouped by it.
 * @example
 * ```ts
 * sales.rollup("region").agg(grouping("region"), sum("units"));
 * ```
 */
export function grouping<A extends ColumnOrName>(column: A): Call<Int, [A], "grouping"> {
  return call("grouping", column);
}

/**
 * In a `rollup` or `cube`, the `grouping` of each column as one bit, with the first column's highest.
 * @example
 * ```ts
 * sales.cube("region", "yr").agg(grouping_id(), sum("units"));
 * ```
 */
export function grouping_id<A extends ColumnOrName[]>(...columns: A): Call<Int, A> {
  return callWith("grouping_id", columns);
}
