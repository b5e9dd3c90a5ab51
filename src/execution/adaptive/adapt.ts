import { otherSide, type Side } from "../../optimizer/join-keys.js";
import { canBuild, isJoin } from "../../planner/build-side.js";
import { ensureRequirements } from "../../planner/ensure-requirements.js";
import { physicalFingerprint } from "../../planner/fingerprint.js";
import { above, findPhysical } from "../../planner/physical-tree.js";
import type { Join, PhysicalPlan } from "../../planner/physical.js";
import { bytesText } from "../../planner/wording.js";
import { filterableGroupsOf, filterGroups, GROUPS_PER_WANTED_KEY, hasTwin } from "./filter-groups.js";
import { runAsStage } from "./run-as-stage.js";
import { longestChain, TABLE_BYTES_PER_ROW } from "../joins/hash-table.js";
import { childIndex, tracksMatches } from "../joins/sides.js";
import type { QueryRun } from "../query-run.js";
import { sizeOf } from "../scheduling/stage.js";

/** A guess at a value's size, good enough to compare two sides. */
const BYTES_PER_VALUE = 8;
/** A measured side has to be this many times the other's guess before the other is measured too. */
const SURPRISE = 2;
/** A semi join that is built on its left cannot stop at a first match, so it is slow if the left's keys repeat much. */
const MAX_LEFT_REPEATS = 32;

/** A join that Spark would shuffle, and that no hint has fixed. */
function isOpen(node: PhysicalPlan): node is Join {
  return isJoin(node) && !node.hinted && (node.kind === "SortMergeJoin" || node.kind === "ShuffledHashJoin");
}

/**
 * Finishes a plan from `selectOperators` by the real sizes of its joins' sides, from the bottom up.
 *
 * All threads can share one hash table, so locally a shuffle helps only when the smaller side does not fit in memory.
 * That side is run first; if it fits, it becomes the table, and neither side is shuffled or sorted.
 */
export async function adapt(plan: PhysicalPlan, run: QueryRun): Promise<PhysicalPlan> {
  const { settings } = run.scheduler;
  async function visit(node: PhysicalPlan): Promise<PhysicalPlan> {
    await Promise.resolve();
    const children: PhysicalPlan[] = [];
    for (const child of node.children) children.push(await visit(child));
    const rebuilt = children.length === 0 ? node : { ...node, children };
    const chosen = isOpen(rebuilt) ? await reconsider(rebuilt, run) : rebuilt;
    const groups = filterableGroupsOf(chosen);
    return groups && !hasTwin(groups.aggregate.id, plan) ? filterGroups(chosen as Join, groups, run) : chosen;
  }
  const mayChange = (node: PhysicalPlan): boolean => isOpen(node) || filterableGroupsOf(node) !== undefined;
  // A negative threshold is the user's word that nothing is to be broadcast.
  const adapts = settings.adaptive && settings.autoBroadcastJoinThreshold >= 0 && findPhysical(plan, mayChange);
  if (adapts) run.stagesApart = true;
  return ensureRequirements(adapts ? await visit(plan) : plan, settings);
}

async function reconsider(planned: Join, run: QueryRun): Promise<Join> {
  const { settings } = run.scheduler;
  if (!ensureRequirements(planned, settings).children.some(isShuffledForJoin)) return planned;

  let join = planned;
  const rows = { ...(join.likelyRows ?? { left: 1, right: 1 }) };
  const weight = (side: Side): number =>
    rows[side] * (TABLE_BYTES_PER_ROW + BYTES_PER_VALUE * join.children[childIndex(side)].output.length);
  const sides = (["right", "left"] as const)
    .filter((side) => canShareTable(join, side, run))
    .sort((a, b) => weight(a) - weight(b));

  async function measure(side: Side): Promise<void> {
    const child = join.children[childIndex(side)];
    if (child.kind === "QueryStage") return;
    const stage = await runAsStage(child, run);
    rows[side] = sizeOf((await run.stageOf(stage)).partitions, "rows");
    const isTwin = (other: PhysicalPlan): boolean =>
      settings.exchangeReuse && physicalFingerprint(ensureRequirements(other, settings)) === physicalFingerprint(stage);
    const children = [];
    for (const other of join.children)
      children.push(other === child ? stage : isTwin(other) ? await runAsStage(other, run) : other);
    join = { ...join, children };
  }

  const mightFit = (side: Side): boolean => weight(side) <= settings.memoryBudget;
  // A side that could filter the other's groups goes first, unless it looks much larger than they do.
  const couldFilter = (side: Side): boolean =>
    mightFit(side) &&
    rows[side] <= GROUPS_PER_WANTED_KEY * rows[otherSide(side)] &&
    filterableGroupsOf({ ...join, kind: "BroadcastHashJoin", buildSide: side }) !== undefined;
  if (sides.length > 1 && couldFilter(sides[1]) && !couldFilter(sides[0])) sides.reverse();
  if (sides.length > 0 && mightFit(sides[0])) await measure(sides[0]);
  if (sides.length > 1 && weight(sides[0]) > SURPRISE * weight(sides[1])) sides.reverse();
  for (const side of sides) {
    if (!mightFit(side)) break;
    await measure(side);
    const shared = asBroadcast(join, side, rows[side]);
    const broadcast = await run.broadcastOf(shared);
    if (!broadcast) break;
    const filtersLeft = side === "left" && (join.joinType === "semi" || join.joinType === "anti");
    if (!filtersLeft || !broadcast.index || longestChain(broadcast.index.table) <= MAX_LEFT_REPEATS) return shared;
  }
  const smaller =
    weight("left") < weight("right") && canBuild("ShuffledHashJoin", join.joinType, "left") ? "left" : "right";
  const reason =
    "at run time: no side's hash table could be shared within the memory budget, so both are shuffled, and hashing needs no sort";
  return { ...join, kind: "ShuffledHashJoin", buildSide: smaller, reasons: [...join.reasons, reason] };
}

function isShuffledForJoin(side: PhysicalPlan): boolean {
  const input = side.kind === "Sort" ? side.children[0] : side;
  const exchange = input.kind === "ReusedExchange" ? input.exchange : input;
  return exchange.kind === "Exchange" && exchange.origin === "ENSURE_REQUIREMENTS";
}

/** Unlike a cluster's tasks, threads can share a record of which build rows matched, so a preserved side can be built. */
function canShareTable(join: Join, side: Side, run: QueryRun): boolean {
  if (side === "left" && (join.joinType === "single" || join.joinType === "existence")) return false;
  return !run.repeatable || !tracksMatches(join, side);
}

function asBroadcast(join: Join, side: Side, rows: number): Join {
  const built = join.children[childIndex(side)];
  const children = [...join.children];
  children[childIndex(side)] = { kind: "BroadcastExchange", ...above(built) };
  const reason = `at run time: the ${side} side has ${rows} rows (${bytesText(built.estimatedBytes)}), so all tasks share its hash table and the ${otherSide(side)} side is not shuffled`;
  return {
    ...join,
    kind: "BroadcastHashJoin",
    buildSide: side,
    children,
    reasons: [...join.reasons.map((planned) => `as planned: ${planned}`), reason],
  };
}
