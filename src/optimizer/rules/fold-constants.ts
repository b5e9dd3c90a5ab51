import { constantValue } from "../../functions/interpret.js";
import { isFoldable } from "../../functions/traits.js";
import { type Expression, literal } from "../../plan/expression.js";
import type { Scalar } from "../../schema/scalar.js";
import type { Rule } from "../rule.js";

/**
 * Computes what depends on no row.
 *
 *     a > 60 * 60     =>     a > 3600
 *
 * Not `rand()`, `current_date()` or a user's function. Nor `1 / 0`: it must fail only if a row reaches it.
 */
export const foldConstants: Rule = {
  name: "ConstantFolding",
  expression(expression) {
    if (!expression.args.every(({ kind }) => kind === "literal") || !isFoldable(expression)) return expression;
    const value = tryConstant(expression);
    return value === undefined ? expression : literal(value, expression.type);
  },
};

/** The value of a foldable expression, or `undefined` if computing it fails. */
export function tryConstant(expression: Expression): Scalar | undefined {
  try {
    return constantValue(expression);
  } catch {
    return undefined;
  }
}
