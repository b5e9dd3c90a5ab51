import { AnalysisException } from "../../errors/exceptions.js";
import type { AggregateFunction, WindowFunction } from "../../functions/definition.js";
import { requireFunction } from "../../functions/registry.js";
import { type AggregateCall, type Expression, FALSE, literal, newAttribute, TRUE } from "../../plan/expression.js";
import type { CallSyntax, Syntax } from "../../plan/syntax.js";
import { findInTree } from "../../plan/tree.js";
import { INT, VOID } from "../../schema/data-type.js";
import type { Settings } from "../../settings/settings.js";
import type { Context } from "../context.js";
import { unsupportedClause } from "./calls.js";
import { isCountOfRows, stepName } from "./naming.js";
import { resolveAll, resolveCondition, resolveValue } from "./resolve.js";
import { expandStars } from "./stars.js";

const ONE = literal(1, INT);
const NULL = literal(null, VOID);

/** For the functions that take IGNORE NULLS: the defaults of the arguments between the first and that flag. */
const BEFORE_IGNORE_NULLS = new Map<string, readonly Syntax[]>([
  ["first", []],
  ["first_value", []],
  ["last", []],
  ["last_value", []],
  ["any_value", []],
  ["nth_value", [NULL]],
  ["lag", [ONE, NULL]],
  ["lead", [ONE, NULL]],
]);

/** Adds an aggregate to the grouping, and gives the column that will hold it. */
export function resolveAggregate(
  syntax: CallSyntax,
  definition: AggregateFunction,
  context: Context,
  depth: number,
): Expression {
  const { grouping, clause, insideAggregate } = context;
  if (grouping) {
    const inside = { ...grouping.input, insideAggregate: true };
    return grouping.add(resolveCallOverRows(syntax, definition, inside, depth, () => stepName(syntax, context)));
  }
  if (insideAggregate) {
    throw new AnalysisException(
      clause === "FILTER" ? "INVALID_AGGREGATE_FILTER.CONTAINS_AGGREGATE" : "NESTED_AGGREGATE_FUNCTION",
      `${syntax.name} is inside another aggregate. Aggregate in two steps.`,
    );
  }
  const { outer } = context.environment;
  const ofOuterQuery = outer && readsOnlyOuterColumns(syntax, context) && outer(syntax);
  if (ofOuterQuery) return ofOuterQuery;
  const errorClass =
    clause === "WHERE" ? "INVALID_WHERE_CONDITION" : clause === "GROUP BY" ? "GROUP_BY_AGGREGATE" : undefined;
  throw new AnalysisException(
    errorClass ?? "UNSUPPORTED_EXPR_FOR_OPERATOR",
    `The aggregate ${syntax.name} is not allowed in ${clause}. Aggregate first, and use its column.`,
  );
}

/** An aggregate of nothing but an outer query's columns belongs to that query, as in its HAVING. */
function readsOnlyOuterColumns(syntax: CallSyntax, { scope }: Context): boolean {
  const isOwn = (part: Syntax): boolean => part.kind === "star" || (part.kind === "name" && !!scope.match(part));
  return (
    !findInTree<Syntax>(syntax, partsOf, isOwn) && !!findInTree<Syntax>(syntax, partsOf, ({ kind }) => kind === "name")
  );
}

function partsOf(syntax: Syntax): readonly Syntax[] {
  if (syntax.kind === "call") return syntax.filter ? [...syntax.args, syntax.filter] : syntax.args;
  if (syntax.kind === "case") return [...syntax.branches.flat(), syntax.otherwise ?? NULL];
  if (syntax.kind === "in") return [syntax.value, ...syntax.list];
  if (syntax.kind === "extract") return [syntax.value, syntax.key];
  if (syntax.kind === "lambda") return [syntax.body];
  return syntax.kind === "cast" ? [syntax.value] : [];
}

/** Resolves an aggregate or window function with all its clauses. */
export function resolveCallOverRows(
  syntax: CallSyntax,
  definition: AggregateFunction | WindowFunction,
  context: Context,
  depth: number,
  name: () => string,
): AggregateCall {
  const given = expandStars(argumentsOf(syntax), context).map((arg) => resolveValue(arg, context, depth));
  const filter = syntax.filter ? resolveCondition(syntax.filter, { ...context, clause: "FILTER" }, depth) : null;
  const call = callOverRows(definition.name, given, name(), context.environment.settings);
  return { ...call, distinct: syntax.distinct ?? false, filter };
}

export function callOverRows(
  functionName: string,
  given: readonly Expression[],
  columnName: string,
  settings: Settings,
): AggregateCall {
  const definition = requireFunction(functionName) as AggregateFunction | WindowFunction;
  const { args, type, nullable, zoned } = definition.resolve(given, settings);
  const semantics = zoned ? { ansi: settings.ansi, timeZone: settings.timeZone } : { ansi: settings.ansi };
  const attribute = newAttribute(columnName, type, nullable);
  return { name: definition.name, args, distinct: false, filter: null, attribute, ...semantics };
}

/** Turns IGNORE NULLS and WITHIN GROUP into the plain arguments that the definitions take. */
function argumentsOf(syntax: CallSyntax): readonly Syntax[] {
  const { args, withinGroup } = syntax;
  const name = syntax.name.toLowerCase();
  if (isCountOfRows(syntax)) return [ONE];
  const [first] = args;
  if (name === "count" && !syntax.distinct && first?.kind === "star" && first.qualifier.length > 0 && !first.columns) {
    throw new AnalysisException(
      "INVALID_USAGE_OF_STAR_WITH_TABLE_IDENTIFIER_IN_COUNT",
      "count takes no qualified star. Write count(*) for the rows, or name the columns that must not be NULL.",
    );
  }
  if (syntax.ignoreNulls) {
    const defaults = BEFORE_IGNORE_NULLS.get(name);
    if (!defaults) throw unsupportedClause(name, "IGNORE NULLS");
    return [...args.slice(0, defaults.length + 1), ...defaults.slice(Math.max(args.length - 1, 0)), TRUE];
  }
  if (!withinGroup) return args;
  const flag = (value: boolean): Syntax => (value ? TRUE : FALSE);
  if (name === "listagg" || name === "string_agg") {
    const keys = withinGroup.flatMap((key) => [key.value, flag(key.descending), flag(key.nullsFirst)]);
    return [args[0] ?? NULL, args[1] ?? NULL, ...keys];
  }
  if (!/^(percentile_(cont|disc)|mode)$/.test(name)) throw unsupportedClause(name, "WITHIN GROUP");
  if (withinGroup.length > 1) {
    throw new AnalysisException("INVALID_WITHIN_GROUP_EXPRESSION.WRONG_NUM_ORDERINGS", `${name} orders by one key.`);
  }
  const [{ value, descending }] = withinGroup;
  return [value, ...(name === "mode" ? [TRUE] : args), flag(descending)];
}

/** `grouping` and `grouping_id`. */
export function resolveGroupingCall(syntax: CallSyntax, { grouping }: Context, depth: number): Expression {
  if (!grouping?.hasSets) {
    throw new AnalysisException(
      "UNSUPPORTED_GROUPING_EXPRESSION",
      `${syntax.name} works only with a rollup, a cube or grouping sets.`,
    );
  }
  const args = resolveAll(syntax.args, grouping.input, depth);
  return syntax.name.toLowerCase() === "grouping" ? grouping.isRolledUp(args) : grouping.setId(args);
}
