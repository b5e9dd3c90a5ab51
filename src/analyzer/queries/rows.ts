import { AnalysisException } from "../../errors/exceptions.js";
import { describeArgument } from "../../functions/errors.js";
import { referencesOf } from "../../plan/expression-tree.js";
import type { Attribute, Expression, SortOrder } from "../../plan/expression.js";
import type { LogicalPlan } from "../../plan/logical.js";
import { filter, node } from "../../plan/nodes.js";
import type { Distinct, OrderBy, Relation, Slice, Where } from "../../plan/query.js";
import type { Syntax } from "../../plan/syntax.js";
import { containsType } from "../../schema/data-type.js";
import { nearestNames, quoteName } from "../../schema/names.js";
import { type Context, contextOf, type Environment } from "../context.js";
import { resolveCondition, resolveConstant } from "../expressions/resolve.js";
import { expandStars } from "../expressions/stars.js";
import { resolveSortKey, sortKeyOf } from "../expressions/windows.js";
import { Grouping } from "../grouping.js";
import { withOtherRows } from "../relation.js";
import { narrow, reveal } from "../reveal.js";
import { Scope } from "../scope.js";
import { applyCondition, applySteps, inputsOf } from "../steps.js";
import { ordinalOf } from "./group-keys.js";

export function where(input: Relation, { condition: syntax, windows }: Where, environment: Environment): Relation {
  const base = reachingContext(input, environment, windows ? "QUALIFY" : "WHERE");
  // In QUALIFY, unlike ORDER BY, an input column wins over an alias.
  const context: Context = windows ? { ...base, windows, preferred: (name) => base.scope.findBeneath(name) } : base;
  const condition = resolveCondition(syntax, context);
  if (windows && !context.steps.some(({ kind }) => kind === "window") && !hasWindow(input)) {
    throw new AnalysisException(
      "QUALIFY_REQUIRES_WINDOW_FUNCTION",
      "QUALIFY needs a window function. Use WHERE or HAVING.",
    );
  }
  const source = sourceFor([condition], context);
  const plan = windows
    ? filter(applySteps(source, context.steps, environment.settings), condition)
    : applyCondition(source, condition, context.steps, environment.settings);
  return { ...withOtherRows(input, narrow(plan, input.plan.output)), grouped: input.grouped };
}

/** Whether the step that made a relation computed a window function. */
function hasWindow({ plan, beneath, grouped }: Relation): boolean {
  const input = (beneath ?? grouped?.input)?.plan;
  for (let step = plan; step && step !== input; step = step.children[0]) if (step.kind === "window") return true;
  return false;
}

export function sort(
  input: Relation,
  { order: keys, global, windows = new Map() }: OrderBy,
  environment: Environment,
): Relation {
  const context = { ...reachingContext(input, environment, "ORDER BY"), windows };
  const order = resolveOrder(keys, input, context);
  if (order.length === 0) return input;
  const source = sourceFor(
    order.map(({ expression }) => expression),
    context,
  );
  const children = [applySteps(source, context.steps, environment.settings)];
  return withOtherRows(input, narrow(node({ kind: "sort", children, order, global }), input.plan.output));
}

/** Positions and ALL count the columns of `output`. */
function resolveOrder(keys: readonly Syntax[], output: Relation, context: Context): SortOrder[] {
  return expandStars(keys, context).flatMap((key) => {
    const { value, descending, nullsFirst } = sortKeyOf(key);
    const position = ordinalOf(value, output.columns.length, "ORDER");
    const isAll =
      keys.length === 1 &&
      value.kind === "name" &&
      value.text === undefined &&
      value.parts.join().toLowerCase() === "all" &&
      !output.columns.some(({ attribute }) => attribute.name.toLowerCase() === "all");
    if (position === undefined && !isAll) return resolveSortKey(key, context);
    return output.columns
      .filter((_, i) => isAll || i === position)
      .map(({ attribute }) => {
        const column = { kind: "bound", attribute, frame: output.lineage } as const;
        return resolveSortKey({ kind: "order", value: column, descending, nullsFirst }, context);
      });
  });
}

/** A filter or a sort may use columns that were dropped, and straight after an aggregation, its keys and aggregates. */
function reachingContext(input: Relation, environment: Environment, clause: string): Context {
  const context = contextOf(input, environment, clause, true);
  if (!input.grouped) return context;
  const grouping = Grouping.reopen(input.grouped, environment);
  return { ...context, grouping, fallback: (reference) => grouping.input.scope.find(reference) };
}

function sourceFor(expressions: readonly Expression[], { scope, grouping, steps }: Context): LogicalPlan {
  if (!grouping) return scope.plan;
  const { relation } = grouping.input.scope;
  const stray = grouping.strayColumn(relation.plan) ?? [...grouping.input.scope.borrowed.values()][0];
  if (stray) throw scope.unresolved({ kind: "name", parts: [stray.name] });
  const used = referencesOf([...expressions, ...steps.flatMap(inputsOf)]);
  const wanted = grouping.output;
  return reveal(
    scope.plan,
    wanted.filter(({ id }) => used.has(id)),
    (step) => {
      if (step.kind !== "aggregate") return undefined;
      const children = [applySteps(step.children[0], grouping.input.steps, grouping.input.environment.settings)];
      return node({ ...step, children, aggregates: [...step.aggregates, ...grouping.aggregates] });
    },
  );
}

export function slice(input: Relation, { limit, offset }: Slice, environment: Environment): Relation {
  const amount = (syntax: Syntax, clause: string): number => {
    const invalid = (subclass: string, problem: string): AnalysisException =>
      new AnalysisException(`INVALID_LIMIT_LIKE_EXPRESSION.${subclass}`, `The ${clause} ${problem}.`);
    const constant = resolveConstant(syntax, contextOf(input, environment, clause));
    if (!constant) throw invalid("IS_UNFOLDABLE", "must be a constant");
    if (constant.type.kind !== "int") throw invalid("DATA_TYPE", `must be an INT, not ${describeArgument(constant)}`);
    if (constant.value === null) throw invalid("IS_NULL", "cannot be NULL");
    const value = constant.value as number;
    if (value < 0) throw invalid("IS_NEGATIVE", `cannot be negative, but is ${value}`);
    return value;
  };
  const bounds = { count: limit ? amount(limit, "limit") : Infinity, offset: offset ? amount(offset, "offset") : 0 };
  return withOtherRows(input, node({ kind: "limit", children: [input.plan], ...bounds, global: true }));
}

export function distinct(input: Relation, { names, sealed }: Distinct, { settings }: Environment): Relation {
  const scope = new Scope(input, settings);
  const keys = names?.flatMap((name) => {
    const found = scope.named(name);
    if (found.length === 0) throw notAmong(name, input.plan.output);
    return found.map(({ attribute }) => attribute);
  });
  const result = withOtherRows(input, deduplicated(input.plan, keys && [...new Set(keys)]));
  return sealed ? { ...result, hidden: [], beneath: undefined } : result;
}

export function notAmong(name: string, columns: readonly { readonly name: string }[]): AnalysisException {
  const nearest = nearestNames(
    name,
    columns.map((column) => column.name),
  );
  return new AnalysisException(
    "UNRESOLVED_COLUMN_AMONG_FIELD_NAMES",
    `There is no column ${quoteName(name)}. The nearest are ${nearest.map(quoteName).join(", ")}.`,
  );
}

export function checkComparable(columns: readonly Attribute[]): void {
  const map = columns.find(({ type }) => containsType(type, ({ kind }) => kind === "map"));
  if (!map) return;
  throw new AnalysisException(
    "UNSUPPORTED_FEATURE.SET_OPERATION_ON_MAP_TYPE",
    `distinct, intersect and except cannot compare the maps in ${describeArgument(map)}.`,
  );
}

export function deduplicated(plan: LogicalPlan, keys = plan.output): LogicalPlan {
  checkComparable(keys);
  return node({ kind: "deduplicate", children: [plan], keys });
}
