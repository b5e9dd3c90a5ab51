import type { AnArray, ColumnOrName, Common, Strict, ValueOf } from "../../../../types/signature.js";
import type { NullIfElement } from "../../../../types/text-functions.js";
import { call } from "../call.js";

/**
 * The array with only the first of each value.
 * @example
 * ```ts
 * nested.select(array_distinct("arr"));
 * ```
 */
export function array_distinct<A extends ColumnOrName>(array: A): Strict<ValueOf<A>, [AnArray<A>], "array_distinct"> {
  return call("array_distinct", array);
}

/**
 * The distinct elements that are in either array.
 * @example
 * ```ts
 * nested.select(array_union("arr", array(lit(9))));
 * ```
 */
export function array_union<A extends ColumnOrName, B extends ColumnOrName>(
  left: A,
  right: B,
): Strict<Common<[A, B]>, [AnArray<A>, AnArray<B>], "array_union"> {
  return call("array_union", left, right);
}

/**
 * The distinct elements that are in both arrays.
 * @example
 * ```ts
 * nested.select(array_intersect("arr", array(lit(1), lit(5))));
 * ```
 */
export function array_intersect<A extends ColumnOrName, B extends ColumnOrName>(
  left: A,
  right: B,
): Strict<Common<[A, B]>, [AnArray<A>, AnArray<B>], "array_intersect"> {
  return call("array_intersect", left, right);
}

/**
 * The distinct elements of the first array that the second lacks.
 * @example
 * ```ts
 * nested.select(array_except("arr", array(lit(1))));
 * ```
 */
export function array_except<A extends ColumnOrName, B extends ColumnOrName>(
  left: A,
  right: B,
): Strict<Common<[A, B]>, [AnArray<A>, AnArray<B>], "array_except"> {
  return call("array_except", left, right);
}

/**
 * Whether the arrays share an element. It is NULL if they do not, but one holds a NULL.
 * @example
 * ```ts
 * nested.select(arrays_overlap("arr", array(lit(1))));
 * ```
 */
export function arrays_overlap<A extends ColumnOrName, B extends ColumnOrName>(
  left: A,
  right: B,
): Strict<boolean | NullIfElement<A | B>, [AnArray<A>, AnArray<B>], "arrays_overlap"> {
  return call("arrays_overlap", left, right);
}
