import { coalesceOf } from "../../functions/coercion.js";
import type { AggregateFunction } from "../../functions/definition.js";
import { requireFunction } from "../../functions/registry.js";
import { findExpression } from "../../plan/expression-tree.js";
import { type AggregateCall, type Expression, literal } from "../../plan/expression.js";
import type { LogicalPlan } from "../../plan/logical.js";
import { expressionsOf } from "../../plan/plan-tree.js";
import { foldTree } from "../../plan/tree.js";
import type { Settings } from "../../settings/settings.js";
import type { Correlated } from "../context.js";

/** Tells which parts of a subquery use the outer query's values. */
export class Correlation {
  private readonly ids: ReadonlySet<number>;
  private readonly known = new Map<LogicalPlan, boolean>();

  constructor({ correlations }: Correlated) {
    this.ids = new Set(correlations.map(({ attribute }) => attribute.id));
  }

  usesOuter(expression: Expression): boolean {
    return findExpression(expression, (part) => part.kind === "attribute" && this.ids.has(part.id)) !== undefined;
  }

  usesInner(expression: Expression): boolean {
    return findExpression(expression, (part) => part.kind === "attribute" && !this.ids.has(part.id)) !== undefined;
  }

  /** Whether the node's own expressions do. */
  isAt(plan: LogicalPlan): boolean {
    return expressionsOf(plan).some((expression) => this.usesOuter(expression));
  }

  isWithin(plan: LogicalPlan): boolean {
    if (this.ids.size === 0) return false;
    return foldTree<LogicalPlan, boolean>(
      plan,
      (step) => (this.known.has(step) ? [] : step.children),
      (step, below) => {
        if (!this.known.has(step)) this.known.set(step, below.includes(true) || this.isAt(step));
        return this.known.get(step)!;
      },
    );
  }
}

/** An aggregate's value after an outer join, where a missing group must give what no rows give: 0 for a count. */
export function orOverNoRows(call: AggregateCall, settings: Settings): Expression {
  const { attribute } = call;
  if (attribute.nullable) return attribute;
  const reducer = (requireFunction(call.name) as AggregateFunction).reducer(call);
  const empty = literal(reducer.finish(reducer.initial()), attribute.type);
  return coalesceOf([{ ...attribute, nullable: true }, empty], settings);
}
