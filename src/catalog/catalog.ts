import type { UdfLookup } from "../analyzer/context.js";
import type { Relation } from "../analyzer/relation.js";
import type { Storage } from "../plan/storage-level.js";
import type { Syntax } from "../plan/syntax.js";

export interface DatabaseInfo {
  readonly name: string;
  readonly catalog: string | null;
  readonly description: string | null;
  readonly locationUri: string;
}

export interface TableInfo {
  readonly name: string;
  readonly catalog: string | null;
  /** Empty for a temporary view. */
  readonly namespace: readonly string[];
  readonly description: string | null;
  /** `MANAGED`, `EXTERNAL`, `VIEW` or `TEMPORARY`. */
  readonly tableType: string;
  readonly isTemporary: boolean;
}

export interface ColumnInfo {
  readonly name: string;
  readonly description: string | null;
  readonly dataType: string;
  readonly nullable: boolean;
  readonly isPartition: boolean;
  readonly isBucket: boolean;
}

/** Tables and views, here or on a server. Names are as the user wrote them: perhaps qualified, perhaps in backquotes. */
export interface Catalog {
  table(name: string): Promise<Relation>;
  /** A global view is found as `global_temp.name`. */
  createTempView(
    name: string,
    relation: Relation,
    how: { readonly replace: boolean; readonly global: boolean },
  ): Promise<void>;
  /** Says whether there was such a view. */
  dropTempView(name: string, how: { readonly global: boolean }): Promise<boolean>;
  /** Finds a view without waiting, for a subquery inside `expr`. Pass it to `analyze`. A server's catalog has none. */
  readonly findView?: (name: readonly string[]) => Relation | undefined;
  /** Makes a UDF callable by name in SQL text. A server cannot run one, so its catalog has neither of these. */
  registerFunction?(name: string, build: (args: readonly Syntax[]) => Syntax): void;
  /** Pass it to `analyze`. */
  readonly findFunction?: UdfLookup;

  currentDatabase(): Promise<string>;
  setCurrentDatabase(name: string): Promise<void>;
  listDatabases(): Promise<DatabaseInfo[]>;
  databaseExists(name: string): Promise<boolean>;
  listTables(database?: string): Promise<TableInfo[]>;
  getTable(name: string): Promise<TableInfo>;
  tableExists(name: string): Promise<boolean>;
  listColumns(table: string): Promise<ColumnInfo[]>;
  functionExists(name: string): Promise<boolean>;

  cacheTable(name: string, level?: Storage): Promise<void>;
  uncacheTable(name: string): Promise<void>;
  isCached(name: string): Promise<boolean>;
  refreshTable(name: string): Promise<void>;
  clearCache(): Promise<void>;
}
