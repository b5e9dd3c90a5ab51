import { AnalysisException } from "../../errors/exceptions.js";
import { conjuncts } from "../../plan/expression.js";
import type { JoinType, LogicalPlan } from "../../plan/logical.js";
import { isLiteral } from "../conditions.js";
import { connects, sidesOf } from "../join-keys.js";
import type { Rule } from "../rule.js";

const CHECKED: readonly JoinType[] = ["inner", "left", "right", "full"];
const MOST_NAMES = 6;

/**
 * With `spark.sql.crossJoin.enabled` off, refuses a join that pairs every row with every other although the user did
 * not write a cross join. It runs last, when conditions from WHERE have reached their joins.
 */
export const checkCartesianProducts: Rule = {
  name: "CheckCartesianProducts",
  required: true,
  up(plan, { crossJoinEnabled }) {
    if (crossJoinEnabled || plan.kind !== "join" || !CHECKED.includes(plan.joinType)) return plan;
    const sides = sidesOf(plan);
    const limitsPairs = conjuncts(plan.condition).some(
      (condition) => connects(condition, sides) || isLiteral(condition, false) || isLiteral(condition, null),
    );
    if (limitsPairs) return plan;
    const [left, right] = plan.children.map(columnsText);
    throw new AnalysisException(
      "_LEGACY_ERROR_TEMP_1211",
      `This ${plan.joinType} join is an implicit cartesian product: the join condition between its left side ` +
        `(${left}) and its right side (${right}) is missing. Add a condition that uses both sides, write crossJoin ` +
        "or CROSS JOIN, or set spark.sql.crossJoin.enabled to true.",
    );
  },
};

function columnsText({ output }: LogicalPlan): string {
  const names = output.slice(0, MOST_NAMES).map(({ name }) => name);
  return output.length > MOST_NAMES ? `${names.join(", ")}, ...` : names.join(", ") || "no column of which is used";
}
