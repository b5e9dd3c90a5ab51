import { allOf, conjuncts, type Expression } from "../plan/expression.js";
import type { Join, JoinType, LogicalPlan } from "../plan/logical.js";
import { node } from "../plan/nodes.js";
import { filtered, readsOnly, traitsOf } from "./conditions.js";
import { equalityOf, isInnerLike, type Side, sidesOf } from "./join-keys.js";

type SidesByType = Readonly<Record<JoinType, readonly Side[]>>;

/** The sides that may take a filter from above the join: those that are never padded with NULLs. */
export const TAKES_FILTER: SidesByType = {
  inner: ["left", "right"],
  cross: ["left", "right"],
  left: ["left"],
  right: ["right"],
  full: [],
  semi: ["left"],
  anti: ["left"],
  single: ["left"],
  existence: ["left"],
};

/** The sides that may take a part of the join's own condition: those whose unmatched rows are dropped. */
export const TAKES_CONDITION: SidesByType = {
  inner: ["left", "right"],
  cross: ["left", "right"],
  left: ["right"],
  right: ["left"],
  full: [],
  semi: ["left", "right"],
  anti: ["right"],
  single: ["right"],
  existence: ["right"],
};

/** The join with these conditions added on top of its sides. */
export function filterSides(join: Join, conditions: Readonly<Record<Side, readonly Expression[]>>): Join {
  if (conditions.left.length + conditions.right.length === 0) return join;
  const [left, right] = join.children;
  return node({ ...join, children: [filtered(left, conditions.left), filtered(right, conditions.right)] });
}

/**
 * Applies `filters` to a join's result, with each of them, and each part of the join's condition, as early as it may
 * be: on one side, in the condition, or above. One that can fail never overtakes what removes rows before it.
 */
export function placeAroundJoin(join: Join, filters: readonly Expression[]): LogicalPlan {
  const { joinType } = join;
  const sides = sidesOf(join);
  const places: Record<Side | "on" | "above", Expression[]> = { left: [], right: [], on: [], above: [] };
  const sideFor = (condition: Expression, table: SidesByType): Side | undefined =>
    table[joinType].find((side) => readsOnly(condition, sides[side]));

  const own = conjuncts(join.condition);
  for (const part of own) places[(traitsOf(part).harmless && sideFor(part, TAKES_CONDITION)) || "on"].push(part);
  const keptAllOwn = places.on.length === own.length;

  const placeOf = (condition: Expression): keyof typeof places => {
    const side = sideFor(condition, TAKES_FILTER);
    if (traitsOf(condition).harmless) return side ?? (isInnerLike(joinType) ? "on" : "above");
    if (places.above.length > 0) return "above";
    if (!isInnerLike(joinType)) return joinType === "semi" || joinType === "anti" ? "above" : (side ?? "above");
    if (places.on.length === 0) return side ?? "on";
    // A key is computed for every row of a side, and the rest of a condition only for the pairs that got that far.
    return equalityOf(condition, sides) ? "above" : "on";
  };
  let pastRandom = false;
  for (const condition of filters) {
    pastRandom ||= !traitsOf(condition).deterministic;
    places[pastRandom ? "above" : placeOf(condition)].push(condition);
  }

  const isSame = keptAllOwn && places.on.length === own.length;
  return filtered(filterSides(isSame ? join : { ...join, condition: allOf(places.on) }, places), places.above);
}
