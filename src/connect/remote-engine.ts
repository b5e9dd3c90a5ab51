import type { Catalog } from "../catalog/catalog.js";
import type { Engine } from "../engine/engine.js";
import { SparkException } from "../errors/exceptions.js";
import { findBuiltin, hostProcess } from "../platform/builtins.js";
import type { Configuration } from "../settings/configuration.js";
import { CachedPlans } from "./cached-plans.js";
import type { Cluster } from "./cluster.js";
import { parseConnectionString } from "./connection-string.js";

/** An engine on a Spark Connect server. It loads the client, and connects, when it is first asked for something. */
export function createRemoteEngine(url: string, configuration: Configuration): Engine {
  if (!findBuiltin("os"))
    throw unsupported("Spark Connect needs gRPC, which a browser lacks. Connect from Node, or leave out remote().");
  const target = parseConnectionString(url, hostProcess?.env.SPARK_CONNECT_AUTHENTICATE_TOKEN);
  const cached = new CachedPlans();
  let loading: Promise<Cluster> | undefined;
  const cluster = (): Promise<Cluster> =>
    (loading ??= import("./cluster.js").then(({ Cluster }) => new Cluster(target, configuration, cached)));

  return {
    remote: true,
    catalog: deferredCatalog(async () => (await cluster()).catalog),
    execution: (plan) => ({
      async *batches(options, derived) {
        yield* (await cluster()).batches(derived ?? plan, options);
      },
      write: async (request, options) => (await cluster()).write(plan, request, options),
      explain: async (mode) => (await cluster()).explain(plan, mode),
      draw: async () => (await cluster()).draw(plan),
    }),
    read: async (request) => (await cluster()).read(request),
    sql: async (text, parameters, options) => (await cluster()).sql(text, parameters, options),
    persist: (plan, level) => cached.persist(plan, level),
    unpersist: (plan) => cached.unpersist(plan),
    storageLevel: (plan) => cached.levelOf(plan),
    listCached: () =>
      Promise.reject(unsupported("Spark Connect does not tell what is cached. See the Storage tab of Spark's web UI.")),
    checkpoint: async (plan, how, options) => (await cluster()).checkpoint(plan, how, options),
    stop: async () => (await loading)?.stop(),
  };
}

function unsupported(message: string): SparkException {
  return new SparkException("UNSUPPORTED_CONNECT_FEATURE", message);
}

function deferredCatalog(catalog: () => Promise<Catalog>): Catalog {
  return {
    table: async (name) => (await catalog()).table(name),
    createTempView: async (name, relation, how) => (await catalog()).createTempView(name, relation, how),
    dropTempView: async (name, how) => (await catalog()).dropTempView(name, how),
    currentDatabase: async () => (await catalog()).currentDatabase(),
    setCurrentDatabase: async (name) => (await catalog()).setCurrentDatabase(name),
    listDatabases: async () => (await catalog()).listDatabases(),
    databaseExists: async (name) => (await catalog()).databaseExists(name),
    listTables: async (database) => (await catalog()).listTables(database),
    getTable: async (name) => (await catalog()).getTable(name),
    tableExists: async (name) => (await catalog()).tableExists(name),
    listColumns: async (table) => (await catalog()).listColumns(table),
    functionExists: async (name) => (await catalog()).functionExists(name),
    cacheTable: async (name, level) => (await catalog()).cacheTable(name, level),
    uncacheTable: async (name) => (await catalog()).uncacheTable(name),
    isCached: async (name) => (await catalog()).isCached(name),
    refreshTable: async (name) => (await catalog()).refreshTable(name),
    clearCache: async () => (await catalog()).clearCache(),
  };
}
