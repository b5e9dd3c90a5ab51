import { AnalysisException } from "../errors/exceptions.js";
import type { Attribute } from "../plan/expression.js";
import type { LogicalPlan } from "../plan/logical.js";
import type { Lineage, Relation, ScopeColumn } from "../plan/query.js";
import type { BoundSyntax } from "../plan/syntax.js";

export type { Relation } from "../plan/query.js";

const MAX_PLAN_DEPTH = 10_000;

export function lineageOf(inputs: readonly Relation[]): Lineage {
  const depth = 1 + inputs.reduce((deepest, input) => Math.max(deepest, input.lineage.depth), 0);
  if (depth > MAX_PLAN_DEPTH) {
    throw new AnalysisException(
      "PLAN_TOO_DEEP",
      `A query can be at most ${MAX_PLAN_DEPTH} steps deep. Combine steps, or cut its lineage with checkpoint().`,
    );
  }
  return { inputs: inputs.map((input) => input.lineage), depth };
}

/** Wraps a plan, with nothing but its output in scope. `inputs` are the relations that it was made from. */
export function relationOf(plan: LogicalPlan, inputs: readonly Relation[] = []): Relation {
  return { kind: "relation", plan, columns: plan.output.map(unqualified), hidden: [], lineage: lineageOf(inputs) };
}

export function unqualified(attribute: Attribute): ScopeColumn {
  return { attribute, qualifier: [] };
}

/** Other columns of the same rows. A later sort or filter can still reach those of `input`. */
export function withOtherColumns(input: Relation, plan: LogicalPlan, columns: readonly ScopeColumn[]): Relation {
  return { kind: "relation", plan, columns, hidden: input.hidden, lineage: lineageOf([input]), beneath: input };
}

/** Other rows with the same columns. */
export function withOtherRows(input: Relation, plan: LogicalPlan): Relation {
  return { ...input, plan, lineage: lineageOf([input]), grouped: undefined };
}

/** The same plan under an alias or a table's name, which hides whatever else was in scope. */
export function qualified(input: Relation, qualifier: readonly string[]): Relation {
  const columns = input.columns.map((column) => ({ ...column, qualifier }));
  return { kind: "relation", plan: input.plan, columns, hidden: [], lineage: lineageOf([input]) };
}

/** A reference to each column, by position, so that it works where names repeat. */
export function boundColumns(relation: Relation): BoundSyntax[] {
  return relation.plan.output.map((attribute) => ({ kind: "bound", attribute, frame: relation.lineage }));
}
