import type {
  AMap,
  AnArray,
  ArrayOf,
  Call,
  ColumnOrName,
  Common,
  ElementOf,
  KeyOf,
  MapOf,
  NullIfAny,
  Operand,
  Strict,
  StructOf,
} from "../../../../types/signature.js";
import type { Alternate, Merged, Rest } from "../../../../types/text-functions.js";
import { call, callWith, literal } from "../call.js";

/**
 * A struct from constant names and values in turn. `struct` with aliases gives the same with exact types.
 * @example
 * ```ts
 * employees.select(named_struct(lit("who"), "name", lit("years"), "age"));
 * ```
 */
export function named_struct<A extends ColumnOrName[]>(...namesAndValues: A): Call<Record<string, unknown>, A> {
  return callWith("named_struct", namesAndValues);
}

/**
 * A map from keys and values in turn. A key may be neither NULL nor repeated.
 * @example
 * ```ts
 * employees.select(map(lit("age"), "age", lit("id"), "id"));
 * ```
 */
export function map<A extends (ColumnOrName | number | boolean)[]>(
  ...keysAndValues: A
): Call<MapOf<Common<Alternate<A>>, Common<Alternate<Rest<A>>> | NullIfAny<Alternate<Rest<A>>[number]>>, A> {
  return callWith("map", keysAndValues);
}

/**
 * Another name for {@link map}.
 * @example
 * ```ts
 * employees.select(create_map(lit("age"), "age", lit("id"), "id"));
 * ```
 */
export function create_map<A extends (ColumnOrName | number | boolean)[]>(
  ...keysAndValues: A
): Call<MapOf<Common<Alternate<A>>, Common<Alternate<Rest<A>>> | NullIfAny<Alternate<Rest<A>>[number]>>, A> {
  return callWith("map", keysAndValues);
}

/**
 * A map from an array of keys and an array of values.
 * @example
 * ```ts
 * employees.select(map_from_arrays(array("id"), array("name")));
 * ```
 */
export function map_from_arrays<A extends ColumnOrName, B extends ColumnOrName>(
  keys: A,
  values: B,
): Strict<MapOf<ElementOf<A>, ElementOf<B>>, [AnArray<A>, AnArray<B>], "map_from_arrays"> {
  return call("map_from_arrays", keys, values);
}

/**
 * A map from an array of structs, each a key and a value.
 * @example
 * ```ts
 * nested.select(map_from_entries(map_entries("mp")));
 * ```
 */
export function map_from_entries<A extends ColumnOrName>(
  entries: A,
): Call<Map<unknown, unknown> | null, [AnArray<A>], "map_from_entries"> {
  return call("map_from_entries", entries);
}

/**
 * Splits a text such as `a:1,b:2` into a map. The separators are Java regular expressions.
 * @example
 * ```ts
 * texts.select(str_to_map(lit("a:1,b:2")));
 * ```
 */
export function str_to_map<A extends ColumnOrName, B extends ColumnOrName = never, C extends ColumnOrName = never>(
  text: A,
  betweenPairs?: B,
  afterKey?: C,
): Strict<Map<string, string | null>, [A, B, C]> {
  return call("str_to_map", text, betweenPairs, afterKey);
}

/**
 * A map's keys.
 * @example
 * ```ts
 * nested.select(map_keys("mp"));
 * ```
 */
export function map_keys<A extends ColumnOrName>(map: A): Strict<ArrayOf<KeyOf<A>>, [AMap<A>], "map_keys"> {
  return call("map_keys", map);
}

/**
 * A map's values.
 * @example
 * ```ts
 * nested.select(map_values("mp"));
 * ```
 */
export function map_values<A extends ColumnOrName>(map: A): Strict<ArrayOf<ElementOf<A>>, [AMap<A>], "map_values"> {
  return call("map_values", map);
}

/**
 * A map's entries, as structs of `key` and `value`.
 * @example
 * ```ts
 * nested.select(map_entries("mp"));
 * ```
 */
export function map_entries<A extends ColumnOrName>(
  map: A,
): Strict<ArrayOf<StructOf<{ key: KeyOf<A>; value: ElementOf<A> }>>, [AMap<A>], "map_entries"> {
  return call("map_entries", map);
}

/**
 * Whether the map has the key.
 * @example
 * ```ts
 * nested.select(map_contains_key("mp", "k"));
 * ```
 */
export function map_contains_key<A extends ColumnOrName, B>(
  map: A,
  key: B,
): Strict<boolean, [AMap<A>, Operand<B>], "map_contains_key"> {
  return call("map_contains_key", map, literal(key));
}

/**
 * One map with the entries of all. A key may not be in two.
 * @example
 * ```ts
 * nested.select(map_concat("mp", map(lit("id"), "id")));
 * ```
 */
export function map_concat<A extends ColumnOrName[]>(...maps: A): Strict<Merged<A>, A, "map_concat"> {
  return callWith("map_concat", maps);
}
