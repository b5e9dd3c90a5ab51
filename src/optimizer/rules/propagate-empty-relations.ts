import { FALSE, literal, type Named, passThrough } from "../../plan/expression.js";
import type { Join, LogicalPlan, Union } from "../../plan/logical.js";
import { project } from "../../plan/nodes.js";
import { withChildren } from "../../plan/plan-tree.js";
import { idsOf } from "../conditions.js";
import { TAKES_CONDITION } from "../join-filters.js";
import { emptyRelation } from "../relations.js";
import type { Rule } from "../rule.js";

/**
 * Drops the work that an input without rows makes pointless.
 *
 *     Join LeftOuter
 *     :- l [a]              =>     Project [a, NULL AS b]
 *     +- (empty) [b]               +- l [a]
 *
 * Not an aggregate without keys, which still gives a row, nor a repartitioning to a count that the user chose.
 */
export const propagateEmptyRelations: Rule = {
  name: "PropagateEmptyRelation",
  up(plan) {
    if (plan.kind === "limit" && plan.count === 0) return emptyRelation(plan.output);
    if (!plan.children.some(isEmpty)) return plan;
    if (plan.kind === "join") return joinWithEmptySide(plan);
    if (plan.kind === "union") return unionWithEmptyBranch(plan);
    const survives =
      plan.kind === "aggregate" ? plan.keys.length === 0 : plan.kind === "repartition" && plan.count !== undefined;
    return survives ? plan : emptyRelation(plan.output);
  },
};

function isEmpty(plan: LogicalPlan): boolean {
  return plan.kind === "local" && plan.batches.every(({ length }) => length === 0);
}

function joinWithEmptySide({ joinType, children: [left, right], output, marker }: Join): LogicalPlan {
  const [side, rest] = isEmpty(left) ? (["right", right] as const) : (["left", left] as const);
  if (isEmpty(rest) || TAKES_CONDITION[joinType].includes(side)) return emptyRelation(output);
  const present = idsOf(rest.output);
  const items = output.map((attribute): Named => {
    if (present.has(attribute.id)) return passThrough(attribute);
    return { attribute, expression: attribute.id === marker?.id ? FALSE : literal(null, attribute.type) };
  });
  return project(rest, items);
}

function unionWithEmptyBranch(union: Union): LogicalPlan {
  const branches = union.children.filter((branch) => !isEmpty(branch));
  if (branches.length === 0) return emptyRelation(union.output);
  if (branches.length > 1) return withChildren(union, branches);
  return project(
    branches[0],
    union.output.map((attribute, i) => ({ attribute, expression: branches[0].output[i] })),
  );
}
