import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import tsd, { formatter } from "tsd";
import { expect, onTestFinished, test } from "vitest";
import { compilerOptions, createConsumer, root } from "./consumer.mjs";

test("each method gives its exact type, and wrong uses do not compile", async () => {
  const sources = join(root, "test/types/tsd");
  const names = readdirSync(sources);
  const consumer = createConsumer({
    ...Object.fromEntries(names.map((name) => [name, readFileSync(join(sources, name), "utf8")])),
    "package.json": JSON.stringify({ type: "module", tsd: { compilerOptions } }),
    "index.d.ts": 'export * from "flintframe";',
  });
  onTestFinished(consumer.remove);
  for (const name of ["tsd", "decimal.js"]) {
    symlinkSync(join(root, "node_modules", name), join(consumer.folder, "node_modules", name), "junction");
  }
  const testFiles = names.filter((name) => name.endsWith(".test-d.ts"));
  expect(testFiles.length).toBeGreaterThan(0);
  const diagnostics = await tsd({ cwd: consumer.folder, typingsFile: "index.d.ts", testFiles });
  expect(formatter(diagnostics, true)).toBe("");
});
