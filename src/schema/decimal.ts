import { type Exact, multiplyExact, powerOfTen, toExact } from "./exact.js";

export type Rounding = "half_up" | "half_even" | "down" | "floor" | "ceiling";

/** The largest power of ten that a double holds exactly. */
const EXACT_POWERS = 22;
const DOUBLE_POWERS = Array.from({ length: 39 }, (_, exponent) => Number(`1e${exponent}`));

/** Whether a truncated quotient moves one further from zero. `half` is twice the remainder's size less the divisor's. */
function roundsAway(rounding: Rounding, negative: boolean, half: Exact, odd: boolean): boolean {
  if (rounding === "half_up") return half >= 0;
  if (rounding === "half_even") return half > 0 || (half >= 0 && odd);
  return rounding === (negative ? "floor" : "ceiling");
}

/** Divides integers and rounds the quotient. The divisor is not zero. */
export function divideExact(dividend: Exact, divisor: Exact, rounding: Rounding = "half_up"): Exact {
  if (typeof dividend !== "number" || typeof divisor !== "number") {
    return divideWide(BigInt(dividend), BigInt(divisor), rounding);
  }
  const quotient = Math.trunc(dividend / divisor) + 0;
  const remainder = dividend - quotient * divisor;
  if (remainder === 0) return quotient;
  const negative = dividend < 0 !== divisor < 0;
  const odd = rounding === "half_even" && quotient % 2 !== 0;
  if (!roundsAway(rounding, negative, 2 * Math.abs(remainder) - Math.abs(divisor), odd)) return quotient;
  return negative ? quotient - 1 : quotient + 1;
}

function divideWide(dividend: bigint, divisor: bigint, rounding: Rounding): Exact {
  const quotient = dividend / divisor;
  const remainder = dividend - quotient * divisor;
  if (remainder === 0n) return toExact(quotient);
  const negative = dividend < 0n !== divisor < 0n;
  const half = remainder * (remainder < 0n ? -2n : 2n) - (divisor < 0n ? -divisor : divisor);
  const away = roundsAway(rounding, negative, half, rounding === "half_even" && (quotient & 1n) === 1n);
  return toExact(away ? quotient + (negative ? -1n : 1n) : quotient);
}

/** The same number at another scale. */
export function rescale(unscaled: Exact, from: number, to: number, rounding: Rounding = "half_up"): Exact {
  if (from === to) return unscaled;
  return from < to
    ? multiplyExact(unscaled, powerOfTen(to - from))
    : divideExact(unscaled, powerOfTen(from - to), rounding);
}

export function fitsPrecision(unscaled: Exact, precision: number): boolean {
  if (typeof unscaled === "number") return Math.abs(unscaled) < DOUBLE_POWERS[precision];
  return (unscaled < 0n ? -unscaled : unscaled) < powerOfTen(precision);
}

/** A number as it was written: `digits` times ten to the `exponent`. The digits have no leading zeros. */
export interface WrittenDecimal {
  readonly negative: boolean;
  readonly digits: string;
  readonly exponent: number;
}

/** Reads `-12.50` or `1.2e3`. */
export function scanDecimal(text: string): WrittenDecimal | null {
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/.exec(text.trim());
  if (!match) return null;
  const [, sign, whole, fraction = "", power = "0"] = match;
  const digits = (whole + fraction).replace(/^0+/, "");
  return { negative: sign === "-", digits, exponent: Number(power) - fraction.length };
}

/** Reads the usual short forms with no allocation. It gives NaN for anything else. */
function parseShort(text: string, scale: number): number {
  const negative = text.charCodeAt(0) === 45;
  let value = 0;
  let digits = 0;
  let point = -1;
  for (let i = negative ? 1 : 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit >= 0 && digit <= 9) {
      value = value * 10 + digit;
      digits++;
    } else if (digit === -2 && point < 0) point = digits;
    else return NaN;
  }
  const missing = scale - (point < 0 ? 0 : digits - point);
  if (digits === 0 || missing < 0 || digits + missing > 15) return NaN;
  return negative ? 0 - value * DOUBLE_POWERS[missing] : value * DOUBLE_POWERS[missing];
}

/** The unscaled value, rounded half up, or `null` if the text is no number or does not fit. */
export function parseDecimal(text: string, precision: number, scale: number): Exact | null {
  const short = parseShort(text, scale);
  if (!Number.isNaN(short)) return fitsPrecision(short, precision) ? short : null;
  const written = scanDecimal(text);
  if (!written) return null;
  const { negative, digits, exponent } = written;
  const kept = digits.length + exponent + scale;
  if (digits === "" || kept < 0) return 0;
  if (kept > precision) return null;
  const size = BigInt(digits.slice(0, kept).padEnd(kept, "0")) + (digits.charAt(kept) >= "5" ? 1n : 0n);
  const unscaled = toExact(negative ? -size : size);
  return fitsPrecision(unscaled, precision) ? unscaled : null;
}

/** All `scale` digits after the point, and never an exponent. */
export function formatDecimal(unscaled: Exact, scale: number): string {
  if (scale === 0) return String(unscaled);
  const digits = String(unscaled < 0 ? -unscaled : unscaled).padStart(scale + 1, "0");
  return `${unscaled < 0 ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** The nearest double. */
export function decimalToDouble(unscaled: Exact, scale: number): number {
  // Both operands are exact, so the one rounding is the division's.
  if (typeof unscaled === "number" && scale >= 0 && scale <= EXACT_POWERS) return unscaled / DOUBLE_POWERS[scale];
  return Number(`${unscaled}e${-scale}`);
}

/** A finite double's shortest text, rounded to `scale` digits and unscaled: 2.675 rounds up, as it reads. */
export function doubleToDecimal(value: number, scale: number, rounding: "half_up" | "half_even" = "half_up"): Exact {
  const scaled = scale >= 0 && scale <= EXACT_POWERS ? Math.abs(value) * DOUBLE_POWERS[scale] : Infinity;
  const nearest = Math.floor(scaled + 0.5);
  // The product is off by a few parts in 2^53 at most, which matters only close to a tie.
  if (0.5 - Math.abs(scaled - nearest) > scaled * 2 ** -50) return value < 0 ? 0 - nearest : nearest;
  const { negative, digits, exponent } = scanDecimal(String(value))!;
  return rescale(toExact(negative ? -BigInt(digits) : BigInt(digits)), -exponent, scale, rounding);
}
