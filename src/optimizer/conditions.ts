import type { ScalarFunction } from "../functions/definition.js";
import { findFunction } from "../functions/registry.js";
import { canFail, isDeterministic } from "../functions/traits.js";
import { referencesOf } from "../plan/expression-tree.js";
import { type Attribute, type Expression, junction } from "../plan/expression.js";
import type { LogicalPlan } from "../plan/logical.js";
import { filter } from "../plan/nodes.js";
import { foldTree } from "../plan/tree.js";
import { BOOLEAN } from "../schema/data-type.js";
import type { Settings } from "../settings/settings.js";

/** What decides where a condition may go. */
export interface Traits {
  /** The ids of the columns that it reads. */
  readonly columns: readonly number[];
  readonly deterministic: boolean;
  /** Deterministic and unable to fail, so that running it on more rows than the query asked for does no harm. */
  readonly harmless: boolean;
}

const knownTraits = new WeakMap<Expression, Traits>();

/** Remembered, since a condition is asked again at every operator that it passes. */
export function traitsOf(expression: Expression): Traits {
  let traits = knownTraits.get(expression);
  if (traits === undefined) {
    const deterministic = isDeterministic(expression);
    const columns = [...referencesOf([expression]).keys()];
    knownTraits.set(expression, (traits = { columns, deterministic, harmless: deterministic && !canFail(expression) }));
  }
  return traits;
}

export function idsOf(columns: readonly Attribute[]): Set<number> {
  const ids = new Set<number>();
  for (const { id } of columns) ids.add(id);
  return ids;
}

export function readsOnly(expression: Expression, ids: Pick<ReadonlySet<number>, "has">): boolean {
  if (expression.kind === "attribute") return ids.has(expression.id);
  return traitsOf(expression).columns.every((id) => ids.has(id));
}

export function readsAny(expression: Expression, ids: Pick<ReadonlySet<number>, "has">): boolean {
  if (expression.kind === "attribute") return ids.has(expression.id);
  return traitsOf(expression).columns.some((id) => ids.has(id));
}

export function filtered(plan: LogicalPlan, conditions: readonly Expression[]): LogicalPlan {
  return conditions.length === 0 ? plan : filter(plan, junction("and", conditions));
}

/** Builds an operator whose arguments need no coercion. */
export function predicate(
  name: "=" | "<=>" | ">" | "not" | "isnotnull",
  args: readonly Expression[],
  { ansi }: Settings,
): Expression {
  const nullable = name !== "<=>" && name !== "isnotnull" && args.some((arg) => arg.nullable);
  return { kind: "call", type: BOOLEAN, nullable, args, name, ansi };
}

export function isCall(expression: Expression, name: string): boolean {
  return expression.kind === "call" && expression.name === name;
}

export function isLiteral(expression: Expression, value: boolean | null): boolean {
  return expression.kind === "literal" && expression.value === value;
}

/** Whether a NULL in any argument makes the result NULL. */
export function passesNulls(expression: Expression): boolean {
  if (expression.kind === "call") return !(findFunction(expression.name) as ScalarFunction).takesNulls;
  return expression.kind === "cast" || (expression.kind === "in" && expression.values.length > 0);
}

/** The columns that cannot be NULL in a row where the condition is true. */
export function nullRejectedColumns(condition: Expression): readonly Attribute[] {
  const partsOf = (node: Expression): readonly Expression[] =>
    node.kind === "and" || node.kind === "or" ? node.args : [];
  return foldTree<Expression, readonly Attribute[]>(condition, partsOf, (node, parts) => {
    if (node.kind === "and") return parts.flat();
    if (node.kind === "or")
      return parts.reduce((common, part) => common.filter(({ id }) => part.some((other) => other.id === id)));
    return nullingColumns(isCall(node, "isnotnull") ? node.args[0] : node);
  });
}

/** The columns whose NULL makes the expression NULL. */
function nullingColumns(expression: Expression): Attribute[] {
  const found = new Map<number, Attribute>();
  const pending = [expression];
  for (const node of pending) {
    if (node.kind === "attribute") found.set(node.id, node);
    else if (passesNulls(node)) for (const arg of node.args) pending.push(arg);
  }
  return [...found.values()];
}
