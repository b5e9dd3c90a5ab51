import { distinctExpressions, expressionKey } from "../../functions/expression-key.js";
import { conjuncts, type Expression, FALSE, junction, type Junction, TRUE } from "../../plan/expression.js";
import type { Settings } from "../../settings/settings.js";
import { isCall, isLiteral, predicate, traitsOf } from "../conditions.js";
import type { Rule } from "../rule.js";

/** Every two values have an order in Spark, NaN too, so these hold without exception. */
const OPPOSITES: ReadonlyMap<string, string> = new Map([
  ["<", ">="],
  ["<=", ">"],
  [">", "<="],
  [">=", "<"],
  ["isnull", "isnotnull"],
  ["isnotnull", "isnull"],
]);

/**
 * Simplifies AND, OR and NOT, and takes out of an OR what all its branches share, which may be a join's key.
 *
 *     NOT (a < 1 OR false)                     =>     a >= 1
 *     (k = j AND a > 0) OR (k = j AND b > 0)   =>     k = j AND (a > 0 OR b > 0)
 *
 * Not `a OR NOT a`, which may be NULL. A condition that can fail stays behind the ones that guard it.
 */
export const simplifyBooleans: Rule = {
  name: "BooleanSimplification",
  expression(expression, settings) {
    if (expression.kind === "and" || expression.kind === "or") return simplifyJunction(expression);
    if (!isCall(expression, "not")) return expression;
    const [operand] = expression.args;
    if (operand.kind !== "and" && operand.kind !== "or") return opposite(operand) ?? expression;
    return junction(
      operand.kind === "and" ? "or" : "and",
      operand.args.map((arg) => negated(arg, settings)),
    );
  },
};

function opposite(condition: Expression): Expression | undefined {
  if (condition.kind !== "call") return undefined;
  const name = OPPOSITES.get(condition.name);
  return name ? { ...condition, name } : condition.name === "not" ? condition.args[0] : undefined;
}

function negated(condition: Expression, settings: Settings): Expression {
  return opposite(condition) ?? predicate("not", [condition], settings);
}

function simplifyJunction(original: Junction): Expression {
  const { kind } = original;
  const decisive = kind === "or";
  const flat = original.args.flatMap((arg) => (arg.kind === kind ? arg.args : [arg]));
  if (flat.some((arg) => isLiteral(arg, decisive))) return decisive ? TRUE : FALSE;
  const terms = distinctExpressions(flat.filter((arg) => !isLiteral(arg, !decisive)));
  // Two draws are two conditions, even if they are written with one expression.
  const args = terms.length < flat.length && !traitsOf(original).deterministic ? flat : terms;
  const isSame = args.length === original.args.length && args.every((arg, i) => arg === original.args[i]);
  return (kind === "or" ? factorOut(args) : undefined) ?? (isSame ? original : junction(kind, args));
}

function factorOut(branches: readonly Expression[]): Expression | undefined {
  if (branches.length < 2 || !branches.some(({ kind }) => kind === "and")) return undefined;
  let shared = conjuncts(branches[0]).filter((part) => traitsOf(part).harmless);
  for (let i = 1; i < branches.length && shared.length > 0; i++) {
    const keys = new Set(conjuncts(branches[i]).map(expressionKey));
    shared = shared.filter((part) => keys.has(expressionKey(part)));
  }
  if (shared.length === 0) return undefined;
  const sharedKeys = new Set(shared.map(expressionKey));
  const rests = branches.map((branch) => conjuncts(branch).filter((part) => !sharedKeys.has(expressionKey(part))));
  if (rests.some(({ length }) => length === 0)) return junction("and", shared);
  return junction("and", [
    ...shared,
    junction(
      "or",
      rests.map((rest) => junction("and", rest)),
    ),
  ]);
}
