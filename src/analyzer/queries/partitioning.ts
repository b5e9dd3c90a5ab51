import { AnalysisException } from "../../errors/exceptions.js";
import type { JoinHint, Repartition } from "../../plan/logical.js";
import { node } from "../../plan/nodes.js";
import type { HintQuery, Relation, RepartitionQuery, SampleQuery } from "../../plan/query.js";
import { columnSyntax } from "../../plan/syntax.js";
import { warnOnce } from "../../platform/warn.js";
import { isIntegral } from "../../schema/data-type.js";
import { contextOf, type Environment } from "../context.js";
import { resolveValue } from "../expressions/resolve.js";
import { expandStars } from "../expressions/stars.js";
import { resolveSortKey } from "../expressions/windows.js";
import { withOtherRows } from "../relation.js";
import { narrow } from "../reveal.js";
import { applySteps } from "../steps.js";

const JOIN_HINTS = new Map<string, JoinHint>([
  ["broadcast", "broadcast"],
  ["broadcastjoin", "broadcast"],
  ["mapjoin", "broadcast"],
  ["merge", "merge"],
  ["shuffle_merge", "merge"],
  ["mergejoin", "merge"],
  ["shuffle_hash", "shuffle_hash"],
  ["shuffle_replicate_nl", "shuffle_replicate_nl"],
]);

const PARTITIONING_HINTS = new Map<string, Repartition["method"]>([
  ["repartition", "hash"],
  ["repartition_by_range", "range"],
  ["coalesce", "coalesce"],
  ["rebalance", "rebalance"],
]);

export function isJoinHint(name: string): boolean {
  return JOIN_HINTS.has(name.toLowerCase());
}

export function hint(input: Relation, { name, parameters }: HintQuery, environment: Environment): Relation {
  const strategy = JOIN_HINTS.get(name.toLowerCase());
  if (strategy) return withOtherRows(input, node({ kind: "hint", children: [input.plan], hint: strategy }));
  const method = PARTITIONING_HINTS.get(name.toLowerCase());
  if (!method) {
    warnOnce(`the hint ${name} is not known, and is ignored.`);
    return input;
  }
  const [first] = parameters;
  const count = first?.kind === "literal" && isIntegral(first.type) ? Number(first.value) : undefined;
  const keys = parameters
    .slice(count === undefined ? 0 : 1)
    .map((key) => (key.kind === "literal" && typeof key.value === "string" ? columnSyntax(key.value) : key));
  const isCoalesce = method === "coalesce";
  if (keys.some(({ kind }) => kind === "literal") || (isCoalesce && (count === undefined || keys.length > 0))) {
    const expected = isCoalesce ? "a number of partitions" : "a number of partitions, columns, or both";
    throw new AnalysisException("INVALID_HINT_PARAMETER", `The hint ${name} takes ${expected}.`);
  }
  return repartition(input, { method, count, keys }, environment);
}

export function repartition(
  input: Relation,
  { method, count, keys: written }: Pick<RepartitionQuery, "method" | "count" | "keys">,
  environment: Environment,
): Relation {
  if (count !== undefined && !(Number.isInteger(count) && count > 0 && count < 2 ** 31)) {
    throw new AnalysisException("INVALID_PARTITION_COUNT", `The number of partitions must be positive, not ${count}.`);
  }
  if (method === "range" && written.length === 0) {
    throw new AnalysisException("INVALID_PARTITION_EXPRESSION", "Partitioning by range needs at least one column.");
  }
  const context = contextOf(input, environment, "a partitioning", true);
  const keys = expandStars(written, context).map((key) =>
    method === "range"
      ? resolveSortKey(key, context)
      : { expression: resolveValue(key, context), descending: false, nullsFirst: true },
  );
  const children = [applySteps(context.scope.plan, context.steps, environment.settings)];
  const actual = method === "hash" && keys.length === 0 ? "roundRobin" : method;
  const plan = node({ kind: "repartition", children, method: actual, count, keys });
  return { ...withOtherRows(input, narrow(plan, input.plan.output)), grouped: input.grouped };
}

/** The sums of `randomSplit`'s weights may be off by a rounding. */
const ROUNDING = 1e-6;

export function sample(input: Relation, { lower, upper, withReplacement, seed }: SampleQuery): Relation {
  const fraction = upper - lower;
  if (!(fraction >= -ROUNDING && fraction <= (withReplacement ? Number.MAX_VALUE : 1 + ROUNDING))) {
    const range = withReplacement ? "at least 0" : "from 0 to 1";
    throw new AnalysisException("INVALID_FRACTION", `A sample's fraction must be ${range}, not ${fraction}.`);
  }
  return withOtherRows(input, node({ kind: "sample", children: [input.plan], lower, upper, withReplacement, seed }));
}
