import { readdirSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { col, udf } from "../../src/index.js";
import { sorted } from "../support/session.js";
import { useWarehouse } from "./support.js";

const { spark, configure, folder } = useWarehouse();
const rowsOf = async (text) => sorted(await (await spark.sql(text)).collectArrays());
async function run(...statements) {
  for (const text of statements) await spark.sql(text);
}

describe("views", () => {
  test("are listed, found in any letter case, and dropped", async () => {
    await spark.range(2).createTempView("Two");
    await expect(spark.range(3).createTempView("TWO")).rejects.toThrow("TEMP_TABLE_OR_VIEW_ALREADY_EXISTS");
    expect(await spark.catalog.listTables()).toMatchObject([{ name: "Two", isTemporary: true }]);
    expect(await (await spark.table("two")).select("two.id").count()).toBe(2);
    expect([await spark.catalog.dropTempView("two"), await spark.catalog.dropTempView("two")]).toEqual([true, false]);
    await expect(spark.table("two")).rejects.toThrow("TABLE_OR_VIEW_NOT_FOUND");
  });

  test("read twice are two frames", async () => {
    await spark.range(3).createTempView("three");
    const [left, right] = [await spark.table("three"), await spark.table("three")];
    const joined = left.join(right, left.col("id").lt(right.col("id"))).select(right.col("id"));
    expect(sorted(await joined.collectArrays())).toEqual([[1], [2], [2]]);
  });

  test("can be files", async () => {
    const path = join(folder, "pets.csv").replaceAll("\\", "/");
    writeFileSync(path, "name,legs\ncat,4\n");
    await run(`CREATE TEMP VIEW pets (name STRING, legs INT) USING csv OPTIONS (path '${path}', header true)`);
    expect(await rowsOf("SELECT name, legs + 1 FROM pets")).toEqual([["cat", 5]]);
    expect(await rowsOf(`SELECT _c0 FROM csv.\`${path}\``)).toEqual([["cat"], ["name"]]);
  });

  test("are computed once by CACHE TABLE", async () => {
    let calls = 0;
    const counted = udf((id) => (calls++, id), "long");
    await spark
      .range(4)
      .select(counted(col("id")).alias("id"))
      .createTempView("counted");
    await run("CACHE TABLE counted");
    expect(calls).toBe(4);
    expect(await rowsOf("SELECT sum(id) FROM counted")).toEqual([[6]]);
    expect([calls, await spark.catalog.isCached("counted")]).toEqual([4, true]);
    await run("UNCACHE TABLE counted");
    expect(await spark.catalog.isCached("counted")).toBe(false);
  });
});

describe("tables", () => {
  test("show a write to the frames, views and caches made before it", async () => {
    await run("CREATE TABLE log USING parquet AS SELECT 1 AS n", "CREATE TEMP VIEW twice AS SELECT n * 2 FROM log");
    const frame = await spark.table("log");
    const cached = frame.filter("n > 0").cache();
    await run("CACHE TABLE log");
    expect(await cached.count()).toBe(1);
    await run("INSERT INTO log VALUES (2)");
    expect([await frame.count(), await cached.count(), await spark.catalog.isCached("log")]).toEqual([2, 2, true]);
    await run("INSERT OVERWRITE log SELECT n + 10 FROM log");
    expect(sorted(await cached.collectArrays())).toEqual([[11], [12]]);
    expect(await rowsOf("TABLE twice")).toEqual([[22], [24]]);
    await run("DROP TABLE log");
    await expect(spark.sql("TABLE twice")).rejects.toThrow("TABLE_OR_VIEW_NOT_FOUND");
  });

  test("are listed again when a file changes in place", async () => {
    await run("CREATE TABLE touched AS SELECT 1 AS n");
    const table = join(folder, "warehouse", "touched");
    const file = readdirSync(table).find((name) => name.endsWith(".parquet"))!;
    utimesSync(join(table, file), 1, 1);
    expect(await rowsOf("TABLE touched")).toEqual([[1]]);
  });

  test("overwrite every partition, or in dynamic mode those that are written", async () => {
    await run("CREATE TABLE parts (n INT) PARTITIONED BY (p STRING)", "INSERT INTO parts VALUES (1, 'a'), (2, 'b')");
    configure({ "spark.sql.sources.partitionOverwriteMode": "dynamic" });
    await run("INSERT OVERWRITE parts VALUES (3, 'b')");
    expect(await rowsOf("TABLE parts")).toEqual([
      [1, "a"],
      [3, "b"],
    ]);
    configure({ "spark.sql.sources.partitionOverwriteMode": "static" });
    await run("INSERT OVERWRITE parts VALUES (4, 'b')");
    expect(await rowsOf("TABLE parts")).toEqual([[4, "b"]]);
  });

  test("match columns by name in saveAsTable, and by position in insertInto", async () => {
    const swapped = spark.createDataFrame([[1, 2]], "b INT, a INT");
    await run("CREATE TABLE pairs (a INT, b LONG)");
    await swapped.write.mode("append").saveAsTable("pairs");
    await swapped.write.insertInto("default.pairs");
    expect(await rowsOf("TABLE pairs")).toEqual([
      [1, 2],
      [2, 1],
    ]);
    await expect(swapped.toDF("a", "c").write.mode("append").saveAsTable("pairs")).rejects.toThrow("no column `c`");
    await expect(swapped.write.mode("append").partitionBy("a").saveAsTable("pairs")).rejects.toThrow(
      "other partitions",
    );
  });

  test("are made again by the text of SHOW CREATE TABLE", async () => {
    await run(
      "CREATE TABLE made (`a b` INT, s STRUCT<`x y`: LONG>, p DATE) PARTITIONED BY (p) CLUSTERED BY (`a b`) INTO 3 BUCKETS",
    );
    const [[[text]], before] = [await rowsOf("SHOW CREATE TABLE made"), await rowsOf("DESCRIBE EXTENDED made")];
    await run("DROP TABLE made", text);
    expect(await rowsOf("DESCRIBE EXTENDED made")).toEqual(before);
    expect(before).toContainEqual(["Num Buckets", "3", ""]);
    expect(
      (await spark.catalog.listColumns("made")).map(({ isBucket, isPartition }) => [isBucket, isPartition]),
    ).toEqual([
      [true, false],
      [false, false],
      [false, true],
    ]);
  });

  test("refuse another format or database by name", async () => {
    await expect(run("CREATE TABLE other (a INT) USING orc")).rejects.toThrow("A table in orc is not supported");
    await expect(run("CREATE TABLE sales.other (a INT)")).rejects.toThrow("SCHEMA_NOT_FOUND");
  });
});

test("SET and RESET change the session", async () => {
  await run("SET spark.sql.ansi.enabled = false;");
  expect(await rowsOf("SELECT 1 / 0")).toEqual([[null]]);
  await run("RESET spark.sql.ansi.enabled");
  await expect(rowsOf("SELECT 1 / 0")).rejects.toThrow("DIVIDE_BY_ZERO");
});

test("EXPLAIN gives the frame's plan", async () => {
  const text = "SELECT /*+ SHUFFLE_HASH(b) */ * FROM range(9) a JOIN range(9) b USING (id)";
  expect((await rowsOf(`EXPLAIN ${text}`))[0][0]).toMatch(/ShuffledHashJoin.*BuildRight/);
});

test("BIGINT in SQL gives numbers", async () => {
  expect(await rowsOf("SELECT CAST(1 AS BIGINT), array(CAST(2 AS BIGINT))")).toEqual([[1, [2]]]);
});
