import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { col, SparkSession, StorageLevel, sum } from "../../src/index.js";
import { useFiles } from "../support/files.js";
import { useSession } from "../support/session.js";
import { built, counter, expectClean } from "./support.js";

const { spark, configure } = useSession();
const { path } = useFiles();
const ROWS = 4000;
const EVERY_ID = [...Array(ROWS).keys()];

beforeEach(() =>
  configure({ "spark.flintframe.memoryBudget": "4k", "spark.flintframe.batchSize": 100, "spark.local.dir": path() }),
);
afterEach(() => void vi.restoreAllMocks());

const temporaryFiles = (folder = path()) =>
  fs
    .readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));

/** Four map tasks, a shuffle, and three tasks after it. */
const twoStages = (before, after) =>
  spark
    .range(0, ROWS, 1, 4)
    .select(before.through("id").alias("id"))
    .repartition(3, "id")
    .select(after.through.asNondeterministic()("id").alias("id"));

const idsOf = async (frame, options?) => (await frame.collect(options)).map((row) => row.id).sort((a, b) => a - b);

/** Runs `fault` once, when this many tasks have finished. */
function afterTasks(tasks, fault) {
  let done = false;
  return { onProgress: ({ completedTasks }) => completedTasks === tasks && !done && ((done = true), fault()) };
}

function flipByte(file) {
  const bytes = fs.readFileSync(file);
  bytes[bytes.length - 9] ^= 1;
  fs.writeFileSync(file, bytes);
}

describe("a failing task", () => {
  test("runs again from the shuffle, with no row lost or repeated", async () => {
    const before = counter();
    const after = counter(() => {
      if (after.rows === 700 || after.rows === 2500) throw new Error("passing");
    });
    expect(await idsOf(twoStages(before, after))).toEqual(EVERY_ID);
    expect(before.rows).toBe(ROWS);
    expect(after.rows).toBeGreaterThan(ROWS);
    expectClean(spark, path());
  });

  test("above a join that spills also loses and repeats nothing", async () => {
    const after = counter(() => {
      if (after.rows === 1500) throw new Error("passing");
    });
    const joined = spark.range(ROWS).join(spark.range(ROWS).hint("shuffle_hash"), "id");
    configure({ "spark.sql.shuffle.partitions": 1 });
    expect(await idsOf(joined.select(after.through.asNondeterministic()("id").alias("id")))).toEqual(EVERY_ID);
    expectClean(spark, path());
  });

  test("is tried spark.task.maxFailures times", async () => {
    configure({ "spark.task.maxFailures": 3 });
    const cause = new Error("lasting");
    const after = counter(() => {
      throw cause;
    });
    await expect(twoStages(counter(), after).collect()).rejects.toMatchObject({
      errorClass: "FAILED_EXECUTE_UDF",
      cause,
    });
    expect(after.rows).toBe(3);
    expectClean(spark, path());
  });

  test("is not tried again for an error that would recur", async () => {
    const source = counter();
    const divided = spark
      .range(0, 1, 1, 1)
      .select(source.through("id").alias("id"))
      .select(col("id").plus(1).divide(col("id")));
    await expect(divided.collect()).rejects.toMatchObject({ errorClass: "DIVIDE_BY_ZERO" });
    expect(source.rows).toBe(1);
  });
});

describe.each([
  ["deleted", fs.rmSync],
  ["damaged", flipByte],
])("a %s file", (_, harm) => {
  test("of a shuffle is written again by the one task that wrote it", async () => {
    const before = counter();
    expect(
      await idsOf(
        twoStages(before, counter()),
        afterTasks(4, () => harm(temporaryFiles()[1])),
      ),
    ).toEqual(EVERY_ID);
    expect(before.rows).toBe(ROWS + ROWS / 4);
    expectClean(spark, path());
  });

  test("of a sort's spill makes its task start again", async () => {
    const source = counter(() => source.rows === 3000 && harm(temporaryFiles()[0]));
    const ordered = spark
      .range(0, ROWS, 1, 1)
      .select(source.through("id").alias("id"))
      .sortWithinPartitions(col("id").desc());
    expect((await ordered.collect()).map((row) => row.id)).toEqual([...EVERY_ID].reverse());
    expect(source.rows).toBeGreaterThan(ROWS);
    expectClean(spark, path());
  });

  test("of a cache is computed again from its lineage", async () => {
    const source = counter();
    const cached = spark.range(0, ROWS, 1, 4).select(source.through("id").alias("id")).persist(StorageLevel.DISK_ONLY);
    await cached.count();
    harm(temporaryFiles()[2]);
    expect(await idsOf(cached)).toEqual(EVERY_ID);
    expect(source.rows).toBe(ROWS + ROWS / 4);
    cached.unpersist();
    expectClean(spark, path());
  });
});

describe("a full disk", () => {
  function fillUp(folder) {
    const open = fs.openSync;
    vi.spyOn(fs, "openSync").mockImplementation((file, flags, mode) => {
      if (flags !== "r+" || !String(file).startsWith(folder)) return open(file, flags, mode);
      throw Object.assign(new Error("ENOSPC: no space left on device"), { code: "ENOSPC" });
    });
  }

  test("names the folder and the setting, and the next query works", async () => {
    fillUp(path());
    const source = counter();
    const error = await twoStages(source, counter())
      .collect()
      .catch((thrown) => thrown);
    expect(error.errorClass).toBe("LOCAL_DISK_FULL");
    expect(error.message).toContain(path());
    expect(error.message).toContain("spark.local.dir");
    expect(source.rows).toBeLessThanOrEqual(ROWS / 4);
    expectClean(spark, path());
    vi.restoreAllMocks();
    expect(await idsOf(twoStages(counter(), counter()))).toEqual(EVERY_ID);
  });

  test("gives way to the next folder in the list", async () => {
    configure({ "spark.local.dir": `${path("full")},${path("roomy")}` });
    fillUp(path("full"));
    expect(await idsOf(twoStages(counter(), counter()))).toEqual(EVERY_ID);
    expect(temporaryFiles()).toEqual([]);
  });
});

describe("temporary files", () => {
  test("are private, and go when an iterator is left early", async () => {
    for await (const row of twoStages(counter(), counter()).toLocalIterator()) {
      expect(row.id).toBeTypeOf("number");
      const [file] = temporaryFiles();
      expect([fs.statSync(file).mode & 0o777, fs.statSync(join(file, "..")).mode & 0o777]).toEqual([0o600, 0o700]);
      break;
    }
    expectClean(spark, path());
  });

  test("go on an abort, which ends even a join with no output", async () => {
    const endless = spark
      .range(200_000)
      .as("a")
      .join(spark.range(200_000).as("b"), col("a.id").plus(col("b.id")).lt(0));
    await expect(endless.count({ signal: AbortSignal.timeout(200) })).rejects.toMatchObject({ name: "TimeoutError" });
    expectClean(spark, path());
  });

  test("go when the session stops under an open iterator", async () => {
    const session = SparkSession.builder().getOrCreate().newSession();
    session.conf.set("spark.flintframe.memoryBudget", "4k");
    session.conf.set("spark.local.dir", path());
    const rows = session.range(50_000).orderBy(col("id").desc()).toLocalIterator();
    await rows.next();
    expect(temporaryFiles()).not.toEqual([]);
    await session.stop();
    expect(fs.readdirSync(path())).toEqual([]);
  });

  test("are never made for data that fits", async () => {
    configure({ "spark.flintframe.memoryBudget": "64m" });
    const seen = [];
    await twoStages(counter(), counter())
      .orderBy("id")
      .collect({ onProgress: () => seen.push(...fs.readdirSync(path())) });
    expect(seen).toEqual([]);
  });

  const holder = (then) => [
    "--input-type=module",
    "-e",
    `import { SparkSession } from "flintframe";
     const spark = SparkSession.builder().config("spark.local.dir", process.argv[1]).getOrCreate();
     globalThis.kept = spark.range(1000).persist("DISK_ONLY");
     await kept.count();
     ${then}`,
    path(),
  ];

  test("go at exit; a killed process's are swept by the next, and a live one's are left", async () => {
    const live = spawn(process.execPath, holder(`console.log("ready"); setInterval(() => {}, 1000);`));
    try {
      await once(live.stdout, "data");
      const livesFiles = temporaryFiles();
      expect(spawnSync(process.execPath, holder(`process.kill(process.pid, "SIGKILL");`)).signal).toBe("SIGKILL");
      expect(fs.readdirSync(path())).toHaveLength(2);
      expect(spawnSync(process.execPath, holder("")).status).toBe(0);
      expect(temporaryFiles()).toEqual(livesFiles);
    } finally {
      live.kill("SIGKILL");
    }
  });
});

function runScript(script, ...flags) {
  const header = `import { SparkSession, col, sum } from "flintframe"; const spark = SparkSession.builder().master("local[2]").getOrCreate();`;
  return spawnSync(process.execPath, [...flags, "--input-type=module", "-e", header + script, path()], {
    encoding: "utf8",
    timeout: 100_000,
  });
}

describe("workers", () => {
  test("that die are replaced, their tasks run again, and the process ends by itself", () => {
    const { stdout, stderr, status } = runScript(`
      const workers = [];
      process.on("worker", (worker) => workers.push(worker));
      for (const [key, value] of [["flintframe.parallel.minBytes", 0], ["flintframe.memoryBudget", "1m"], ["local.dir", process.argv[1]]]) spark.conf.set("spark." + key, value);
      const frame = spark.range(0, 1000000, 1, 8).repartition(4).agg(sum("id"));
      let killed = false;
      const onProgress = ({ completedTasks }) => {
        if (completedTasks === 3 && !killed) for (const worker of workers) worker.terminate();
        killed ||= completedTasks === 3;
      };
      const [[total]] = await frame.collectArrays({ onProgress });
      const { runtime } = spark.state.engine;
      runtime.retainedShuffles.dropUntil(() => false);
      console.log(total, workers.length, (await frame.explainString()).includes("WORKER_LOST"), runtime.pool.used);`);
    expect({ stdout, stderr, status }).toEqual({ stdout: "499999500000 4 true 0\n", stderr: "", status: 0 });
    expect(fs.readdirSync(path())).toEqual([]);
  });

  test("keep row order and error classes, and serve a query inside another's loop", async () => {
    const session = built.SparkSession.builder().getOrCreate().newSession();
    for (const [key, value] of [
      ["spark.master", "local[2]"],
      ["spark.flintframe.parallel.minBytes", "0"],
      ["spark.flintframe.memoryBudget", "1m"],
    ])
      session.conf.set(key, value);
    let expected = 0;
    for await (const { id } of session.range(100_000).filter(built.col("id").geq(0)).toLocalIterator()) {
      if (id !== expected++) expect.fail(`row ${id} came out of order`);
      if (id === 10) expect(await session.range(1000).count()).toBe(1000);
    }
    expect(expected).toBe(100_000);
    await expect(
      session
        .range(100)
        .select(built.lit(1).divide(built.col("id")))
        .collect(),
    ).rejects.toBeInstanceOf(built.SparkException);
    await session.stop();
  });
});

test("a collect that cannot fit in the heap fails with advice, and the process lives", () => {
  const { stdout, status } = runScript(
    `console.log(await spark.range(1e8).collect().catch((error) => error.message), await spark.range(5).count());`,
    "--max-old-space-size=100",
  );
  expect(stdout).toMatch(/RESULT_TOO_LARGE.*toLocalIterator.* 5\n$/);
  expect(status).toBe(0);
});

test("queries that run together share one budget", async () => {
  const totals = [1, 2, 3].map(
    async (step) =>
      (
        await spark
          .range(0, ROWS * step, step, 2)
          .distinct()
          .orderBy("id")
          .agg(sum("id"))
          .collectArrays()
      )[0][0],
  );
  expect(await Promise.all(totals)).toEqual([1, 2, 3].map((step) => (step * ROWS * (ROWS - 1)) / 2));
  expectClean(spark, path());
});
