import { isDeterministic } from "../../functions/traits.js";
import type { Side } from "../../optimizer/join-keys.js";
import type { Expression } from "../../plan/expression.js";
import { referencesOf } from "../../plan/expression-tree.js";
import type { Join } from "../../planner/physical.js";
import { sameType } from "../../schema/data-type.js";
import { inputsOf } from "./sides.js";

const MIRRORED = { "=": "=", "<=>": "<=>", "<": ">", "<=": ">=", ">": "<", ">=": "<=" } as const;

export type Operator = keyof typeof MIRRORED;

/** `left operator right`, where each operand reads only its own side of the join. */
export interface Comparison {
  readonly operator: Operator;
  readonly left: Expression;
  readonly right: Expression;
}

export function mirrored(operator: Operator): Operator {
  return MIRRORED[operator];
}

/** Those of the conditions that compare one side with the other. */
export function comparisonsAmong(conditions: readonly Expression[], node: Join): Comparison[] {
  const leftIds = new Set(inputsOf(node, "left").map(({ id }) => id));
  function sideOf(operand: Expression): Side | undefined {
    const ids = [...referencesOf([operand]).keys()];
    const fromLeft = ids.filter((id) => leftIds.has(id)).length;
    return ids.length === 0 || !isDeterministic(operand)
      ? undefined
      : fromLeft === ids.length
        ? "left"
        : fromLeft === 0
          ? "right"
          : undefined;
  }
  return conditions.flatMap((condition): Comparison[] => {
    if (condition.kind !== "call" || !Object.hasOwn(MIRRORED, condition.name)) return [];
    const operator = condition.name as Operator;
    const [first, second] = condition.args;
    const sides = sameType(first.type, second.type) ? `${sideOf(first)} ${sideOf(second)}` : "";
    if (sides === "left right") return [{ operator, left: first, right: second }];
    return sides === "right left" ? [{ operator: mirrored(operator), left: second, right: first }] : [];
  });
}
