import { AnalysisException } from "../../errors/exceptions.js";
import { checkOrderable, coerceTo, commonType } from "../../functions/coercion.js";
import { describeArgument, sqlName } from "../../functions/errors.js";
import { resolveCall } from "../../functions/registry.js";
import { referencesOf, substitute } from "../../plan/expression-tree.js";
import * as expressions from "../../plan/expression.js";
import { type AggregateCall, type Attribute, type Expression, literal, named } from "../../plan/expression.js";
import { aggregate, attributesFor, filter, node, project } from "../../plan/nodes.js";
import type { Pivot, Relation, Unpivot } from "../../plan/query.js";
import type { Syntax } from "../../plan/syntax.js";
import { isNumeric, STRING } from "../../schema/data-type.js";
import { type Context, contextOf, type Environment } from "../context.js";
import { callOverRows } from "../expressions/aggregates.js";
import { columnName, literalText } from "../expressions/naming.js";
import { resolveConstant, resolveValue } from "../expressions/resolve.js";
import { expandStars } from "../expressions/stars.js";
import { boundColumns, relationOf } from "../relation.js";
import { applySteps } from "../steps.js";
import { addKeys } from "./group-keys.js";
import { Projection } from "./select.js";

function columnsOutside(used: readonly Expression[], input: Relation): Syntax[] {
  const mentioned = referencesOf(used);
  return boundColumns(input).filter(({ attribute }) => !mentioned.has(attribute.id));
}

export function pivot(input: Relation, query: Pivot, environment: Environment): Relation {
  const { settings } = environment;
  const { context, grouping } = new Projection(input, environment);
  const column = resolveValue(query.column, grouping.input);
  checkOrderable("pivot", column.type);
  if (query.keys) addKeys(grouping, { keys: expandStars(query.keys, context) }, grouping.input);
  const results = query.aggregates.map((syntax) => {
    const result = resolveValue(syntax, { ...context, clause: "a pivot", windows: undefined });
    const used = referencesOf([result]);
    if (grouping.aggregates.some(({ attribute }) => used.has(attribute.id))) return result;
    throw new AnalysisException(
      "MISSING_AGGREGATION",
      `A pivot needs aggregates, and ${columnName(syntax, context)} is none.`,
    );
  });
  if (!query.keys) {
    const inputs = grouping.aggregates.flatMap((call) => [...call.args, ...expressions.conjuncts(call.filter)]);
    addKeys(grouping, { keys: columnsOutside([column, ...inputs], input) }, grouping.input);
  }
  const plain = grouping.build(context.scope.plan) as ReturnType<typeof aggregate>;
  const values = query.values.map((syntax) => pivotValue(syntax, column, context));
  const nameOf = (label: string, at: number): string =>
    results.length === 1 ? label : `${label}_${columnName(query.aggregates[at], context)}`;
  const keys = plain.keys.map(({ attribute }) => expressions.passThrough(attribute));

  // Like Spark, aggregate first and spread afterwards where the results are plain numbers. A value without rows then
  // gives NULL, even for a count.
  if (results.every(({ type }) => isNumeric(type) || type.kind === "boolean")) {
    const byValue = named(column, "pivot");
    const groups = aggregate(plain.children[0], [...plain.keys, byValue], plain.aggregates);
    const items = results.map((result) => named(result, "result"));
    const computed = project(applySteps(groups, context.steps, settings), [
      ...keys,
      expressions.passThrough(byValue.attribute),
      ...items,
    ]);
    const cells = values.flatMap(({ value, label }) =>
      items.map(({ attribute }, at) => ({
        ...callOverRows("max", [attribute], nameOf(label, at), settings),
        filter: resolveCall("<=>", [byValue.attribute, value], settings),
      })),
    );
    return relationOf(aggregate(computed, keys, cells), [input]);
  }
  const calls: AggregateCall[] = [];
  const cells = values.flatMap(({ value, label }) => {
    const matches = resolveCall("<=>", [column, value], settings);
    const copies = new Map<number, Attribute>();
    for (const call of plain.aggregates) {
      const [attribute] = attributesFor([call.attribute]);
      copies.set(call.attribute.id, attribute);
      calls.push({
        ...call,
        attribute,
        filter: expressions.junction("and", [matches, ...expressions.conjuncts(call.filter)]),
      });
    }
    return results.map((result, at) => named(substitute(result, copies), nameOf(label, at)));
  });
  const groups = applySteps(aggregate(plain.children[0], plain.keys, calls), context.steps, settings);
  return relationOf(project(groups, [...keys, ...cells]), [input]);
}

function pivotValue(syntax: Syntax, column: Expression, context: Context): { value: Expression; label: string } {
  const { settings } = context.environment;
  const constant = resolveConstant(syntax, context);
  if (!constant) throw new AnalysisException("NON_LITERAL_PIVOT_VALUES", "The values of a pivot must be constants.");
  const text = constant.value === null ? "null" : literalText(constant, settings);
  const label = syntax.kind === "alias" ? syntax.names[0] : text;
  try {
    return { value: coerceTo(constant, column.type, settings), label };
  } catch (cause) {
    const message = `The pivot value ${text} is ${sqlName(constant.type)}, but its column is ${describeArgument(column)}.`;
    throw cause instanceof AnalysisException
      ? new AnalysisException("PIVOT_VALUE_DATA_TYPE_MISMATCH", message, { cause })
      : cause;
  }
}

export function unpivot(input: Relation, query: Unpivot, environment: Environment): Relation {
  const { settings } = environment;
  const context = contextOf(input, environment, "unpivot");
  const resolveEach = (list: readonly Syntax[]): expressions.Named[] =>
    expandStars(list, context).map((syntax) => named(resolveValue(syntax, context), columnName(syntax, context)));
  const sources = (items: readonly expressions.Named[]): Expression[] => items.map(({ expression }) => expression);
  const givenIds = query.ids && resolveEach(query.ids);
  const written = query.values ?? [{ columns: columnsOutside(sources(givenIds ?? []), input) }];
  const rows = written.flatMap(({ columns, label }) => {
    const items = resolveEach(columns);
    const sets = query.valueNames.length === 1 && label === undefined ? items.map((item) => [item]) : [items];
    return sets.map((set) => ({
      values: sources(set),
      label: label ?? set.map(({ attribute }) => attribute.name).join("_"),
    }));
  });
  const ids =
    givenIds ??
    resolveEach(
      columnsOutside(
        rows.flatMap(({ values }) => values),
        input,
      ),
    );
  if (rows.length === 0) throw new AnalysisException("UNPIVOT_REQUIRES_VALUE_COLUMNS", "unpivot needs a value column.");
  if (rows.some(({ values }) => values.length !== query.valueNames.length)) {
    throw new AnalysisException(
      "UNPIVOT_VALUE_SIZE_MISMATCH",
      `Each set of unpivot needs ${query.valueNames.length} columns.`,
    );
  }
  const types = query.valueNames.map((_, i) => {
    const given = rows.map(({ values }) => values[i]);
    // Spark widens these by its older rules in any mode: an INT and a FLOAT give a FLOAT.
    const type = commonType(
      given.map((value) => value.type),
      { ...settings, ansi: false },
      false,
    );
    if (type) return type;
    throw new AnalysisException(
      "UNPIVOT_VALUE_DATA_TYPE_MISMATCH",
      `The value columns of unpivot need a common type, but are ${given.map(describeArgument).join(", ")}.`,
    );
  });
  const cells = rows.map(({ values }) => values.map((value, i) => coerceTo(value, types[i], settings)));
  const projections = rows.map(({ label }, row) => [...sources(ids), literal(label, STRING), ...cells[row]]);
  const valueColumns = query.valueNames.map((name, i) =>
    expressions.newAttribute(
      name,
      types[i],
      cells.some((row) => row[i].nullable),
    ),
  );
  const variable = expressions.newAttribute(query.variableName, STRING, false);
  const output = [...ids.map(({ attribute }) => attribute), variable, ...valueColumns];
  const plan = node({
    kind: "expand",
    children: [applySteps(context.scope.plan, context.steps, settings)],
    projections,
    output,
  });
  const hasValue = expressions.junction(
    "or",
    valueColumns.map((value) => resolveCall("isnotnull", [value], settings)),
  );
  return relationOf(query.excludeNulls ? filter(plan, hasValue) : plan, [input]);
}
