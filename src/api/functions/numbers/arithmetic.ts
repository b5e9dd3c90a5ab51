import type {
  Arithmetic,
  ByKind,
  Call,
  ColumnOrName,
  Decimal,
  Double,
  Expr,
  Int,
  Numeric,
  Quotient,
  Strict,
} from "../../../../types/signature.js";
import { call } from "../call.js";

/**
 * The absolute value, in the same type.
 * @example
 * ```ts
 * nums.select(abs("m"));
 * ```
 */
export function abs<A extends ColumnOrName>(column: A): Strict<Arithmetic<[A]>, [Numeric<A>], "abs"> {
  return call("abs", column);
}

/**
 * The value with the opposite sign.
 * @example
 * ```ts
 * nums.select(negative("m"));
 * ```
 */
export function negative<A extends ColumnOrName>(column: A): Strict<Arithmetic<[A]>, [Numeric<A>]> {
  return call("negative", column);
}

/**
 * The value itself, as SQL's `+x` gives it.
 * @example
 * ```ts
 * nums.select(positive("m"));
 * ```
 */
export function positive<A extends ColumnOrName>(column: A): Strict<Arithmetic<[A]>, [Numeric<A>]> {
  return call("positive", column);
}

/**
 * -1, 0 or 1, as a double.
 * @example
 * ```ts
 * nums.select(signum("d"));
 * ```
 */
export function signum<A extends ColumnOrName>(column: A): Strict<Double, [Numeric<A>], "SIGNUM"> {
  return call("signum", column);
}

/**
 * The same as `signum`.
 * @example
 * ```ts
 * nums.select(sign("d"));
 * ```
 */
export function sign<A extends ColumnOrName>(column: A): Strict<Double, [Numeric<A>], "sign"> {
  return call("sign", column);
}

/**
 * The nearest whole number, as a double. A tie goes to the even one.
 * @example
 * ```ts
 * nums.select(rint("d"));
 * ```
 */
export function rint<A extends ColumnOrName>(column: A): Strict<Double, [Numeric<A>], "rint"> {
  return call("rint", column);
}

/**
 * Rounds to `scale` digits after the point, or with a negative scale, before it. A tie goes away from zero.
 * @example
 * ```ts
 * nums.select(round("m", 1));
 * ```
 */
export function round<A extends ColumnOrName>(
  column: A,
  scale: number | Expr = 0,
): Strict<Arithmetic<[A]>, [Numeric<A>]> {
  return call("round", column, scale);
}

/**
 * Rounds to `scale` digits after the point, or with a negative scale, before it. A tie goes to the even digit.
 * @example
 * ```ts
 * nums.select(bround("m", 1));
 * ```
 */
export function bround<A extends ColumnOrName>(
  column: A,
  scale: number | Expr = 0,
): Strict<Arithmetic<[A]>, [Numeric<A>]> {
  return call("bround", column, scale);
}

/** A decimal for a decimal or with a scale, and otherwise a long. */
type Whole<A, Scale> = [Scale] extends [undefined]
  ? ByKind<A, { decimal: Decimal; bigint: bigint; otherwise: Int }>
  : Decimal | (undefined extends Scale ? Int | bigint : never);

/**
 * Rounds down to a whole number, or to a decimal with `scale` digits after the point.
 * @example
 * ```ts
 * nums.select(floor("d"), floor("m", 1));
 * ```
 */
export function floor<A extends ColumnOrName, Scale extends number | Expr | undefined = undefined>(
  column: A,
  scale?: Scale,
): Strict<Whole<A, Scale>, [Numeric<A>]> {
  return call("floor", column, scale);
}

/**
 * Rounds up to a whole number, or to a decimal with `scale` digits after the point.
 * @example
 * ```ts
 * nums.select(ceil("d"), ceil("m", 1));
 * ```
 */
export function ceil<A extends ColumnOrName, Scale extends number | Expr | undefined = undefined>(
  column: A,
  scale?: Scale,
): Strict<Whole<A, Scale>, [Numeric<A>]> {
  return call("ceil", column, scale);
}

/**
 * Rounds up, as `ceil` does, to a whole number, or to a decimal with `scale` digits after the point.
 * @example
 * ```ts
 * nums.select(ceiling("d"), ceiling("m", 1));
 * ```
 */
export function ceiling<A extends ColumnOrName, Scale extends number | Expr | undefined = undefined>(
  column: A,
  scale?: Scale,
): Strict<Whole<A, Scale>, [Numeric<A>]> {
  return call("ceiling", column, scale);
}

/**
 * The remainder, made positive by adding the divisor.
 * @example
 * ```ts
 * nums.select(pmod("i", 3));
 * ```
 */
export function pmod<A extends ColumnOrName | number, B extends ColumnOrName | number>(
  dividend: A,
  divisor: B,
): Strict<Arithmetic<[A, B]>, [Numeric<A>, Numeric<B>]> {
  return call("pmod", dividend, divisor);
}

/** Arithmetic on a date or a timestamp gives one of several types, which depends on the other operand. */
type UnlessTemporal<A, Value> = ByKind<A, { date: unknown; timestamp: unknown; otherwise: Value }>;

/**
 * `left + right`, or NULL on overflow.
 * @example
 * ```ts
 * nums.select(try_add("i", "t"));
 * ```
 */
export function try_add<A extends ColumnOrName | number, B extends ColumnOrName | number>(
  left: A,
  right: B,
): Call<UnlessTemporal<A | B, Arithmetic<[A, B]>> | null, [A, B]> {
  return call("try_add", left, right);
}

/**
 * `left - right`, or NULL on overflow.
 * @example
 * ```ts
 * nums.select(try_subtract("i", "t"));
 * ```
 */
export function try_subtract<A extends ColumnOrName | number, B extends ColumnOrName | number>(
  left: A,
  right: B,
): Call<UnlessTemporal<A | B, Arithmetic<[A, B]>> | null, [A, B]> {
  return call("try_subtract", left, right);
}

/**
 * `left * right`, or NULL on overflow.
 * @example
 * ```ts
 * nums.select(try_multiply("i", "t"));
 * ```
 */
export function try_multiply<A extends ColumnOrName | number, B extends ColumnOrName | number>(
  left: A,
  right: B,
): Call<Arithmetic<[A, B]> | null, [A, B]> {
  return call("try_multiply", left, right);
}

/**
 * `left / right`, or NULL when `right` is zero or on overflow.
 * @example
 * ```ts
 * nums.select(try_divide("i", "t"));
 * ```
 */
export function try_divide<A extends ColumnOrName | number, B extends ColumnOrName | number>(
  left: A,
  right: B,
): Call<Quotient<[A, B]> | null, [A, B]> {
  return call("try_divide", left, right);
}

/**
 * `left % right`, or NULL when `right` is zero.
 * @example
 * ```ts
 * nums.select(try_mod("i", "t"));
 * ```
 */
export function try_mod<A extends ColumnOrName | number, B extends ColumnOrName | number>(
  left: A,
  right: B,
): Call<Arithmetic<[A, B]> | null, [A, B]> {
  return call("try_mod", left, right);
}

/**
 * The value's bucket, from 1, among `buckets` of equal width from `min` to `max`. Values before them give 0, and
 * values after them `buckets + 1`.
 * @example
 * ```ts
 * nums.select(width_bucket("d", -10, 10, 4));
 * ```
 */
export function width_bucket<
  A extends ColumnOrName | number,
  B extends ColumnOrName | number,
  C extends ColumnOrName | number,
  D extends ColumnOrName | number,
>(column: A, min: B, max: C, buckets: D): Call<Int | null, [A, B, C, D]> {
  return call("width_bucket", column, min, max, buckets);
}
