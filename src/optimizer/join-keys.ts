import { conjuncts, type Expression } from "../plan/expression.js";
import type { Join, JoinType, LogicalPlan } from "../plan/logical.js";
import { idsOf, isCall, readsAny, readsOnly, traitsOf } from "./conditions.js";

export type Side = "left" | "right";

/** An equality between a value of a join's left side and one of its right. */
export interface Equality {
  readonly left: Expression;
  readonly right: Expression;
  readonly nullSafe: boolean;
}

/** The ids of each side's columns. */
export type Sides = Readonly<Record<Side, ReadonlySet<number>>>;

export function sidesOf({ children }: Join): Sides {
  return { left: idsOf(children[0].output), right: idsOf(children[1].output) };
}

export function otherSide(side: Side): Side {
  return side === "left" ? "right" : "left";
}

export function inputOn(side: Side, { children }: Join): LogicalPlan {
  return children[side === "left" ? 0 : 1];
}

/** Whether a condition relates the two sides, which is what keeps a join from being a cartesian product. */
export function connects(condition: Expression, sides: Sides): boolean {
  return readsAny(condition, sides.left) && readsAny(condition, sides.right);
}

export function isInnerLike(joinType: JoinType): boolean {
  return joinType === "inner" || joinType === "cross";
}

export function isHinted({ leftHint, rightHint }: Join): boolean {
  return leftHint !== undefined || rightHint !== undefined;
}

/** Reads a condition as a join key, if it is one. */
export function equalityOf(condition: Expression, sides: Sides): Equality | undefined {
  const nullSafe = isCall(condition, "<=>");
  if (!(nullSafe || isCall(condition, "=")) || !traitsOf(condition).deterministic) return undefined;
  const isFrom = (value: Expression, side: ReadonlySet<number>): boolean =>
    readsOnly(value, side) && (value.kind === "attribute" || traitsOf(value).columns.length > 0);
  const [first, second] = condition.args;
  if (isFrom(first, sides.left) && isFrom(second, sides.right)) return { left: first, right: second, nullSafe };
  if (isFrom(second, sides.left) && isFrom(first, sides.right)) return { left: second, right: first, nullSafe };
  return undefined;
}

/** Splits a join's condition into its keys and the rest, which is tested on the pairs that the keys match. */
export function splitCondition(join: Join, sides: Sides = sidesOf(join)): { keys: Equality[]; residual: Expression[] } {
  const keys: Equality[] = [];
  const residual: Expression[] = [];
  for (const condition of conjuncts(join.condition)) {
    const key = equalityOf(condition, sides);
    if (key) keys.push(key);
    else residual.push(condition);
  }
  return { keys, residual };
}
