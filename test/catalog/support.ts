import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { useSession } from "../support/session.js";

/** A session with a warehouse of its own. */
export function useWarehouse() {
  const folder = mkdtempSync(join(tmpdir(), "flintframe-catalog-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  return { ...useSession({ "spark.sql.warehouse.dir": join(folder, "warehouse") }), folder };
}
