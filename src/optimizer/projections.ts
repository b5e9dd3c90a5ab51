import { sameExpression } from "../functions/expression-key.js";
import { type Attribute, type Expression, type Named, passThrough } from "../plan/expression.js";
import type { Expand, LogicalPlan } from "../plan/logical.js";
import { project } from "../plan/nodes.js";
import { findExpression } from "../plan/expression-tree.js";
import { isNested } from "../schema/data-type.js";
import { traitsOf } from "./conditions.js";

export function isPassThrough({ attribute, expression }: Named): boolean {
  return expression === attribute || (expression.kind === "attribute" && expression.id === attribute.id);
}

export function sameColumns(left: readonly Attribute[], right: readonly Attribute[]): boolean {
  return left === right || (left.length === right.length && left.every(({ id }, i) => id === right[i].id));
}

/** The plan with exactly these of its columns, in this order. */
export function selectColumns(plan: LogicalPlan, columns: readonly Attribute[]): LogicalPlan {
  return sameColumns(plan.output, columns) ? plan : project(plan, columns.map(passThrough));
}

/** The expression behind each column that does not merely pass through, by the column's id. */
export function definitionsOf(items: readonly Named[]): Map<number, Expression> {
  const definitions = new Map<number, Expression>();
  for (const item of items) if (!isPassThrough(item)) definitions.set(item.attribute.id, item.expression);
  return definitions;
}

export function areDeterministic(items: readonly { readonly expression: Expression }[]): boolean {
  return items.every(({ expression }) => expression.kind === "attribute" || traitsOf(expression).deterministic);
}

/** Whether the expression has more nodes than `limit`. It stops counting there. */
export function isLargerThan(expression: Expression, limit: number): boolean {
  let nodes = 0;
  return findExpression(expression, () => ++nodes > limit) !== undefined;
}

const SIMPLE_CALLS = [
  "+",
  "-",
  "*",
  "/",
  "%",
  "=",
  "<=>",
  "<",
  "<=",
  ">",
  ">=",
  "not",
  "isnull",
  "isnotnull",
  "negative",
  "get_field",
];

/** Whether each node takes only a few instructions, so that a rule may have it computed twice. */
export function isSimple(expression: Expression): boolean {
  const isCostly = (node: Expression): boolean => {
    if (node.kind === "cast")
      return [node.type, node.args[0].type].some((type) => type.kind === "string" || isNested(type));
    return node.kind === "call" ? !SIMPLE_CALLS.includes(node.name) : node.kind === "udf";
  };
  return findExpression(expression, isCostly) === undefined;
}

/** The columns that have the same value in every copy of a row. */
export function sharedItems({ projections, output }: Pick<Expand, "projections" | "output">): Named[] {
  const items = output.map((attribute, i) => ({ attribute, expression: projections[0][i] }));
  return items.filter(({ expression }, i) =>
    projections.every((projection) => sameExpression(projection[i], expression)),
  );
}
