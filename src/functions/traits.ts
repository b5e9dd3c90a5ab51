import type { Call, Expression } from "../plan/expression.js";
import { findExpression, referencesOf } from "../plan/expression-tree.js";
import { castCanFail } from "./cast/rules.js";
import type { ScalarFunction } from "./definition.js";
import { findFunction } from "./registry.js";

type Traits = Pick<ScalarFunction, "nondeterministic" | "perQuery" | "canFail">;

/** Nothing can be assumed of a function that only a remote server has. */
const UNKNOWN: Traits = { nondeterministic: true, canFail: true };

function definitionOf(call: Call): Traits {
  return (findFunction(call.name) as ScalarFunction | undefined) ?? UNKNOWN;
}

function has(expression: Expression, test: (node: Expression) => boolean): boolean {
  return expression.args.length === 0 ? test(expression) : findExpression(expression, test) !== undefined;
}

function varies(node: Expression): boolean {
  return node.kind === "udf" ? !node.deterministic : node.kind === "call" && !!definitionOf(node).nondeterministic;
}

/** Whether the same row always gives the same value, within one run of a query. */
export function isDeterministic(expression: Expression): boolean {
  return !has(expression, varies);
}

/** Whether some row could make it throw, so that it must not run on rows that the query would have kept from it. */
export function canFail(expression: Expression): boolean {
  return has(expression, (node) => {
    if (node.kind === "cast") return castCanFail(node);
    if (node.kind !== "call") return node.kind === "udf";
    const { canFail = true } = definitionOf(node);
    return typeof canFail === "boolean" ? canFail : canFail(node);
  });
}

/** Whether it has one value, for every row and every run. Computing that value may still throw. */
export function isFoldable(expression: Expression): boolean {
  if (expression.kind === "lambda" || expression.kind === "attribute") return false;
  const changes = (node: Expression): boolean =>
    node.kind === "udf" || varies(node) || (node.kind === "call" && !!definitionOf(node).perQuery);
  return !has(expression, changes) && referencesOf([expression]).size === 0;
}

/** Whether computing it twice costs no more than computing it once and keeping the result. */
export function isCheap(expression: Expression): boolean {
  return expression.kind === "attribute" || expression.kind === "literal" || isFoldable(expression);
}
