import { otherSide } from "../../optimizer/join-keys.js";
import { physicalFingerprint } from "../../planner/fingerprint.js";
import { groupFilter, type ProbedGroups, probedGroupsOf, withGroupFilter } from "../../planner/group-filter.js";
import { findPhysical } from "../../planner/physical-tree.js";
import type { Join, PhysicalPlan } from "../../planner/physical.js";
import { childIndex, dropsUnmatchedProbes } from "../joins/sides.js";
import type { QueryRun } from "../query-run.js";
import { sizeOf } from "../scheduling/stage.js";
import { runAsStage } from "./run-as-stage.js";

/** A filter below an aggregate pays if there seem to be this many groups, and this many for each key that is wanted. */
const MIN_FILTERED_GROUPS = 10_000;
export const GROUPS_PER_WANTED_KEY = 8;

export function filterableGroupsOf(node: PhysicalPlan): ProbedGroups | undefined {
  if (node.kind !== "BroadcastHashJoin" || !dropsUnmatchedProbes(node)) return undefined;
  return (node.likelyRows?.[otherSide(node.buildSide)] ?? 0) >= MIN_FILTERED_GROUPS ? probedGroupsOf(node) : undefined;
}

/** Equal aggregates share one shuffle, which a filter on one of them would undo. */
export function hasTwin(aggregateId: number, plan: PhysicalPlan): boolean {
  const own = physicalFingerprint(findPhysical(plan, (node) => node.id === aggregateId)!);
  const isTwin = (node: PhysicalPlan): boolean =>
    node.kind === "HashAggregate" && node.id !== aggregateId && physicalFingerprint(node) === own;
  return findPhysical(plan, isTwin) !== undefined;
}

/** Runs the build side, and if it turns out small, has its keys filter the rows that go into the aggregate. */
export async function filterGroups(join: Join, groups: ProbedGroups, run: QueryRun): Promise<Join> {
  const probeSide = otherSide(join.buildSide);
  const exchange = join.children[childIndex(join.buildSide)];
  const [input] = exchange.children;
  const build = input.kind === "QueryStage" ? input : await runAsStage(input, run);
  const children = [...join.children];
  children[childIndex(join.buildSide)] = { ...exchange, children: [build] };
  const rows = sizeOf((await run.stageOf(build)).partitions, "rows");
  const likelyGroups = join.likelyRows![probeSide];
  const filter = { ...groupFilter(groups, build), likelyRows: { left: likelyGroups, right: rows } };
  if (rows * GROUPS_PER_WANTED_KEY <= likelyGroups && (await run.broadcastOf(filter)))
    children[childIndex(probeSide)] = withGroupFilter(groups, filter);
  return { ...join, children };
}
