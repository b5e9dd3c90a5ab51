import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { compilerOptions, createConsumer, root } from "./consumer.mjs";

const fixture = (name) => readFileSync(join(root, "test/types/fixtures", name), "utf8");

function compile(compiler, file, options) {
  const consumer = createConsumer({
    [file]: fixture(file),
    "tsconfig.json": JSON.stringify({ compilerOptions: { ...compilerOptions, ...options }, files: [file] }),
  });
  onTestFinished(consumer.remove);
  const tsc = join(root, "test/types/compilers/node_modules", compiler, "bin/tsc");
  const { status, stdout } = spawnSync(process.execPath, [tsc, "-p", consumer.folder], { encoding: "utf8" });
  expect(stdout).toBe("");
  expect(status).toBe(0);
  return consumer.folder;
}

test.each(["typescript-5.0", "typescript-newest"])(
  "everyday code compiles with %s, declarations and all",
  (compiler) => {
    const folder = compile(compiler, "everyday.ts", {
      exactOptionalPropertyTypes: true,
      skipLibCheck: false,
      declaration: true,
      emitDeclarationOnly: true,
    });
    expect(readFileSync(join(folder, "everyday.d.ts"), "utf8")).not.toMatch(/\bany\b(?! frame)|node_modules/);
  },
);

test("plain JavaScript passes an editor's check", () => {
  compile("typescript-newest", "plain.js", { checkJs: true, noImplicitAny: false, skipLibCheck: true, noEmit: true });
});
