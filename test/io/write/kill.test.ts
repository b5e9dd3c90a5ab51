import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { col } from "../../../src/index.js";
import { useFiles } from "../../support/files.js";
import { sorted, useSession } from "../../support/session.js";

const { spark } = useSession();
const { path, tree } = useFiles();

/** Writes the ids 3 to 5 with the built package, and kills itself just before the nth call of a function of `fs`. */
const WRITER = `
  import fs from "node:fs";
  import { SparkSession, col } from ${JSON.stringify(new URL("../../../dist/index.js", import.meta.url).href)};
  const [target, mode, call, nth] = process.argv.slice(1);
  const real = fs[call];
  let calls = 0;
  fs[call] = (...args) => (++calls === Number(nth) && process.kill(process.pid, "SIGKILL"), real(...args));
  const frame = SparkSession.builder().getOrCreate().range(3, 6).withColumn("k", col("id").mod(3));
  await frame.write.partitionBy("k").mode(mode).json(target);
`;

test.each([
  ["overwrite", "writeSync", 2, [0, 1, 2]],
  ["overwrite", "renameSync", 2, [0, 1, 2]],
  ["overwrite", "renameSync", 3, [3, 4, 5]],
  ["append", "renameSync", 1, [0, 1, 2]],
  ["append", "renameSync", 3, [0, 1, 2, 3, 4, 5]],
])("an %s killed at %s number %i leaves the old rows or the new, whole", async (mode, call, nth, expected) => {
  await spark.range(3).withColumn("k", col("id").mod(3)).write.partitionBy("k").json(path("out"));
  const { signal } = spawnSync(process.execPath, [
    "--input-type=module",
    "-e",
    WRITER,
    path("out"),
    mode,
    call,
    String(nth),
  ]);
  expect(signal).toBe("SIGKILL");
  expect(sorted((await (await spark.read.json(path("out"))).select("id").collectArrays()).flat())).toEqual(expected);
  expect([readdirSync(path()), tree("out").length]).toEqual([["out"], expected.length + 1]);
});
