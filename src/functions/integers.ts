import type { DataType } from "../schema/data-type.js";
import { addExact, type Exact, fitsLong, multiplyExact, toExact } from "../schema/exact.js";

export const MAX_LONG = 2n ** 63n - 1n;
export const MIN_LONG = -(2n ** 63n);

/** The width of a type that is held as an integer: the integral types and the intervals. */
export function bitsOf({ kind }: DataType): 8 | 16 | 32 | 64 {
  if (kind === "byte") return 8;
  if (kind === "short") return 16;
  return kind === "int" || kind === "year_month_interval" ? 32 : 64;
}

export function fitsBits(value: Exact, bits: number): boolean {
  if (bits === 64) return fitsLong(value);
  return typeof value === "number" && (value << (32 - bits)) >> (32 - bits) === value;
}

/** Keeps the low bits, as Java's narrowing does. */
export function wrapToBits(value: Exact, bits: number): Exact {
  if (typeof value !== "number") return toExact(BigInt.asIntN(bits, value));
  return bits === 64 ? value : (value << (32 - bits)) >> (32 - bits);
}

/** Java's `(long)`: towards zero, NaN as 0, and the nearest long for what is out of range. */
export function truncateToLong(value: number): Exact {
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return Math.trunc(value) + 0;
  if (Number.isNaN(value)) return 0;
  return value >= 2 ** 63 ? MAX_LONG : value <= -(2 ** 63) ? MIN_LONG : BigInt(value);
}

export function negateExact(value: Exact): Exact {
  return typeof value === "number" ? 0 - value : -value;
}

/** The remainder has the dividend's sign. The divisor is not zero. */
export function remainderExact(dividend: Exact, divisor: Exact): Exact {
  if (typeof dividend !== "number" || typeof divisor !== "number") return toExact(BigInt(dividend) % BigInt(divisor));
  // Exact for safe integers, and much faster than `%` on doubles.
  return dividend - Math.trunc(dividend / divisor) * divisor;
}

const WORD = 2 ** 32;

export function highWord(value: Exact): number {
  return typeof value === "number" ? Math.floor(value / WORD) : Number(value >> 32n);
}

export function lowWord(value: Exact): number {
  return typeof value === "number" ? value | 0 : Number(BigInt.asIntN(32, value));
}

export function fromWords(high: number, low: number): Exact {
  return addExact(multiplyExact(high, WORD), low >>> 0);
}
