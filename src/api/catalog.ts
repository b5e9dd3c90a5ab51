import type { Catalog as EngineCatalog, ColumnInfo, DatabaseInfo, TableInfo } from "../catalog/catalog.js";
import type { CachedFrame } from "../engine/engine.js";
import { requireText } from "./arguments.js";
import type { SessionState } from "./session-state.js";
import { namedLevel, requireLevel, type StorageLevel } from "./storage-level.js";

const nameOf = (name: unknown): string => requireText(name, "The name");

/**
 * A session's tables, views and caches. Get it from `spark.catalog`.
 * @example
 * ```ts
 * console.log(await spark.catalog.listTables());
 * ```
 */
export class Catalog {
  readonly #session: SessionState;

  /** @internal */
  constructor(session: SessionState) {
    this.#session = session;
  }

  get #catalog(): EngineCatalog {
    return this.#session.engine.catalog;
  }

  /**
   * The database in which unqualified names are looked up.
   * @example
   * ```ts
   * await spark.catalog.currentDatabase(); // "default"
   * ```
   */
  async currentDatabase(): Promise<string> {
    return this.#catalog.currentDatabase();
  }

  /**
   * Changes the database in which unqualified names are looked up.
   * @example
   * ```ts
   * await spark.catalog.setCurrentDatabase("default");
   * ```
   */
  async setCurrentDatabase(name: string): Promise<void> {
    return this.#catalog.setCurrentDatabase(nameOf(name));
  }

  /**
   * Lists the databases.
   * @example
   * ```ts
   * await spark.catalog.listDatabases();
   * ```
   */
  async listDatabases(): Promise<DatabaseInfo[]> {
    return this.#catalog.listDatabases();
  }

  /**
   * Whether there is such a database.
   * @example
   * ```ts
   * await spark.catalog.databaseExists("default"); // true
   * ```
   */
  async databaseExists(name: string): Promise<boolean> {
    return this.#catalog.databaseExists(nameOf(name));
  }

  /**
   * Lists the temporary views, and the tables of a database or of the current one.
   * @example
   * ```ts
   * await spark.catalog.listTables();
   * ```
   */
  async listTables(database?: string): Promise<TableInfo[]> {
    return this.#catalog.listTables(database);
  }

  /**
   * Describes a table or a view, and fails if there is none.
   * @example
   * ```ts
   * await spark.catalog.getTable("employees");
   * ```
   */
  async getTable(name: string): Promise<TableInfo> {
    return this.#catalog.getTable(nameOf(name));
  }

  /**
   * Whether there is such a table or view.
   * @example
   * ```ts
   * await spark.catalog.tableExists("employees");
   * ```
   */
  async tableExists(name: string): Promise<boolean> {
    return this.#catalog.tableExists(nameOf(name));
  }

  /**
   * Lists the columns of a table or a view.
   * @example
   * ```ts
   * await spark.catalog.listColumns("employees");
   * ```
   */
  async listColumns(table: string): Promise<ColumnInfo[]> {
    return this.#catalog.listColumns(nameOf(table));
  }

  /**
   * Whether SQL knows a function of this name.
   * @example
   * ```ts
   * await spark.catalog.functionExists("upper"); // true
   * ```
   */
  async functionExists(name: string): Promise<boolean> {
    return this.#catalog.functionExists(nameOf(name));
  }

  /**
   * Drops a temporary view, and says whether there was one.
   * @example
   * ```ts
   * await spark.catalog.dropTempView("staff");
   * ```
   */
  async dropTempView(name: string): Promise<boolean> {
    return this.#catalog.dropTempView(nameOf(name), { global: false });
  }

  /**
   * Drops a global temporary view, and says whether there was one.
   * @example
   * ```ts
   * await spark.catalog.dropGlobalTempView("staff");
   * ```
   */
  async dropGlobalTempView(name: string): Promise<boolean> {
    return this.#catalog.dropTempView(nameOf(name), { global: true });
  }

  /**
   * Caches a table or a view from its next use on.
   * @example
   * ```ts
   * await spark.catalog.cacheTable("employees");
   * ```
   */
  async cacheTable(name: string, level?: StorageLevel): Promise<void> {
    return this.#catalog.cacheTable(nameOf(name), level && requireLevel(level));
  }

  /**
   * Frees the cache of a table or a view.
   * @example
   * ```ts
   * await spark.catalog.uncacheTable("employees");
   * ```
   */
  async uncacheTable(name: string): Promise<void> {
    return this.#catalog.uncacheTable(nameOf(name));
  }

  /**
   * Whether a table or a view is marked for caching.
   * @example
   * ```ts
   * await spark.catalog.isCached("employees");
   * ```
   */
  async isCached(name: string): Promise<boolean> {
    return this.#catalog.isCached(nameOf(name));
  }

  /**
   * Lists a table's files again and empties its cache, after something else has changed them.
   * @example
   * ```ts
   * await spark.catalog.refreshTable("employees");
   * ```
   */
  async refreshTable(name: string): Promise<void> {
    return this.#catalog.refreshTable(nameOf(name));
  }

  /**
   * Lists what is cached, with its size in memory and on disk. It works on the local engine only.
   * @example
   * ```ts
   * await employees.cache().count();
   * console.log(await spark.catalog.listCached());
   * ```
   */
  async listCached(): Promise<CachedFrame[]> {
    const cached = await this.#session.engine.listCached();
    return cached.map((entry) => ({ ...entry, level: namedLevel(entry.level) }));
  }

  /**
   * Frees every cache.
   * @example
   * ```ts
   * await spark.catalog.clearCache();
   * ```
   */
  async clearCache(): Promise<void> {
    return this.#catalog.clearCache();
  }
}
