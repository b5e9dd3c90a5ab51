import type { Call, ColumnOrName, Expr, Int, Operand, Strict } from "../../../../types/signature.js";
import { call, literal } from "../call.js";

/**
 * Whether the text holds the part.
 * @example
 * ```ts
 * texts.select(contains("s", "t"));
 * ```
 */
export function contains<A extends ColumnOrName, B extends ColumnOrName>(
  text: A,
  part: B,
): Strict<boolean, [A, B], "contains"> {
  return call("contains", text, part);
}

/**
 * Whether the text starts with the prefix.
 * @example
 * ```ts
 * texts.select(startswith("s", "t"));
 * ```
 */
export function startswith<A extends ColumnOrName, B extends ColumnOrName>(
  text: A,
  prefix: B,
): Strict<boolean, [A, B], "startswith"> {
  return call("startswith", text, prefix);
}

/**
 * Whether the text ends with the suffix.
 * @example
 * ```ts
 * texts.select(endswith("s", "t"));
 * ```
 */
export function endswith<A extends ColumnOrName, B extends ColumnOrName>(
  text: A,
  suffix: B,
): Strict<boolean, [A, B], "endswith"> {
  return call("endswith", text, suffix);
}

/**
 * Where the part stands in the text, counted from 1, or 0. A negative `start` searches back from the end.
 * @example
 * ```ts
 * texts.select(instr("s", "o"));
 * ```
 */
export function instr<
  A extends ColumnOrName,
  B extends Expr | string,
  C extends ColumnOrName | number = never,
  D extends ColumnOrName | number = never,
>(text: A, part: B, start?: C, occurrence?: D): Strict<Int, [A, Operand<B>, C, D]> {
  return call("instr", text, literal(part), start, occurrence);
}

/**
 * Where the part first stands in the text from `start` on, counted from 1, or 0.
 * @example
 * ```ts
 * texts.select(locate("l", "s", 4));
 * ```
 */
export function locate<A extends Expr | string, B extends ColumnOrName, C extends ColumnOrName | number = never>(
  part: A,
  text: B,
  start?: C,
): Strict<Int, [Operand<A>, B, C]> {
  return call("locate", literal(part), text, start);
}

/**
 * Like `locate`, but the part is a column.
 * @example
 * ```ts
 * texts.select(position("t", "s"));
 * ```
 */
export function position<A extends ColumnOrName, B extends ColumnOrName, C extends ColumnOrName | number = never>(
  part: A,
  text: B,
  start?: C,
): Strict<Int, [A, B, C]> {
  return call("position", part, text, start);
}

/**
 * The item's place in a comma-separated list, counted from 1, or 0.
 * @example
 * ```ts
 * texts.select(find_in_set(lit("b"), "s"));
 * ```
 */
export function find_in_set<A extends ColumnOrName, B extends ColumnOrName>(
  item: A,
  list: B,
): Strict<Int, [A, B], "find_in_set"> {
  return call("find_in_set", item, list);
}

/**
 * Whether the text fits a SQL pattern, in which `%` is any text and `_` any one character.
 * @example
 * ```ts
 * texts.select(like("s", lit("H%d")));
 * ```
 */
export function like<A extends ColumnOrName, B extends ColumnOrName, C extends ColumnOrName = never>(
  text: A,
  pattern: B,
  escape?: C,
): Strict<boolean, [A, B, C]> {
  return call("like", text, pattern, escape);
}

/**
 * Like `like`, in any letter case.
 * @example
 * ```ts
 * texts.select(ilike("s", lit("hello%")));
 * ```
 */
export function ilike<A extends ColumnOrName, B extends ColumnOrName, C extends ColumnOrName = never>(
  text: A,
  pattern: B,
  escape?: C,
): Strict<boolean, [A, B, C]> {
  return call("ilike", text, pattern, escape);
}

/**
 * Whether a Java regular expression matches anywhere in the text.
 * @example
 * ```ts
 * texts.select(rlike("s", lit("\\d+")));
 * ```
 */
export function rlike<A extends ColumnOrName, B extends ColumnOrName>(text: A, pattern: B): Strict<boolean, [A, B]> {
  return call("rlike", text, pattern);
}

/**
 * Another name for {@link rlike}.
 * @example
 * ```ts
 * texts.select(regexp("s", lit("\\d+")));
 * ```
 */
export function regexp<A extends ColumnOrName, B extends ColumnOrName>(text: A, pattern: B): Strict<boolean, [A, B]> {
  return call("regexp", text, pattern);
}

/**
 * Another name for {@link rlike}.
 * @example
 * ```ts
 * texts.select(regexp_like("s", lit("\\d+")));
 * ```
 */
export function regexp_like<A extends ColumnOrName, B extends ColumnOrName>(
  text: A,
  pattern: B,
): Strict<boolean, [A, B]> {
  return call("regexp_like", text, pattern);
}

/**
 * A group of the first match of a Java regular expression, or an empty string. Group 0 is the whole match.
 * @example
 * ```ts
 * texts.select(regexp_extract("s", "(\\w+) (\\w+)", 2));
 * ```
 */
export function regexp_extract<
  A extends ColumnOrName,
  B extends Expr | string,
  C extends ColumnOrName | number = never,
>(text: A, pattern: B, group?: C): Strict<string, [A, Operand<B>, C]> {
  return call("regexp_extract", text, literal(pattern), group);
}

/**
 * A group, by default the first, of every match of a Java regular expression.
 * @example
 * ```ts
 * texts.select(regexp_extract_all("s", lit("(\\w+)")));
 * ```
 */
export function regexp_extract_all<
  A extends ColumnOrName,
  B extends ColumnOrName,
  C extends ColumnOrName | number = never,
>(text: A, pattern: B, group?: C): Strict<string[], [A, B, C]> {
  return call("regexp_extract_all", text, pattern, group);
}

/**
 * Replaces every match of a Java regular expression. In the replacement, `$1` and `${name}` are groups.
 * @example
 * ```ts
 * texts.select(regexp_replace("s", "(\\w+) (\\w+)", "$2 $1"));
 * ```
 */
export function regexp_replace<A extends ColumnOrName, B extends Expr | string, C extends Expr | string>(
  text: A,
  pattern: B,
  replacement: C,
): Strict<string, [A, Operand<B>, Operand<C>]> {
  return call("regexp_replace", text, literal(pattern), literal(replacement));
}

/**
 * The number of matches of a Java regular expression.
 * @example
 * ```ts
 * texts.select(regexp_count("s", lit("[aeiou]")));
 * ```
 */
export function regexp_count<A extends ColumnOrName, B extends ColumnOrName>(
  text: A,
  pattern: B,
): Strict<Int, [A, B], "regexp_count"> {
  return call("regexp_count", text, pattern);
}

/**
 * The first match of a Java regular expression, or NULL.
 * @example
 * ```ts
 * texts.select(regexp_substr("s", lit("\\d+")));
 * ```
 */
export function regexp_substr<A extends ColumnOrName, B extends ColumnOrName>(
  text: A,
  pattern: B,
): Call<string | null, [A, B], "regexp_substr"> {
  return call("regexp_substr", text, pattern);
}

/**
 * Where the first match of a Java regular expression starts, counted from 1, or 0.
 * @example
 * ```ts
 * texts.select(regexp_instr("s", lit("\\s")));
 * ```
 */
export function regexp_instr<A extends ColumnOrName, B extends ColumnOrName, C extends ColumnOrName | number = never>(
  text: A,
  pattern: B,
  group?: C,
): Strict<Int, [A, B, C]> {
  return call("regexp_instr", text, pattern, group);
}

/**
 * Splits the text at each match of a Java regular expression, into at most `limit` parts if that is positive.
 * @example
 * ```ts
 * texts.select(split("s", "[, ]+"));
 * ```
 */
export function split<A extends ColumnOrName, B extends Expr | string, C extends ColumnOrName | number = never>(
  text: A,
  pattern: B,
  limit?: C,
): Strict<string[], [A, Operand<B>, C]> {
  return call("split", text, literal(pattern), limit);
}
