import type {
  AnArray,
  ArrayOf,
  ByKind,
  Call,
  Collection,
  ColumnOrName,
  Common,
  ElementOf,
  Expr,
  Int,
  NullIfAny,
  Of,
  Operand,
  Strict,
  TypeOf,
  ValueOf,
} from "../../../../types/signature.js";
import type { Extended } from "../../../../types/text-functions.js";
import { call, callWith, literal } from "../call.js";

/**
 * The number of elements in an array, or of entries in a map.
 * @example
 * ```ts
 * nested.select(size("arr"));
 * ```
 */
export function size<A extends ColumnOrName>(collection: A): Strict<Int, [Collection<A>], "size"> {
  return call("size", collection);
}

/**
 * Another name for {@link size}.
 * @example
 * ```ts
 * nested.select(cardinality("arr"));
 * ```
 */
export function cardinality<A extends ColumnOrName>(collection: A): Strict<Int, [Collection<A>], "cardinality"> {
  return call("cardinality", collection);
}

/**
 * The number of elements in an array.
 * @example
 * ```ts
 * nested.select(array_size("arr"));
 * ```
 */
export function array_size<A extends ColumnOrName>(array: A): Strict<Int, [AnArray<A>], "array_size"> {
  return call("array_size", array);
}

/**
 * The element at an index that counts from 0, or NULL.
 * @example
 * ```ts
 * nested.select(get("arr", 0));
 * ```
 */
export function get<A extends ColumnOrName, B extends ColumnOrName | number>(
  array: A,
  index: B,
): Call<ElementOf<A> | null, [AnArray<A>, B], "get"> {
  return call("get", array, index);
}

/**
 * An array's element at a position that counts from 1 or from -1, or a map's value for a key.
 * @example
 * ```ts
 * nested.select(element_at("mp", "k"));
 * ```
 */
export function element_at<A extends ColumnOrName, B>(
  collection: A,
  key: B,
): Call<ElementOf<A> | null, [Collection<A>, Operand<B>], "element_at"> {
  return call("element_at", collection, literal(key));
}

/**
 * Like `element_at`, but NULL beyond an array's end. A string names a column.
 * @example
 * ```ts
 * nested.select(try_element_at("arr", -1));
 * ```
 */
export function try_element_at<A extends ColumnOrName, B extends ColumnOrName | number>(
  collection: A,
  key: B,
): Call<ElementOf<A> | null, [Collection<A>, B], "try_element_at"> {
  return call("try_element_at", collection, key);
}

/**
 * The largest element.
 * @example
 * ```ts
 * nested.select(array_max("arr"));
 * ```
 */
export function array_max<A extends ColumnOrName>(array: A): Call<ElementOf<A> | null, [AnArray<A>], "array_max"> {
  return call("array_max", array);
}

/**
 * The smallest element.
 * @example
 * ```ts
 * nested.select(array_min("arr"));
 * ```
 */
export function array_min<A extends ColumnOrName>(array: A): Call<ElementOf<A> | null, [AnArray<A>], "array_min"> {
  return call("array_min", array);
}

/**
 * The elements in order, with NULL as the smallest.
 * @example
 * ```ts
 * nested.select(sort_array("arr", false));
 * ```
 */
export function sort_array<A extends ColumnOrName>(array: A, ascending?: boolean): Strict<ValueOf<A>, [AnArray<A>]> {
  return call("sort_array", array, ascending);
}

/**
 * The elements in a random order. A seed gives the order that Spark gives.
 * @example
 * ```ts
 * nested.select(shuffle("arr", 7));
 * ```
 */
export function shuffle<A extends ColumnOrName, B extends ColumnOrName | number = never>(
  array: A,
  seed?: B,
): Strict<ValueOf<A>, [AnArray<A>, B]> {
  return call("shuffle", array, seed);
}

/**
 * At most `length` elements from a position that counts from 1 or from -1.
 * @example
 * ```ts
 * nested.select(slice("arr", 2, 2));
 * ```
 */
export function slice<A extends ColumnOrName, B extends ColumnOrName | number, C extends ColumnOrName | number>(
  array: A,
  start: B,
  length: C,
): Strict<ValueOf<A>, [AnArray<A>, B, C], "slice"> {
  return call("slice", array, start, length);
}

/**
 * Joins the elements into a string. NULLs are skipped unless there is a text for them.
 * @example
 * ```ts
 * nested.select(array_join("tags", "+"));
 * ```
 */
export function array_join<A extends ColumnOrName, B extends Expr | string, C extends Expr | string = never>(
  array: A,
  separator: B,
  forNull?: C,
): Strict<string, [AnArray<A>, Operand<B>, Operand<C>]> {
  return call("array_join", array, literal(separator), literal(forNull));
}

/**
 * Joins an array of arrays into one.
 * @example
 * ```ts
 * nested.select(flatten(array("arr", "arr")));
 * ```
 */
export function flatten<A extends ColumnOrName>(arrays: A): Strict<ElementOf<A>, [AnArray<A>], "flatten"> {
  return call("flatten", arrays);
}

/**
 * The array without its NULLs.
 * @example
 * ```ts
 * nested.select(array_compact("arr"));
 * ```
 */
export function array_compact<A extends ColumnOrName>(
  array: A,
): Strict<ArrayOf<ValueOf<Of<ElementOf<A>>>>, [AnArray<A>], "array_compact"> {
  return call("array_compact", array);
}

/**
 * The array with the value at its end.
 * @example
 * ```ts
 * nested.select(array_append("arr", 0));
 * ```
 */
export function array_append<A extends ColumnOrName, B>(
  array: A,
  value: B,
): Call<ArrayOf<Extended<A, B> | null> | NullIfAny<A>, [AnArray<A>, Operand<B>], "array_append"> {
  return call("array_append", array, literal(value));
}

/**
 * The array with the value at its start.
 * @example
 * ```ts
 * nested.select(array_prepend("tags", "first"));
 * ```
 */
export function array_prepend<A extends ColumnOrName, B>(
  array: A,
  value: B,
): Call<ArrayOf<Extended<A, B> | null> | NullIfAny<A>, [AnArray<A>, Operand<B>], "array_prepend"> {
  return call("array_prepend", array, literal(value));
}

/**
 * The array with the value at a position that counts from 1 or from -1. NULLs fill any gap.
 * @example
 * ```ts
 * nested.select(array_insert("arr", 2, 0));
 * ```
 */
export function array_insert<A extends ColumnOrName, B extends ColumnOrName | number, C>(
  array: A,
  position: B,
  value: C,
): Call<ArrayOf<Extended<A, C> | null> | NullIfAny<A | B>, [AnArray<A>, B, Operand<C>], "array_insert"> {
  return call("array_insert", array, position, literal(value));
}

/**
 * An array that holds the value `count` times.
 * @example
 * ```ts
 * nested.select(array_repeat("id", 3));
 * ```
 */
export function array_repeat<A extends ColumnOrName, B extends ColumnOrName | number>(
  value: A,
  count: B,
): Call<ArrayOf<TypeOf<A>> | NullIfAny<B>, [A, B], "array_repeat"> {
  return call("array_repeat", value, count);
}

/**
 * The integers, dates or timestamps from `start` up to and including `stop`. For times, the step is an interval.
 * @example
 * ```ts
 * nested.select(sequence(1, "id"));
 * ```
 */
export function sequence<
  A extends ColumnOrName | number,
  B extends ColumnOrName | number,
  C extends ColumnOrName | number = never,
>(
  start: A,
  stop: B,
  step?: C,
): Strict<ArrayOf<ByKind<A, { int: Common<[A, B, C]>; otherwise: Common<[A, B]> }>>, [A, B, C]> {
  return call("sequence", start, stop, step);
}

/**
 * An array of structs, each with the elements at one position of the arrays.
 * @example
 * ```ts
 * nested.select(arrays_zip("arr", "tags"));
 * ```
 */
export function arrays_zip<A extends ColumnOrName[]>(...arrays: A): Strict<ArrayOf<Record<string, unknown>>, A> {
  return callWith("arrays_zip", arrays);
}
