import { qualified, type Relation, relationOf } from "../analyzer/relation.js";
import type { Catalog, ColumnInfo, DatabaseInfo, TableInfo } from "../catalog/catalog.js";
import { attributesFor } from "../plan/nodes.js";
import type { Storage } from "../plan/storage-level.js";
import type { Scalar } from "../schema/scalar.js";
import { parseIdentifier } from "../sql/parse.js";
import { type Bindings, isHiddenView } from "./bindings.js";
import type { CatalogCall } from "./protocol/messages.js";
import { type Row, rowsOf } from "./results.js";
import { ServerRelation } from "./server-relation.js";
import type { Session } from "./session.js";

/** The server's tables and views. */
export class RemoteCatalog implements Catalog {
  constructor(
    private readonly session: Session,
    private readonly bindings: Bindings,
  ) {}

  async table(name: string): Promise<Relation> {
    const message = { read: { namedTable: { unparsedIdentifier: name } } };
    const fields = await this.session.schemaOf(message);
    const relation = new ServerRelation(
      message,
      fields.map((field) => field.name),
    );
    this.bindings.track(relation, name);
    return qualified(relationOf(relation.leaf(attributesFor(fields))), parseIdentifier(name));
  }

  async createTempView(name: string, { plan }: Relation, how: { replace: boolean; global: boolean }): Promise<void> {
    await this.bindings.fix(name);
    const { relation: input, ...needs } = this.session.translateNamed(plan);
    const createDataframeView = { input, name, replace: how.replace, isGlobal: how.global };
    await this.session.command({ createDataframeView }, {}, needs);
  }

  async dropTempView(viewName: string, how: { global: boolean }): Promise<boolean> {
    await this.bindings.fix(viewName);
    return this.value(how.global ? { dropGlobalTempView: { viewName } } : { dropTempView: { viewName } });
  }

  currentDatabase(): Promise<string> {
    return this.value({ currentDatabase: {} });
  }

  async setCurrentDatabase(dbName: string): Promise<void> {
    await this.bindings.fix();
    await this.rows({ setCurrentDatabase: { dbName } });
  }

  async listDatabases(): Promise<DatabaseInfo[]> {
    const rows = await this.rows({ listDatabases: {} });
    return rows.map((row) => pick<DatabaseInfo>(row, ["name", "catalog", "description", "locationUri"]));
  }

  databaseExists(dbName: string): Promise<boolean> {
    return this.value({ databaseExists: { dbName } });
  }

  async listTables(dbName?: string): Promise<TableInfo[]> {
    return (await this.rows({ listTables: { dbName } })).map(tableInfo).filter(({ name }) => !isHiddenView(name));
  }

  async getTable(tableName: string): Promise<TableInfo> {
    return tableInfo((await this.rows({ getTable: { tableName } }))[0]);
  }

  tableExists(tableName: string): Promise<boolean> {
    return this.value({ tableExists: { tableName } });
  }

  async listColumns(tableName: string): Promise<ColumnInfo[]> {
    const rows = await this.rows({ listColumns: { tableName } });
    return rows.map((row) =>
      pick<ColumnInfo>(row, ["name", "description", "dataType", "nullable", "isPartition", "isBucket"]),
    );
  }

  functionExists(functionName: string): Promise<boolean> {
    return this.value({ functionExists: { functionName } });
  }

  async cacheTable(tableName: string, storageLevel?: Storage): Promise<void> {
    await this.rows({ cacheTable: { tableName, storageLevel } });
  }

  async uncacheTable(tableName: string): Promise<void> {
    await this.rows({ uncacheTable: { tableName } });
  }

  isCached(tableName: string): Promise<boolean> {
    return this.value({ isCached: { tableName } });
  }

  async refreshTable(tableName: string): Promise<void> {
    await this.rows({ refreshTable: { tableName } });
  }

  async clearCache(): Promise<void> {
    const { cached } = this.session;
    const plans = cached.plans();
    await this.rows({ clearCache: {} });
    for (const plan of plans) cached.forget(plan);
  }

  private rows(catalog: CatalogCall): Promise<Row[]> {
    return rowsOf(this.session, { catalog });
  }

  private async value<Value extends Scalar>(catalog: CatalogCall): Promise<Value> {
    return Object.values((await this.rows(catalog))[0])[0] as Value;
  }
}

/** Newer servers give more fields, which the local catalog would not. */
function pick<Info>(row: Row, names: readonly (keyof Info & string)[]): Info {
  return Object.fromEntries(names.map((name) => [name, row[name]])) as Info;
}

function tableInfo(row: Row): TableInfo {
  const names = ["name", "catalog", "namespace", "description", "tableType", "isTemporary"] as const;
  return pick<TableInfo>({ ...row, namespace: row.namespace ?? [] }, names);
}
