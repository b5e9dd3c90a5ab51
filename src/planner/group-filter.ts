import { isDeterministic } from "../functions/traits.js";
import { otherSide } from "../optimizer/join-keys.js";
import { type Expression, named, type Named } from "../plan/expression.js";
import { above } from "./physical-tree.js";
import type { HashAggregate, Join, JoinKey, PhysicalPlan } from "./physical.js";

/** An aggregate is looked for this far below the join. */
const MAX_DEPTH = 8;

/** An aggregate that a join reads, and that groups by some of the join's keys. */
export interface ProbedGroups {
  /** The operators between the two, from the top down. */
  readonly path: readonly PhysicalPlan[];
  readonly aggregate: HashAggregate;
  /** On the left a column of the aggregate's input, and on the right the build side's key. */
  readonly keys: readonly JoinKey[];
}

/** Precondition: the join drops the probe rows that have no match. */
export function probedGroupsOf(join: Join): ProbedGroups | undefined {
  let keys = join.keys.map((key): JoinKey => ({
    left: key[otherSide(join.buildSide)],
    right: key[join.buildSide],
    nullSafe: key.nullSafe,
  }));
  let node = join.children[join.buildSide === "left" ? 1 : 0];
  for (const path: PhysicalPlan[] = []; path.length < MAX_DEPTH; path.push(node), node = node.children[0]) {
    if (!evaluatedBy(node)?.every(isDeterministic)) return undefined;
    if (node.kind === "Project") keys = traced(keys, node.items);
    if (node.kind !== "HashAggregate") continue;
    keys = traced(keys, node.keys).filter((key) => isDeterministic(key.right));
    return keys.length > 0 ? { path, aggregate: node, keys } : undefined;
  }
  return undefined;
}

/** Gives nothing for an operator that cannot be looked through. */
function evaluatedBy(node: PhysicalPlan): readonly Expression[] | undefined {
  if (node.kind === "Filter") return [node.condition];
  if (node.kind === "Project") return node.items.map((item) => item.expression);
  if (node.kind !== "HashAggregate" || node.mode !== "complete") return undefined;
  return [
    ...node.keys.map((key) => key.expression),
    ...node.aggregates.flatMap(({ args, filter }) => (filter ? [...args, filter] : args)),
  ];
}

/** The keys that `items` only pass on, by their names below. */
function traced(keys: readonly JoinKey[], items: readonly Named[]): JoinKey[] {
  return keys.flatMap((key) => {
    const { left } = key;
    const source = left.kind === "attribute" && items.find(({ attribute }) => attribute.id === left.id)?.expression;
    return source && source.kind === "attribute" ? [{ ...key, left: source }] : [];
  });
}

/** A semi join that keeps from the aggregate the rows whose groups `build` cannot match. */
export function groupFilter({ aggregate, keys }: ProbedGroups, build: PhysicalPlan): Join {
  const [input] = aggregate.children;
  // The input may share column ids with the build side, as in a self-join.
  const items = keys.map(({ right }) => named(right, right.kind === "attribute" ? right.name : "key"));
  const wanted: PhysicalPlan = { kind: "Project", ...above(build), items, output: items.map((item) => item.attribute) };
  return {
    kind: "BroadcastHashJoin",
    ...above(input),
    children: [input, { kind: "BroadcastExchange", ...above(wanted) }],
    joinType: "semi",
    keys: keys.map((key, i) => ({ ...key, right: items[i].attribute })),
    residual: null,
    buildSide: "right",
    filtersGroups: true,
    hinted: false,
    reasons: ["at run time: the join above has few keys, so only the groups that it can match are computed"],
  };
}

/** The join's probe side, with `filter` below its aggregate. */
export function withGroupFilter({ path, aggregate }: ProbedGroups, filter: Join): PhysicalPlan {
  return [...path, aggregate].reduceRight<PhysicalPlan>((child, node) => ({ ...node, children: [child] }), filter);
}
