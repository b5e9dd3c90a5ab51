import { analyze } from "../analyzer/analyze.js";
import type { UdfLookup } from "../analyzer/context.js";
import { ANALYZER_FUNCTIONS } from "../analyzer/expressions/calls.js";
import { tableNotFound } from "../analyzer/queries/sources.js";
import { qualified, type Relation, relationOf } from "../analyzer/relation.js";
import { AnalysisException } from "../errors/exceptions.js";
import type { RunOptions } from "../execution/run-options.js";
import { functionNames } from "../functions/registry.js";
import type { LogicalPlan } from "../plan/logical.js";
import type { Query } from "../plan/query.js";
import type { WriteRequest } from "../plan/source.js";
import type { Storage } from "../plan/storage-level.js";
import type { Syntax } from "../plan/syntax.js";
import { typeName } from "../schema/data-type.js";
import type { Settings } from "../settings/settings.js";
import type { Parameters } from "../sql/cursor.js";
import { parseIdentifier } from "../sql/parse.js";
import type { Name } from "../sql/statement.js";
import type { Catalog, ColumnInfo, DatabaseInfo, TableInfo } from "./catalog.js";
import type { Host } from "./host.js";
import { CATALOG, checkDatabase, DATABASE, isDefaultDatabase, isGlobalDatabase, warehouseName } from "./names.js";
import { Tables, warehouse } from "./tables.js";
import { type View, viewName, Views } from "./views.js";
import type { TableDefinition } from "./warehouse/definition.js";

const FILE_FORMAT = /^(parquet|csv|json|text|arrow)$/i;

const MEMORY_AND_DISK: Storage = {
  useDisk: true,
  useMemory: true,
  useOffHeap: false,
  deserialized: true,
  replication: 1,
};

/** Turns what a synchronous step throws into a rejection, as from any other catalog call. */
function promised<Result>(step: () => Result): Promise<Result> {
  return new Promise((resolve) => resolve(step()));
}

function viewInfo({ name }: View): TableInfo {
  const namespace = name.slice(0, -1);
  return { name: name.at(-1)!, catalog: null, namespace, description: null, tableType: "TEMPORARY", isTemporary: true };
}

function tableInfo(name: string): TableInfo {
  return { name, catalog: CATALOG, namespace: [DATABASE], description: null, tableType: "MANAGED", isTemporary: false };
}

/** The local engine's temporary views and warehouse tables, and the SQL that runs against them. */
export class LocalCatalog implements Catalog {
  readonly views = new Views(() => this.settings);
  readonly tables: Tables;
  private readonly functions = new Map<string, (args: readonly Syntax[]) => Syntax>();

  constructor(readonly host: Host) {
    this.tables = new Tables(host);
  }

  get settings(): Settings {
    return this.host.configuration.settings;
  }

  readonly findView = (name: Name): Relation | undefined => this.views.find(name)?.relation;

  readonly findFunction: UdfLookup = (name) => this.functions.get(name);

  registerFunction(name: string, build: (args: readonly Syntax[]) => Syntax): void {
    this.functions.set(name.toLowerCase(), build);
  }

  async sql(text: string, parameters: Parameters, options: RunOptions): Promise<Relation> {
    return (await import("./statements.js")).runSql(this, text, parameters, options);
  }

  async writeTable(plan: LogicalPlan, request: WriteRequest, options: RunOptions): Promise<void> {
    return (await import("./writes.js")).writeTable(this, plan, request, options);
  }

  /** The same plan, reading the files that its tables have now. */
  current(plan: LogicalPlan): LogicalPlan {
    return this.tables.current(plan);
  }

  async table(name: string): Promise<Relation> {
    const relation = await this.require(parseIdentifier(name));
    // Each use is a frame of its own, so that the two sides of a self-join can be told apart.
    return qualified(relation, relation.columns[0]?.qualifier ?? []);
  }

  async require(name: Name): Promise<Relation> {
    const relation = await this.find(name);
    if (relation) return relation;
    throw tableNotFound(name);
  }

  /** Finds a view, a table, or files named as ``parquet.`path` ``. `within` holds the views that are asking. */
  private async find(name: Name, within: readonly View[] = []): Promise<Relation | undefined> {
    const view = this.views.find(name);
    if (view && !within.includes(view)) return this.refreshed(view, within);
    if (name.length === 2 && FILE_FORMAT.test(name[0])) {
      const request = { format: name[0].toLowerCase(), inputs: [name[1]], schema: undefined, options: {} };
      return relationOf(await this.host.read(request));
    }
    const stored = warehouseName(name);
    return stored === undefined ? undefined : this.tables.open(stored);
  }

  private async refreshed(view: View, within: readonly View[]): Promise<Relation> {
    const { definition } = view;
    if (!definition) return view.relation;
    const inputs = await this.load(definition.tables, [...within, view], definition.inputs);
    if (inputs.some((input, i) => input !== definition.inputs[i])) {
      view.relation = qualified(
        this.analyzeWith(definition.query, definition.tables, inputs, definition.settings),
        view.name,
      );
      definition.inputs = inputs;
    }
    return view.relation;
  }

  /** Each name is looked up once, and files that were listed `before` are not listed again. */
  async load(
    names: readonly Name[],
    within: readonly View[] = [],
    before: readonly (Relation | undefined)[] = [],
  ): Promise<(Relation | undefined)[]> {
    const found = new Map<string, Relation | undefined>();
    for (const [i, name] of names.entries()) {
      const key = JSON.stringify(name);
      const listed = name.length === 2 && FILE_FORMAT.test(name[0]) ? before[i] : undefined;
      if (!found.has(key)) found.set(key, listed ?? (await this.find(name, within)));
    }
    return names.map((name) => found.get(JSON.stringify(name)));
  }

  analyzeWith(
    query: Query,
    names: readonly Name[],
    inputs: readonly (Relation | undefined)[],
    settings = this.settings,
  ): Relation {
    const byName = new Map(names.map((name, i) => [name, inputs[i]]));
    return analyze(query, settings, (name) => byName.get(name), this.findFunction);
  }

  /** The stored table of this name, unless a view hides it. */
  async definitionOf(name: Name): Promise<TableDefinition | undefined> {
    const stored = this.views.find(name) ? undefined : warehouseName(name);
    return stored === undefined ? undefined : (await warehouse()).findTable(stored, this.settings);
  }

  addView(view: View, replace: boolean): void {
    const old = this.views.add(view, replace);
    if (old && old.relation.plan !== view.relation.plan) this.host.unpersist(old.relation.plan);
  }

  dropView(name: Name): boolean {
    const old = this.views.remove(name);
    if (old) this.host.unpersist(old.relation.plan);
    return old !== undefined;
  }

  createTempView(text: string, relation: Relation, how: { replace: boolean; global: boolean }): Promise<void> {
    return promised(() => {
      const parts = parseIdentifier(text);
      if (parts.length > 1) {
        throw new AnalysisException("TEMP_VIEW_NAME_TOO_MANY_NAME_PARTS", `A temporary view has no database: ${text}.`);
      }
      const name = viewName(parts[0], how.global);
      this.addView({ name, relation: qualified(relation, name) }, how.replace);
    });
  }

  dropTempView(name: string, { global }: { global: boolean }): Promise<boolean> {
    return promised(() => this.dropView(viewName(name.replace(/^`(.*)`$/s, "$1"), global)));
  }

  currentDatabase(): Promise<string> {
    return Promise.resolve(DATABASE);
  }

  setCurrentDatabase(name: string): Promise<void> {
    return promised(() => checkDatabase(parseIdentifier(name)));
  }

  listDatabases(): Promise<DatabaseInfo[]> {
    const locationUri = this.settings.warehouseDirectory;
    return Promise.resolve([{ name: DATABASE, catalog: CATALOG, description: "default database", locationUri }]);
  }

  databaseExists(name: string): Promise<boolean> {
    return promised(() => isDefaultDatabase(parseIdentifier(name)));
  }

  async listTables(database = DATABASE): Promise<TableInfo[]> {
    return this.tablesIn(parseIdentifier(database));
  }

  async tablesIn(database: Name): Promise<TableInfo[]> {
    const views = (global: boolean): TableInfo[] =>
      this.views
        .list(global)
        .map(viewInfo)
        .sort((a, b) => (a.name < b.name ? -1 : 1));
    if (isGlobalDatabase(database)) return [...views(true), ...views(false)];
    checkDatabase(database);
    const stored = (await warehouse()).listTables(this.settings);
    return [...stored.map(tableInfo), ...views(false)];
  }

  async getTable(text: string): Promise<TableInfo> {
    const name = parseIdentifier(text);
    const view = this.views.find(name);
    if (view) return viewInfo(view);
    const definition = await this.definitionOf(name);
    if (definition) return tableInfo(definition.name);
    throw tableNotFound(name);
  }

  async tableExists(text: string): Promise<boolean> {
    const name = parseIdentifier(text);
    return this.views.find(name) !== undefined || (await this.definitionOf(name)) !== undefined;
  }

  async listColumns(table: string): Promise<ColumnInfo[]> {
    const name = parseIdentifier(table);
    const [{ plan }, definition] = [await this.require(name), await this.definitionOf(name)];
    return plan.output.map((column) => ({
      name: column.name,
      description: null,
      dataType: typeName(column.type),
      nullable: column.nullable,
      isPartition: definition?.partitionBy.includes(column.name) ?? false,
      isBucket: definition?.bucketing?.columns.includes(column.name) ?? false,
    }));
  }

  functionNames(): string[] {
    return [...new Set([...functionNames(), ...ANALYZER_FUNCTIONS, ...this.functions.keys()])].sort();
  }

  functionExists(name: string): Promise<boolean> {
    return promised(() => this.functionNames().includes(name.toLowerCase()));
  }

  async cacheTable(name: string, level?: Storage): Promise<void> {
    await this.cache(parseIdentifier(name), level);
  }

  async cache(name: Name, level = MEMORY_AND_DISK): Promise<LogicalPlan> {
    const { plan } = await this.require(name);
    this.host.persist(plan, level, name.join("."));
    return plan;
  }

  async uncacheTable(name: string): Promise<void> {
    this.host.unpersist((await this.require(parseIdentifier(name))).plan);
  }

  async isCached(name: string): Promise<boolean> {
    return this.host.storageLevel((await this.require(parseIdentifier(name))).plan) !== undefined;
  }

  async refreshTable(name: string): Promise<void> {
    await this.require(parseIdentifier(name));
  }

  clearCache(): Promise<void> {
    return promised(() => this.host.clearCache());
  }
}
