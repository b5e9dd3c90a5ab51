import { orOverNoRows } from "../../analyzer/subqueries/correlation.js";
import { expressionKey } from "../../functions/expression-key.js";
import { isFoldable } from "../../functions/traits.js";
import { referencesOf, substitute } from "../../plan/expression-tree.js";
import {
  allOf,
  type AggregateCall,
  type Expression,
  literal,
  named,
  type Named,
  newAttribute,
  passThrough,
} from "../../plan/expression.js";
import type { Aggregate, LogicalPlan } from "../../plan/logical.js";
import { aggregate, node, project } from "../../plan/nodes.js";
import { INT } from "../../schema/data-type.js";
import type { Settings } from "../../settings/settings.js";
import { aggregateCall } from "../aggregate-call.js";
import { predicate } from "../conditions.js";
import type { Rule } from "../rule.js";

/** The DISTINCT aggregates that take the same values share a set: the inner aggregate groups by its columns. */
interface ValueSet {
  /** By the key of the expression that each holds. */
  readonly columns: Map<string, Named>;
  readonly filter: Expression | null;
}

const IGNORE_DUPLICATES = ["min", "max", "collect_set", "bool_and", "bool_or", "bit_and", "bit_or"];
/** The aggregate that combines the results of parts of a group. */
const COMBINERS: Readonly<Record<string, "sum" | "min" | "max" | undefined>> = {
  count: "sum",
  sum: "sum",
  min: "min",
  max: "max",
};

/**
 * Runs DISTINCT aggregates as two groupings, the inner of which removes the duplicates.
 *
 *     Aggregate [k], [count(DISTINCT a), max(b)]     =>     Aggregate [k], [count(a), max(m)]
 *                                                           +- Aggregate [k, a], [max(b) AS m]
 *
 * With several sets of values, or a plain aggregate that cannot be combined from parts, an `Expand` first copies each
 * row once for each set, and once for the plain aggregates. A tag says which a copy is for.
 */
export const lowerDistinctAggregates: Rule = {
  name: "RewriteDistinctAggregates",
  required: true,
  up(plan, settings) {
    if (plan.kind !== "aggregate" || !plan.aggregates.some((call) => call.distinct)) return plan;
    const calls = plan.aggregates.map((call) =>
      IGNORE_DUPLICATES.includes(call.name) ? { ...call, distinct: false } : call,
    );
    const sets = valueSets(calls);
    if (sets.size === 0) return aggregate(plan.children[0], plan.keys, calls);
    const [first, ...others] = new Set(sets.values());
    const isDirect =
      others.length === 0 && first.filter === null && calls.every((call) => call.distinct || combinerOf(call));
    return (isDirect ? direct : expanded)({ ...plan, aggregates: calls }, sets, settings);
  },
};

function valueSets(calls: readonly AggregateCall[]): Map<AggregateCall, ValueSet> {
  const byValues = new Map<string, ValueSet>();
  const setOf = ({ args, filter }: AggregateCall): ValueSet => {
    // A constant, such as a percentile's fraction, has to reach the function as a constant.
    const varying = args.filter((arg) => !isFoldable(arg));
    const values = varying.length > 0 ? varying : args.slice(0, 1);
    const columns = new Map(
      values.map((value) => [expressionKey(value), named(value, value.kind === "attribute" ? value.name : "value")]),
    );
    const key = JSON.stringify([[...columns.keys()].sort(), filter && expressionKey(filter)]);
    if (!byValues.has(key)) byValues.set(key, { columns, filter });
    return byValues.get(key)!;
  };
  return new Map(calls.filter((call) => call.distinct).map((call) => [call, setOf(call)]));
}

function combinerOf({ name, args, attribute }: AggregateCall): "sum" | "min" | "max" | undefined {
  // Summing decimal sums would widen the type again, and a part of a sum of longs may overflow where the whole does not.
  const sumsInParts =
    attribute.type.kind === "double" || (attribute.type.kind === "long" && args[0].type.kind !== "long");
  return name === "sum" && !sumsInParts ? undefined : COMBINERS[name];
}

function direct(plan: Aggregate, sets: ReadonlyMap<AggregateCall, ValueSet>, settings: Settings): LogicalPlan {
  const [{ columns }] = sets.values();
  const parts: AggregateCall[] = [];
  const outerCall = (call: AggregateCall): AggregateCall => {
    if (call.distinct) return overColumns(call, columns, null);
    parts.push(intoNewColumn(call));
    return aggregateCall(combinerOf(call)!, parts[parts.length - 1].attribute, settings);
  };
  const outer = plan.aggregates.map(outerCall);
  return finish(plan, aggregate(plan.children[0], [...plan.keys, ...columns.values()], parts), outer, settings);
}

function expanded(plan: Aggregate, sets: ReadonlyMap<AggregateCall, ValueSet>, settings: Settings): LogicalPlan {
  const tag = newAttribute("tag", INT, true);
  const hasTag = (value: number): Expression => predicate("=", [tag, literal(value, INT)], settings);
  const distinctSets = [...new Set(sets.values())];
  const plain = plan.aggregates.filter((call) => !call.distinct);
  const plainInputs = [
    ...referencesOf(plain.flatMap(({ args, filter }) => (filter ? [...args, filter] : args))).values(),
  ];
  const plainSet: ValueSet = {
    columns: new Map(plainInputs.map((input) => [expressionKey(input), named(input, input.name)])),
    filter: null,
  };
  const copies = plain.length > 0 ? [...distinctSets, plainSet] : distinctSets;
  for (const { columns } of copies) {
    for (const [key, item] of columns) columns.set(key, { ...item, attribute: { ...item.attribute, nullable: true } });
  }

  // Keys are computed once, so that every copy of a row falls in the same group.
  const [child] = plan.children;
  const keyColumns = plan.keys.map((key) => key.attribute);
  const keyItems = plan.keys.map((key) => named(key.expression, key.attribute.name));
  const keyed = project(child, [...child.output.map(passThrough), ...keyItems]);
  const columnsOf = (list: readonly ValueSet[]): Named[] => list.flatMap((set) => [...set.columns.values()]);
  const projections = copies.map((set, index) => [
    ...keyItems.map((item) => item.attribute),
    onlyIf(set.filter, literal(index, INT)),
    ...copies.flatMap((other) =>
      columnsOf([other]).map(({ expression }) =>
        other === set ? onlyIf(set.filter, expression) : literal(null, expression.type),
      ),
    ),
  ]);
  const output = [...keyColumns, tag, ...columnsOf(copies).map((item) => item.attribute)];
  const expand = node({ kind: "expand", children: [keyed], projections, output });

  const copied = new Map(plainInputs.map((input) => [input.id, plainSet.columns.get(expressionKey(input))!.attribute]));
  const isPlainCopy = hasTag(distinctSets.length);
  const parts: AggregateCall[] = [];
  const outerCall = (call: AggregateCall): AggregateCall => {
    const set = sets.get(call);
    if (set) return overColumns(call, set.columns, hasTag(distinctSets.indexOf(set)));
    const filter = allOf(call.filter ? [isPlainCopy, substitute(call.filter, copied)] : [isPlainCopy]);
    parts.push(intoNewColumn({ ...call, args: call.args.map((arg) => substitute(arg, copied)), filter }));
    return aggregateCall("first", parts[parts.length - 1].attribute, settings, isPlainCopy);
  };
  const outer = plan.aggregates.map(outerCall);
  const innerKeys = [...keyColumns, tag, ...columnsOf(distinctSets).map((item) => item.attribute)];
  return finish(plan, aggregate(expand, innerKeys.map(passThrough), parts), outer, settings);
}

function onlyIf(condition: Expression | null, value: Expression): Expression {
  if (condition === null) return value;
  return { kind: "case", type: value.type, nullable: true, args: [condition, value, literal(null, value.type)] };
}

function intoNewColumn(call: AggregateCall): AggregateCall {
  const { name, type, nullable } = call.attribute;
  return { ...call, attribute: newAttribute(name, type, nullable) };
}

function overColumns(call: AggregateCall, columns: ValueSet["columns"], filter: Expression | null): AggregateCall {
  return {
    ...call,
    distinct: false,
    filter,
    args: call.args.map((arg) => columns.get(expressionKey(arg))?.attribute ?? arg),
  };
}

/** Adds the outer aggregate, and gives its results the original's columns. */
function finish(plan: Aggregate, inner: LogicalPlan, outer: readonly AggregateCall[], settings: Settings): LogicalPlan {
  const keys = plan.keys.map((key) => passThrough(key.attribute));
  const results = plan.aggregates.map((call, i): Named => {
    if (call.distinct) return passThrough(call.attribute);
    const combined = { ...outer[i].attribute, nullable: call.attribute.nullable };
    // With no keys and no rows there is no part to combine, yet a count must be 0.
    const expression = keys.length > 0 ? combined : orOverNoRows({ ...call, attribute: combined }, settings);
    return { attribute: call.attribute, expression };
  });
  return project(aggregate(inner, keys, outer), [...keys, ...results]);
}
