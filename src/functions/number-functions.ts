import { collections } from "./aggregates/collections.js";
import { approximateDistinctCount } from "./aggregates/distinct-count.js";
import { percentiles } from "./aggregates/percentiles.js";
import { picks } from "./aggregates/picks.js";
import { statistics } from "./aggregates/statistics.js";
import { sums } from "./aggregates/sums.js";
import { conditionals } from "./conditionals.js";
import { baseFunctions } from "./math/bases.js";
import { elementaryFunctions } from "./math/elementary.js";
import { formattingFunctions } from "./math/formatting.js";
import { randomFunctions } from "./math/random.js";
import { roundingFunctions } from "./math/rounding.js";
import { miscellaneousFunctions } from "./miscellaneous.js";
import { arithmetic } from "./operators/arithmetic.js";
import { bitwiseFunctions } from "./operators/bitwise.js";
import { comparisons } from "./operators/comparison.js";
import { windowFunctions } from "./window-functions.js";
import type { FunctionDefinition } from "./definition.js";

/** The operators, and the functions of numbers, conditions, groups and windows. */
export function numberFunctions(): FunctionDefinition[] {
  return [
    collections,
    approximateDistinctCount,
    percentiles,
    picks,
    statistics,
    sums,
    conditionals,
    baseFunctions,
    elementaryFunctions,
    formattingFunctions,
    randomFunctions,
    roundingFunctions,
    miscellaneousFunctions,
    arithmetic,
    bitwiseFunctions,
    comparisons,
    windowFunctions,
  ].flat();
}
