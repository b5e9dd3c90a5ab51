import type { Call, ColumnOrName, Decimal, Expr, Operand, Strict } from "../../../../types/signature.js";
import { call, literal } from "../call.js";

/**
 * Reads text as a decimal, by a format such as `$9,999.00`. Text that does not match is an error.
 * @example
 * ```ts
 * spark.range(1).select(to_number(lit("$1,250.50"), "$9,999.99"));
 * ```
 */
export function to_number<A extends ColumnOrName, F extends string | Expr>(
  column: A,
  format: F,
): Strict<Decimal, [A, Operand<F>]> {
  return call("to_number", column, literal(format));
}

/**
 * Like `to_number`, but NULL for text that does not match.
 * @example
 * ```ts
 * texts.select(try_to_number("s", "999"));
 * ```
 */
export function try_to_number<A extends ColumnOrName, F extends string | Expr>(
  column: A,
  format: F,
): Call<Decimal | null, [A, Operand<F>]> {
  return call("try_to_number", column, literal(format));
}

/**
 * Writes a number by a format such as `$9,999.00`, a date or a timestamp by a pattern, or bytes as `hex`, `base64` or
 * `utf-8`.
 * @example
 * ```ts
 * nums.select(to_char("m", "S9,999.00"));
 * ```
 */
export function to_char<A extends ColumnOrName, F extends string | Expr>(
  column: A,
  format: F,
): Call<string | null, [A, Operand<F>]> {
  return call("to_char", column, literal(format));
}

export { to_char as to_varchar };
