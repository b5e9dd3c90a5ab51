import { conjuncts, type Expression } from "../../plan/expression.js";
import type { FileRelation, Join, LogicalPlan } from "../../plan/logical.js";
import { foldTree } from "../../plan/tree.js";
import { isCall, traitsOf } from "../conditions.js";
import { type Equality, inputOn, type Side, splitCondition } from "../join-keys.js";
import { type Source, sourceBelow } from "../lineage.js";
import { planProperty } from "../plan-property.js";
import { localRows, rangeRows } from "./leaf-rows.js";
import { estimateSize, rowBytes } from "./size.js";

// Guesses, where nothing is known of the values.
const EQUAL_SHARE = 0.1;
const RANGE_SHARE = 0.4;
const OTHER_SHARE = 0.25;
const ROWS_PER_GROUP = 10;
const ELEMENTS_PER_COLLECTION = 4;
const PARQUET_COMPRESSION = 4;
const UNKNOWN_ROWS = 100_000;
const MOST_ROWS = 1e100;
/** Keeps a long chain of joins from being searched to the bottom at every join. */
const DEEPEST_SEARCH = 64;

const rowCounts = new WeakMap<LogicalPlan, number>();

/** A realistic guess at a plan's rows, for ordering joins. Unlike `estimateSize`, it may be too low. */
export function estimateRows(plan: LogicalPlan): number {
  return planProperty(rowCounts, plan, (node, children) =>
    Math.min(Math.max(1, deriveRows(node, children)), MOST_ROWS),
  );
}

function deriveRows(plan: LogicalPlan, children: readonly number[]): number {
  const [rows] = children;
  switch (plan.kind) {
    case "local":
      return localRows(plan);
    case "range":
      return rangeRows(plan);
    case "file":
      return fileRows(plan);
    case "cached":
      return plan.measured?.rows ?? estimateRows(plan.original);
    case "remote":
    case "rdd":
      return UNKNOWN_ROWS;
    case "filter":
      return estimateSize(plan).rows ?? rows * selectivity(conjuncts(plan.condition));
    case "join":
      return joinRows(plan, rows, children[1]);
    case "aggregate":
    case "deduplicate":
      return plan.keys.length === 0 ? 1 : rows / ROWS_PER_GROUP;
    case "expand":
      return rows * plan.projections.length;
    case "generate":
      return rows * ELEMENTS_PER_COLLECTION;
    case "limit":
      return Math.min(rows - plan.offset, plan.count);
    case "sample":
      return rows * (plan.upper - plan.lower);
    case "union":
      return children.reduce((sum, more) => sum + more);
    default:
      return rows;
  }
}

function fileRows({ source: { files, dataFields, request } }: FileRelation): number {
  const bytes = files.reduce((sum, file) => sum + file.size, 0);
  return (bytes * (request.format === "parquet" ? PARQUET_COMPRESSION : 1)) / rowBytes(dataFields);
}

function joinRows(join: Join, left: number, right: number): number {
  const { keys, residual } = splitCondition(join);
  const pairs = ((left * right) / keyValues(join, keys)) * selectivity(residual);
  switch (join.joinType) {
    case "inner":
    case "cross":
      return pairs;
    case "left":
      return Math.max(pairs, left);
    case "right":
      return Math.max(pairs, right);
    case "full":
      return Math.max(pairs, left, right);
    case "semi":
      return Math.min(pairs, left / 2);
    case "anti":
      return left / 2;
    case "single":
    case "existence":
      return left;
  }
}

/**
 * How many different values a join's keys take. Most joins follow a foreign key, and then there are as many as the
 * smaller table had rows before it was filtered.
 */
export function keyValues(join: Join, keys: readonly Equality[]): number {
  const rowsBehind = (side: Side): number =>
    keys.reduce((most, key) => Math.max(most, tableRows(inputOn(side, join), key[side])), 1);
  return Math.min(rowsBehind("left"), rowsBehind("right"));
}

function tableRows(plan: LogicalPlan, key: Expression): number {
  let source: Source = { plan, id: traitsOf(key).columns[0] };
  for (let depth = 0; depth < DEEPEST_SEARCH && source.plan.kind !== "aggregate"; depth++) {
    const below = sourceBelow(source);
    if (below === undefined) break;
    source = below;
  }
  return estimateRows(source.plan);
}

/** The share of rows that pass all of the conditions. */
export function selectivity(conditions: readonly Expression[]): number {
  const partsOf = (node: Expression): readonly Expression[] =>
    node.kind === "and" || node.kind === "or" || isCall(node, "not") ? node.args : [];
  return conditions.reduce((share, condition) => share * foldTree(condition, partsOf, shareOf), 1);
}

function shareOf(condition: Expression, parts: number[]): number {
  if (condition.kind === "and") return parts.reduce((share, part) => share * part);
  if (condition.kind === "or") return 1 - parts.reduce((missed, part) => missed * (1 - part), 1);
  if (condition.kind === "in") return Math.min(0.5, condition.values.length * EQUAL_SHARE);
  if (condition.kind !== "call") return OTHER_SHARE;
  switch (condition.name) {
    case "not":
      return 1 - parts[0];
    case "isnotnull":
      return 1;
    case "=":
    case "<=>":
    case "isnull":
      return EQUAL_SHARE;
    case "<":
    case "<=":
    case ">":
    case ">=":
      return RANGE_SHARE;
    default:
      return OTHER_SHARE;
  }
}
