import fc from "fast-check";
import { expect, test } from "vitest";
import { NumberSearch } from "../../src/columnar/number-search.js";

const SPREADS = {
  "small integers": fc.integer({ min: -20, max: 20 }),
  "fractions that round at the buckets' edges": fc.integer({ min: 0, max: 100 }).map((n) => n / 10),
  "any double": fc.double({ noNaN: true }),
  "the extremes": fc.constantFrom(-Infinity, -Number.MAX_VALUE, -0, 0, 5e-324, Number.MAX_VALUE, Infinity),
};

test.each(Object.keys(SPREADS))("among %s, each target gets the place that counting gives", (spread) => {
  const numbers = fc.array(SPREADS[spread], { maxLength: 80, size: "max" });
  const agrees = fc.property(numbers, numbers, fc.boolean(), (values, others, afterEquals) => {
    const sorted = Float64Array.from(values).sort();
    const targets = Float64Array.of(...values, ...others, NaN, Infinity, -Infinity);
    const cuts = new Int32Array(targets.length);
    new NumberSearch(sorted).find(targets, afterEquals, cuts);
    const before = (target) =>
      values.filter((value) => Number.isNaN(target) || value < target || (afterEquals && value === target)).length;
    expect([...cuts]).toEqual([...targets].map(before));
  });
  fc.assert(agrees, { seed: 7, numRuns: 300 });
});
