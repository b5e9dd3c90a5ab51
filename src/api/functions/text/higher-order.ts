// A callback runs once, with Columns that stand for any element, and builds the expression for all of them.
import type {
  AMap,
  AnArray,
  ArrayOf,
  ByKind,
  Call,
  ColumnOrName,
  ElementOf,
  Expr,
  Int,
  KeyOf,
  Logical,
  MapOf,
  NullIfAny,
  Of,
  Strict,
  TypeOf,
  ValueOf,
} from "../../../../types/signature.js";
import { requireFunction } from "../../arguments.js";
import { call, lambda } from "../call.js";

type Element<A> = Of<ElementOf<A>>;
type Padded<A> = Of<ElementOf<A> | null>;
type Key<A> = Of<KeyOf<A>>;
/** Any part of a running total may become NULL. */
type Total<Start> = Of<ByKind<
  Start,
  { array: unknown; map: unknown; struct: unknown; otherwise: ValueOf<Start> }
> | null>;

/** A JavaScript callback may leave out the parameters that it does not use, and a SQL lambda may not. */
function lambdaWith(count: number, callback: Parameters<typeof lambda>[0]): Expr {
  const copy = requireFunction(callback, "The last argument").bind(undefined);
  return lambda(Object.defineProperty(copy, "length", { value: count }));
}

/**
 * Changes each element of an array. The index counts from 0.
 * @example
 * ```ts
 * nested.select(transform("arr", (x, index) => x.multiply(index)));
 * ```
 */
export function transform<A extends ColumnOrName, B extends Expr>(
  array: A,
  change: (element: Element<A>, index: Of<Int>) => B,
): Call<ArrayOf<TypeOf<B>> | NullIfAny<A>, [AnArray<A>, B]> {
  return call("transform", array, lambda(change));
}

/**
 * Keeps the elements of an array that pass a test.
 * @example
 * ```ts
 * nested.select(filter("arr", (x) => x.gt(1)));
 * ```
 */
export function filter<A extends ColumnOrName, B extends Expr>(
  array: A,
  test: (element: Element<A>, index: Of<Int>) => B,
): Call<TypeOf<A>, [AnArray<A>, Logical<B>]> {
  return call("filter", array, lambda(test));
}

/**
 * Whether any element passes a test. It is NULL if none does, but the test was NULL for one.
 * @example
 * ```ts
 * nested.select(exists("arr", (x) => x.gt(4)));
 * ```
 */
export function exists<A extends ColumnOrName, B extends Expr>(
  array: A,
  test: (element: Element<A>) => B,
): Strict<boolean, [AnArray<A>, Logical<B>]> {
  return call("exists", array, lambda(test));
}

/**
 * Whether every element passes a test. It is NULL if none fails, but the test was NULL for one.
 * @example
 * ```ts
 * nested.select(forall("arr", (x) => x.gt(0)));
 * ```
 */
export function forall<A extends ColumnOrName, B extends Expr>(
  array: A,
  test: (element: Element<A>) => B,
): Strict<boolean, [AnArray<A>, Logical<B>]> {
  return call("forall", array, lambda(test));
}

/**
 * Folds an array into one value of the type of `start`, and then applies `finish` to it.
 * @example
 * ```ts
 * nested.select(aggregate("arr", lit(0), (total, x) => total.plus(x)));
 * ```
 */
export function aggregate<
  A extends ColumnOrName,
  B extends ColumnOrName | number,
  C extends Expr,
  D extends Expr = Total<B>,
>(
  array: A,
  start: B,
  merge: (total: Total<B>, element: Element<A>) => C,
  finish?: (total: Total<B>) => D,
): Call<TypeOf<D> | null, [AnArray<A>, B, C, D]> {
  return call("aggregate", array, start, lambdaWith(2, merge), finish && lambda(finish));
}

export { aggregate as reduce };

/**
 * Merges two arrays position by position. The shorter is padded with NULLs.
 * @example
 * ```ts
 * nested.select(zip_with("arr", "tags", (n, tag) => concat_ws(":", tag, n)));
 * ```
 */
export function zip_with<A extends ColumnOrName, B extends ColumnOrName, C extends Expr>(
  left: A,
  right: B,
  merge: (left: Padded<A>, right: Padded<B>) => C,
): Call<ArrayOf<TypeOf<C>> | NullIfAny<A | B>, [AnArray<A>, AnArray<B>, C]> {
  return call("zip_with", left, right, lambdaWith(2, merge));
}

/**
 * Sorts an array: ascending with NULLs last, or by a comparator that gives a negative int, 0 or a positive one.
 * @example
 * ```ts
 * nested.select(array_sort("arr"));
 * ```
 */
export function array_sort<A extends ColumnOrName, B extends Expr = never>(
  array: A,
  compare?: (left: Element<A>, right: Element<A>) => B,
): Call<TypeOf<A>, [AnArray<A>, B]> {
  return call("array_sort", array, compare && lambdaWith(2, compare));
}

/**
 * Keeps the entries of a map that pass a test.
 * @example
 * ```ts
 * nested.select(map_filter("mp", (key, value) => value.gt(1)));
 * ```
 */
export function map_filter<A extends ColumnOrName, B extends Expr>(
  map: A,
  test: (key: Key<A>, value: Element<A>) => B,
): Call<TypeOf<A>, [AMap<A>, Logical<B>]> {
  return call("map_filter", map, lambdaWith(2, test));
}

/**
 * Changes each key of a map.
 * @example
 * ```ts
 * nested.select(transform_keys("mp", (key, value) => upper(key)));
 * ```
 */
export function transform_keys<A extends ColumnOrName, B extends Expr>(
  map: A,
  change: (key: Key<A>, value: Element<A>) => B,
): Call<MapOf<TypeOf<B>, ElementOf<A>> | NullIfAny<A>, [AMap<A>, B]> {
  return call("transform_keys", map, lambdaWith(2, change));
}

/**
 * Changes each value of a map.
 * @example
 * ```ts
 * nested.select(transform_values("mp", (key, value) => value.plus(1)));
 * ```
 */
export function transform_values<A extends ColumnOrName, B extends Expr>(
  map: A,
  change: (key: Key<A>, value: Element<A>) => B,
): Call<MapOf<KeyOf<A>, TypeOf<B>> | NullIfAny<A>, [AMap<A>, B]> {
  return call("transform_values", map, lambdaWith(2, change));
}

/**
 * Merges two maps key by key. A map that lacks a key gives NULL for it.
 * @example
 * ```ts
 * nested.select(map_zip_with("mp", "mp", (key, a, b) => a.plus(b)));
 * ```
 */
export function map_zip_with<A extends ColumnOrName, B extends ColumnOrName, C extends Expr>(
  left: A,
  right: B,
  merge: (key: Key<A | B>, left: Padded<A>, right: Padded<B>) => C,
): Call<MapOf<KeyOf<A | B>, TypeOf<C>> | NullIfAny<A | B>, [AMap<A>, AMap<B>, C]> {
  return call("map_zip_with", left, right, lambdaWith(3, merge));
}
