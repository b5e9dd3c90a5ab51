import type { NeedsOf } from "../../../types/recipe.js";
import type { ColumnOrName } from "../../../types/signature.js";
import { type AnyColumn, Column } from "../column.js";
import { itemSyntax } from "../items.js";

function keyOf(column: ColumnOrName): AnyColumn {
  return new Column(itemSyntax(column));
}

/**
 * Sorts ascending, with NULLs first.
 * @example
 * ```ts
 * employees.orderBy(asc("name"));
 * ```
 */
export function asc<A extends ColumnOrName>(column: A): Column<unknown, unknown, NeedsOf<A>> {
  return keyOf(column).asc();
}

/**
 * Sorts ascending, with NULLs first.
 * @example
 * ```ts
 * employees.orderBy(asc_nulls_first("name"));
 * ```
 */
export function asc_nulls_first<A extends ColumnOrName>(column: A): Column<unknown, unknown, NeedsOf<A>> {
  return keyOf(column).asc_nulls_first();
}

/**
 * Sorts ascending, with NULLs last.
 * @example
 * ```ts
 * employees.orderBy(asc_nulls_last("name"));
 * ```
 */
export function asc_nulls_last<A extends ColumnOrName>(column: A): Column<unknown, unknown, NeedsOf<A>> {
  return keyOf(column).asc_nulls_last();
}

/**
 * Sorts descending, with NULLs last.
 * @example
 * ```ts
 * employees.orderBy(desc("name"));
 * ```
 */
export function desc<A extends ColumnOrName>(column: A): Column<unknown, unknown, NeedsOf<A>> {
  return keyOf(column).desc();
}

/**
 * Sorts descending, with NULLs first.
 * @example
 * ```ts
 * employees.orderBy(desc_nulls_first("name"));
 * ```
 */
export function desc_nulls_first<A extends ColumnOrName>(column: A): Column<unknown, unknown, NeedsOf<A>> {
  return keyOf(column).desc_nulls_first();
}

/**
 * Sorts descending, with NULLs last.
 * @example
 * ```ts
 * employees.orderBy(desc_nulls_last("name"));
 * ```
 */
export function desc_nulls_last<A extends ColumnOrName>(column: A): Column<unknown, unknown, NeedsOf<A>> {
  return keyOf(column).desc_nulls_last();
}
