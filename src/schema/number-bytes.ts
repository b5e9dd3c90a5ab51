// Reads the usual spellings of numbers straight from bytes. NaN means "not one of those": the caller then makes a
// string and asks the general parser.

const MINUS = 45;
const POINT = 46;
const ZERO = 48;
/** Any integer of this many digits fits 32 bits, and two such runs around a point fit a double. */
const INT_DIGITS = 8;
/** The powers of ten that are exact in a double. */
const POWERS = Float64Array.of(
  ...[1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11],
  ...[1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22],
);

/** `-123`, if it is a safe integer. */
export function plainInteger(bytes: Uint8Array, start: number, end: number): number {
  const negative = bytes[start] === MINUS;
  let at = negative ? start + 1 : start;
  if (at >= end) return NaN;
  let small = 0;
  for (const stop = Math.min(end, at + INT_DIGITS); at < stop; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 > 9) return NaN;
    small = (Math.imul(small, 10) + digit) | 0;
  }
  let value = small;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 > 9) return NaN;
    value = value * 10 + digit;
  }
  if (value > Number.MAX_SAFE_INTEGER) return NaN;
  return negative ? 0 - value : value;
}

/** `-12.5` as an unscaled decimal, if that is a safe integer and needs no rounding. */
export function plainDecimal(bytes: Uint8Array, start: number, end: number, scale: number): number {
  const negative = bytes[start] === MINUS;
  const first = negative ? start + 1 : start;
  let point = -1;
  let value = 0;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 <= 9) value = value * 10 + digit;
    else if (digit === POINT - ZERO && point < 0 && at > first) point = at;
    else return NaN;
  }
  const padding = point < 0 ? scale : scale - (end - point - 1);
  if (first >= end || padding < 0 || padding >= POWERS.length) return NaN;
  value *= POWERS[padding];
  if (value > Number.MAX_SAFE_INTEGER) return NaN;
  return negative ? 0 - value : value;
}

/** The double nearest to `-12.5`. `pointByte` is a point or a comma. */
export function plainDouble(bytes: Uint8Array, start: number, end: number, pointByte: number): number {
  const negative = bytes[start] === MINUS;
  const first = negative ? start + 1 : start;
  let point = end;
  // The digits are `head * 10 ** tailDigits + tail`. They gather in `tail`, since 32-bit arithmetic is much faster.
  let head = 0;
  let tail = 0;
  let tailDigits = 0;
  for (let at = first; at < end;) {
    head = head * POWERS[tailDigits] + tail;
    const from = at;
    const stop = Math.min(end, at + INT_DIGITS);
    for (tail = 0; at < stop; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >>> 0 <= 9) tail = (Math.imul(tail, 10) + digit) | 0;
      else if (digit === pointByte - ZERO && point === end && at > first) point = at;
      else return NaN;
    }
    tailDigits = stop - from - (point >= from && point < stop ? 1 : 0);
  }
  const scale = Math.max(0, end - point - 1);
  if (first >= end || scale >= POWERS.length || head > Number.MAX_SAFE_INTEGER) return NaN;
  const digits = head * POWERS[tailDigits] + tail;
  // With both operands exact, the one rounding is the division's.
  const value =
    digits <= Number.MAX_SAFE_INTEGER
      ? digits / POWERS[scale]
      : longQuotient(head, POWERS[tailDigits], tail, POWERS[scale]);
  return negative ? -value : value;
}

/**
 * `(head * shift + tail) / divisor` for digits that do not fit a double, such as the 17 of a printed random number. They
 * are held as a sum of two doubles, and the quotient is corrected by its exact remainder. Too close to a tie, it gives up.
 */
function longQuotient(head: number, shift: number, tail: number, divisor: number): number {
  const high = head * shift;
  const low = productError(head, shift, high) + tail;
  const quotient = (high + low) / divisor;
  const product = quotient * divisor;
  const correction = (high - product + low - productError(quotient, divisor, product)) / divisor;
  const result = quotient + correction * (1 + 1e-9);
  return result === quotient + correction * (1 - 1e-9) ? result : NaN;
}

const SPLITTER = 2 ** 27 + 1;

/** What `product`, the rounded `left * right`, lacks of the true one. Dekker's method: half-length parts multiply exactly. */
function productError(left: number, right: number, product: number): number {
  const leftHigh = SPLITTER * left - (SPLITTER * left - left);
  const rightHigh = SPLITTER * right - (SPLITTER * right - right);
  const leftLow = left - leftHigh;
  const rightLow = right - rightHigh;
  return leftHigh * rightHigh - product + leftHigh * rightLow + leftLow * rightHigh + leftLow * rightLow;
}
