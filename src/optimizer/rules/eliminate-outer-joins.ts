import { isFoldable } from "../../functions/traits.js";
import { referencesOf, substitute } from "../../plan/expression-tree.js";
import { conjuncts, type Expression, literal } from "../../plan/expression.js";
import type { JoinType } from "../../plan/logical.js";
import { filter, node } from "../../plan/nodes.js";
import { nullRejectedColumns, readsOnly } from "../conditions.js";
import { sidesOf } from "../join-keys.js";
import type { Rule } from "../rule.js";
import { tryConstant } from "./fold-constants.js";

/**
 * Stops an outer join from padding a side with NULLs when the filter above would drop those rows.
 *
 *     Filter r.b > 0                  Filter r.b > 0
 *     +- Join LeftOuter        =>     +- Join Inner
 *
 * Not when the filter can be true of NULLs, as `r.b IS NULL` and `coalesce(r.b, 1) > 0` are.
 */
export const eliminateOuterJoins: Rule = {
  name: "EliminateOuterJoin",
  down(plan) {
    if (plan.kind !== "filter") return plan;
    const [join] = plan.children;
    if (join.kind !== "join" || !["left", "right", "full"].includes(join.joinType)) return plan;
    const sides = sidesOf(join);
    const keepsPadded = (side: ReadonlySet<number>): boolean =>
      !conjuncts(plan.condition).some((condition) => rejectsNulls(condition, side));
    const padsLeft = join.joinType !== "left" && keepsPadded(sides.left);
    const padsRight = join.joinType !== "right" && keepsPadded(sides.right);
    const joinType: JoinType = padsLeft ? (padsRight ? "full" : "right") : padsRight ? "left" : "inner";
    return joinType === join.joinType ? plan : filter(node({ ...join, joinType }), plan.condition);
  },
};

/** Whether the condition cannot be true when all of a side's columns are NULL. */
function rejectsNulls(condition: Expression, side: ReadonlySet<number>): boolean {
  if (nullRejectedColumns(condition).some(({ id }) => side.has(id))) return true;
  if (!readsOnly(condition, side)) return false;
  const nulls = new Map([...referencesOf([condition])].map(([id, { type }]) => [id, literal(null, type)]));
  const onNulls = substitute(condition, nulls);
  const value = isFoldable(onNulls) ? tryConstant(onNulls) : undefined;
  return value === false || value === null;
}
