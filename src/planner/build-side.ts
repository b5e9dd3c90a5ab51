import type { Side } from "../optimizer/join-keys.js";
import type { JoinType } from "../plan/logical.js";
import type { Join } from "./physical.js";

const EVERY_TYPE: readonly JoinType[] = [
  "inner",
  "cross",
  "left",
  "right",
  "full",
  "semi",
  "anti",
  "single",
  "existence",
];

/**
 * The join types for which each strategy can build a side. Every task sees the whole of a broadcast hash table, so
 * none can tell which of its rows went unmatched: a side whose rows must all be kept cannot be that table.
 */
const BUILDABLE: Readonly<Record<Join["kind"], Readonly<Record<Side, readonly JoinType[]>>>> = {
  BroadcastHashJoin: {
    left: ["inner", "cross", "right"],
    right: ["inner", "cross", "left", "semi", "anti", "single", "existence"],
  },
  ShuffledHashJoin: { left: ["inner", "cross", "left", "right", "full"], right: EVERY_TYPE },
  SortMergeJoin: { left: [], right: EVERY_TYPE },
  CartesianProduct: { left: [], right: ["inner", "cross"] },
  BroadcastNestedLoopJoin: { left: ["inner", "cross", "left", "right", "full", "semi", "anti"], right: EVERY_TYPE },
};

export function canBuild(kind: Join["kind"], joinType: JoinType, side: Side): boolean {
  return BUILDABLE[kind][side].includes(joinType);
}

export function isJoin(plan: { readonly kind: string }): plan is Join {
  return Object.hasOwn(BUILDABLE, plan.kind);
}
