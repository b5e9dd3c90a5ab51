import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { createTable, dropTable, insertIntoTable, openTable } from "../../../src/catalog/warehouse/warehouse.js";
import { definitionOf, idsIn, rowsOf, settingsFor } from "./support.js";

const root = mkdtempSync(join(tmpdir(), "flintframe-writers-"));
const warehouse = join(root, "warehouse");
const settings = settingsFor(warehouse);
const table = definitionOf(settings);
const save = (mode, ids, meanwhile?) => createTable(table, rowsOf(ids, meanwhile), mode, settings);
const clear = () => rmSync(warehouse, { recursive: true, force: true });

beforeEach(clear);
afterAll(() => rmSync(root, { recursive: true, force: true }));

describe("two writers", () => {
  it("both append, also where neither found the table", async () => {
    await save("append", [1], () => save("append", [2]));
    await save("append", [3], () => save("append", [4]));
    expect(await idsIn(settings)).toEqual([1, 2, 3, 4]);
  });

  it("cannot both create", async () => {
    await expect(save("errorifexists", [1], () => save("errorifexists", [2]))).rejects.toThrow(/ALREADY_EXISTS/);
    expect([await idsIn(settings), readdirSync(warehouse)]).toEqual([[2], ["t"]]);
  });

  it("fail an overwrite that would lose the other's rows", async () => {
    await save("append", [1]);
    await expect(save("overwrite", [2], () => save("append", [3]))).rejects.toThrow(/CONCURRENT_WRITE_CONFLICT/);
    expect(await idsIn(settings)).toEqual([1, 3]);
  });

  it("fail an overwrite whose query read the table before the other's rows came", async () => {
    await save("append", [1]);
    const basis = await openTable("t", settings);
    await save("append", [3]);
    await expect(insertIntoTable(table, rowsOf([1]), "everything", settings, basis)).rejects.toThrow(/CONCURRENT/);
  });

  it("may overwrite one partition and add to another", async () => {
    await save("append", [1, 2]);
    const overwriteOdd = (id, added) =>
      insertIntoTable(
        table,
        rowsOf([id], () => save("append", [added])),
        "writtenPartitions",
        settings,
      );
    await overwriteOdd(3, 4);
    await expect(overwriteOdd(5, 7)).rejects.toThrow(/received rows from another writer/);
    expect(await idsIn(settings)).toEqual([2, 3, 4, 7]);
  });

  it("fail an insert into a table that has been dropped or given other columns", async () => {
    const insert = (meanwhile) => insertIntoTable(table, rowsOf([2], meanwhile), "nothing", settings);
    await save("append", [1]);
    const other = definitionOf(settings, "t", "name STRING, odd INT");
    await expect(insert(() => createTable(other, undefined, "overwrite", settings))).rejects.toThrow(/other columns/);
    await expect(insert(async () => dropTable("t", settings))).rejects.toThrow(/was dropped/);
    expect(readdirSync(warehouse)).toEqual([]);
  });
});

it("keeps the old rows when a write's query fails", async () => {
  await save("append", [1]);
  await expect(save("overwrite", [2], () => Promise.reject(new Error("no more")))).rejects.toThrow("no more");
  expect([await idsIn(settings), readdirSync(warehouse)]).toEqual([[1], ["t"]]);
});

describe("other processes", () => {
  const script = join(root, "writer.mjs");
  const run = async (...args) =>
    (await once(spawn(process.execPath, [script, warehouse, ...args], { stdio: "inherit" }), "exit"))[0];

  beforeAll(async () => {
    const entryPoints = [fileURLToPath(new URL("writer.ts", import.meta.url))];
    const external = ["@bokuweb/zstd-wasm"];
    await build({
      entryPoints,
      outfile: script,
      bundle: true,
      format: "esm",
      platform: "node",
      external,
      logLevel: "error",
    });
  });

  it("lose no append, and a reader sees each whole or not at all", async () => {
    const writes = Number(process.env.TABLE_WRITES ?? 8);
    const firstIds = (writer) => Array.from({ length: writes }, (_, i) => (writer * writes + i) * 2).join();
    let exits;
    const writers = Promise.all([0, 1, 2].map((writer) => run("append", firstIds(writer)))).then(
      (codes) => (exits = codes),
    );
    while (!exits) {
      const files = (await openTable("t", settings))?.files ?? [];
      expect(files.filter((file) => file.partitionValues[0] === 1).length * 2).toBe(files.length);
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
    await writers;
    expect(exits).toEqual([0, 0, 0]);
    expect(await idsIn(settings)).toEqual([...Array(writes * 6).keys()]);
    expect(readdirSync(join(warehouse, "t", "_flintframe"))).toHaveLength(2);
  });

  it.each([
    ["overwrite", [1, 2]],
    ["errorifexists", undefined],
  ])("leave the old rows or the new wherever %s is killed, and the next write clears up", async (mode, old) => {
    const outcomes = [];
    for (let step = 1, exit; exit !== 0; step++) {
      clear();
      if (old) await save("append", old);
      exit = await run(mode, "10", String(step));
      expect([null, 0]).toContain(exit);
      const ids = await idsIn(settings);
      if (outcomes.length === 0 || String(outcomes.at(-1)) !== String(ids)) outcomes.push(ids);
      await save("append", [99]);
      expect(await idsIn(settings)).toEqual([...(ids ?? []), 99]);
      expect(readdirSync(warehouse)).toEqual(["t"]);
    }
    expect(outcomes).toEqual([old, [10, 11]]);
  });
});
