import type { Expression } from "../../plan/expression.js";
import type { Rule } from "../rule.js";

/**
 * Drops the branches of a CASE that can never be taken.
 *
 *     CASE WHEN false THEN a WHEN true THEN b ELSE c END     =>     b
 */
export const simplifyConditionals: Rule = {
  name: "SimplifyConditionals",
  expression(expression) {
    if (expression.kind !== "case") return expression;
    const { args } = expression;
    const branches: Expression[] = [];
    let otherwise = args[args.length - 1];
    for (let i = 0; i + 1 < args.length; i += 2) {
      const condition = args[i];
      if (condition.kind !== "literal") branches.push(condition, args[i + 1]);
      else if (condition.value === true) {
        otherwise = args[i + 1];
        break;
      }
    }
    if (branches.length === 0) return otherwise;
    return branches.length + 1 === args.length ? expression : { ...expression, args: [...branches, otherwise] };
  },
};
