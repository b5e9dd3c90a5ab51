import { AnalysisException } from "../../errors/exceptions.js";
import { checkOrderable, coerceTo, commonType } from "../../functions/coercion.js";
import { describeArgument, mismatch } from "../../functions/errors.js";
import { expressionKey } from "../../functions/expression-key.js";
import { resolveCall } from "../../functions/registry.js";
import { type Expression, type Named, named, newAttribute } from "../../plan/expression.js";
import { project } from "../../plan/nodes.js";
import type { Query, Relation } from "../../plan/query.js";
import type { SubquerySyntax } from "../../plan/syntax.js";
import { BOOLEAN } from "../../schema/data-type.js";
import type { Context, Environment } from "../context.js";
import { stepName } from "../expressions/naming.js";
import { findReference, resolve, resolveValue } from "../expressions/resolve.js";

/**
 * Analyses a query that may use the names of `context`. Each outer value gets an attribute of its own, since the same
 * table, with the same ids, is often read both inside and outside.
 */
export function analyzeCorrelated(query: Query, context: Context): { relation: Relation; correlations: Named[] } {
  const { environment, grouping } = context;
  const correlations = new Map<string, Named>();
  const inside = { ...context, parameters: undefined };
  const standIn = (value: Expression, name: string): Expression => {
    const key = expressionKey(value);
    if (!correlations.has(key)) correlations.set(key, named(value, name));
    return correlations.get(key)!.attribute;
  };
  const outer: Environment["outer"] = (syntax) => {
    const found = syntax.kind === "call" ? grouping && resolve(syntax, inside, 0) : findReference(syntax, inside);
    if (!found) return undefined;
    const value = grouping?.overGroups(found) ?? found;
    const name = value.kind === "attribute" ? value.name : "outer";
    if (value.type.kind !== "map") return standIn(value, name);
    // Rows may have to be matched by this value, and maps cannot be compared.
    const entries = standIn(resolveCall("map_entries", [value], environment.settings), name);
    return resolveCall("map_from_entries", [entries], environment.settings);
  };
  const relation = environment.analyze(query, { ...environment, outer });
  return { relation, correlations: [...correlations.values()] };
}

export function resolveSubquery(syntax: SubquerySyntax, context: Context, depth: number, negated: boolean): Expression {
  const { settings } = context.environment;
  const values = syntax.values.map((value) => resolveValue(value, { ...context, parameters: undefined }, depth));
  const { relation, correlations } = analyzeCorrelated(syntax.query, context);
  context.environment.operands.set(
    syntax,
    correlations.map(({ attribute }) => attribute),
  );
  let columns: readonly Expression[] = syntax.form === "exists" ? [] : relation.plan.output;
  if (syntax.form === "scalar" && columns.length !== 1) {
    throw new AnalysisException(
      "INVALID_SUBQUERY_EXPRESSION.SCALAR_SUBQUERY_RETURN_MORE_THAN_ONE_OUTPUT_COLUMN",
      `A subquery that stands for a value must give one column, not ${columns.length}.`,
    );
  }
  if (syntax.form === "in") {
    if (columns.length !== values.length) {
      throw mismatch(
        "IN_SUBQUERY_LENGTH_MISMATCH",
        `IN looks for ${values.length} values, but its subquery gives ${columns.length} columns.`,
      );
    }
    columns = columns.map((column, i) => {
      const type = commonType([values[i].type, column.type], settings);
      if (!type) {
        const sides = `${describeArgument(values[i])} with ${describeArgument(column)}`;
        throw mismatch("IN_SUBQUERY_DATA_TYPE_MISMATCH", `IN cannot compare ${sides}.`);
      }
      checkOrderable("IN", type);
      values[i] = coerceTo(values[i], type, settings);
      return coerceTo(column, type, settings);
    });
  }
  const plan = project(
    relation.plan,
    columns.map((column, i) => named(column, relation.plan.output[i].name)),
  );
  const isScalar = syntax.form === "scalar";
  const nullable = isScalar || [...values, ...columns].some((side) => side.nullable);
  const result = newAttribute(stepName(syntax, context), isScalar ? columns[0].type : BOOLEAN, nullable);
  const form = syntax.form === "in" && negated ? "notIn" : syntax.form;
  context.steps.push({ kind: "subquery", form, plan, correlations, values, result });
  return result;
}
