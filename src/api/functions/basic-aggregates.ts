import type { Column } from "../column.js";
import type { CallName } from "../../../types/naming.js";
import type { NeedsOf } from "../../../types/recipe.js";
import type { Arithmetic, Call, ColumnOrName, Int, Numeric, Quotient, ValueOf } from "../../../types/signature.js";
import { call, callWith } from "./call.js";

/**
 * Counts the values that are not NULL, or with `"*"` the rows.
 * @example
 * ```ts
 * employees.groupBy("gender").agg(count("*"), count("name"));
 * ```
 */
export function count<A extends ColumnOrName | number>(column: A): Call<Int, [A extends "*" ? 1 : A], "count"> {
  return call("count", column);
}

/**
 * Counts the distinct values, or combinations of values, that hold no NULL.
 * @example
 * ```ts
 * employees.agg(countDistinct("gender"));
 * ```
 */
export function countDistinct<A extends ColumnOrName[]>(
  ...columns: A
): Column<Int, CallName<"count(DISTINCT ", A>, NeedsOf<A[number]>> {
  return callWith("count", columns, true);
}

export { countDistinct as count_distinct };

/**
 * Adds up the values. With none, it is NULL.
 * @example
 * ```ts
 * salaries.agg(sum("salary").alias("total"));
 * ```
 */
export function sum<A extends ColumnOrName>(column: A): Call<Arithmetic<[A]> | null, [Numeric<A>], "sum"> {
  return call("sum", column);
}

/**
 * The mean of the values: a decimal for decimals, and otherwise a double. With none, it is NULL.
 * @example
 * ```ts
 * employees.groupBy("gender").agg(avg("age"));
 * ```
 */
export function avg<A extends ColumnOrName>(column: A): Call<Quotient<[A]> | null, [Numeric<A>], "avg"> {
  return call("avg", column);
}

export { avg as mean };

/**
 * The least value. With none, it is NULL.
 * @example
 * ```ts
 * employees.agg(min("age"));
 * ```
 */
export function min<A extends ColumnOrName>(column: A): Call<ValueOf<A> | null, [A], "min"> {
  return call("min", column);
}

/**
 * The greatest value. With none, it is NULL.
 * @example
 * ```ts
 * employees.agg(max("age"));
 * ```
 */
export function max<A extends ColumnOrName>(column: A): Call<ValueOf<A> | null, [A], "max"> {
  return call("max", column);
}
