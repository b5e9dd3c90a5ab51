import { tableNotFound } from "../analyzer/queries/sources.js";
import { qualified, type Relation, relationOf } from "../analyzer/relation.js";
import { pathText } from "../analyzer/scope.js";
import { AnalysisException } from "../errors/exceptions.js";
import type { RunOptions } from "../execution/run-options.js";
import { callOverRows } from "../analyzer/expressions/aggregates.js";
import { newAttribute, passThrough, TRUE } from "../plan/expression.js";
import { aggregate, project } from "../plan/nodes.js";
import type { Query } from "../plan/query.js";
import type { Storage } from "../plan/storage-level.js";
import { containsType, type DataType, LONG } from "../schema/data-type.js";
import type { Parameters } from "../sql/cursor.js";
import type { CacheTable, CreateView, Name, Statement } from "../sql/statement.js";
import { parseStatement } from "../sql/statements.js";
import { describeColumns, describeTable, showCreateTable, showListing, showPartitions } from "./listings.js";
import type { LocalCatalog } from "./local-catalog.js";
import { CATALOG, checkDatabase, warehouseName } from "./names.js";
import { listOf, resultOf } from "./results.js";
import { warehouse } from "./tables.js";
import { viewName } from "./views.js";
import { createTable, insert, truncate } from "./writes.js";

/** One statement on its way to a result. */
export interface Run {
  readonly catalog: LocalCatalog;
  readonly options: RunOptions;
  /** The tables that the statement's query names, and what was found for each. */
  readonly tables: readonly Name[];
  readonly inputs: readonly (Relation | undefined)[];
  readonly analyze: (query: Query) => Relation;
}

/** A query stays lazy. Anything else has happened when the promise resolves. */
export async function runSql(
  catalog: LocalCatalog,
  text: string,
  parameters: Parameters,
  options: RunOptions,
): Promise<Relation> {
  options.signal?.throwIfAborted();
  const { statement, tables } = parseStatement(text, parameters);
  const inputs = await catalog.load(tables);
  const run: Run = { catalog, options, tables, inputs, analyze: (query) => catalog.analyzeWith(query, tables, inputs) };
  return (await execute(statement, run)) ?? resultOf("", []);
}

async function execute(statement: Statement, run: Run): Promise<Relation | void> {
  const { catalog, analyze } = run;
  const { host } = catalog;
  switch (statement.kind) {
    case "query":
      return withoutBigintFlags(analyze(statement.query));
    case "explain":
      return resultOf("plan STRING", [[await host.explain(analyze(statement.query).plan, statement.mode)]]);
    case "describeQuery":
      return describeColumns(analyze(statement.query).plan.output);
    case "describe":
      return describeTable(statement, catalog);
    case "show":
      return showListing(statement, catalog);
    case "showColumns":
      return listOf(
        "col_name",
        (await catalog.require(statement.name)).plan.output.map(({ name }) => name),
      );
    case "showPartitions":
      return showPartitions(statement.name, catalog);
    case "showCreateTable":
      return showCreateTable(statement.name, catalog);
    case "set":
      return set(statement, catalog);
    case "reset":
      for (const key of statement.key === undefined ? host.configuration.explicit.keys() : [statement.key]) {
        if (statement.key !== undefined || key.startsWith("spark.sql.")) host.configuration.unset(key);
      }
      return;
    case "use":
      return statement.name.join(".").toLowerCase() === CATALOG ? undefined : checkDatabase(statement.name);
    // Sizes come from the files each time that they are listed, so listing them is all there is to ANALYZE.
    case "analyze":
    case "refresh":
      return void (await catalog.require(statement.name));
    case "cache":
      return cache(statement, run);
    case "uncache": {
      const [found] = await catalog.load([statement.name]);
      if (!found && !statement.ifExists) throw tableNotFound(statement.name);
      return found && host.unpersist(found.plan);
    }
    case "clearCache":
      return host.clearCache();
    case "createView":
      return createView(statement, run);
    case "createTable":
      return createTable(statement, run);
    case "insert":
      return insert(statement, run);
    case "truncate":
      return truncate(statement.name, catalog);
    case "dropTable":
    case "dropView":
      return drop(statement, catalog);
  }
}

function withoutFlag(type: DataType): DataType {
  switch (type.kind) {
    case "long":
      return LONG;
    case "array":
      return { ...type, element: withoutFlag(type.element) };
    case "map":
      return { ...type, key: withoutFlag(type.key), value: withoutFlag(type.value) };
    case "struct":
      return { ...type, fields: type.fields.map((field) => ({ ...field, type: withoutFlag(field.type) })) };
    default:
      return type;
  }
}

/** In SQL, BIGINT is the only name in common use for a 64-bit integer, so it does not ask for JavaScript's `bigint`. */
function withoutBigintFlags(relation: Relation): Relation {
  const isFlagged = (type: DataType): boolean => containsType(type, (part) => part.kind === "long" && part.bigint);
  if (!relation.plan.output.some(({ type }) => isFlagged(type))) return relation;
  const items = relation.plan.output.map((column) =>
    isFlagged(column.type)
      ? { attribute: newAttribute(column.name, withoutFlag(column.type), column.nullable), expression: column }
      : passThrough(column),
  );
  const columns = relation.columns.map((column, i) => ({ ...column, attribute: items[i].attribute }));
  return { ...relation, plan: project(relation.plan, items), columns };
}

function set({ key, value }: { key?: string; value?: string }, { host: { configuration } }: LocalCatalog): Relation {
  if (key !== undefined && value !== undefined) configuration.set(key, value);
  const keys = key === undefined ? [...configuration.explicit.keys()].sort() : [key];
  const rows = keys.map((own) => [own, configuration.get(own) ?? "<undefined>"]);
  return resultOf("key STRING NOT NULL, value STRING NOT NULL", rows);
}

async function createView({ name: own, global, replace, source }: Omit<CreateView, "kind">, run: Run): Promise<void> {
  const { catalog, tables, inputs } = run;
  const name = viewName(own, global);
  if ("format" in source) {
    return catalog.addView({ name, relation: qualified(relationOf(await catalog.host.read(source)), name) }, replace);
  }
  const definition = { query: source, settings: catalog.settings, tables, inputs };
  catalog.addView({ name, relation: qualified(run.analyze(source), name), definition }, replace);
}

function storageNamed(name: string): Storage {
  const match = /^(?:(DISK_ONLY)|MEMORY_(ONLY|AND_DISK)(_SER)?|(OFF_HEAP))(?:_([23]))?$/.exec(name.toUpperCase());
  if (!match) throw new AnalysisException("INVALID_STORAGE_LEVEL", `There is no storage level ${name}.`);
  const [, diskOnly, memory, serialized, offHeap, copies = "1"] = match;
  return {
    useDisk: memory !== "ONLY",
    useMemory: !diskOnly,
    useOffHeap: !!offHeap,
    deserialized: !!memory && !serialized,
    replication: Number(copies),
  };
}

async function cache({ name, lazy, options, query }: CacheTable, run: Run): Promise<void> {
  const { catalog } = run;
  const level = "storagelevel" in options ? storageNamed(options.storagelevel) : undefined;
  if (query && name.length > 1) {
    throw new AnalysisException(
      "TEMP_VIEW_NAME_TOO_MANY_NAME_PARTS",
      "CACHE TABLE AS makes a view, which has no database.",
    );
  }
  if (query) await createView({ name: name[0], global: false, replace: false, source: query }, run);
  const plan = await catalog.cache(name, level);
  if (lazy) return;
  const count = aggregate(plan, [], [callOverRows("count", [TRUE], "count", catalog.settings)]);
  for await (const batch of catalog.host.run(count, run.options)) void batch;
}

async function drop(
  { kind, name, ifExists }: Extract<Statement, { ifExists: boolean }>,
  catalog: LocalCatalog,
): Promise<void> {
  if (catalog.dropView(name)) return;
  const stored = warehouseName(name);
  if (kind === "dropView" && (await catalog.definitionOf(name))) {
    throw new AnalysisException("WRONG_COMMAND_FOR_OBJECT_TYPE", `${pathText(name)} is a table. Use DROP TABLE.`);
  }
  if (kind === "dropTable" && stored !== undefined && (await warehouse()).dropTable(stored, catalog.settings)) {
    await catalog.tables.open(stored);
  } else if (!ifExists) {
    throw tableNotFound(name);
  }
}
