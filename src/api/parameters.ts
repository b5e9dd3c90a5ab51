import type { SqlParameters } from "../engine/engine.js";
import type { Literal } from "../plan/expression.js";
import { wrongArgument } from "./arguments.js";
import { operandSyntax } from "./column.js";

/** The values for a query's `?` markers, in order, or for its `:name` markers. */
export type SqlArguments = readonly unknown[] | Readonly<Record<string, unknown>> | ReadonlyMap<string, unknown>;

function parameterOf(value: unknown): Literal {
  const syntax = operandSyntax(value);
  return syntax.kind === "literal"
    ? syntax
    : wrongArgument("A parameter of SQL", "a value or lit(value), and not another Column", value);
}

export function parametersOf(given: SqlArguments): SqlParameters {
  if (Array.isArray(given)) return given.map(parameterOf);
  if (typeof given !== "object" || given === null)
    wrongArgument("The parameters of SQL", "an array or an object", given);
  const entries = given instanceof Map ? [...(given as Map<string, unknown>)] : Object.entries(given);
  return new Map(entries.map(([name, value]) => [name, parameterOf(value)]));
}
