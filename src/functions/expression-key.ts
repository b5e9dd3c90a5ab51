import { findFunction } from "./registry.js";
import { findExpression } from "../plan/expression-tree.js";
import type { Attribute, Expression } from "../plan/expression.js";
import { typeName } from "../schema/data-type.js";
import type { Scalar } from "../schema/scalar.js";
import { digest, identityName } from "./digest.js";

const keys = new WeakMap<Expression, string>();
const listDigests = new WeakMap<readonly Scalar[], string>();

/** Equal for two expressions that compute the same thing from the same columns. */
export function expressionKey(expression: Expression): string {
  if (expression.kind === "attribute") return `#${expression.id}`;
  let key = keys.get(expression);
  if (key === undefined) keys.set(expression, (key = spellExpression(expression, ({ id }) => `#${id}`)));
  return key;
}

export function sameExpression(left: Expression, right: Expression): boolean {
  if (left === right) return true;
  if (left.kind === "attribute") return right.kind === "attribute" && left.id === right.id;
  return left.kind === right.kind && expressionKey(left) === expressionKey(right);
}

/** Drops each expression that repeats an earlier one. */
export function distinctExpressions(expressions: readonly Expression[]): readonly Expression[] {
  if (expressions.length < 2) return expressions;
  const seen = new Set<string>();
  const distinct = expressions.filter((expression) => seen.size < seen.add(expressionKey(expression)).size);
  return distinct.length === expressions.length ? expressions : distinct;
}

/** Lists the nodes, parents first, each with its number of arguments. Only one tree gives that list. */
export function spellExpression(expression: Expression, spellColumn: (column: Attribute) => string): string {
  if (expression.kind === "attribute") return spellColumn(expression);
  const words: string[] = [];
  let parameters: Map<number, string> | undefined;
  findExpression(expression, (node) => {
    if (node.kind === "lambda") {
      parameters ??= new Map();
      for (const [i, { id }] of node.parameters.entries()) parameters.set(id, `$${words.length}.${i}`);
    }
    if (node.kind === "attribute") words.push(parameters?.get(node.id) ?? spellColumn(node));
    else words.push(`${node.kind}/${node.args.length}:${typeName(node.type)}:${detailOf(node)}`);
  });
  return words.join(" ");
}

function detailOf(node: Expression): string {
  switch (node.kind) {
    case "literal":
      return spellScalar(node.value);
    case "call": {
      const definition = findFunction(node.name);
      if (definition?.kind === "scalar" && definition.nondeterministic) return identityName(node);
      return `${node.name},${node.ansi},${node.timeZone ?? ""}`;
    }
    case "cast":
      return `${node.mode},${node.timeZone ?? ""}`;
    case "in": {
      let list = listDigests.get(node.values);
      if (list === undefined) listDigests.set(node.values, (list = digest(spellScalar(node.values))));
      return list;
    }
    case "udf":
      return identityName(node.invoke);
    default:
      return "";
  }
}

/** Unlike grouping, this tells -0 from 0: they print and divide differently. */
function spellScalar(value: Scalar): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : String(value);
  return `[${value instanceof Uint8Array ? value.join() : value.map(spellScalar).join()}]`;
}
