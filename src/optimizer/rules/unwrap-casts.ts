import { compileCast } from "../../functions/cast/index.js";
import { alwaysFitsDecimal } from "../../functions/cast/rules.js";
import { bitsOf } from "../../functions/integers.js";
import { type Cast, type Expression, literal } from "../../plan/expression.js";
import { type DataType, isIntegral } from "../../schema/data-type.js";
import type { Scalar } from "../../schema/scalar.js";
import type { Rule } from "../rule.js";

const COMPARISONS = ["=", "<=>", "<", "<=", ">", ">="];

/**
 * Compares a column in its own type, so that it is not converted for every row and a file's statistics can answer.
 *
 *     cast(quantity AS decimal(12,2)) < 24.00     =>     quantity < 24
 *
 * Only where the cast loses nothing and the column's type has that very value: not `cast(i AS double) < 2.5`.
 */
export const unwrapCasts: Rule = {
  name: "UnwrapCastInBinaryComparison",
  expression(expression) {
    const isComparison = expression.kind === "call" && COMPARISONS.includes(expression.name);
    if (!isComparison && expression.kind !== "in") return expression;
    const cast = expression.args.find((arg) => arg.kind === "cast");
    if (!cast || !keepsEveryValue(cast.args[0].type, cast.type)) return expression;
    const [column] = cast.args;
    if (expression.kind === "in") {
      const values = expression.values.map(narrowing(cast));
      return values.every((value) => value !== undefined) ? { ...expression, args: [column], values } : expression;
    }
    const constant = expression.args.find((arg) => arg.kind === "literal");
    const value = constant && narrowing(cast)(constant.value);
    if (value === undefined) return expression;
    return {
      ...expression,
      args: expression.args.map((arg): Expression => (arg === cast ? column : literal(value, column.type))),
    };
  },
};

function keepsEveryValue(from: DataType, to: DataType): boolean {
  if (to.kind === "decimal")
    return (
      (isIntegral(from) || from.kind === "decimal") &&
      alwaysFitsDecimal(from, to) &&
      (from.kind !== "decimal" || from.scale <= to.scale)
    );
  if (!isIntegral(from)) return false;
  return isIntegral(to) ? bitsOf(from) <= bitsOf(to) : to.kind === "double" && from.kind !== "long";
}

/** Gives the value that the cast turns into this one, if there is any. */
function narrowing(cast: Cast): (value: Scalar) => Scalar | undefined {
  const widen = compileCast(cast);
  const narrow = compileCast({ ...cast, args: [cast], type: cast.args[0].type, mode: "try" });
  return (value) => {
    if (value === null) return null;
    const narrowed = narrow(value);
    return narrowed !== null && widen(narrowed) === value ? narrowed : undefined;
  };
}
