import { SparkException } from "../../errors/exceptions.js";
import type { AggregateCall, Expression } from "../../plan/expression.js";
import { arrayType, type DataType, DOUBLE } from "../../schema/data-type.js";
import { decimalToDouble } from "../../schema/decimal.js";
import type { Exact } from "../../schema/exact.js";
import type { Scalar } from "../../schema/scalar.js";
import { isInterval } from "../cast/rules.js";
import { aggregate, constantOf, type Declaration, showingDefaults } from "../define.js";
import type { AggregateFunction } from "../definition.js";
import { mismatch } from "../errors.js";
import { truncateToLong } from "../integers.js";
import { appendAll, collecting } from "./collections.js";
import { type Ranking, rankingSlider, rankValues, rankWeighted, sortedCopy, type Weighted } from "./ranking.js";
import type { SlidingReducer } from "./sliding.js";
import { MEASURE, widestInterval } from "./sums.js";

function interpolate({ count, at }: Ranking, fraction: number): number {
  const position = (count - 1) * fraction;
  const [below, above] = [Math.floor(position), Math.ceil(position)];
  const [low, high] = [Number(at(below)), Number(at(above))];
  return low === high ? low : low + (position - below) * (high - low);
}

function nearestRank({ count, at }: Ranking, fraction: number): Exact {
  return at(Math.max(0, Math.ceil(count * fraction) - 1));
}

/** The result for one fraction, or for an array of them. With no values it is NULL. */
function forFractions(
  fractions: Scalar,
  ranking: Ranking,
  pick: (ranking: Ranking, fraction: number) => Scalar,
): Scalar {
  if (typeof fractions === "number") return ranking.count === 0 ? null : pick(ranking, fractions);
  const list = fractions as readonly number[];
  return ranking.count === 0 || list.length === 0 ? null : list.map((fraction) => pick(ranking, fraction));
}

function checkFractions(name: string, args: readonly Expression[]): readonly Expression[] {
  const given = constantOf(args[1]);
  if (given === null) throw mismatch("UNEXPECTED_NULL", `The fraction given to ${name} must not be NULL.`);
  if (([given].flat() as number[]).some((fraction) => !(fraction >= 0 && fraction <= 1))) {
    throw mismatch("VALUE_OUT_OF_RANGE", `${name} takes fractions from 0 to 1, such as 0.5 for the median.`);
  }
  return args;
}

function shapedLikeFractions(args: readonly Expression[], type: DataType): DataType {
  return args[1]?.type.kind === "array" ? arrayType(type, false) : type;
}

function checkedFrequency(frequency: Exact): number {
  if (frequency >= 0) return Number(frequency);
  throw new SparkException(
    "NEGATIVE_VALUES_IN_FREQUENCY_EXPRESSION",
    `percentile was given the frequency ${frequency}.`,
  );
}

function exactReducer({ name, args }: AggregateCall): SlidingReducer {
  const [{ type }] = args;
  const toDouble = type.kind === "decimal" ? (value: Exact) => decimalToDouble(value, type.scale) : Number;
  const fractions = constantOf(args[1]) ?? 0.5;
  const descending = name !== "percentile" && constantOf(args[2]) === true;
  const choose = name === "percentile_disc" ? nearestRank : interpolate;
  const finish = ({ count, at }: Ranking): Scalar =>
    forFractions(fractions, { count, at: descending ? (rank) => at(count - 1 - rank) : at }, (ranking, fraction) => {
      const value = choose(ranking, fraction) as number;
      return isInterval(type) ? truncateToLong(value) : value;
    });
  if (name !== "percentile" || args.length < 3 || constantOf(args[2]) === 1) {
    const reducer = collecting(
      DOUBLE,
      (values) => toDouble(values[0] as Exact),
      (items) => finish(rankValues(items)),
    );
    return { ...reducer, slider: () => rankingSlider(toDouble, finish) };
  }
  return collecting(
    arrayType(DOUBLE),
    (values): Weighted => [toDouble(values[0] as Exact), checkedFrequency((values[2] as Exact | null) ?? 0)],
    (items) => finish(rankWeighted(items)),
  );
}

const DEFAULT_ACCURACY = 10_000;
/** Each level of the sample can move a rank by one part in twice its capacity, so this allows for 32 levels. */
const CAPACITY_PER_ACCURACY = 16;
const LEAST_CAPACITY = 4096;

/**
 * A sample in levels, where each value of level `i` stands for 2^i rows. A full level is sorted, and every second
 * value moves up. So the answer is exact until the first level fills, and memory grows with the logarithm after that.
 */
function approximateReducer({ args }: AggregateCall): SlidingReducer {
  const [{ type }] = args;
  const fractions = constantOf(args[1])!;
  const accuracy = Number(constantOf(args[2]) ?? DEFAULT_ACCURACY);
  const capacity = Math.max(LEAST_CAPACITY, accuracy * CAPACITY_PER_ACCURACY);
  const compact = (levels: Exact[][]): void => {
    for (let level = 0; level < levels.length; level++) {
      if (levels[level].length < capacity) continue;
      const sorted = sortedCopy(levels[level]);
      const above = (levels[level + 1] ??= []);
      // The smallest and the largest stay, so the fractions 0 and 1 are exact.
      const end = sorted.length - 1 - (sorted.length % 2);
      for (let i = 1 + (above.length % 2); i < end; i += 2) above.push(sorted[i]);
      levels[level] = [sorted[0], ...sorted.slice(end)];
    }
  };
  return {
    stateTypes: [arrayType(arrayType(type))],
    slider: () =>
      rankingSlider(
        (value) => value,
        (ranking) => forFractions(fractions, ranking, nearestRank),
      ),
    initial: () => [[[]]],
    update: (state, values) => {
      const levels = state[0] as Exact[][];
      if (values[0] !== null && levels[0].push(values[0] as Exact) >= capacity) compact(levels);
    },
    merge: (state, later) => {
      const levels = state[0] as Exact[][];
      (later[0] as Exact[][]).forEach((values, level) => appendAll((levels[level] ??= []), values));
      compact(levels);
    },
    finish: (state) => {
      const levels = state[0] as Exact[][];
      const weigh = (values: Exact[], level: number): Weighted[] => values.map((value) => [value, 2 ** level]);
      return forFractions(
        fractions,
        levels.length === 1 ? rankValues(levels[0]) : rankWeighted(levels.flatMap(weigh)),
        nearestRank,
      );
    },
  };
}

const FRACTIONS = ["double", arrayType(DOUBLE)] as const;

function exact(declaration: Omit<Declaration, "returns">): AggregateFunction {
  return aggregate({
    parameters: [MEASURE, FRACTIONS],
    constants: [1],
    prepare: (args) => (args.length > 1 ? checkFractions(declaration.name, args) : args),
    ...declaration,
    returns: (args) => shapedLikeFractions(args, isInterval(args[0].type) ? widestInterval(args[0].type) : DOUBLE),
    holistic: true,
    reducer: exactReducer,
  });
}

/** Its third argument says whether the values are in descending order. */
function withinGroup(name: string): AggregateFunction {
  const display = ([value, fraction, descending]: readonly string[]): string =>
    `${name}(${fraction}) WITHIN GROUP (ORDER BY ${value}${descending === "true" ? " DESC" : ""})`;
  return exact({ name, display, optional: ["boolean"] });
}

function approximate(name: string): AggregateFunction {
  return aggregate({
    name,
    display: showingDefaults(name, 2, String(DEFAULT_ACCURACY)),
    parameters: [[...MEASURE, "date", "timestamp", "timestamp_ntz"], FRACTIONS],
    optional: ["integral"],
    constants: [1, 2],
    prepare: (args) => {
      const accuracy = args.length > 2 ? Number(constantOf(args[2])) : DEFAULT_ACCURACY;
      if (accuracy > 0 && accuracy < 2 ** 31) return checkFractions(name, args);
      throw mismatch("VALUE_OUT_OF_RANGE", `The accuracy given to ${name} must be from 1 to 2147483647.`);
    },
    returns: (args) => shapedLikeFractions(args, args[0].type),
    holistic: true,
    reducer: approximateReducer,
  });
}

export const percentiles: readonly AggregateFunction[] = [
  exact({ name: "percentile", display: showingDefaults("percentile", 2, "1"), optional: ["integral"] }),
  exact({ name: "median", parameters: [MEASURE] }),
  withinGroup("percentile_cont"),
  withinGroup("percentile_disc"),
  approximate("percentile_approx"),
  approximate("approx_percentile"),
];
