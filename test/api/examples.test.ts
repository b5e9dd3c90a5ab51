import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import * as library from "../../src/index.js";
import { useSession } from "../support/session.js";
import { examples } from "./examples.js";
import { EXAMPLE_TABLES, exampleFrame } from "./tables.js";

const folder = mkdtempSync(join(tmpdir(), "flintframe-examples-"));
const { spark } = useSession({ "spark.sql.warehouse.dir": join(folder, "warehouse") });
const frames = Object.fromEntries(Object.keys(EXAMPLE_TABLES).map((name) => [name, exampleFrame(spark, name)]));
const AsyncFunction = (async () => {}).constructor as FunctionConstructor;

beforeAll(async () => {
  writeFileSync(join(folder, "airports.csv"), "iata,name\nAMS,Schiphol\n");
  writeFileSync(join(folder, "events.json"), '{"id":1}\n');
  await frames.visits.write.parquet(join(folder, "visits"));
  await frames.employees.createOrReplaceTempView("employees");
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  return () => log.mockRestore();
});
afterAll(() => rmSync(folder, { recursive: true }));

/** Makes paths absolute, and collects each frame that an example only builds. */
function runnable(code) {
  const placed = code.replace(/"(airports\.csv|events\.json|visits|out\/[^"]*)"/g, (_, path) =>
    JSON.stringify(join(folder, path)),
  );
  const { code: script } = transformSync(placed, { loader: "ts" });
  return script.replace(new RegExp(`^((?:${Object.keys(frames).join("|")}|spark)\\..*);$`, "gm"), "await finish($1);");
}

test("the examples are found", () => expect(examples.length).toBeGreaterThan(400));

test.each(examples.filter(({ code }) => !code.includes("SparkSession.")))(
  "the example at $place runs",
  async ({ code }) => {
    const finish = (result) => (result instanceof library.DataFrame ? result.collectArrays() : result);
    const scope = { ...library, ...frames, spark, finish };
    const run = new AsyncFunction(
      `{ ${Object.keys(scope).filter((name) => name === "finish" || (name !== "typeof" && code.includes(name)))} }`,
      `{ ${runnable(code)} }`,
    );
    await expect(run(scope)).resolves.toBeUndefined();
  },
);
