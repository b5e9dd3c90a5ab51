import { sameExpression } from "../functions/expression-key.js";
import { otherSide, type Side } from "../optimizer/join-keys.js";
import type { Expression } from "../plan/expression.js";
import type { Settings } from "../settings/settings.js";
import { isSingle, layoutOf } from "./arrangement.js";
import { isClustered, shuffled } from "./distribution.js";
import { partitionCount } from "./partition-count.js";
import type { Join, JoinKey, PhysicalPlan } from "./physical.js";

/** A way to partition both sides of a join: by a hash of these keys, in this order. */
interface Scheme {
  readonly keys: readonly JoinKey[];
  readonly count: number;
}

/** Spark's limit on joining two single partitions as they are. */
const MOST_UNSHUFFLED_BYTES = 128 * 2 ** 20;

/** Makes matching rows meet in partitions of the same number, shuffling as few sides as it can. */
export function coPartition(join: Join, settings: Settings): Join {
  const [left, right] = join.children;
  const inputs = { left, right };
  const wanted = partitionCount(join.children, settings);
  const isSmall = (input: PhysicalPlan): boolean => wanted === 1 || input.estimatedBytes <= MOST_UNSHUFFLED_BYTES;
  if (join.children.every((input) => isSingle(layoutOf(input)) && isSmall(input))) return join;

  const existing = (["left", "right"] as const).flatMap((side) =>
    schemesOf(inputs[side], side, join.keys).map((scheme) => ({ scheme, side })),
  );
  const shared = existing.find(({ scheme, side }) => follows(inputs[otherSide(side)], otherSide(side), scheme));
  // One partition suited that side alone; it would put the whole of a larger join on one thread.
  const usable = existing.filter(({ scheme }) => scheme.count > 1 || wanted === 1);
  // A side that ends in an exchange can be given another partitioning for nothing, so the other side's wins.
  const isExchange = (side: Side): number => Number(inputs[side].kind === "Exchange");
  usable.sort((a, b) => isExchange(a.side) - isExchange(b.side) || b.scheme.count - a.scheme.count);
  const scheme = (shared ?? usable.at(0))?.scheme ?? { keys: join.keys, count: wanted };

  const arrange = (input: PhysicalPlan, side: Side): PhysicalPlan => {
    if (follows(input, side, scheme)) return input;
    const partitioning = { kind: "hash", keys: scheme.keys.map((key) => key[side]), count: scheme.count } as const;
    const replaces = input.kind === "Exchange" && isClustered(input, partitioning.keys);
    return shuffled(replaces ? input.children[0] : input, partitioning);
  };
  // Keys in the partitioning's order are the likeliest to match an existing sort.
  return {
    ...join,
    keys: [...new Set([...scheme.keys, ...join.keys])],
    children: [arrange(left, "left"), arrange(right, "right")],
  };
}

/** As in Spark, a partitioning on only some of the keys does not count, since it may be badly skewed. */
function schemesOf(input: PhysicalPlan, side: Side, keys: readonly JoinKey[]): Scheme[] {
  const keyFor = (expression: Expression): JoinKey | undefined =>
    keys.find((key) => sameExpression(key[side], expression));
  return layoutOf(input).partitionings.flatMap((partitioning) => {
    if (partitioning.kind !== "hash") return [];
    const matched = partitioning.keys.map(keyFor);
    if (!matched.every((key) => key !== undefined)) return [];
    const coversAll = keys.every((key) =>
      partitioning.keys.some((expression) => sameExpression(key[side], expression)),
    );
    return coversAll ? [{ keys: matched, count: partitioning.count }] : [];
  });
}

function follows(input: PhysicalPlan, side: Side, { keys, count }: Scheme): boolean {
  const layout = layoutOf(input);
  if (count === 1) return isSingle(layout);
  return layout.partitionings.some(
    (partitioning) =>
      partitioning.kind === "hash" &&
      partitioning.count === count &&
      partitioning.keys.length === keys.length &&
      partitioning.keys.every((expression, i) => sameExpression(expression, keys[i][side])),
  );
}
