import type { Exact } from "../../schema/exact.js";
import { compareDoubles, type Scalar } from "../../schema/scalar.js";
import type { Slider } from "./sliding.js";

/** Numbers in order, by their rank from 0. */
export interface Ranking {
  readonly count: number;
  readonly at: (rank: number) => Exact;
}

export type Weighted = readonly [value: Exact, weight: number];

function compareNumbers(left: Exact, right: Exact): number {
  return compareDoubles(left as number, right as number);
}

/** A typed array sorts natively, with NaN last as in Spark. */
export function sortedCopy(values: readonly Exact[]): Float64Array | Exact[] {
  const isWide = values.some((value) => typeof value === "bigint");
  return isWide ? [...values].sort(compareNumbers) : new Float64Array(values as number[]).sort();
}

export function rankValues(values: readonly Exact[]): Ranking {
  const sorted = sortedCopy(values);
  return { count: sorted.length, at: (rank) => sorted[rank] };
}

export function rankWeighted(items: readonly Weighted[]): Ranking {
  const sorted = [...items].sort((a, b) => compareNumbers(a[0], b[0]));
  const at = (rank: number): Exact => {
    let passed = 0;
    return sorted.find(([, weight]) => (passed += weight) > rank)![0];
  };
  return { count: sorted.reduce((sum, [, weight]) => sum + weight, 0), at };
}

/** The first of `count` positions that passes `test`, given that all later ones do too. It is `count` if none does. */
export function firstPassing(count: number, test: (position: number) => boolean): number {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = (low + high) >>> 1;
    if (test(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

const RUN_LENGTH = 1024;

/** Keeps the frame's values in order, in short runs, so that adding or removing one moves only its own run. */
export function rankingSlider(toNumber: (value: Exact) => Exact, finish: (ranking: Ranking) => Scalar): Slider {
  const runs: Exact[][] = [[]];
  let count = 0;
  const locate = (value: Exact): [index: number, position: number] => {
    const index = firstPassing(runs.length - 1, (i) => compareNumbers(runs[i].at(-1)!, value) >= 0);
    const run = runs[index];
    return [index, firstPassing(run.length, (i) => compareNumbers(run[i], value) >= 0)];
  };
  const at = (rank: number): Exact => {
    let index = 0;
    while (rank >= runs[index].length) rank -= runs[index++].length;
    return runs[index][rank];
  };
  return {
    add: (given) => {
      const value = toNumber(given as Exact);
      const [index, position] = locate(value);
      runs[index].splice(position, 0, value);
      if (runs[index].length > RUN_LENGTH) runs.splice(index + 1, 0, runs[index].splice(RUN_LENGTH / 2));
      count++;
    },
    remove: (given) => {
      const [index, position] = locate(toNumber(given as Exact));
      runs[index].splice(position, 1);
      if (runs[index].length === 0 && runs.length > 1) runs.splice(index, 1);
      count--;
    },
    finish: () => finish({ count, at }),
  };
}
