import type {
  Call,
  ColumnOrName,
  Common,
  Double,
  Expr,
  Logical,
  NullIfAny,
  NullIfEvery,
  Numeric,
  Operand,
  Strict,
  ValueOf,
} from "../../../../types/signature.js";
import { call, callWith, literal } from "../call.js";

/**
 * Whether the value is NULL.
 * @example
 * ```ts
 * nums.select(isnull("d"));
 * ```
 */
export function isnull<A extends ColumnOrName>(column: A): Call<boolean, [A]> {
  return call("isnull", column);
}

/**
 * Whether the value is not NULL.
 * @example
 * ```ts
 * nums.select(isnotnull("d"));
 * ```
 */
export function isnotnull<A extends ColumnOrName>(column: A): Call<boolean, [A]> {
  return call("isnotnull", column);
}

/**
 * Whether the value is NaN. NULL is not.
 * @example
 * ```ts
 * nums.select(isnan("d"));
 * ```
 */
export function isnan<A extends ColumnOrName>(column: A): Call<boolean, [Numeric<A>], "isnan"> {
  return call("isnan", column);
}

/**
 * The value, or `fallback` where it is NaN.
 * @example
 * ```ts
 * nums.select(nanvl("d", lit(0)));
 * ```
 */
export function nanvl<A extends ColumnOrName, B extends ColumnOrName | number>(
  column: A,
  fallback: B,
): Strict<Double, [Numeric<A>, Numeric<B>]> {
  return call("nanvl", column, fallback);
}

/**
 * Whether two values are equal or both NULL.
 * @example
 * ```ts
 * nums.select(equal_null("i", "l"));
 * ```
 */
export function equal_null<A extends ColumnOrName, B extends ColumnOrName>(left: A, right: B): Call<boolean, [A, B]> {
  return call("equal_null", left, right);
}

/**
 * The value, or `fallback` where it is NULL.
 * @example
 * ```ts
 * nums.select(nvl("i", lit(0)));
 * ```
 */
export function nvl<A extends ColumnOrName, B extends ColumnOrName | number>(
  column: A,
  fallback: B,
): Call<Common<[A, B]> | NullIfEvery<[A, B]>, [A, B]> {
  return call("nvl", column, fallback);
}

/**
 * The same as `nvl`.
 * @example
 * ```ts
 * nums.select(ifnull("i", lit(0)));
 * ```
 */
export function ifnull<A extends ColumnOrName, B extends ColumnOrName | number>(
  column: A,
  fallback: B,
): Call<Common<[A, B]> | NullIfEvery<[A, B]>, [A, B]> {
  return call("ifnull", column, fallback);
}

/**
 * `present` where the value is not NULL, and `absent` where it is.
 * @example
 * ```ts
 * nums.select(nvl2("i", lit("known"), lit("missing")));
 * ```
 */
export function nvl2<A extends ColumnOrName, B extends ColumnOrName | number, C extends ColumnOrName | number>(
  column: A,
  present: B,
  absent: C,
): Call<Common<[B, C]> | NullIfAny<B | C>, [A, B, C]> {
  return call("nvl2", column, present, absent);
}

/**
 * The value, or NULL where it equals `unwanted`.
 * @example
 * ```ts
 * nums.select(nullif("i", lit(7)));
 * ```
 */
export function nullif<A extends ColumnOrName, B extends ColumnOrName | number>(
  column: A,
  unwanted: B,
): Call<ValueOf<A> | null, [A, B]> {
  return call("nullif", column, unwanted);
}

/**
 * The value, or NULL where it is zero.
 * @example
 * ```ts
 * nums.select(nullifzero("i"));
 * ```
 */
export function nullifzero<A extends ColumnOrName>(column: A): Call<ValueOf<A> | null, [Numeric<A>], "nullifzero"> {
  return call("nullifzero", column);
}

/**
 * The value, or zero where it is NULL.
 * @example
 * ```ts
 * nums.select(zeroifnull("i"));
 * ```
 */
export function zeroifnull<A extends ColumnOrName>(column: A): Call<Common<[A, 0]>, [Numeric<A>], "zeroifnull"> {
  return call("zeroifnull", column);
}

/**
 * The greatest of two or more values in the row. It skips NULLs.
 * @example
 * ```ts
 * nums.select(greatest("i", "l"));
 * ```
 */
export function greatest<A extends ColumnOrName[]>(...columns: A): Call<Common<A> | NullIfEvery<A>, A> {
  return callWith("greatest", columns);
}

/**
 * The least of two or more values in the row. It skips NULLs.
 * @example
 * ```ts
 * nums.select(least("i", "l"));
 * ```
 */
export function least<A extends ColumnOrName[]>(...columns: A): Call<Common<A> | NullIfEvery<A>, A> {
  return callWith("least", columns);
}

/**
 * NULL where the condition holds. Anywhere else the query fails with `message`.
 * @example
 * ```ts
 * nums.select(assert_true(col("id").gt(0), "ids are positive"));
 * ```
 */
export function assert_true<A extends ColumnOrName>(condition: A, message?: string | Expr): Call<null, [Logical<A>]> {
  return call("assert_true", condition, literal(message));
}

/**
 * Fails the query with `message` when a row reaches it.
 * @example
 * ```ts
 * nums.select(when(col("id").lt(0), raise_error("negative id")).otherwise(col("id")));
 * ```
 */
export function raise_error<A extends string | Expr>(message: A): Call<null, [Operand<A>]> {
  return call("raise_error", literal(message));
}
