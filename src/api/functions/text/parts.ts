import type { ColumnOrName, Expr, Operand, Strict } from "../../../../types/signature.js";
import type { Sliced } from "../../../../types/text-functions.js";
import { call, literal } from "../call.js";

/**
 * The characters from a position, which counts from 1, or back from the end if it is negative.
 * @example
 * ```ts
 * texts.select(substring("s", 1, 5));
 * ```
 */
export function substring<
  A extends ColumnOrName,
  B extends ColumnOrName | number,
  C extends ColumnOrName | number = never,
>(text: A, position: B, length?: C): Strict<Sliced<A>, [A, B, C]> {
  return call("substring", text, position, length);
}

/**
 * Another name for {@link substring}.
 * @example
 * ```ts
 * texts.select(substr("s", 1, 5));
 * ```
 */
export function substr<
  A extends ColumnOrName,
  B extends ColumnOrName | number,
  C extends ColumnOrName | number = never,
>(text: A, position: B, length?: C): Strict<Sliced<A>, [A, B, C]> {
  return call("substr", text, position, length);
}

/**
 * The first `length` characters.
 * @example
 * ```ts
 * texts.select(left("s", 2));
 * ```
 */
export function left<A extends ColumnOrName, B extends ColumnOrName | number>(
  text: A,
  length: B,
): Strict<Sliced<A>, [A, B], "left"> {
  return call("left", text, length);
}

/**
 * The last `length` characters.
 * @example
 * ```ts
 * texts.select(right("s", 2));
 * ```
 */
export function right<A extends ColumnOrName, B extends ColumnOrName | number>(
  text: A,
  length: B,
): Strict<string, [A, B], "right"> {
  return call("right", text, length);
}

/**
 * The text before the `count`th delimiter, or for a negative count, after that many from the end.
 * @example
 * ```ts
 * texts.select(substring_index("s", ",", 2));
 * ```
 */
export function substring_index<A extends ColumnOrName, B extends Expr | string, C extends ColumnOrName | number>(
  text: A,
  delimiter: B,
  count: C,
): Strict<string, [A, Operand<B>, C], "substring_index"> {
  return call("substring_index", text, literal(delimiter), count);
}

/**
 * One of the parts between delimiters, counted from 1 or from -1. It is empty if there are too few.
 * @example
 * ```ts
 * texts.select(split_part("s", lit(","), 2));
 * ```
 */
export function split_part<A extends ColumnOrName, B extends ColumnOrName, C extends ColumnOrName | number>(
  text: A,
  delimiter: B,
  part: C,
): Strict<string, [A, B, C], "split_part"> {
  return call("split_part", text, delimiter, part);
}

/**
 * Pads the start of a text, or cuts its end, to make it `length` characters long.
 * @example
 * ```ts
 * texts.select(lpad("t", 5, "*"));
 * ```
 */
export function lpad<A extends ColumnOrName, B extends ColumnOrName | number, C extends Expr | string = never>(
  text: A,
  length: B,
  pad?: C,
): Strict<Sliced<A | C>, [A, B, Operand<C>]> {
  return call("lpad", text, length, literal(pad));
}

/**
 * Pads or cuts the end of a text to make it `length` characters long.
 * @example
 * ```ts
 * texts.select(rpad("t", 5, "."));
 * ```
 */
export function rpad<A extends ColumnOrName, B extends ColumnOrName | number, C extends Expr | string = never>(
  text: A,
  length: B,
  pad?: C,
): Strict<Sliced<A | C>, [A, B, Operand<C>]> {
  return call("rpad", text, length, literal(pad));
}

/**
 * Removes spaces, or any of `characters`, from both ends.
 * @example
 * ```ts
 * texts.select(trim("s"));
 * ```
 */
export function trim<A extends ColumnOrName, B extends Expr | string = never>(
  text: A,
  characters?: B,
): Strict<string, [A, Operand<B>]> {
  return characters === undefined ? call("trim", text) : call("trim", literal(characters), text);
}

/**
 * Removes spaces, or any of `characters`, from the start.
 * @example
 * ```ts
 * texts.select(ltrim("s"));
 * ```
 */
export function ltrim<A extends ColumnOrName, B extends Expr | string = never>(
  text: A,
  characters?: B,
): Strict<string, [A, Operand<B>]> {
  return characters === undefined ? call("ltrim", text) : call("ltrim", literal(characters), text);
}

/**
 * Removes spaces, or any of `characters`, from the end.
 * @example
 * ```ts
 * texts.select(rtrim("s", "de "));
 * ```
 */
export function rtrim<A extends ColumnOrName, B extends Expr | string = never>(
  text: A,
  characters?: B,
): Strict<string, [A, Operand<B>]> {
  return characters === undefined ? call("rtrim", text) : call("rtrim", literal(characters), text);
}

/**
 * Like `trim`, but the characters are a column.
 * @example
 * ```ts
 * texts.select(btrim("s", "t"));
 * ```
 */
export function btrim<A extends ColumnOrName, B extends ColumnOrName = never>(
  text: A,
  characters?: B,
): Strict<string, [A, B]> {
  return call("btrim", text, characters);
}

/**
 * Replaces every occurrence of a plain string, or removes it.
 * @example
 * ```ts
 * texts.select(replace("s", lit(","), lit(";")));
 * ```
 */
export function replace<A extends ColumnOrName, B extends ColumnOrName, C extends ColumnOrName = never>(
  text: A,
  search: B,
  replacement?: C,
): Strict<string, [A, B, C]> {
  return call("replace", text, search, replacement);
}

/**
 * Writes a replacement over the text at a position, in place of `length` characters or of its own length.
 * @example
 * ```ts
 * texts.select(overlay("s", lit("__"), 2));
 * ```
 */
export function overlay<
  A extends ColumnOrName,
  B extends ColumnOrName,
  C extends ColumnOrName | number,
  D extends ColumnOrName | number = never,
>(text: A, replacement: B, position: C, length?: D): Strict<Sliced<A | B>, [A, B, C, D]> {
  return call("overlay", text, replacement, position, length);
}
