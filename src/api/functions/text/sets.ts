import type {
  AnArray,
  ArrayOf,
  ColumnOrName,
  Common,
  Int,
  Operand,
  Strict,
  ValueOf,
} from "../../../../types/signature.js";
import type { Extended, NullIfElement } from "../../../../types/text-functions.js";
import { call, literal } from "../call.js";

/**
 * Whether the array holds the value. It is NULL if it does not, but holds a NULL.
 * @example
 * ```ts
 * nested.select(array_contains("arr", 5));
 * ```
 */
export function array_contains<A extends ColumnOrName, B>(
  array: A,
  value: B,
): Strict<boolean | NullIfElement<A>, [AnArray<A>, Operand<B>], "array_contains"> {
  return call("array_contains", array, literal(value));
}

/**
 * Where the value first stands, counted from 1, or 0.
 * @example
 * ```ts
 * nested.select(array_position("arr", 2));
 * ```
 */
export function array_position<A extends ColumnOrName, B>(
  array: A,
  value: B,
): Strict<Int, [AnArray<A>, Operand<B>], "array_position"> {
  return call("array_position", array, literal(value));
}

/**
 * The array without the elements that equal the value.
 * @example
 * ```ts
 * nested.select(array_remove("arr", 5));
 * ```
 */
export function array_remove<A extends ColumnOrName, B>(
  array: A,
  value: B,
): Strict<ArrayOf<Extended<A, B> | NullIfElement<A>>, [AnArray<A>, Operand<B>], "array_remove"> {
  return call("array_remove", array, literal(value));
}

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
