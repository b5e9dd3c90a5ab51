import type {
  Call,
  ColumnOrName,
  Expr,
  Int,
  NullIfAny,
  Numeric,
  Operand,
  Strict,
} from "../../../../types/signature.js";
import type { Parsed } from "../../../../types/text-functions.js";
import { type FileOptions, withOptions } from "../../options.js";
import { call, callWith, literal } from "../call.js";

function optionsMap(options: FileOptions | undefined): Expr | undefined {
  return options && callWith("map", Object.entries(withOptions({}, options)).flat().map(literal));
}

/**
 * Fills in a format as Java's `printf` does, with `%s`, `%d`, `%f`, `%e`, `%g`, `%x`, `%o`, `%c` and `%b`.
 * @example
 * ```ts
 * employees.select(format_string("%s is %03d", "name", "age"));
 * ```
 */
export function format_string<A extends Expr | string, B extends ColumnOrName[]>(
  format: A,
  ...values: B
): Call<string | NullIfAny<Operand<A>>, [Operand<A>, ...B], "format_string"> {
  return callWith("format_string", [literal(format), ...values]);
}

/**
 * Like `format_string`, but the format is a column.
 * @example
 * ```ts
 * employees.select(printf(lit("%s!"), "name"));
 * ```
 */
export function printf<A extends ColumnOrName, B extends ColumnOrName[]>(
  format: A,
  ...values: B
): Call<string | NullIfAny<A>, [A, ...B], "printf"> {
  return callWith("printf", [format, ...values]);
}

/**
 * A number as `1,234.57`, given a count of decimals, or by a pattern such as `"$#,##0.00"`. Ties round to even.
 * @example
 * ```ts
 * sales.select(format_number("price", 1));
 * ```
 */
export function format_number<A extends ColumnOrName, B extends Expr | string | number>(
  value: A,
  format: B,
): Call<string | null, [Numeric<A>, Operand<B>], "format_number"> {
  return call("format_number", value, literal(format));
}

/**
 * What a path such as `$.a[0].b` finds in JSON text: a string as it is, and anything else as JSON.
 * @example
 * ```ts
 * texts.select(get_json_object(lit('{"a": [1, 2]}'), "$.a[1]"));
 * ```
 */
export function get_json_object<A extends ColumnOrName, B extends Expr | string>(
  json: A,
  path: B,
): Call<string | null, [A, Operand<B>], "get_json_object"> {
  return call("get_json_object", json, literal(path));
}

/**
 * Reads JSON text by a DDL schema. What does not fit becomes NULL, unless the option `mode` is `FAILFAST`.
 * @example
 * ```ts
 * texts.select(from_json(lit('{"a": 1}'), "a INT, b STRING"));
 * ```
 */
export function from_json<A extends ColumnOrName, B extends Expr | string>(
  json: A,
  schema: B,
  options?: FileOptions,
): Call<Parsed<B> | null, [A, Operand<B>]> {
  return call("from_json", json, literal(schema), optionsMap(options));
}

/**
 * A struct, an array or a map as JSON text. A struct's NULL fields are left out.
 * @example
 * ```ts
 * nested.select(to_json("st"));
 * ```
 */
export function to_json<A extends ColumnOrName>(value: A, options?: FileOptions): Strict<string, [A]> {
  return call("to_json", value, optionsMap(options));
}

/**
 * The schema that fits a constant JSON text, as DDL.
 * @example
 * ```ts
 * texts.select(schema_of_json('{"a": [1.5]}'));
 * ```
 */
export function schema_of_json<A extends Expr | string>(json: A, options?: FileOptions): Strict<string, [Operand<A>]> {
  return call("schema_of_json", literal(json), optionsMap(options));
}

/**
 * The length of a JSON array, or NULL for any other text.
 * @example
 * ```ts
 * texts.select(json_array_length(lit("[1, [2, 3]]")));
 * ```
 */
export function json_array_length<A extends ColumnOrName>(json: A): Call<Int | null, [A], "json_array_length"> {
  return call("json_array_length", json);
}

/**
 * The names in a JSON object, or NULL for any other text.
 * @example
 * ```ts
 * texts.select(json_object_keys(lit('{"a": 1, "b": 2}')));
 * ```
 */
export function json_object_keys<A extends ColumnOrName>(json: A): Call<string[] | null, [A], "json_object_keys"> {
  return call("json_object_keys", json);
}

/**
 * Reads a line of CSV into a struct, by a DDL schema.
 * @example
 * ```ts
 * texts.select(from_csv(lit("1,bolt"), "id INT, name STRING"));
 * ```
 */
export function from_csv<A extends ColumnOrName, B extends Expr | string>(
  line: A,
  schema: B,
  options?: FileOptions,
): Call<Parsed<B> | null, [A, Operand<B>]> {
  return call("from_csv", line, literal(schema), optionsMap(options));
}

/**
 * A struct as a line of CSV.
 * @example
 * ```ts
 * nested.select(to_csv("st"));
 * ```
 */
export function to_csv<A extends ColumnOrName>(value: A, options?: FileOptions): Strict<string, [A]> {
  return call("to_csv", value, optionsMap(options));
}
