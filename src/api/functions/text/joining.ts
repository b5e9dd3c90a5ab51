import type { Call, ColumnOrName, Expr, NullIfAny, Operand, Strict } from "../../../../types/signature.js";
import type { Joined, Sliced } from "../../../../types/text-functions.js";
import { call, callWith, literal } from "../call.js";

/**
 * Joins strings, binary values or arrays. It is NULL if any part is.
 * @example
 * ```ts
 * texts.select(concat("s", lit("!")));
 * ```
 */
export function concat<A extends ColumnOrName[]>(...parts: A): Strict<Joined<A>, A, "concat"> {
  return callWith("concat", parts);
}

/**
 * Joins strings and arrays of strings with a separator, skipping NULLs.
 * @example
 * ```ts
 * texts.select(concat_ws(" - ", "s", "t"));
 * ```
 */
export function concat_ws<A extends Expr | string, B extends ColumnOrName[]>(
  separator: A,
  ...parts: B
): Call<string | NullIfAny<Operand<A>>, [Operand<A>, ...B], "concat_ws"> {
  return callWith("concat_ws", [literal(separator), ...parts]);
}

/**
 * The choice at a position that counts from 1.
 * @example
 * ```ts
 * texts.select(elt(lit(2), "s", "t"));
 * ```
 */
export function elt<A extends ColumnOrName | number, B extends ColumnOrName[]>(
  position: A,
  ...choices: B
): Call<Sliced<B[number]> | null, [A, ...B], "elt"> {
  return callWith("elt", [position, ...choices]);
}

/**
 * The text, `count` times over.
 * @example
 * ```ts
 * texts.select(repeat("t", 3));
 * ```
 */
export function repeat<A extends ColumnOrName, B extends ColumnOrName | number>(
  text: A,
  count: B,
): Strict<string, [A, B], "repeat"> {
  return call("repeat", text, count);
}

/**
 * A string of `count` spaces.
 * @example
 * ```ts
 * texts.select(space("id"));
 * ```
 */
export function space<A extends ColumnOrName | number>(count: A): Strict<string, [A], "space"> {
  return call("space", count);
}
