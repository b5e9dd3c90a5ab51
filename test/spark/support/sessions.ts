import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterEach, beforeEach } from "vitest";
import { SparkSession } from "../../../src/index.js";

if (!process.env.FLINTFRAME_CLUSTER) throw new Error("These tests need a cluster. Run them with `npm run test:spark`.");

/** What run.mjs started: `{ spark, folder, url, workerIds }`. */
export const cluster = JSON.parse(process.env.FLINTFRAME_CLUSTER);

export function connect(url = cluster.url) {
  return SparkSession.builder().remote(url).config("spark.sql.session.timeZone", "UTC").create();
}

/** For each test, a new session on the cluster, a local one, and a folder that both can reach. */
export function useSessions() {
  const sessions = {
    remote: undefined as SparkSession,
    local: undefined as SparkSession,
    folder: "",
    /** Gives the path of `name` in the folder, and writes `contents` there if there are any. */
    path(name, contents?) {
      const path = join(sessions.folder, name);
      if (contents === undefined) return path;
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, contents);
      return path;
    },
  };
  beforeEach(() => {
    sessions.folder = mkdtempSync(join(cluster.folder, "test-"));
    sessions.remote = connect();
    sessions.local = SparkSession.builder()
      .config("spark.sql.session.timeZone", "UTC")
      .config("spark.sql.warehouse.dir", sessions.path("warehouse"))
      .create();
  });
  afterEach(() => Promise.all([sessions.remote.stop(), sessions.local.stop()]));
  return sessions;
}
