import { isInnerLike, otherSide, type Side } from "../optimizer/join-keys.js";
import type { JoinHint, JoinType } from "../plan/logical.js";
import type { Settings } from "../settings/settings.js";
import { canBuild } from "./build-side.js";
import type { Join } from "./physical.js";
import { bytesText, JOIN_PHRASES } from "./wording.js";

/** All that the choice of a strategy depends on. */
export interface JoinFacts {
  readonly joinType: JoinType;
  readonly hasKeys: boolean;
  readonly bytes: Readonly<Record<Side, number>>;
  readonly hints: Readonly<Record<Side, JoinHint | undefined>>;
}

export interface Strategy extends Pick<Join, "kind" | "buildSide" | "reasons"> {
  readonly hinted: boolean;
  /** A sentence for each hint that could not be obeyed. */
  readonly ignoredHints: readonly string[];
}

type Choice = Pick<Join, "kind" | "buildSide" | "reasons">;

const SIDES: readonly Side[] = ["left", "right"];
const HINTS_BY_RANK: readonly JoinHint[] = ["broadcast", "merge", "shuffle_hash", "shuffle_replicate_nl"];
/** Spark's default, which keeps the choice of a shuffled hash join the same on every machine. */
const ASSUMED_PARTITIONS = 200;

/** Chooses as Spark does: the highest hint that can apply, or else by the sides' sizes. */
export function chooseStrategy(facts: JoinFacts, settings: Settings): Strategy {
  const ignoredHints: string[] = [];
  let obeyed: { readonly hint: JoinHint; readonly choice: Choice } | undefined;
  for (const hint of HINTS_BY_RANK) {
    const sides = SIDES.filter((side) => facts.hints[side] === hint);
    if (sides.length === 0) continue;
    const outcome = obeyed ? `the ${obeyed.hint} hint outranks it` : followHint(hint, sides, facts);
    if (typeof outcome === "string") ignoredHints.push(`${hint} hint ignored: ${outcome}`);
    else obeyed = { hint, choice: outcome };
  }
  const choice = obeyed?.choice ?? (facts.hasKeys ? chooseEquiJoin(facts, settings) : chooseLoopJoin(facts, settings));
  // An ignored broadcast hint may have said already why the join is not broadcast.
  const isNews = (reason: string): boolean =>
    !ignoredHints.includes(reason.replace("not broadcast", "broadcast hint ignored"));
  return { hinted: obeyed !== undefined, ignoredHints, ...choice, reasons: choice.reasons.filter(isNews) };
}

/** The strategy that a hint on these sides asks for, or why it cannot apply. */
function followHint(hint: JoinHint, sides: readonly Side[], facts: JoinFacts): Choice | string {
  const { joinType, hasKeys } = facts;
  const asked = `${hint} hint on ${sides.length === 1 ? `the ${sides[0]} side` : "both sides"}`;
  if (hint === "shuffle_replicate_nl") {
    if (!isInnerLike(joinType)) return `${JOIN_PHRASES[joinType]} cannot be a cartesian product`;
    return { kind: "CartesianProduct", buildSide: "right", reasons: [asked] };
  }
  if (hint !== "broadcast" && !hasKeys) return "the condition has no equality between the two sides";
  if (hint === "merge") return { kind: "SortMergeJoin", buildSide: "right", reasons: [asked] };
  const kind = hint === "shuffle_hash" ? "ShuffledHashJoin" : broadcastKind(facts);
  const buildSide = pickSide(kind, sides, facts);
  return buildSide ? { kind, buildSide, reasons: [asked] } : whyNotBuilt(kind, joinType, sides[0]);
}

function chooseEquiJoin(facts: JoinFacts, settings: Settings): Choice {
  const broadcast = broadcastBySize(facts, settings);
  if (typeof broadcast !== "string") return broadcast;
  const hashed = shuffledHashBySize(facts, settings);
  return typeof hashed === "string"
    ? {
        kind: "SortMergeJoin",
        buildSide: "right",
        reasons: [`not broadcast: ${broadcast}`, `not a shuffled hash join: ${hashed}`],
      }
    : { ...hashed, reasons: [...hashed.reasons, `not broadcast: ${broadcast}`] };
}

function chooseLoopJoin(facts: JoinFacts, settings: Settings): Choice {
  const noKeys = "no equality between the two sides, so no hash or sort-merge join";
  const broadcast = broadcastBySize(facts, settings);
  if (typeof broadcast !== "string") return { ...broadcast, reasons: [...broadcast.reasons, noKeys] };
  if (isInnerLike(facts.joinType)) {
    return { kind: "CartesianProduct", buildSide: "right", reasons: [noKeys, `not broadcast: ${broadcast}`] };
  }
  const lastResort = `${JOIN_PHRASES[facts.joinType]} cannot be a cartesian product, so a side is broadcast although ${broadcast}`;
  return { kind: "BroadcastNestedLoopJoin", buildSide: preferredLoopSide(facts), reasons: [noKeys, lastResort] };
}

function broadcastBySize(facts: JoinFacts, { autoBroadcastJoinThreshold: threshold }: Settings): Choice | string {
  if (threshold < 0) return `spark.sql.autoBroadcastJoinThreshold is ${threshold}`;
  const kind = broadcastKind(facts);
  const small = SIDES.filter((side) => facts.bytes[side] <= threshold);
  const buildSide = pickSide(kind, small, facts);
  const limit = `the ${bytesText(threshold)} threshold`;
  if (buildSide) return { kind, buildSide, reasons: [`${sizeOf(buildSide, facts)}, under ${limit}`] };
  const legal = SIDES.filter((side) => canBuild(kind, facts.joinType, side));
  if (legal.length === 0) return whyNotBuilt(kind, facts.joinType, "left");
  const tooLarge = `${legal.map((side) => sizeOf(side, facts)).join(" and ")}, over ${limit}`;
  return legal.length === 2 ? tooLarge : `${tooLarge}, and ${whyNotBuilt(kind, facts.joinType, otherSide(legal[0]))}`;
}

function shuffledHashBySize(facts: JoinFacts, settings: Settings): Choice | string {
  if (settings.preferSortMergeJoin) return "spark.sql.join.preferSortMergeJoin is true";
  const { bytes, joinType } = facts;
  const kind = "ShuffledHashJoin";
  const buildSide = smallerSide(facts);
  const room = settings.autoBroadcastJoinThreshold * (settings.shufflePartitions ?? ASSUMED_PARTITIONS);
  if (bytes[buildSide] * 3 > bytes[otherSide(buildSide)]) return "neither side is three times smaller than the other";
  if (bytes[buildSide] >= room)
    return `${sizeOf(buildSide, facts)}, so its partitions would be over the broadcast threshold`;
  if (!canBuild(kind, joinType, buildSide)) return whyNotBuilt(kind, joinType, buildSide);
  return {
    kind,
    buildSide,
    reasons: [`${sizeOf(buildSide, facts)}, at most a third of the other, and its partitions fit in memory`],
  };
}

function broadcastKind({ hasKeys }: JoinFacts): Join["kind"] {
  return hasKeys ? "BroadcastHashJoin" : "BroadcastNestedLoopJoin";
}

/** The best of the offered sides that the strategy can build. */
function pickSide(kind: Join["kind"], offered: readonly Side[], facts: JoinFacts): Side | undefined {
  const legal = offered.filter((side) => canBuild(kind, facts.joinType, side));
  if (legal.length < 2) return legal.at(0);
  return kind === "BroadcastNestedLoopJoin" ? preferredLoopSide(facts) : smallerSide(facts);
}

function smallerSide({ bytes }: JoinFacts): Side {
  return bytes.right <= bytes.left ? "right" : "left";
}

/** Streaming the side whose rows are all kept takes one pass. */
function preferredLoopSide(facts: JoinFacts): Side {
  if (isInnerLike(facts.joinType) || facts.joinType === "full") return smallerSide(facts);
  return facts.joinType === "right" ? "left" : "right";
}

function whyNotBuilt(kind: Join["kind"], joinType: JoinType, side: Side): string {
  if (!canBuild(kind, joinType, otherSide(side))) return `${JOIN_PHRASES[joinType]} cannot be a broadcast hash join`;
  return `${JOIN_PHRASES[joinType]} cannot ${kind === "ShuffledHashJoin" ? "build a hash table from" : "broadcast"} its ${side} side`;
}

function sizeOf(side: Side, { bytes }: JoinFacts): string {
  return `${side} side is about ${bytesText(bytes[side])}`;
}
