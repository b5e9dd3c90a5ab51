// Steps that choose where rows go, or which of them stay.
import type { Repartition } from "../plan/logical.js";
import { containsType } from "../schema/data-type.js";
import { isList, requireWhole, wrongArgument } from "./arguments.js";
import { operandSyntax } from "./column.js";
import type { Frame } from "./frame.js";
import { itemsSyntax } from "./items.js";

/** `args` is an optional count, and then the keys. */
export function repartition(frame: Frame, method: Repartition["method"], args: readonly unknown[]): Frame {
  const count = typeof args[0] === "number" ? args[0] : undefined;
  return frame.apply({
    kind: "repartition",
    method,
    count,
    keys: itemsSyntax(args.slice(count === undefined ? 0 : 1)),
  });
}

export function hint(frame: Frame, name: string, parameters: readonly unknown[]): Frame {
  return frame.apply({ kind: "hint", name, parameters: parameters.flat().map(operandSyntax) });
}

export function seedOf(seed: unknown): number {
  return seed === undefined
    ? Math.floor(Math.random() * 2 ** 31)
    : requireWhole(seed, "The seed", Number.MIN_SAFE_INTEGER);
}

/** `args` is an optional `withReplacement`, the fraction, and an optional seed. */
export function sample(frame: Frame, args: readonly unknown[]): Frame {
  const [withReplacement, fraction, seed] = typeof args[0] === "boolean" ? args : [false, ...args];
  if (typeof fraction !== "number" || !(fraction >= 0 && fraction < Infinity) || (fraction > 1 && !withReplacement)) {
    return wrongArgument("The fraction", withReplacement ? "at least 0" : "from 0 to 1", fraction);
  }
  return frame.apply({
    kind: "sample",
    lower: 0,
    upper: fraction,
    withReplacement: withReplacement === true,
    seed: seedOf(seed),
  });
}

export function randomSplit(frame: Frame, weights: readonly number[], given: number | undefined): Frame[] {
  const isValid = isList(weights) && weights.every((weight) => Number.isFinite(weight) && weight >= 0);
  const total = isValid ? weights.reduce((sum, weight) => sum + weight, 0) : 0;
  if (total === 0) wrongArgument("The weights", "numbers of at least 0, not all of them 0", weights);
  // Each part draws on its own, so all must meet the rows in the same order.
  const order = frame.columns.filter(({ attribute }) => !containsType(attribute.type, ({ kind }) => kind === "map"));
  const sorted = order.length > 0 ? frame.apply({ kind: "sort", order, global: false }) : frame;
  const seed = seedOf(given);
  let sum = 0;
  return weights.map((weight) => {
    const lower = sum / total;
    sum += weight;
    return sorted.apply({ kind: "sample", lower, upper: sum / total, withReplacement: false, seed });
  });
}
