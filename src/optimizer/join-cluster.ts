import { conjuncts, type Expression } from "../plan/expression.js";
import type { Join, LogicalPlan } from "../plan/logical.js";
import { join } from "../plan/nodes.js";
import { idsOf, readsOnly, traitsOf } from "./conditions.js";
import { placeAroundJoin } from "./join-filters.js";
import { equalityOf, isHinted, isInnerLike, sidesOf } from "./join-keys.js";

/** Inner joins can be done in any order. A hint is about the two sides that the user wrote, so it pins its join. */
export function isMovable(plan: LogicalPlan): plan is Join {
  return plan.kind === "join" && isInnerLike(plan.joinType) && !isHinted(plan);
}

/** A join's conditions in the order in which it tests them: the keys first. */
export function conditionsInOrder(plan: Join): Expression[] {
  const sides = sidesOf(plan);
  const isKey = (condition: Expression): boolean => equalityOf(condition, sides) !== undefined;
  const conditions = conjuncts(plan.condition);
  return [...conditions.filter(isKey), ...conditions.filter((condition) => !isKey(condition))];
}

/** Hands out the conditions of a group of inner joins as those joins are built again in another order. */
export class PendingConditions {
  /** In the order in which the user's query tests them. */
  private pending: readonly Expression[];

  constructor(conditions: readonly Expression[]) {
    this.pending = conditions;
  }

  /** Those that a join of two plans could test. One that can fail waits for all that came before it. */
  available(left: LogicalPlan, right: LogicalPlan): Expression[] {
    const ids = idsOf([...left.output, ...right.output]);
    let isNext = true;
    return this.pending.filter((condition) => {
      const fits = readsOnly(condition, ids) && (isNext || traitsOf(condition).harmless);
      isNext &&= fits;
      return fits;
    });
  }

  join(left: LogicalPlan, right: LogicalPlan, joinType: Join["joinType"]): LogicalPlan {
    const taken = new Set(this.available(left, right));
    this.pending = this.pending.filter((condition) => !taken.has(condition));
    return placeAroundJoin(join(left, right, joinType, null), [...taken]);
  }
}
