import { inspect } from "node:util";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { col, lit, SparkSession, StorageLevel, udf } from "../../src/index.js";
import { useSession } from "../support/session.js";

const { spark } = useSession();
const failing = (errorClass) => expect.objectContaining({ errorClass });

describe("the builder", () => {
  const shared = SparkSession.builder().getOrCreate();
  afterEach(() => {
    vi.unstubAllEnvs();
    SparkSession.setActiveSession(shared);
  });

  test("gives the active session again, with the new settings, until it stops", async () => {
    const first = SparkSession.builder().appName("first").create();
    SparkSession.setActiveSession(first);
    expect(SparkSession.builder().config({ "spark.sql.ansi.enabled": false }).getOrCreate()).toBe(first);
    expect(first.conf.getAll()).toEqual({ "spark.app.name": "first", "spark.sql.ansi.enabled": "false" });
    const frame = first.range(1);
    await Promise.all([first.stop(), first.stop()]);
    expect(SparkSession.getActiveSession()).toBeUndefined();
    await expect(frame.collect()).rejects.toEqual(failing("NO_ACTIVE_SESSION"));
    const second = SparkSession.builder().getOrCreate();
    onTestFinished(() => second.stop());
    expect(await second.range(2).count()).toBe(2);
  });

  test("a new session starts from the builder's settings, and shares no views", async () => {
    const first = SparkSession.builder().config("spark.sql.shuffle.partitions", 3).create();
    first.conf.set("spark.sql.shuffle.partitions", 5);
    await first.range(1).createTempView("mine");
    const second = first.newSession();
    onTestFinished(async () => void (await Promise.all([first.stop(), second.stop()])));
    expect(second.conf.get("spark.sql.shuffle.partitions")).toBe("3");
    expect(await second.catalog.tableExists("mine")).toBe(false);
    expect(() => first.range(1).union(second.range(1))).toThrow(failing("SESSION_NOT_SAME"));
  });

  // Nothing here connects: a remote session does so only for its first request.
  test("SPARK_REMOTE makes a remote session, which hides its token and refuses closures at once", async () => {
    vi.stubEnv("SPARK_REMOTE", "sc://127.0.0.1:1/;token=secret");
    const remote = SparkSession.builder().master("yarn").create();
    onTestFinished(() => remote.stop());
    const frame = remote.range(3);
    expect(inspect(remote, { depth: 9 })).toBe("SparkSession[remote]");
    expect(inspect([remote.conf, remote.catalog, remote.read, remote.conf.getAll()], { depth: 9 })).not.toContain(
      "secret",
    );
    const refused = failing("UNSUPPORTED_CONNECT_FEATURE");
    expect(() => frame.filter(() => true)).toThrow(refused);
    expect(() => frame.map((row) => row, "id LONG")).toThrow(refused);
    expect(() => frame.groupBy(udf((id: number) => id, "long")("id").plus(1)).count()).toThrow(refused);
    expect(() => remote.udf.register("one", () => 1, "int")).toThrow(refused);
    await expect(frame.foreach(() => {})).rejects.toEqual(refused);
  });
});

test("conf.get prefers what was set, then the fallback, then the default", () => {
  expect(spark.conf.get("spark.sql.session.timeZone", "other")).toBe("UTC");
  expect(spark.conf.get("spark.sql.ansi.enabled", "other")).toBe("other");
  expect(spark.conf.get("spark.sql.ansi.enabled")).toBe("true");
  expect(spark.conf.get("spark.unheard.of")).toBeUndefined();
});

describe("making frames", () => {
  test("takes any iterable, another frame's schema, and Arrow", async () => {
    const frame = spark.createDataFrame(new Set([[1, "a"]]), "id INT NOT NULL, name STRING");
    expect(spark.createDataFrame([], frame.schema).schema.toDDL()).toBe("`id` INT NOT NULL, `name` STRING");
    expect(frame.schema.fields[0]).toEqual({ name: "id", dataType: "int", nullable: false });
    const bytes = await frame.toArrow();
    expect(await spark.createDataFrame(bytes).collect()).toEqual([{ id: 1, name: "a" }]);
    expect(await spark.createDataFrame(bytes, ["a", "b"]).collect()).toEqual([{ a: 1, b: "a" }]);
    expect(await spark.createDataFrame(bytes, "id BIGINT").collect()).toEqual([{ id: 1n }]);
    expect(await spark.emptyDataFrame.count()).toBe(0);
  });

  test("a range of bigints gives bigints", async () => {
    expect(await spark.range(2n ** 60n, 2n ** 60n + 1n).collect()).toEqual([{ id: 2n ** 60n }]);
    expect(() => spark.range(0, 5, 0)).toThrow("other than 0");
    expect(() => spark.range(1.5)).toThrow("safe integer");
  });

  test("SQL's parameters are values", async () => {
    expect(await (await spark.sql("SELECT ? AS a, ? AS b", ["'; --", lit(2)])).collect()).toEqual([
      { a: "'; --", b: 2 },
    ]);
    expect(await (await spark.sql("SELECT :n + 1 AS n", { n: 1 })).collect()).toEqual([{ n: 2 }]);
    await expect(spark.sql("SELECT ?", [col("x")])).rejects.toThrow("not another Column");
  });

  test("a reader takes options last, in any letter case, and lists of sources", async () => {
    const bytes = new TextEncoder().encode("a;b\n1;2\n");
    const frame = await spark.read
      .option("SEP", ";")
      .option("header", false)
      .csv([bytes], new Blob([bytes]), { Header: true });
    expect(await frame.collect()).toEqual([
      { a: "1", b: "2" },
      { a: "1", b: "2" },
    ]);
  });
});

test("storage levels are reported, listed and freed", async () => {
  const frame = spark.range(100).withColumn("x", col("id").plus(1));
  expect(frame.storageLevel).toBe(StorageLevel.NONE);
  expect(frame.persist("DISK_ONLY").storageLevel).toBe(StorageLevel.DISK_ONLY);
  await frame.count();
  const [entry] = await spark.catalog.listCached();
  expect(entry).toMatchObject({ level: StorageLevel.DISK_ONLY, memoryBytes: 0 });
  expect(entry.diskBytes).toBeGreaterThan(0);
  expect(frame.unpersist(true).storageLevel).toBe(StorageLevel.NONE);
  expect(frame.cache().storageLevel).toBe(StorageLevel.MEMORY_AND_DISK);
  await spark.catalog.clearCache();
  expect(await spark.catalog.listCached()).toEqual([]);
  expect(() => frame.persist("constructor" as never)).toThrow("storage level");
});

test.each(["checkpoint", "localCheckpoint"] as const)(
  "%s computes the rows once, and keeps aliases",
  async (method) => {
    const seen = vi.fn(() => true);
    const source = spark.range(3).filter(seen).as("r");
    const lazy = await source[method](false);
    expect(seen).toHaveBeenCalledTimes(0);
    const eager = await source[method]();
    expect(seen).toHaveBeenCalledTimes(3);
    expect(await eager.select("r.id").collectArrays()).toEqual([[0], [1], [2]]);
    expect(await lazy.count()).toBe(3);
    expect(await lazy.join(eager, lazy.col("id").lt(eager.col("id"))).count()).toBe(3);
    expect(seen).toHaveBeenCalledTimes(6);
  },
);
