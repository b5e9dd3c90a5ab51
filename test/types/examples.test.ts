import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import * as library from "../../src/index.js";
import { examples } from "../api/examples.js";
import { EXAMPLE_TABLES } from "../api/tables.js";
import { compilerOptions, createConsumer, root } from "./consumer.mjs";

test("every example in the API's documentation compiles", () => {
  const lines = [
    `import { ${Object.keys(library)
      .filter((name) => name !== "typeof")
      .join(", ")}, type RowOf } from "flintframe";`,
    "const spark = SparkSession.builder().getOrCreate();",
    ...Object.entries(EXAMPLE_TABLES).map(
      ([name, { schema }]) => `const ${name} = spark.createDataFrame([], "${schema}");`,
    ),
    ...examples.map(({ code, place }) => `async () => { ${code.replace(/(?<!:)\/\/.*|\n/g, "")} }; // ${place}`),
  ];
  const consumer = createConsumer({
    "main.ts": lines.join("\n"),
    "tsconfig.json": JSON.stringify({ compilerOptions: { ...compilerOptions, skipLibCheck: true, noEmit: true } }),
  });
  onTestFinished(consumer.remove);
  const tsc = join(root, "test/types/compilers/node_modules/typescript-newest/bin/tsc");
  const { status, stdout } = spawnSync(process.execPath, [tsc], { cwd: consumer.folder, encoding: "utf8" });
  expect(stdout.replace(/^main\.ts\((\d+),\d+\)/gm, (_, line) => lines[line - 1].split("// ").at(-1)!)).toBe("");
  expect(status).toBe(0);
});
