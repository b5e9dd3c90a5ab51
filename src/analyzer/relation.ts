import { AnalysisException } from "../errors/exceptions.js";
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

/** Makes a plan the start of a query, with nothing but its output in scope. */
export function relationOf(plan: LogicalPlan, qualifier: readonly string[] = []): Relation {
  const columns = plan.output.map((attribute): ScopeColumn => ({ attribute, qualifier }));
  return { kind: "relation", plan, columns, hidden: [], lineage: lineageOf([]) };
}

/** A reference to each column, by position, so that it works where names repeat. */
export function boundColumns(relation: Relation): BoundSyntax[] {
  return relation.plan.output.map((attribute) => ({ kind: "bound", attribute, frame: relation.lineage }));
}
