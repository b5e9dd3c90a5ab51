import { Decimal } from "decimal.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  decimalToDouble,
  divideExact,
  doubleToDecimal,
  formatDecimal,
  parseDecimal,
} from "../../src/schema/decimal.js";
import { toExact } from "../../src/schema/exact.js";

const Wide = Decimal.clone({ precision: 200 });
const ROUNDINGS = {
  half_up: Decimal.ROUND_HALF_UP,
  half_even: Decimal.ROUND_HALF_EVEN,
  down: Decimal.ROUND_DOWN,
  floor: Decimal.ROUND_FLOOR,
  ceiling: Decimal.ROUND_CEIL,
} as const;

const upTo = (limit) => fc.bigInt({ min: -limit, max: limit });
const exacts = fc.oneof(upTo(20n), upTo(10n ** 7n), upTo(2n ** 53n + 2n), upTo(10n ** 38n - 1n)).map(toExact);
const scales = fc.integer({ min: 0, max: 24 });
const rounded = (value, rounding = "half_up") => toExact(BigInt(value.toFixed(0, ROUNDINGS[rounding])));
const runs = { seed: 1, numRuns: 1000 };

test("division rounds as decimal.js does", () => {
  const roundings = fc.constantFrom(...(Object.keys(ROUNDINGS) as (keyof typeof ROUNDINGS)[]));
  const property = fc.property(exacts, exacts, roundings, (a, b, rounding) => {
    fc.pre(b !== 0);
    expect(divideExact(a, b, rounding)).toBe(rounded(new Wide(String(a)).div(String(b)), rounding));
  });
  fc.assert(property, runs);
});

test("text reads back at any scale, or is refused for having too many digits", () => {
  const property = fc.property(exacts, scales, scales, (value, from, to) => {
    const text = formatDecimal(value, from);
    const expected = rounded(new Wide(text).mul(`1e${to}`));
    expect(parseDecimal(text, 30, to)).toBe(String(expected).replace("-", "").length > 30 ? null : expected);
    expect(decimalToDouble(value, from)).toBe(Number(text));
  });
  fc.assert(property, runs);
});

test("a double rounds as its shortest text does, at ties too", () => {
  const property = fc.property(exacts, scales, fc.constantFrom("", "5"), (digits, scale, tie) => {
    const value = Number(`${digits}${tie}e-${scale + 1}`);
    for (const rounding of ["half_up", "half_even"] as const) {
      expect(doubleToDecimal(value, scale, rounding)).toBe(rounded(new Wide(value).mul(`1e${scale}`), rounding));
    }
  });
  fc.assert(property, runs);
});
