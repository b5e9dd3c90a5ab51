import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

export const compilerOptions = {
  strict: true,
  types: [],
  target: "es2022",
  module: "nodenext",
  lib: ["es2022", "dom"],
};

/** A project in a temporary folder that reaches the built package as a user's would. */
export function createConsumer(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "flintframe-types-"));
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules", "flintframe"), "junction");
  for (const [name, text] of Object.entries({ "package.json": '{ "type": "module" }', ...files })) {
    writeFileSync(join(folder, name), text);
  }
  return { folder, remove: () => rmSync(folder, { recursive: true }) };
}
