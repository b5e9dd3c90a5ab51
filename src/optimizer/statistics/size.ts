import type { Expression } from "../../plan/expression.js";
import type { CachedRelation, Join, LogicalPlan } from "../../plan/logical.js";
import type { DataType, Field } from "../../schema/data-type.js";
import { splitCondition } from "../join-keys.js";
import { planProperty } from "../plan-property.js";
import { countPassing, localRows, rangeRows } from "./leaf-rows.js";

/**
 * Spark's estimate of a plan's output, which decides join strategies. It errs high on purpose: a filter removes
 * nothing and a join multiplies its sides, so that what is broadcast is surely small.
 */
export interface Size {
  readonly bytes: number;
  /** Present only where it is known without guessing. */
  readonly rows?: number;
  /** The ids of columns that together differ in every row. */
  readonly uniqueKey?: readonly number[];
}

const ROW_OVERHEAD = 8;
/** Keeps the product of many joins finite. */
const MOST_BYTES = 1e100;

const sizes = new WeakMap<LogicalPlan, Size>();

export function estimateSize(plan: LogicalPlan): Size {
  return planProperty(sizes, plan, deriveSize);
}

function deriveSize(plan: LogicalPlan, children: readonly Size[]): Size {
  const [child] = children;
  const ofRows = (rows: number): Size => ({ bytes: Math.max(1, rows * rowBytes(plan.output)), rows });
  const rescaled = (): number => rescale(child.bytes, plan.children[0].output, plan.output);
  switch (plan.kind) {
    case "local":
      return ofRows(localRows(plan));
    case "range":
      return { bytes: rangeRows(plan) * 8, rows: rangeRows(plan) };
    case "file": {
      const { files, dataFields, partitionFields } = plan.source;
      const total = files.reduce((bytes, file) => bytes + file.size, 0);
      return { bytes: rescale(total, [...dataFields, ...partitionFields], plan.output) };
    }
    case "cached":
      return cachedSize(plan);
    case "remote":
    case "rdd":
      return { bytes: MOST_BYTES };
    case "filter": {
      const passing = countPassing(plan);
      return passing === undefined ? { bytes: child.bytes, uniqueKey: child.uniqueKey } : ofRows(passing);
    }
    case "project": {
      const copyOf = (id: number): number | undefined =>
        plan.items.find(({ expression }) => isColumn(expression, id))?.attribute.id;
      const uniqueKey = child.uniqueKey?.map(copyOf);
      return {
        bytes: rescaled(),
        rows: child.rows,
        uniqueKey: uniqueKey?.every((id) => id !== undefined) ? uniqueKey : undefined,
      };
    }
    case "aggregate":
      return plan.keys.length === 0
        ? ofRows(1)
        : { bytes: rescaled(), uniqueKey: plan.keys.map(({ attribute }) => attribute.id) };
    case "expand":
      return { bytes: rescaled() * plan.projections.length };
    case "limit": {
      const rows = Math.min(plan.count, Math.max(0, (child.rows ?? Infinity) - plan.offset));
      return {
        uniqueKey: child.uniqueKey,
        ...(plan.global && rows < Infinity ? ofRows(rows) : { bytes: child.bytes }),
      };
    }
    case "sample":
      return { bytes: Math.max(1, Math.ceil(child.bytes * (plan.upper - plan.lower))) };
    case "union":
      return { bytes: children.reduce((bytes, size) => bytes + size.bytes, 0) };
    case "intersect":
      return { bytes: Math.min(child.bytes, children[1].bytes) };
    case "join":
      return joinSize(plan, child, children[1]);
    case "window":
      return { ...child, bytes: rescaled() };
    case "mapRows":
      return { bytes: rescaled() };
    case "generate":
    case "deduplicate":
    case "except":
      return { bytes: child.bytes };
    case "sort":
    case "repartition":
    case "hint":
      return child;
  }
}

function cachedSize({ original, measured, columns, output }: CachedRelation): Size {
  if (measured === undefined) return { bytes: rescale(estimateSize(original).bytes, original.output, output) };
  const bytes = columns.reduce((sum, column) => sum + measured.columnBytes[column], 0);
  // With no columns read, the rows still have to be counted out.
  return { bytes: Math.max(bytes, measured.rows), rows: measured.rows };
}

function joinSize(join: Join, left: Size, right: Size): Size {
  if (join.joinType === "semi" || join.joinType === "anti") return { bytes: left.bytes, uniqueKey: left.uniqueKey };
  const product = Math.min(left.bytes * right.bytes, MOST_BYTES);
  if (left.uniqueKey === undefined && right.uniqueKey === undefined) return { bytes: product };
  const { keys } = splitCondition(join);
  const isUnique = (size: Size, side: "left" | "right"): boolean =>
    size.uniqueKey?.every((id) => keys.some((key) => isColumn(key[side], id))) ?? false;
  const [leftUnique, rightUnique] = [isUnique(left, "left"), isUnique(right, "right")];
  if (!leftUnique && !rightUnique) return { bytes: product };
  // A side keeps its key if the other cannot repeat its rows and it is not padded with NULLs.
  const keepsLeft = rightUnique && join.joinType !== "right" && join.joinType !== "full";
  const keepsRight = leftUnique && (join.joinType === "inner" || join.joinType === "right");
  const uniqueKey = (keepsLeft ? left.uniqueKey : undefined) ?? (keepsRight ? right.uniqueKey : undefined);
  return { bytes: left.bytes + right.bytes, uniqueKey };
}

function isColumn(expression: Expression, id: number): boolean {
  return expression.kind === "attribute" && expression.id === id;
}

function rescale(bytes: number, from: readonly Field[], to: readonly Field[]): number {
  return Math.max(1, Math.floor((bytes * rowBytes(to)) / rowBytes(from)));
}

export function rowBytes(fields: readonly Field[]): number {
  let bytes = ROW_OVERHEAD;
  for (const { type } of fields) bytes += valueBytes(type);
  return bytes;
}

/** The size that Spark assumes for a value. It takes a collection to hold one element. */
function valueBytes(type: DataType): number {
  switch (type.kind) {
    case "void":
    case "boolean":
    case "byte":
      return 1;
    case "short":
      return 2;
    case "int":
    case "float":
    case "date":
    case "year_month_interval":
      return 4;
    case "long":
    case "double":
    case "timestamp":
    case "timestamp_ntz":
    case "day_time_interval":
      return 8;
    case "decimal":
      return type.precision <= 18 ? 8 : 16;
    case "string":
      return 20;
    case "binary":
      return 100;
    case "array":
      return valueBytes(type.element);
    case "map":
      return valueBytes(type.key) + valueBytes(type.value);
    case "struct":
      return rowBytes(type.fields) - ROW_OVERHEAD;
  }
}
