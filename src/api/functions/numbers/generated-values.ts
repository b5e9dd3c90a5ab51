import type { Arithmetic, Call, ColumnOrName, Double, Expr, Int, Strict } from "../../../../types/signature.js";
import { call } from "../call.js";

/**
 * A random double from 0 up to 1. With a seed and the same partitions, it gives Spark's numbers.
 * @example
 * ```ts
 * nums.select(rand(42));
 * ```
 */
export function rand(seed?: number | bigint | Expr): Call<Double> {
  return call("rand", seed);
}

export { rand as random };

/**
 * A random double from the standard normal distribution.
 * @example
 * ```ts
 * nums.select(randn(42));
 * ```
 */
export function randn(seed?: number | bigint | Expr): Call<Double> {
  return call("randn", seed);
}

/**
 * A random number from `min` up to `max`: an integer if both are.
 * @example
 * ```ts
 * nums.select(uniform(1, 7, 42));
 * ```
 */
export function uniform<A extends number | Expr, B extends number | Expr>(
  min: A,
  max: B,
  seed?: number | bigint | Expr,
): Strict<Arithmetic<[A, B]>, [A, B]> {
  return call("uniform", min, max, seed);
}

/**
 * A random string of ASCII letters and digits.
 * @example
 * ```ts
 * nums.select(randstr(8, 42));
 * ```
 */
export function randstr(length: number | Expr, seed?: number | bigint | Expr): Call<string> {
  return call("randstr", length, seed);
}

/**
 * A random UUID. It is not fit for use as a secret.
 * @example
 * ```ts
 * nums.select(uuid());
 * ```
 */
export function uuid(seed?: number | bigint | Expr): Call<string> {
  return call("uuid", seed);
}

/**
 * An id that is unique and increasing, but not consecutive: the partition's number times 2^33, plus the row's number
 * in it.
 * @example
 * ```ts
 * nums.select(monotonically_increasing_id());
 * ```
 */
export function monotonically_increasing_id(): Call<Int> {
  return call("monotonically_increasing_id");
}

export { monotonically_increasing_id as monotonicallyIncreasingId };

/**
 * The number of the partition that holds the row.
 * @example
 * ```ts
 * nums.repartition(2).select(spark_partition_id());
 * ```
 */
export function spark_partition_id(): Call<Int> {
  return call("spark_partition_id");
}

/**
 * The file that the row was read from, or an empty string.
 * @example
 * ```ts
 * nums.select(input_file_name());
 * ```
 */
export function input_file_name(): Call<string> {
  return call("input_file_name");
}

/**
 * The name of the column's SQL type. JavaScript reserves the word, so import it under another name or reach it through
 * `functions`.
 * @example
 * ```ts
 * nums.select(functions.typeof("m"));
 * ```
 */
function typeOf<A extends ColumnOrName>(column: A): Call<string, [A], "typeof"> {
  return call("typeof", column);
}

export { typeOf as typeof };
