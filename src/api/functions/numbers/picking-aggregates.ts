import type { ArrayOf, ByKind, Call, ColumnOrName, Expr, TypeOf, ValueOf } from "../../../../types/signature.js";
import { call, callWith, literal } from "../call.js";

/**
 * The first value, which depends on the order of the rows. With `ignoreNulls` it skips NULLs.
 * @example
 * ```ts
 * sales.groupBy("region").agg(first("units", true));
 * ```
 */
export function first<A extends ColumnOrName>(
  column: A,
  ignoreNulls?: boolean | Expr,
): Call<ValueOf<A> | null, [A], "first"> {
  return call("first", column, ignoreNulls);
}

/**
 * The same as `first`. With `ignoreNulls` it skips NULLs.
 * @example
 * ```ts
 * sales.groupBy("region").agg(first_value("units", true));
 * ```
 */
export function first_value<A extends ColumnOrName>(
  column: A,
  ignoreNulls?: boolean | Expr,
): Call<ValueOf<A> | null, [A], "first_value"> {
  return call("first_value", column, ignoreNulls);
}

/**
 * The last value, which depends on the order of the rows. With `ignoreNulls` it skips NULLs.
 * @example
 * ```ts
 * sales.groupBy("region").agg(last("units", true));
 * ```
 */
export function last<A extends ColumnOrName>(
  column: A,
  ignoreNulls?: boolean | Expr,
): Call<ValueOf<A> | null, [A], "last"> {
  return call("last", column, ignoreNulls);
}

/**
 * The same as `last`. With `ignoreNulls` it skips NULLs.
 * @example
 * ```ts
 * sales.groupBy("region").agg(last_value("units", true));
 * ```
 */
export function last_value<A extends ColumnOrName>(
  column: A,
  ignoreNulls?: boolean | Expr,
): Call<ValueOf<A> | null, [A], "last_value"> {
  return call("last_value", column, ignoreNulls);
}

/**
 * One of the values. With `ignoreNulls` it skips NULLs.
 * @example
 * ```ts
 * sales.groupBy("region").agg(any_value("units", true));
 * ```
 */
export function any_value<A extends ColumnOrName>(
  column: A,
  ignoreNulls?: boolean | Expr,
): Call<ValueOf<A> | null, [A], "any_value"> {
  return call("any_value", column, ignoreNulls);
}

/**
 * The value in the row with the greatest key, or with `count`, an array of the values in that many such rows.
 * @example
 * ```ts
 * sales.groupBy("region").agg(max_by("product", "units"));
 * ```
 */
export function max_by<A extends ColumnOrName, B extends ColumnOrName, Count extends [number?] = []>(
  column: A,
  key: B,
  ...count: Count
): Count extends [] ? Call<ValueOf<A> | null, [A, B], "max_by"> : Call<ArrayOf<TypeOf<A>> | null, [A, B]> {
  return call("max_by", column, key, ...count);
}

/**
 * The value in the row with the least key, or with `count`, an array of the values in that many such rows.
 * @example
 * ```ts
 * sales.groupBy("region").agg(min_by("product", "units"));
 * ```
 */
export function min_by<A extends ColumnOrName, B extends ColumnOrName, Count extends [number?] = []>(
  column: A,
  key: B,
  ...count: Count
): Count extends [] ? Call<ValueOf<A> | null, [A, B], "min_by"> : Call<ArrayOf<TypeOf<A>> | null, [A, B]> {
  return call("min_by", column, key, ...count);
}

/**
 * The most common value. With `deterministic`, the lowest of those that are equally common.
 * @example
 * ```ts
 * sales.groupBy("region").agg(mode("product"));
 * ```
 */
export function mode<A extends ColumnOrName>(column: A, deterministic?: boolean): Call<ValueOf<A> | null, [A]> {
  return call("mode", column, deterministic);
}

/**
 * An array of the values that are not NULL.
 * @example
 * ```ts
 * sales.groupBy("region").agg(collect_list("units"));
 * ```
 */
export function collect_list<A extends ColumnOrName>(column: A): Call<ArrayOf<ValueOf<A>>, [A], "collect_list"> {
  return call("collect_list", column);
}

export { collect_list as array_agg };

/**
 * An array of the distinct values that are not NULL, in no fixed order.
 * @example
 * ```ts
 * sales.groupBy("region").agg(collect_set("units"));
 * ```
 */
export function collect_set<A extends ColumnOrName>(column: A): Call<ArrayOf<ValueOf<A>>, [A], "collect_set"> {
  return call("collect_set", column);
}

type Joined<A> = ByKind<A, { binary: Uint8Array; otherwise: string }> | null;

/**
 * Joins the values that are not NULL, with a delimiter between them.
 * @example
 * ```ts
 * sales.groupBy("region").agg(listagg("product", ", "));
 * ```
 */
export function listagg<A extends ColumnOrName>(
  column: A,
  delimiter?: string | Uint8Array | Expr,
): Call<Joined<A>, [A]> {
  return call("listagg", column, literal(delimiter));
}

/**
 * Like `listagg`, with each value once.
 * @example
 * ```ts
 * sales.groupBy("region").agg(listagg_distinct("product", ", "));
 * ```
 */
export function listagg_distinct<A extends ColumnOrName>(
  column: A,
  delimiter?: string | Uint8Array | Expr,
): Call<Joined<A>, [A]> {
  return callWith("listagg", [column, literal(delimiter)], true);
}

/**
 * The same as `listagg`.
 * @example
 * ```ts
 * sales.groupBy("region").agg(string_agg("product", ", "));
 * ```
 */
export function string_agg<A extends ColumnOrName>(
  column: A,
  delimiter?: string | Uint8Array | Expr,
): Call<Joined<A>, [A]> {
  return call("string_agg", column, literal(delimiter));
}

/**
 * Like `string_agg`, with each value once.
 * @example
 * ```ts
 * sales.groupBy("region").agg(string_agg_distinct("product", ", "));
 * ```
 */
export function string_agg_distinct<A extends ColumnOrName>(
  column: A,
  delimiter?: string | Uint8Array | Expr,
): Call<Joined<A>, [A]> {
  return callWith("string_agg", [column, literal(delimiter)], true);
}
