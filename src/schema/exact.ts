/**
 * An integer of any size: a `number` when it is a safe integer (never -0), a `bigint` only when it is not.
 * Each value has one form, so `===`, `<` and `Set` work on them as they are.
 */
export type Exact = number | bigint;

const MAX_SAFE = Number.MAX_SAFE_INTEGER;

export function toExact(value: bigint): Exact {
  return value >= -MAX_SAFE && value <= MAX_SAFE ? Number(value) : value;
}

// A result past 2^53 may be rounded, but never back into the safe range, so testing it afterwards is enough.

export function addExact(left: Exact, right: Exact): Exact {
  if (typeof left === "number" && typeof right === "number" && Math.abs(left + right) <= MAX_SAFE) return left + right;
  return toExact(BigInt(left) + BigInt(right));
}

export function subtractExact(left: Exact, right: Exact): Exact {
  if (typeof left === "number" && typeof right === "number" && Math.abs(left - right) <= MAX_SAFE) return left - right;
  return toExact(BigInt(left) - BigInt(right));
}

export function multiplyExact(left: Exact, right: Exact): Exact {
  // Adding zero turns -0 into 0.
  if (typeof left === "number" && typeof right === "number" && Math.abs(left * right) <= MAX_SAFE)
    return left * right + 0;
  return toExact(BigInt(left) * BigInt(right));
}

const powersOfTen: Exact[] = [];

export function powerOfTen(exponent: number): Exact {
  return (powersOfTen[exponent] ??= toExact(10n ** BigInt(exponent)));
}

export function fitsLong(value: Exact): boolean {
  return typeof value === "number" || BigInt.asIntN(64, value) === value;
}
