import { type Coalesce, type Expression, FALSE, literal, TRUE } from "../../plan/expression.js";
import { isCall, isLiteral, passesNulls } from "../conditions.js";
import type { Rule } from "../rule.js";

/**
 * Uses what is known about NULLs.
 *
 *     a + NULL     =>     NULL
 *     isnull(a)    =>     false, where `a` is never NULL
 *
 * Not a function that takes NULLs, such as `<=>` or `concat_ws`.
 */
export const propagateNulls: Rule = {
  name: "NullPropagation",
  expression(expression) {
    const { args, type } = expression;
    if (expression.kind === "coalesce") return trimCoalesce(expression);
    if (isCall(expression, "isnull") && !args[0].nullable) return FALSE;
    if (isCall(expression, "isnotnull") && !args[0].nullable) return TRUE;
    return args.some((arg) => isLiteral(arg, null)) && passesNulls(expression) ? literal(null, type) : expression;
  },
};

function trimCoalesce(coalesce: Coalesce): Expression {
  const values = coalesce.args.filter((arg) => !isLiteral(arg, null));
  const firstSure = values.findIndex((value) => !value.nullable);
  const args = firstSure < 0 ? values : values.slice(0, firstSure + 1);
  if (args.length <= 1) return args[0] ?? literal(null, coalesce.type);
  return args.length === coalesce.args.length ? coalesce : { ...coalesce, args };
}
