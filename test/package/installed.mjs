// npm run test:package    Installs the package as a user would, and tries it on each runtime. The git URL has HEAD.
import assert from "node:assert/strict";
import { cpSync, lstatSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, describe, test } from "node:test";
import { pathToFileURL } from "node:url";
import { root, run, scratchFolder, tool } from "./support.mjs";

const MOST_BYTES = 35_000_000;
const EXPECTED = {
  joined: [
    { id: 1, name: "Mike", salary: 26000 },
    { id: 5, name: "Dave", salary: null },
  ],
  total: 1_999_999_000_000,
  usedWorkers: true,
  zstdRows: 1000,
};

/** Node before 20.19 could not require ES modules, and this flag makes a later one the same. */
const OLDER_NODE = process.features.require_module ? ["--no-experimental-require-module"] : [];
const RUNTIMES = {
  Node: [process.execPath],
  "Node that cannot require ES modules": [process.execPath, ...OLDER_NODE],
  Deno: [tool("deno"), "run", "--allow-read", "--allow-write", "--allow-env", "--allow-sys"],
  Bun: [tool("bun")],
};

let tarball;
before(() => {
  // Puts Bun's binary in place, which an install without scripts leaves undone.
  run(process.execPath, ["install.js"], { cwd: join(root, "test/package/node_modules/bun") });
  const folder = scratchFolder();
  run("npm", ["pack", "--pack-destination", folder], { cwd: root });
  tarball = join(folder, readdirSync(folder)[0]);
});

test("publint finds nothing", () => void run(tool("publint"), ["run", "--strict", tarball]));
test("the types are not wrong", () => void run(tool("attw"), [tarball]));

for (const [origin, specifier] of Object.entries({
  "npm pack": () => tarball,
  "a git URL": () => `git+${pathToFileURL(root).href.replace(/\/$/, "")}`,
})) {
  describe(`installed from ${origin}`, () => {
    const cwd = scratchFolder();
    before(() => {
      cpSync(join(root, "test/package/project"), cwd, { recursive: true });
      writeFileSync(join(cwd, "package.json"), '{ "private": true }');
      run("npm", ["install", "--no-audit", "--no-fund", specifier()], { cwd });
    });

    test("it is small, has no native code, and has its licences", (context) => {
      const modules = join(cwd, "node_modules");
      const files = readdirSync(modules, { recursive: true });
      const bytes = files.reduce((total, file) => total + lstatSync(join(modules, file)).size, 0);
      context.diagnostic(`${(bytes / 1e6).toFixed(1)} MB with its dependencies`);
      assert.ok(bytes <= MOST_BYTES);
      assert.deepEqual(
        files.filter((file) => /\.(node|so|dll|dylib|exe|gyp)$/.test(file)),
        [],
      );
      for (const file of ["LICENSE", "dist/NOTICE", "dist/index.js.map", "dist/index.cjs.map"])
        assert.ok(files.includes(join("flintframe", file)), file);
    });

    for (const [runtime, [command, ...flags]] of Object.entries(RUNTIMES)) {
      const resultOf = (script) => JSON.parse(run(command, [...flags, script], { cwd }));
      test(`${runtime}: import`, () => assert.deepEqual(resultOf("import.mjs"), EXPECTED));
      test(`${runtime}: require`, () => assert.deepEqual(resultOf("require.cjs"), EXPECTED));
      test(`${runtime}: both share one state`, () =>
        assert.deepEqual(resultOf("both.mjs"), { differing: [], sameSession: true }));
    }

    test("gRPC is loaded only by a remote session", () => {
      for (const flags of [[], OLDER_NODE])
        assert.deepEqual(JSON.parse(run(process.execPath, [...flags, "loading.cjs"], { cwd })), [false, true]);
    });
  });
}
