import type {
  ByKind,
  Call,
  ColumnOrName,
  Expr,
  Int,
  NullIfAny,
  Operand,
  Strict,
  ValueOf,
} from "../../../../types/signature.js";
import { call, literal } from "../call.js";

/**
 * The text in upper case.
 * @example
 * ```ts
 * texts.select(upper("s"));
 * ```
 */
export function upper<A extends ColumnOrName>(text: A): Strict<string, [A], "upper"> {
  return call("upper", text);
}

/**
 * Another name for {@link upper}.
 * @example
 * ```ts
 * texts.select(ucase("s"));
 * ```
 */
export function ucase<A extends ColumnOrName>(text: A): Strict<string, [A], "ucase"> {
  return call("ucase", text);
}

/**
 * The text in lower case.
 * @example
 * ```ts
 * texts.select(lower("s"));
 * ```
 */
export function lower<A extends ColumnOrName>(text: A): Strict<string, [A], "lower"> {
  return call("lower", text);
}

/**
 * Another name for {@link lower}.
 * @example
 * ```ts
 * texts.select(lcase("s"));
 * ```
 */
export function lcase<A extends ColumnOrName>(text: A): Strict<string, [A], "lcase"> {
  return call("lcase", text);
}

/**
 * Capitalises each word that follows a space, and lowers the rest.
 * @example
 * ```ts
 * texts.select(initcap("s"));
 * ```
 */
export function initcap<A extends ColumnOrName>(text: A): Strict<string, [A], "initcap"> {
  return call("initcap", text);
}

/**
 * The number of code points in a string, or of bytes in a binary value.
 * @example
 * ```ts
 * texts.select(length("s"));
 * ```
 */
export function length<A extends ColumnOrName>(text: A): Strict<Int, [A], "length"> {
  return call("length", text);
}

/**
 * Another name for {@link length}.
 * @example
 * ```ts
 * texts.select(char_length("s"));
 * ```
 */
export function char_length<A extends ColumnOrName>(text: A): Strict<Int, [A], "char_length"> {
  return call("char_length", text);
}

/**
 * Another name for {@link length}.
 * @example
 * ```ts
 * texts.select(character_length("s"));
 * ```
 */
export function character_length<A extends ColumnOrName>(text: A): Strict<Int, [A], "character_length"> {
  return call("character_length", text);
}

/**
 * Another name for {@link length}.
 * @example
 * ```ts
 * texts.select(len("s"));
 * ```
 */
export function len<A extends ColumnOrName>(text: A): Strict<Int, [A], "len"> {
  return call("len", text);
}

/**
 * The size in bytes, of a string as UTF-8.
 * @example
 * ```ts
 * texts.select(octet_length("s"));
 * ```
 */
export function octet_length<A extends ColumnOrName>(text: A): Strict<Int, [A], "octet_length"> {
  return call("octet_length", text);
}

/**
 * The size in bits, of a string as UTF-8.
 * @example
 * ```ts
 * texts.select(bit_length("s"));
 * ```
 */
export function bit_length<A extends ColumnOrName>(text: A): Strict<Int, [A], "bit_length"> {
  return call("bit_length", text);
}

/**
 * The first character's code point, or 0 for an empty string.
 * @example
 * ```ts
 * texts.select(ascii("s"));
 * ```
 */
export function ascii<A extends ColumnOrName>(text: A): Strict<Int, [A], "ascii"> {
  return call("ascii", text);
}

/**
 * The character whose code is the number modulo 256.
 * @example
 * ```ts
 * texts.select(chr(col("id").plus(64)));
 * ```
 */
export function chr<A extends ColumnOrName | number>(code: A): Strict<string, [A], "chr"> {
  return call("chr", code);
}

/**
 * Another name for {@link chr}.
 * @example
 * ```ts
 * texts.select(char(col("id").plus(64)));
 * ```
 */
export function char<A extends ColumnOrName | number>(code: A): Strict<string, [A], "char"> {
  return call("char", code);
}

/**
 * Replaces each character of `from` by the one at its place in `to`, or drops it if there is none.
 * @example
 * ```ts
 * texts.select(translate("s", "lo", "10"));
 * ```
 */
export function translate<A extends ColumnOrName, B extends Expr | string, C extends Expr | string>(
  text: A,
  from: B,
  to: C,
): Strict<string, [A, Operand<B>, Operand<C>], "translate"> {
  return call("translate", text, literal(from), literal(to));
}

/**
 * The edit distance between two strings, or -1 if it is over `threshold`.
 * @example
 * ```ts
 * texts.select(levenshtein("s", "t"));
 * ```
 */
export function levenshtein<A extends ColumnOrName, B extends ColumnOrName, C extends ColumnOrName | number = never>(
  left: A,
  right: B,
  threshold?: C,
): Strict<Int, [A, B, C]> {
  return call("levenshtein", left, right, threshold);
}

/**
 * The Soundex code of a name, such as `R163` for Robert.
 * @example
 * ```ts
 * employees.select(soundex("name"));
 * ```
 */
export function soundex<A extends ColumnOrName>(text: A): Strict<string, [A], "soundex"> {
  return call("soundex", text);
}

/**
 * Whether a string of digits has a valid Luhn check digit.
 * @example
 * ```ts
 * texts.select(luhn_check(lit("79927398713")));
 * ```
 */
export function luhn_check<A extends ColumnOrName>(digits: A): Strict<boolean, [A], "luhn_check"> {
  return call("luhn_check", digits);
}

/**
 * Hides capitals as `X`, small letters as `x` and digits as `n`, or as the constants given. A NULL leaves that kind
 * as it is.
 * @example
 * ```ts
 * texts.select(mask("s"));
 * ```
 */
export function mask<
  A extends ColumnOrName,
  B extends ColumnOrName = never,
  C extends ColumnOrName = never,
  D extends ColumnOrName = never,
  E extends ColumnOrName = never,
>(text: A, upper?: B, lower?: C, digit?: D, other?: E): Call<string | NullIfAny<A>, [A, B, C, D, E]> {
  return call("mask", text, upper, lower, digit, other);
}

/**
 * The text in single quotes, with a backslash before each one inside.
 * @example
 * ```ts
 * texts.select(quote("s"));
 * ```
 */
export function quote<A extends ColumnOrName>(text: A): Strict<string, [A], "quote"> {
  return call("quote", text);
}

/**
 * A string or an array, backwards.
 * @example
 * ```ts
 * texts.select(reverse("s"));
 * ```
 */
export function reverse<A extends ColumnOrName>(
  value: A,
): Strict<ByKind<A, { array: ValueOf<A>; binary: Uint8Array; otherwise: string }>, [A], "reverse"> {
  return call("reverse", value);
}
