import { AnalysisException } from "../../errors/exceptions.js";
import { junctionOf } from "../../functions/coercion.js";
import type { ScalarFunction } from "../../functions/definition.js";
import { findFunction, requireFunction, resolveCall } from "../../functions/registry.js";
import { type Expression, newAttribute } from "../../plan/expression.js";
import type { CallSyntax, LambdaSyntax } from "../../plan/syntax.js";
import type { Context } from "../context.js";
import { resolveAggregate, resolveGroupingCall } from "./aggregates.js";
import { junctionKind, junctionTerms } from "./depth.js";
import { type Member, namedArguments, structOf } from "./fields.js";
import { isGenerator } from "./generators.js";
import { memberName } from "./naming.js";
import { resolve, resolveAll } from "./resolve.js";
import { expandStars } from "./stars.js";
import { resolveTimeWindow } from "./time-window.js";

/** The functions that need more than their arguments' values, and so are not in the registry. */
export const ANALYZER_FUNCTIONS: readonly string[] =
  "and or grouping grouping_id struct explode explode_outer posexplode posexplode_outer inline inline_outer stack json_tuple".split(
    " ",
  );

export function resolveFunction(syntax: CallSyntax, context: Context, depth: number, negated: boolean): Expression {
  const { settings } = context.environment;
  const junction = junctionKind(syntax);
  if (junction) {
    const terms = junctionTerms(syntax).map((term) => resolve(term, context, depth, negated));
    return junctionOf(junction, terms, settings);
  }
  const name = syntax.name.toLowerCase();
  if (name === "not" && syntax.args.length === 1) {
    return resolveCall(name, [resolve(syntax.args[0], context, depth, !negated)], settings);
  }
  const udf = context.environment.findUdf(name);
  if (udf) return (checkPlainCall(syntax), resolve(udf(syntax.args), context, depth));
  if (name === "grouping" || name === "grouping_id") return resolveGroupingCall(syntax, context, depth);
  if (name === "struct")
    return structOf(
      membersOf(syntax, context, depth, (i) => `col${i + 1}`),
      settings,
    );
  if (name === "arrays_zip") {
    return resolveCall("arrays_zip_named", namedArguments(membersOf(syntax, context, depth, String)), settings);
  }
  if (isGenerator(syntax)) {
    throw new AnalysisException(
      `UNSUPPORTED_GENERATOR.${context.windows ? "NESTED_IN_EXPRESSIONS" : "OUTSIDE_SELECT"}`,
      `${name} gives rows, so it must be a select item of its own. Use its column in a later step.`,
    );
  }
  if (syntax.returnType && !findFunction(name)) {
    const args = resolveAll(syntax.args, context, depth);
    return { kind: "call", type: syntax.returnType, nullable: true, args, name: syntax.name, ansi: settings.ansi };
  }
  const definition = requireFunction(name);
  if (definition.kind === "aggregate") return resolveAggregate(syntax, definition, context, depth);
  if (definition.kind === "window") return resolveCall(name, [], settings);
  checkPlainCall(syntax);
  const args = definition.lambdaParameters
    ? withLambdas(syntax, definition, context, depth)
    : resolveAll(syntax.args, context, depth);
  if (name === "+" || name === "-" || name === "*") context.environment.operands.set(syntax, args);
  return name === "window" ? resolveTimeWindow(args, context) : resolveCall(name, args, settings);
}

function checkPlainCall({ name, distinct, filter, ignoreNulls, withinGroup }: CallSyntax): void {
  const clause = (distinct && "DISTINCT") || (filter && "FILTER") || (ignoreNulls && "IGNORE NULLS");
  if (clause || withinGroup) throw unsupportedClause(name, clause || "WITHIN GROUP");
}

export function unsupportedClause(name: string, clause: string): AnalysisException {
  return new AnalysisException("INVALID_SQL_SYNTAX.FUNCTION_WITH_UNSUPPORTED_SYNTAX", `${name} takes no ${clause}.`);
}

function membersOf(syntax: CallSyntax, context: Context, depth: number, unnamed: (at: number) => string): Member[] {
  return expandStars(syntax.args, context).map((arg, i) => {
    const value = resolve(arg, context, depth);
    return [memberName(arg, context) ?? unnamed(i), value];
  });
}

/** The other arguments go first, since they give the lambdas' parameters their types. */
function withLambdas(syntax: CallSyntax, definition: ScalarFunction, context: Context, depth: number): Expression[] {
  const args = syntax.args.map((arg) => (arg.kind === "lambda" ? undefined : resolve(arg, context, depth)));
  const plain = args.filter((arg) => arg !== undefined);
  const lambda = ({ parameters: names, body }: LambdaSyntax): Expression => {
    const types = definition.lambdaParameters!(plain, names.length);
    if (types.length !== names.length) {
      throw new AnalysisException(
        "INVALID_LAMBDA_FUNCTION_CALL.NUM_ARGS_MISMATCH",
        `The lambda of ${syntax.name} takes ${types.length} parameters, not ${names.length}.`,
      );
    }
    if (new Set(names.map((name) => name.toLowerCase())).size < names.length) {
      throw new AnalysisException(
        "INVALID_LAMBDA_FUNCTION_CALL.DUPLICATE_ARG_NAMES",
        `A lambda's parameters need different names, but are ${names.join(", ")}.`,
      );
    }
    const parameters = names.map((name, i) => newAttribute(name, types[i].type, types[i].nullable));
    const result = resolve(body, { ...context, parameters: [...parameters, ...(context.parameters ?? [])] }, depth);
    return { kind: "lambda", type: result.type, nullable: result.nullable, args: [result], parameters };
  };
  return args.map((arg, i) => arg ?? lambda(syntax.args[i] as LambdaSyntax));
}
