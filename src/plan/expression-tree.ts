import type { Attribute, Expression } from "./expression.js";
import { findInTree, type Rewrite, transformTree, type TreeShape } from "./tree.js";

const EXPRESSION_TREE: TreeShape<Expression> = {
  childrenOf: (expression) => expression.args,
  withChildren: (expression, args) => ({ ...expression, args }),
};

export function transformExpression(expression: Expression, rewrite: Rewrite<Expression>): Expression {
  return transformTree(expression, EXPRESSION_TREE, rewrite);
}

export function findExpression(
  expression: Expression,
  test: (node: Expression) => boolean | void,
): Expression | undefined {
  return findInTree(expression, EXPRESSION_TREE.childrenOf, test);
}

/** The columns that the expressions read, by id. A lambda's own parameters are not among them. */
export function referencesOf(expressions: readonly Expression[]): Map<number, Attribute> {
  const found = new Map<number, Attribute>();
  const parameters: Attribute[] = [];
  const note = (node: Expression): void => {
    if (node.kind === "attribute") found.set(node.id, node);
    else if (node.kind === "lambda") parameters.push(...node.parameters);
  };
  for (const expression of expressions) {
    if (expression.args.length === 0) note(expression);
    else findExpression(expression, note);
  }
  for (const parameter of parameters) found.delete(parameter.id);
  return found;
}

/** Replaces columns, by id, with expressions. */
export function substitute(expression: Expression, replacements: ReadonlyMap<number, Expression>): Expression {
  const up = (node: Expression): Expression => (node.kind === "attribute" ? (replacements.get(node.id) ?? node) : node);
  return expression.args.length === 0 ? up(expression) : transformExpression(expression, { up });
}
