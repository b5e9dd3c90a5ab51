import type { ByKind, Call, ColumnOrName, Int, Numeric, Strict, ValueOf } from "../../../../types/signature.js";
import { call } from "../call.js";

/**
 * Flips every bit of an integer.
 * @example
 * ```ts
 * nums.select(bitwise_not("i"));
 * ```
 */
export function bitwise_not<A extends ColumnOrName>(column: A): Strict<ValueOf<A>, [Numeric<A>]> {
  return call("~", column);
}

export { bitwise_not as bitwiseNOT };

type Shifted<A> = ByKind<A, { bigint: bigint; otherwise: Int }>;

/**
 * Moves the bits left.
 * @example
 * ```ts
 * nums.select(shiftleft("i", 2));
 * ```
 */
export function shiftleft<A extends ColumnOrName, B extends ColumnOrName | number>(
  column: A,
  bits: B,
): Strict<Shifted<A>, [Numeric<A>, B]> {
  return call("shiftleft", column, bits);
}

export { shiftleft as shiftLeft };

/**
 * Moves the bits right, and keeps the sign.
 * @example
 * ```ts
 * nums.select(shiftright("i", 2));
 * ```
 */
export function shiftright<A extends ColumnOrName, B extends ColumnOrName | number>(
  column: A,
  bits: B,
): Strict<Shifted<A>, [Numeric<A>, B]> {
  return call("shiftright", column, bits);
}

export { shiftright as shiftRight };

/**
 * Moves the bits right, and fills in zeros.
 * @example
 * ```ts
 * nums.select(shiftrightunsigned("i", 2));
 * ```
 */
export function shiftrightunsigned<A extends ColumnOrName, B extends ColumnOrName | number>(
  column: A,
  bits: B,
): Strict<Shifted<A>, [Numeric<A>, B]> {
  return call("shiftrightunsigned", column, bits);
}

export { shiftrightunsigned as shiftRightUnsigned };

/**
 * The number of bits that are set, among 64.
 * @example
 * ```ts
 * nums.select(bit_count("i"));
 * ```
 */
export function bit_count<A extends ColumnOrName>(column: A): Strict<Int, [A], "bit_count"> {
  return call("bit_count", column);
}

/**
 * The bit at a position, where 0 is the least significant.
 * @example
 * ```ts
 * nums.select(bit_get("i", 0));
 * ```
 */
export function bit_get<A extends ColumnOrName, B extends ColumnOrName | number>(
  column: A,
  position: B,
): Strict<Int, [Numeric<A>, B]> {
  return call("bit_get", column, position);
}

/**
 * The same as `bit_get`.
 * @example
 * ```ts
 * nums.select(getbit("i", 0));
 * ```
 */
export function getbit<A extends ColumnOrName, B extends ColumnOrName | number>(
  column: A,
  position: B,
): Strict<Int, [Numeric<A>, B]> {
  return call("getbit", column, position);
}

/**
 * An integer's binary digits. A negative one gives all 64.
 * @example
 * ```ts
 * nums.select(bin("i"));
 * ```
 */
export function bin<A extends ColumnOrName>(column: A): Strict<string, [Numeric<A>], "bin"> {
  return call("bin", column);
}

/**
 * The hexadecimal digits of an integer, of bytes, or of a string's UTF-8.
 * @example
 * ```ts
 * nums.select(hex("i"));
 * ```
 */
export function hex<A extends ColumnOrName>(column: A): Strict<string, [A], "hex"> {
  return call("hex", column);
}

/**
 * The bytes that hexadecimal digits spell, or NULL for other text.
 * @example
 * ```ts
 * texts.select(unhex(hex("s")));
 * ```
 */
export function unhex<A extends ColumnOrName>(column: A): Call<Uint8Array | null, [A], "unhex"> {
  return call("unhex", column);
}

/**
 * Rewrites a number's digits in another base, from 2 to 36. The result is unsigned unless `toBase` is negative.
 * @example
 * ```ts
 * nums.select(conv("id", 10, 2));
 * ```
 */
export function conv<A extends ColumnOrName>(column: A, fromBase: number, toBase: number): Call<string | null, [A]> {
  return call("conv", column, fromBase, toBase);
}
