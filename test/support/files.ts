import { mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, afterEach, beforeEach, vi } from "vitest";

/** A temporary folder for one test file. `path` names a place in it that is new to this test. */
export function useFiles() {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "flintframe-test-")));
  let test = 0;
  beforeEach(() => void mkdirSync(join(root, String(++test))));
  afterAll(() => rmSync(root, { recursive: true, force: true }));

  const path = (name = "") => join(root, String(test), name);
  function file(name: string, contents: string | Uint8Array) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), contents);
    return path(name);
  }
  /** The files below a folder, with a write's random id spelt `ID`. */
  const tree = (name = "") =>
    readdirSync(path(name), { recursive: true, withFileTypes: true })
      .filter((entry) => !entry.isDirectory())
      .map((entry) => join(entry.parentPath, entry.name).slice(path(name).length + 1))
      .map((found) => found.replace(/[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/, "ID"))
      .sort();
  return { path, file, tree };
}

/** Keeps warnings off the console. The result gives those of the current test. */
export function useWarnings() {
  let spy;
  beforeEach(() => void (spy = vi.spyOn(console, "warn").mockImplementation(() => {})));
  afterEach(() => spy.mockRestore());
  return () => spy.mock.calls.join("\n");
}

/** A small seeded generator of whole numbers below a bound. */
export function seededRandom(seed: number) {
  return (bound: number) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * bound);
  };
}
