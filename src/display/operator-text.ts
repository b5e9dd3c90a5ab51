import { isJoin } from "../planner/build-side.js";
import type { Attribute, Expression } from "../plan/expression.js";
import type { JoinType, LogicalPlan } from "../plan/logical.js";
import type { FileSource } from "../plan/source.js";
import type { FileScan, HashAggregate, Join, Partitioning, PhysicalPlan } from "../planner/physical.js";
import { type ExpressionWriter, listText } from "./expression-text.js";

/** An operator in words. */
export interface Label {
  readonly name: string;
  readonly details: string;
}

const JOIN_NAMES: Readonly<Record<JoinType, string>> = {
  inner: "Inner",
  cross: "Cross",
  left: "LeftOuter",
  right: "RightOuter",
  full: "FullOuter",
  semi: "LeftSemi",
  anti: "LeftAnti",
  single: "LeftSingle",
  existence: "ExistenceJoin",
};

/** Spark's names, where they are not the kind with a capital. */
const LOGICAL_NAMES: Readonly<Partial<Record<LogicalPlan["kind"], string>>> = {
  local: "LocalRelation",
  file: "Relation",
  cached: "InMemoryRelation",
  remote: "RemoteRelation",
  rdd: "LogicalRDD",
  mapRows: "MapPartitions",
  hint: "ResolvedHint",
};

export function logicalLabel(plan: LogicalPlan, writer: ExpressionWriter): Label {
  const details = detailsOf(plan, writer);
  if (plan.kind === "limit") return { name: plan.global ? "GlobalLimit" : "LocalLimit", details };
  return { name: LOGICAL_NAMES[plan.kind] ?? plan.kind[0].toUpperCase() + plan.kind.slice(1), details };
}

export function physicalLabel(plan: PhysicalPlan, writer: ExpressionWriter): Label {
  const name = plan.kind === "RDDScan" ? "Scan ExistingRDD" : plan.kind;
  return { name, details: isJoin(plan) ? joinDetails(plan, writer) : detailsOf(plan, writer) };
}

export function bracketed<Item>(items: readonly Item[], spell: (item: Item) => string): string {
  return `[${listText(items, spell)}]`;
}

function parts(...texts: readonly (string | false | null | undefined)[]): string {
  return texts.filter(Boolean).join(", ");
}

function detailsOf(plan: LogicalPlan | Exclude<PhysicalPlan, Join>, writer: ExpressionWriter): string {
  const columns = (list: readonly Attribute[] = plan.output): string => bracketed(list, writer.column);
  const expressions = (list: readonly Expression[]): string => bracketed(list, writer.expression);
  switch (plan.kind) {
    case "local":
    case "LocalTableScan":
      return `${plan.batches.every(({ length }) => length === 0) ? "<empty>, " : ""}${columns()}`;
    case "cached":
    case "InMemoryTableScan":
    case "remote":
    case "rdd":
    case "RDDScan":
    case "QueryStage":
    case "union":
    case "Union":
      return columns();
    case "range":
    case "Range":
      return `(${parts(`${plan.start}, ${plan.end}, step=${plan.step}`, plan.partitions !== undefined && `splits=${plan.partitions}`)}) ${columns()}`;
    case "file":
      return `${plan.source.request.format} ${parts(columns(), locationOf(plan.source))}`;
    case "FileScan":
      return scanDetails(plan, writer);
    case "project":
    case "Project":
      return bracketed(plan.items, writer.named);
    case "filter":
    case "Filter":
      return writer.expression(plan.condition);
    case "join":
      return parts(
        joinName(plan, writer),
        plan.condition && writer.expression(plan.condition),
        plan.leftHint && `leftHint=${plan.leftHint}`,
        plan.rightHint && `rightHint=${plan.rightHint}`,
      );
    case "aggregate":
      return parts(bracketed(plan.keys, writer.named), bracketed(plan.aggregates, writer.aggregate));
    case "HashAggregate":
      return aggregateDetails(plan, writer);
    case "deduplicate":
      return columns(plan.keys);
    case "expand":
    case "Expand":
      return parts(bracketed(plan.projections, expressions), columns());
    case "generate":
    case "Generate":
      return parts(
        `${plan.generator}${plan.outer ? "_outer" : ""}(${writer.expression(plan.collection)})`,
        columns(plan.generated),
      );
    case "window":
    case "Window":
      return parts(
        bracketed(plan.calls, writer.window),
        expressions(plan.partitionBy),
        bracketed(plan.orderBy, writer.order),
      );
    case "sort":
    case "Sort":
      return parts(bracketed(plan.order, writer.order), plan.global && "global");
    case "limit":
    case "LocalLimit":
    case "GlobalLimit":
      return parts(plan.count < Infinity && String(plan.count), plan.offset > 0 && `offset=${plan.offset}`);
    case "TakeOrderedAndProject":
      return parts(
        `limit=${plan.count}`,
        plan.offset > 0 && `offset=${plan.offset}`,
        `orderBy=${bracketed(plan.order, writer.order)}`,
      );
    case "intersect":
    case "except":
      return plan.all ? "All" : "";
    case "repartition":
      return parts(
        plan.method,
        plan.keys.length > 0 && expressions(plan.keys.map((key) => key.expression)),
        plan.count?.toString(),
      );
    case "Coalesce":
      return String(plan.count);
    case "Exchange":
      return parts(partitioningText(plan.partitioning, writer), plan.origin);
    case "BroadcastExchange":
      return "";
    case "ReusedExchange":
      return parts(columns(), `${plan.exchange.kind} ${detailsOf(plan.exchange, writer)}`.trimEnd());
    case "sample":
    case "Sample":
      return parts(`${plan.lower} to ${plan.upper}`, plan.withReplacement && "with replacement", `seed=${plan.seed}`);
    case "mapRows":
    case "MapPartitions":
      return parts(plan.name, columns());
    case "hint":
      return plan.hint;
  }
}

function joinName({ joinType, marker }: Pick<Join, "joinType" | "marker">, writer: ExpressionWriter): string {
  return marker ? `${JOIN_NAMES[joinType]}(${writer.column(marker)})` : JOIN_NAMES[joinType];
}

function joinDetails(join: Join, writer: ExpressionWriter): string {
  const { kind, keys, buildSide, residual } = join;
  const keysOn = (side: "left" | "right"): string =>
    bracketed(keys, (key) => `${writer.expression(key[side])}${key.nullSafe ? " (null-safe)" : ""}`);
  return parts(
    keys.length > 0 && parts(keysOn("left"), keysOn("right")),
    joinName(join, writer),
    kind !== "SortMergeJoin" && kind !== "CartesianProduct" && (buildSide === "left" ? "BuildLeft" : "BuildRight"),
    join.nullAware && "null-aware",
    residual && writer.expression(residual),
  );
}

function aggregateDetails({ mode, keys, aggregates }: HashAggregate, writer: ExpressionWriter): string {
  const functions = bracketed(
    aggregates,
    mode === "partial" ? (call) => `partial_${writer.call(call)}` : writer.aggregate,
  );
  return `keys=${bracketed(keys, writer.named)}, functions=${functions}`;
}

function scanDetails({ source, output, filters, bucketed }: FileScan, writer: ExpressionWriter): string {
  return `${source.request.format} ${parts(
    bracketed(output, writer.column),
    locationOf(source),
    source.bucketing && `Bucketed: ${bucketed}`,
    `PushedFilters: ${bracketed(filters, writer.expression)}`,
  )}`;
}

function locationOf({ table, files }: FileSource): string {
  const count = `${files.length} ${files.length === 1 ? "file" : "files"}`;
  if (table !== undefined) return `Table: ${table} (${count})`;
  return `Location: ${files.length === 0 ? count : files.length === 1 ? files[0].path : `${files[0].path}, ... (${count})`}`;
}

function partitioningText(partitioning: Partitioning, writer: ExpressionWriter): string {
  switch (partitioning.kind) {
    case "single":
      return "SinglePartition";
    case "hash":
      return `hashpartitioning(${listText(partitioning.keys, writer.expression)}, ${partitioning.count})`;
    case "range":
      return `rangepartitioning(${listText(partitioning.order, writer.order)}, ${partitioning.count})`;
    case "roundRobin":
      return `RoundRobinPartitioning(${partitioning.count})`;
  }
}
