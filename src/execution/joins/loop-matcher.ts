import { SparkException } from "../../errors/exceptions.js";
import { conjuncts } from "../../plan/expression.js";
import type { MatcherFactory } from "./build-chunks.js";
import type { Joiner } from "./joiner.js";
import { orMatcher } from "./or-matcher.js";
import { allPairs } from "./pairs.js";
import { rangeMatcher } from "./range-matcher.js";

/**
 * The candidates of a join with no equality. Where the condition allows, an index narrows them; the whole condition is
 * still applied to each, so the index only has to miss nothing.
 */
export function loopMatcher(joiner: Joiner): MatcherFactory {
  const conditions = conjuncts(joiner.node.residual);
  const indexed = orMatcher(joiner, conditions) ?? rangeMatcher(joiner, conditions);
  if (!indexed) return allPairs;
  return (build) => {
    const match = unlessItFails(() => indexed(build));
    return match ? (probe) => unlessItFails(() => match(probe)) ?? allPairs(build)(probe) : allPairs(build);
  };
}

/** An index computes its operands for every row, and so may hit an error that an earlier conjunct would have avoided. */
function unlessItFails<Result>(compute: () => Result): Result | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof SparkException) return undefined;
    throw error;
  }
}
