import type { Generated } from "../../../types/naming.js";
import type { NeedsOf, RecipeOf } from "../../../types/recipe.js";
import type { AnArray, Collection, ColumnOrName, ElementOf, Expr } from "../../../types/signature.js";
import type { Column } from "../column.js";
import { call, callWith, literal } from "./call.js";

/**
 * A row for each element of an array, in `col`, or for each entry of a map, in `key` and `value`.
 * @example
 * ```ts
 * nested.select("id", explode("arr"));
 * ```
 */
export function explode<A extends ColumnOrName>(
  collection: A,
): Column<ElementOf<A>, Generated<"explode", RecipeOf<A>, never>, NeedsOf<Collection<A>>> {
  return call("explode", collection);
}

/**
 * Like {@link explode}, but an empty or NULL collection gives one row of NULLs.
 * @example
 * ```ts
 * nested.select("id", explode_outer("arr"));
 * ```
 */
export function explode_outer<A extends ColumnOrName>(
  collection: A,
): Column<ElementOf<A> | null, Generated<"explode", RecipeOf<A>, null>, NeedsOf<Collection<A>>> {
  return call("explode_outer", collection);
}

/**
 * Like {@link explode}, with each position in `pos`, counted from 0.
 * @example
 * ```ts
 * nested.select("id", posexplode("arr"));
 * ```
 */
export function posexplode<A extends ColumnOrName>(
  collection: A,
): Column<unknown, Generated<"posexplode", RecipeOf<A>, never>, NeedsOf<Collection<A>>> {
  return call("posexplode", collection);
}

/**
 * Like {@link posexplode}, but an empty or NULL collection gives one row of NULLs.
 * @example
 * ```ts
 * nested.select("id", posexplode_outer("arr"));
 * ```
 */
export function posexplode_outer<A extends ColumnOrName>(
  collection: A,
): Column<unknown, Generated<"posexplode", RecipeOf<A>, null>, NeedsOf<Collection<A>>> {
  return call("posexplode_outer", collection);
}

/**
 * A row for each struct of an array, with a column for each field.
 * @example
 * ```ts
 * nested.select("id", inline(array("st")));
 * ```
 */
export function inline<A extends ColumnOrName>(
  collection: A,
): Column<unknown, Generated<"inline", RecipeOf<A>, never>, NeedsOf<AnArray<A>>> {
  return call("inline", collection);
}

/**
 * Like {@link inline}, but an empty or NULL collection gives one row of NULLs.
 * @example
 * ```ts
 * nested.select("id", inline_outer(array("st")));
 * ```
 */
export function inline_outer<A extends ColumnOrName>(
  collection: A,
): Column<unknown, Generated<"inline", RecipeOf<A>, null>, NeedsOf<AnArray<A>>> {
  return call("inline_outer", collection);
}

/**
 * Deals the values into `rows` rows, in the columns `col0`, `col1` and so on.
 * @example
 * ```ts
 * salaries.select(stack(2, "id", "salary"));
 * ```
 */
export function stack<A extends ColumnOrName[]>(
  rows: number | Expr,
  ...values: A
): Column<unknown, Generated<"stack", unknown, null>, NeedsOf<A[number]>> {
  return callWith("stack", [rows, ...values]);
}

/**
 * Reads fields of a JSON object as text, into the columns `c0`, `c1` and so on.
 * @example
 * ```ts
 * spark.range(1).select(json_tuple(lit('{"a":1,"b":2}'), "a", "b").alias("a", "b"));
 * ```
 */
export function json_tuple<A extends ColumnOrName>(
  json: A,
  ...fields: string[]
): Column<string | null, Generated<"json_tuple", unknown, null>, NeedsOf<A>> {
  return callWith("json_tuple", [json, ...fields.map(literal)]);
}
