import { analyze } from "../analyzer/analyze.js";
import type { Member } from "../analyzer/expressions/fields.js";
import { reshape } from "../analyzer/expressions/reshape.js";
import { tableNotFound } from "../analyzer/queries/sources.js";
import { pathText } from "../analyzer/scope.js";
import { assert } from "../errors/assert.js";
import { AnalysisException } from "../errors/exceptions.js";
import type { RunOptions } from "../execution/run-options.js";
import { castTo } from "../functions/cast/index.js";
import { canStoreAssign } from "../functions/cast/rules.js";
import { sqlName } from "../functions/errors.js";
import { constantValue } from "../functions/interpret.js";
import { isFoldable } from "../functions/traits.js";
import { type Expression, literal, named } from "../plan/expression.js";
import type { LogicalPlan, Project } from "../plan/logical.js";
import { project } from "../plan/nodes.js";
import { findPlan } from "../plan/plan-tree.js";
import { ONE_ROW } from "../plan/query.js";
import type { FileSource, Options, WriteRequest } from "../plan/source.js";
import type { Syntax } from "../plan/syntax.js";
import type { Field } from "../schema/data-type.js";
import { quoteName, sameName } from "../schema/names.js";
import type { Scalar } from "../schema/scalar.js";
import type { Settings } from "../settings/settings.js";
import { parseIdentifier } from "../sql/parse.js";
import type { CreateTable, Insert, Name } from "../sql/statement.js";
import type { LocalCatalog } from "./local-catalog.js";
import { newTableName } from "./names.js";
import type { Run } from "./statements.js";
import { warehouse } from "./tables.js";
import { defineTable, type TableDefinition } from "./warehouse/definition.js";

type Writer = Pick<Run, "catalog" | "options">;
type NewTable = Pick<WriteRequest, "format" | "options" | "partitionBy" | "bucketing">;

export async function storedTable(name: Name, action: string, catalog: LocalCatalog): Promise<TableDefinition> {
  const definition = await catalog.definitionOf(name);
  if (definition) return definition;
  if (!catalog.views.find(name)) throw tableNotFound(name);
  throw new AnalysisException(
    "EXPECT_TABLE_NOT_VIEW.NO_ALTERNATIVE",
    `${action} needs a table, and ${pathText(name)} is a view.`,
  );
}

function define(
  name: Name,
  fields: readonly Field[],
  { format = "parquet", options, partitionBy, bucketing }: NewTable,
  settings: Settings,
): TableDefinition {
  if (format !== "parquet") {
    throw new AnalysisException(
      "UNSUPPORTED_FEATURE.TABLE_OPERATION",
      `Tables are stored as parquet. A table in ${format} is not supported.`,
    );
  }
  return defineTable({ name: newTableName(name), fields, partitionBy, bucketing, options }, settings);
}

/** Puts values in a table's columns, by Spark's rules for what may be stored where. Columns left out are NULL. */
function fitted(plan: LogicalPlan, members: readonly Member[], table: TableDefinition, settings: Settings): Project {
  const convert = (value: Expression, { name, type }: Field): Expression => {
    if (canStoreAssign(value.type, type)) return castTo(value, type, settings, "ansi");
    throw new AnalysisException(
      "INCOMPATIBLE_DATA_FOR_TABLE.CANNOT_SAFELY_CAST",
      `Column ${quoteName(name)} of ${table.name} is ${sqlName(type)}, and cannot take ${sqlName(value.type)} without a cast.`,
    );
  };
  const extra = members.find(
    ([name]) => !table.fields.some((field) => sameName(field.name, name, settings.caseSensitive)),
  );
  if (extra) {
    throw new AnalysisException(
      "INCOMPATIBLE_DATA_FOR_TABLE.EXTRA_COLUMNS",
      `${table.name} has no column ${quoteName(extra[0])}.`,
    );
  }
  const values = reshape(members, table.fields, { fill: ({ type }) => literal(null, type), convert }, settings);
  return project(
    plan,
    values.map(([name, value]) => named(value, name)),
  );
}

function byName({ output }: LogicalPlan): Member[] {
  return output.map((column) => [column.name, column]);
}

/** Structs are matched by position too, so they take the table's field names here. */
function byPosition(
  { output }: LogicalPlan,
  targets: readonly Field[],
  table: TableDefinition,
  settings: Settings,
): Member[] {
  checkArity(output, targets, table);
  return output.map((column, i) => {
    const { name, type } = targets[i];
    return [name, canStoreAssign(column.type, type) ? castTo(column, type, settings, "ansi") : column];
  });
}

function checkArity(given: readonly Field[], targets: readonly Field[], table: TableDefinition): void {
  if (given.length === targets.length) return;
  throw new AnalysisException(
    `INSERT_COLUMN_ARITY_MISMATCH.${given.length > targets.length ? "TOO_MANY" : "NOT_ENOUGH"}_DATA_COLUMNS`,
    `The rows have ${given.length} columns, but ${table.name} takes ${targets.length}: ${targets.map(({ name }) => quoteName(name)).join(", ")}.`,
  );
}

/** The files of `table` that a plan reads. An overwrite must not discard rows that were added after them. */
function sourceIn(plan: LogicalPlan, table: TableDefinition, catalog: LocalCatalog): FileSource | undefined {
  const scan = findPlan(catalog.current(plan), (step) => step.kind === "file" && step.source.table === table.name);
  return scan?.kind === "file" ? scan.source : undefined;
}

async function create(
  table: TableDefinition,
  plan: LogicalPlan | undefined,
  mode: NonNullable<WriteRequest["mode"]>,
  { catalog, options }: Writer,
): Promise<void> {
  const { settings, host } = catalog;
  const rows = plan && host.run(fitted(plan, byName(plan), table, settings), options);
  await (await warehouse()).createTable(table, rows, mode, settings, plan && sourceIn(plan, table, catalog));
  await catalog.tables.open(table.name);
}

export async function createTable(statement: CreateTable, run: Run): Promise<void> {
  const plan = statement.query && run.analyze(statement.query).plan;
  await create(
    define(statement.name, plan?.output ?? statement.fields, statement, run.catalog.settings),
    plan,
    statement.mode,
    run,
  );
}

interface Insertion {
  readonly overwrite: boolean;
  /** The partition columns that have one value for every row. */
  readonly partition?: [string, Scalar][];
  readonly options?: Options;
}

async function insertRows(
  table: TableDefinition,
  plan: LogicalPlan,
  { overwrite, partition = [], options }: Insertion,
  writer: Writer,
): Promise<void> {
  const { settings, host, tables } = writer.catalog;
  const mode = options?.partitionoverwritemode ?? host.configuration.get("spark.sql.sources.partitionOverwriteMode");
  const isDynamic = mode?.toLowerCase() === "dynamic" && partition.length < table.partitionBy.length;
  const replace = !overwrite
    ? "nothing"
    : isDynamic
      ? "writtenPartitions"
      : partition.length > 0
        ? { partition }
        : "everything";
  const basis = sourceIn(plan, table, writer.catalog);
  await (await warehouse()).insertIntoTable(table, host.run(plan, writer.options), replace, settings, basis);
  await tables.open(table.name);
}

export async function insert({ name, overwrite, partition: written, columns, query }: Insert, run: Run): Promise<void> {
  const { settings } = run.catalog;
  const table = await storedTable(name, "INSERT", run.catalog);
  const fieldNamed = (own: string): Field => {
    const field = table.fields.find((candidate) => sameName(candidate.name, own, settings.caseSensitive));
    if (field) return field;
    throw new AnalysisException("UNRESOLVED_COLUMN.WITH_SUGGESTION", `${table.name} has no column ${quoteName(own)}.`);
  };
  const fixed = written.flatMap(([own, value]) => {
    if (!table.partitionBy.some((column) => sameName(column, own, settings.caseSensitive))) {
      throw new AnalysisException("NON_PARTITION_COLUMN", `${table.name} is not partitioned by ${quoteName(own)}.`);
    }
    return value ? [{ field: fieldNamed(own), value: partitionValue(value, fieldNamed(own), settings) }] : [];
  });
  const { plan } = run.analyze(query);
  const targets =
    typeof columns === "object"
      ? columns.map(fieldNamed)
      : table.fields.filter((field) => !fixed.some((entry) => entry.field === field));
  const members = columns === "byName" ? byName(plan) : byPosition(plan, targets, table, settings);
  for (const { field, value } of fixed) members.push([field.name, literal(value, field.type)]);
  const partition = fixed.map(({ field, value }): [string, Scalar] => [field.name, value]);
  await insertRows(table, fitted(plan, members, table, settings), { overwrite, partition }, run);
}

function partitionValue(syntax: Syntax, { name, type }: Field, settings: Settings): Scalar {
  const { plan } = analyze(
    { kind: "select", child: ONE_ROW, items: [{ kind: "cast", value: syntax, type }] },
    settings,
  );
  const value = plan.kind === "project" ? plan.items[0].expression : undefined;
  if (value && isFoldable(value)) return constantValue(value);
  throw new AnalysisException(
    "INVALID_PARTITION_VALUE",
    `The value of partition ${quoteName(name)} must be a constant.`,
  );
}

export async function truncate(name: Name, catalog: LocalCatalog): Promise<void> {
  const table = await storedTable(name, "TRUNCATE", catalog);
  await (await warehouse()).insertIntoTable(table, undefined, "everything", catalog.settings);
  await catalog.tables.open(table.name);
}

/** `saveAsTable`, which matches columns by name, and `insertInto`, which matches them by position. */
export async function writeTable(
  catalog: LocalCatalog,
  plan: LogicalPlan,
  request: WriteRequest,
  options: RunOptions,
): Promise<void> {
  const { settings } = catalog;
  const { target, mode, partitionBy, bucketing } = request;
  assert(target.kind !== "path", "a table to write to");
  const name = parseIdentifier(target.name);
  const writer = { catalog, options };
  if (target.kind === "insertInto") {
    if (partitionBy.length > 0 || bucketing) {
      throw new AnalysisException(
        "UNSUPPORTED_FEATURE.TABLE_OPERATION",
        "insertInto uses the table's own partitions and buckets. Leave out partitionBy and bucketBy.",
      );
    }
    const table = await storedTable(name, "insertInto", catalog);
    const rows = fitted(plan, byPosition(plan, table.fields, table, settings), table, settings);
    return insertRows(table, rows, { overwrite: mode === "overwrite", options: request.options }, writer);
  }
  const wanted = define(name, plan.output, request, settings);
  const table = mode === "append" ? (await warehouse()).findTable(wanted.name, settings) : undefined;
  if (!table) return create(wanted, plan, mode ?? "errorifexists", writer);
  const differs = (given: unknown, stored: unknown): boolean =>
    JSON.stringify(given).toLowerCase() !== JSON.stringify(stored ?? null).toLowerCase();
  if (
    (partitionBy.length > 0 && differs(wanted.partitionBy, table.partitionBy)) ||
    (bucketing && differs(wanted.bucketing, table.bucketing))
  ) {
    throw new AnalysisException(
      "TABLE_LAYOUT_MISMATCH",
      `${table.name} has other partitions or buckets than this write asks for. Leave them out to use the table's.`,
    );
  }
  checkArity(plan.output, table.fields, table);
  await insertRows(table, fitted(plan, byName(plan), table, settings), { overwrite: false }, writer);
}
