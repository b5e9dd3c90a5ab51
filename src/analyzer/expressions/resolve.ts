import { AnalysisException } from "../../errors/exceptions.js";
import { castTo } from "../../functions/cast/index.js";
import { caseOf, inListOf } from "../../functions/coercion.js";
import { describeArgument } from "../../functions/errors.js";
import { constantValue } from "../../functions/interpret.js";
import { isFoldable } from "../../functions/traits.js";
import { type Expression, type Literal, literal } from "../../plan/expression.js";
import { callSyntax, type Syntax } from "../../plan/syntax.js";
import { sameName } from "../../schema/names.js";
import type { Context, Reference } from "../context.js";
import { resolveSubquery } from "../subqueries/resolve.js";
import { resolveFunction } from "./calls.js";
import { checkDepth } from "./depth.js";
import { extract, extractPath, updateField } from "./fields.js";
import { isBareFunction } from "./naming.js";
import { expandStars } from "./stars.js";
import { resolveWindow } from "./windows.js";

/** Resolves a whole expression. In an aggregation, the result reads the keys and aggregates, not the input. */
export function resolveValue(syntax: Syntax, context: Context, depth = 0): Expression {
  const { grouping } = context;
  if (!grouping) return resolve(syntax, context, depth);
  return grouping.keyWrittenAs(syntax) ?? grouping.overGroups(resolve(syntax, context, depth));
}

export function resolveCondition(syntax: Syntax, context: Context, depth = 0): Expression {
  const condition = resolveValue(syntax, context, depth);
  if (condition.type.kind === "boolean") return condition;
  throw new AnalysisException(
    context.clause === "FILTER" ? "INVALID_AGGREGATE_FILTER.NOT_BOOLEAN" : "DATATYPE_MISMATCH.FILTER_NOT_BOOLEAN",
    `${context.clause} needs a BOOLEAN, but has ${describeArgument(condition)}.`,
  );
}

/** Gives nothing if the expression is not a constant. */
export function resolveConstant(syntax: Syntax, context: Context): Literal | undefined {
  const expression = resolve(syntax, context, 0);
  return isFoldable(expression) ? literal(constantValue(expression), expression.type) : undefined;
}

/** `negated` says that an odd number of NOTs, and nothing else but AND and OR, stand directly above. */
export function resolve(syntax: Syntax, context: Context, depth: number, negated = false): Expression {
  checkDepth(depth);
  const expression =
    syntax.kind === "call"
      ? resolveFunction(syntax, context, depth + 1, negated)
      : resolveOther(syntax, context, depth + 1, negated);
  return context.grouping ? context.grouping.loosened(expression) : expression;
}

export function resolveAll(list: readonly Syntax[], context: Context, depth: number): Expression[] {
  const expressions: Expression[] = [];
  for (const syntax of expandStars(list, context)) expressions.push(resolve(syntax, context, depth));
  return expressions;
}

function resolveOther(
  syntax: Exclude<Syntax, { kind: "call" }>,
  context: Context,
  depth: number,
  negated: boolean,
): Expression {
  const { settings, operands } = context.environment;
  switch (syntax.kind) {
    case "literal":
      return syntax;
    case "name":
    case "bound": {
      const found = findReference(syntax, context);
      if (found) return found;
      throw context.scope.unresolved(syntax);
    }
    case "alias":
      return resolve(syntax.value, context, depth, negated);
    case "cast":
      if (syntax.form === "literal") return resolveConstant({ ...syntax, form: "keyword" }, context)!;
      return castTo(resolve(syntax.value, context, depth), syntax.type, settings, syntax.try ? "try" : undefined);
    case "case": {
      const parts = syntax.branches.flat();
      return caseOf(resolveAll(syntax.otherwise ? [...parts, syntax.otherwise] : parts, context, depth), settings);
    }
    case "in":
      return inListOf(resolve(syntax.value, context, depth), resolveAll(syntax.list, context, depth), settings);
    case "extract": {
      const parts = [resolve(syntax.value, context, depth), resolve(syntax.key, context, depth)];
      operands.set(syntax, parts);
      return extract(parts[0], parts[1], settings);
    }
    case "updateField": {
      const replacement = syntax.replacement && resolve(syntax.replacement, context, depth);
      return updateField(resolve(syntax.value, context, depth), syntax.path, replacement, settings);
    }
    case "udf": {
      const { name, type, nullable, deterministic } = syntax;
      const args = resolveAll(syntax.args, context, depth);
      return {
        kind: "udf",
        type,
        nullable,
        args,
        name,
        deterministic,
        invoke: syntax.bind(
          args.map((arg) => arg.type),
          settings,
        ),
      };
    }
    case "over":
      return resolveWindow(syntax, context, depth);
    case "subquery":
      return resolveSubquery(syntax, context, depth, negated);
    case "star":
      throw new AnalysisException("INVALID_USAGE_OF_STAR_OR_REGEX", "A star cannot stand for a single value.");
    case "lambda":
      throw new AnalysisException(
        "INVALID_LAMBDA_FUNCTION_CALL.NON_HIGHER_ORDER_FUNCTION",
        "A lambda can only be an argument of a function such as transform or filter.",
      );
    case "order":
      throw new AnalysisException("UNSUPPORTED_EXPR_FOR_OPERATOR", "asc and desc belong in a sort, not in a value.");
  }
}

export function findReference(reference: Reference, context: Context): Expression | undefined {
  const { scope, environment, parameters = [] } = context;
  if (reference.kind === "name") {
    const { settings } = environment;
    const parameter = parameters.find(({ name }) => sameName(name, reference.parts[0], settings.caseSensitive));
    if (parameter) return extractPath(parameter, reference.parts.slice(1), settings);
  }
  return (
    context.preferred?.(reference) ??
    scope.find(reference) ??
    context.fallback?.(reference) ??
    environment.outer?.(reference) ??
    builtInName(reference, context)
  );
}

/** The names that stand for a call. */
function builtInName(reference: Reference, context: Context): Expression | undefined {
  if (reference.kind === "bound") return undefined;
  const [first, ...path] = reference.parts;
  const window = first.toLowerCase() === "window" && context.grouping?.timeWindow;
  if (window) return extractPath(window, path, context.environment.settings);
  if (reference.parts.join().toLowerCase() === "grouping__id") return resolve(callSyntax("grouping_id"), context, 0);
  return isBareFunction(reference) ? resolve(callSyntax(reference.parts[0]), context, 0) : undefined;
}
