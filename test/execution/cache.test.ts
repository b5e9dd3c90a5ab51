import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { afterEach, describe, expect, test } from "vitest";
import { col, count, countDistinct, lit, StorageLevel, sum } from "../../src/index.js";
import { useFiles } from "../support/files.js";
import { sorted, useSession } from "../support/session.js";
import { counter, expectClean, runtimeOf } from "./support.js";

const { spark, configure } = useSession();
const { path } = useFiles();
afterEach(() => spark.catalog.clearCache());

const counted = (source, rows = 100, partitions = 4) =>
  spark.range(0, rows, 1, partitions).select(source.through("id").alias("id"));
const total = async (frame) => (await frame.agg(sum("id")).collectArrays())[0][0];

describe("reuse", () => {
  const views = (source) => {
    const visits = counted(source).select(col("id").mod(7).alias("user"), col("id").alias("page")).repartition("user");
    const pv = visits.groupBy("user").agg(count("page").alias("value")).withColumn("metrics", lit("PV"));
    return pv.union(visits.groupBy("user").agg(countDistinct("page").alias("value")).withColumn("metrics", lit("UV")));
  };

  test.each([
    [true, true, 100],
    [true, false, 100],
    [false, true, 200],
  ])("with reuse %s and adaptive %s, the source gives %i rows", async (reuse, adaptive, rows) => {
    configure({ "spark.sql.exchange.reuse": reuse, "spark.sql.adaptive.enabled": adaptive });
    const source = counter();
    expect(await views(source).collect()).toHaveLength(14);
    expect(source.rows).toBe(rows);
  });

  test("an adaptive self-join computes its side once", async () => {
    configure({ "spark.sql.autoBroadcastJoinThreshold": 0 });
    const source = counter();
    const side = counted(source);
    expect(await side.as("a").join(side.as("b"), "id", "full").collect()).toHaveLength(100);
    expect(source.rows).toBe(100);
  });

  test("a second action reads the first one's shuffle, until memory is wanted", async () => {
    const source = counter();
    const grouped = counted(source).groupBy("id").count();
    expect(sorted(await grouped.collect())).toEqual(sorted(await grouped.collect()));
    expect(source.rows).toBe(100);
    runtimeOf(spark).pool.reclaim(Infinity);
    expect(await grouped.collect()).toHaveLength(100);
    expect(source.rows).toBe(200);
  });
});

describe("adaptive execution", () => {
  test("builds on the side that turns out small, and shuffles neither", async () => {
    const few = spark.range(3_000_000).filter(col("id").mod(1_000_000).equalTo(0));
    const joined = few.select(col("id").plus(1).alias("id")).join(spark.range(2_000_000), "id", "left");
    expect(await joined.explainString()).toContain("SortMergeJoin");
    expect(await joined.collect()).toHaveLength(3);
    const plan = await joined.explainString();
    expect(plan).toMatch(/BroadcastHashJoin.*BuildLeft/);
    expect(plan).toContain("the left side has 3 rows");
    expect(plan).not.toMatch(/[- ]Exchange/);
  });

  test("merges small partitions, but not the user's own", async () => {
    configure({ "spark.sql.shuffle.partitions": 50 });
    const grouped = spark.range(0, 100, 1, 2).groupBy(col("id").mod(9)).count();
    const dealt = spark.range(100).repartition(50);
    await Promise.all([grouped.collect(), dealt.collect()]);
    expect(await grouped.explainString()).toContain("50 small partitions were merged into 1");
    expect(await dealt.explainString()).not.toContain("merged");
  });

  test("a hinted broadcast that is over the budget falls back, and says so", async () => {
    configure({ "spark.flintframe.memoryBudget": "100k" });
    const joined = spark.range(100).join(spark.range(50_000).hint("broadcast"), "id", "left");
    expect(await joined.collect()).toHaveLength(100);
    expect(await joined.explainString()).toContain("did not fit in the memory budget");
  });
});

describe("a cache", () => {
  test("fills on first use, once, and serves a plan that was built again", async () => {
    const source = counter();
    const cached = counted(source).cache();
    expect(source.rows).toBe(0);
    expect(await Promise.all([total(cached), total(cached)])).toEqual([4950, 4950]);
    expect(await counted(source).filter(col("id").lt(10)).count()).toBe(10);
    expect(source.rows).toBe(100);
    cached.unpersist();
    expect(await total(cached)).toBe(4950);
    expect(source.rows).toBe(200);
  });

  test("is whole after a limit, and empty after a failure or an abort", async () => {
    let fault: (() => void) | undefined;
    const cached = counted(
      counter((id) => id === 60 && fault?.()),
      100,
    ).cache();
    fault = () => {
      throw new Error("no");
    };
    await expect(cached.count()).rejects.toMatchObject({ errorClass: "FAILED_EXECUTE_UDF" });
    const controller = new AbortController();
    fault = () => controller.abort();
    await expect(cached.count({ signal: controller.signal })).rejects.toMatchObject({ name: "AbortError" });
    expect(await spark.catalog.listCached()).toMatchObject([{ cachedPartitions: 0, memoryBytes: 0 }]);
    fault = undefined;
    expect(await cached.limit(1).collect()).toEqual([{ id: 0 }]);
    expect(await total(cached)).toBe(4950);
  });

  test("keeps its partitioning, so a grouping on it needs no shuffle", async () => {
    const cached = spark.range(1000).select(col("id").mod(10).alias("k")).repartition(3, "k").cache();
    const grouped = cached.groupBy("k").count();
    expect((await grouped.collect()).map((row) => row.count)).toEqual(Array(10).fill(100));
    expect(await grouped.explainString()).not.toContain("Exchange");
  });

  test("holds narrow types at their own width, and gives them back unchanged", async () => {
    const rows = Array.from({ length: 1000 }, (_, i) => [
      (i % 200) - 100,
      i % 7 ? i : null,
      i / 4,
      -(2n ** 62n) + BigInt(i),
    ]);
    const cached = spark.createDataFrame(rows, "t TINYINT, s SMALLINT, f FLOAT, b BIGINT").cache();
    expect(await cached.collectArrays()).toEqual(rows);
    expect((await spark.catalog.listCached())[0].memoryBytes).toBe(1000 * (1 + 2 + 4 + 8) + 125);
  });

  test("is freed once its frame cannot be reached", () => {
    const script = `
      import { SparkSession } from "flintframe";
      const spark = SparkSession.builder().getOrCreate();
      const used = () => spark.state.engine.runtime.pool.used;
      await (async () => void (await spark.range(100000).cache().count()))();
      const before = used();
      for (let i = 0; i < 50 && used() > 0; i++) { await new Promise((resolve) => setTimeout(resolve, 10)); gc(); }
      console.log(before >= 800000, used());`;
    expect(
      execFileSync(process.execPath, ["--expose-gc", "--input-type=module", "-e", script], { encoding: "utf8" }),
    ).toBe("true 0\n");
  });
});

describe("storage levels", () => {
  const tight = () => configure({ "spark.flintframe.memoryBudget": "200k", "spark.local.dir": path() });
  const files = () => readdirSync(path(), { recursive: true }).length;

  test("DISK_ONLY holds no memory, and unpersist removes its files", async () => {
    tight();
    const source = counter();
    const cached = counted(source, 1000).persist(StorageLevel.DISK_ONLY);
    expect([await total(cached), await total(cached), source.rows]).toEqual([499_500, 499_500, 1000]);
    expect(await spark.catalog.listCached()).toMatchObject([{ memoryBytes: 0, cachedPartitions: 4 }]);
    cached.unpersist();
    expectClean(spark, path());
  });

  test("MEMORY_ONLY computes again only the partitions that it has no room for", async () => {
    tight();
    const source = counter();
    const cached = counted(source, 20_000).persist(StorageLevel.MEMORY_ONLY);
    expect(await total(cached)).toBe(199_990_000);
    expect(await spark.catalog.listCached()).toMatchObject([{ partitions: 4, cachedPartitions: 2, diskBytes: 0 }]);
    source.rows = 0;
    expect(await total(cached)).toBe(199_990_000);
    expect([source.rows, files()]).toEqual([10_000, 0]);
  });

  test("the least recently used cache moves to disk", async () => {
    tight();
    const source = counter();
    const [a, b, c] = [5000, 5001, 5002].map((rows) => counted(source, rows).cache());
    for (const frame of [a, b, a, c]) await frame.count();
    const onDisk = (await spark.catalog.listCached()).map(({ diskBytes }) => diskBytes > 0);
    expect(onDisk).toEqual([false, true, false]);
    expect([await total(b), source.rows]).toEqual([12_502_500, 15_003]);
  });

  test.each(["checkpoint", "localCheckpoint"])("%s computes once, and outlasts clearCache", async (method) => {
    const source = counter();
    const stored = await counted(source)[method]();
    expect(source.rows).toBe(100);
    await spark.catalog.clearCache();
    expect(await stored.as("a").join(stored.as("b"), "id").count()).toBe(100);
    expect([await total(stored), source.rows]).toEqual([4950, 100]);
  });
});
