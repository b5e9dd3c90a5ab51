import type { Strict } from "../../../../types/signature.js";
import { call } from "../call.js";

/**
 * The name of the catalog, which is `spark_catalog`.
 * @example
 * ```ts
 * employees.select(current_catalog());
 * ```
 */
export function current_catalog(): Strict<string, []> {
  return call("current_catalog");
}

/**
 * The name of the database, which is `default`.
 * @example
 * ```ts
 * employees.select(current_schema());
 * ```
 */
export function current_schema(): Strict<string, []> {
  return call("current_schema");
}

/**
 * Another name for {@link current_schema}.
 * @example
 * ```ts
 * employees.select(current_database());
 * ```
 */
export function current_database(): Strict<string, []> {
  return call("current_database");
}
