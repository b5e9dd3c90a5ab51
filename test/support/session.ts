import { afterAll, afterEach } from "vitest";
import { SparkSession } from "../../src/index.js";

/**
 * A session for one test file, in UTC. Settings changed through `configure` last for one test, and the session
 * stops after the last.
 */
export function useSession(initial: Record<string, string | number | boolean> = {}) {
  const spark = SparkSession.builder().getOrCreate().newSession();
  const defaults = { "spark.sql.session.timeZone": "UTC", ...initial };
  const changed = new Set<string>();
  const apply = (settings) => Object.entries(settings).forEach(([key, value]) => spark.conf.set(key, String(value)));
  apply(defaults);

  afterEach(() => {
    for (const key of changed) spark.conf.unset(key);
    changed.clear();
    apply(defaults);
  });
  afterAll(() => spark.stop());

  function configure(settings: Record<string, string | number | boolean>) {
    Object.keys(settings).forEach((key) => changed.add(key));
    apply(settings);
  }
  return { spark, configure };
}

/** Rows in an order of their own, for results that promise none. */
export function sorted<Row>(rows: readonly Row[]): Row[] {
  const spell = (row) => JSON.stringify(row, (_, value) => (typeof value === "bigint" ? `${value}n` : value));
  return rows
    .map((row) => ({ row, text: spell(row) }))
    .sort((a, b) => (a.text < b.text ? -1 : a.text > b.text ? 1 : 0))
    .map(({ row }) => row);
}
