import { describe, expect, test } from "vitest";
import { useSessions } from "./support/sessions.js";

const sessions = useSessions();
const rowsOf = async (text, parameters?) => (await sessions.remote.sql(text, parameters)).collectArrays();

describe("SQL", () => {
  test("that only the server can parse gives a frame like any other", async () => {
    const frame = await sessions.remote.sql("FROM range(5) |> WHERE id > 2 |> EXTEND CAST(id AS VARCHAR(3)) AS text");
    expect(frame.dtypes).toEqual([
      ["id", "bigint"],
      ["text", "string"],
    ]);
    expect(await frame.join(frame, "id").orderBy("id").collectArrays()).toEqual([
      [3, "3", "3"],
      [4, "4", "4"],
    ]);
  });

  test("takes parameters as values", async () => {
    expect(await rowsOf("SELECT :a, :b", { a: "'; DROP", b: [1, 2] })).toEqual([["'; DROP", [1, 2]]]);
    expect(await rowsOf("SELECT array_contains(:none, 1), :nested", { none: [], nested: [[2], [1]] })).toEqual([
      [false, [[2], [1]]],
    ]);
    expect(await rowsOf("SELECT ? + 1, ?", [2, null])).toEqual([[3, null]]);
  });

  test("runs a statement once, however often its frame is read", async () => {
    await rowsOf("CREATE TABLE once (id INT) USING parquet");
    const inserted = await sessions.remote.sql("INSERT INTO once VALUES (1)");
    await inserted.collect();
    await inserted.collect();
    expect(await rowsOf("SELECT count(*) FROM once")).toEqual([[1]]);
    await rowsOf("DROP TABLE once");
  });

  test("and spark.conf see each other's settings", async () => {
    const { conf } = sessions.remote;
    conf.set("spark.sql.shuffle.partitions", 3);
    expect(await rowsOf("SET spark.sql.shuffle.partitions")).toEqual([["spark.sql.shuffle.partitions", "3"]]);
    await rowsOf("SET spark.sql.ansi.enabled = false");
    expect(conf.get("spark.sql.ansi.enabled")).toBe("false");
    expect(await sessions.remote.range(1).selectExpr("1 / id").collectArrays()).toEqual([[null]]);
    await rowsOf("RESET spark.sql.ansi.enabled");
    expect(conf.get("spark.sql.ansi.enabled")).toBe("true");
  });
});

describe("a view", () => {
  test("that is replaced or dropped does not change the frames made from it", async () => {
    const { remote: spark } = sessions;
    await spark.range(2).createOrReplaceTempView("v");
    const [table, plusOne] = [await spark.table("v"), await spark.sql("SELECT id + 1 AS id FROM v")];
    await plusOne.createOrReplaceTempView("v");
    const second = await spark.table("v");
    await rowsOf("DROP VIEW v");
    expect(await table.collectArrays()).toEqual([[0], [1]]);
    expect(await plusOne.collectArrays()).toEqual([[1], [2]]);
    expect(await second.collectArrays()).toEqual([[1], [2]]);
    expect((await spark.catalog.listTables()).filter(({ isTemporary }) => isTemporary)).toEqual([]);
    expect(await rowsOf("SHOW VIEWS")).toEqual([]);
  });

  test("is cached and uncached by name", async () => {
    const { catalog } = sessions.remote;
    await sessions.remote.range(7).createOrReplaceTempView("v");
    await catalog.cacheTable("v");
    expect(await catalog.isCached("v")).toBe(true);
    await catalog.uncacheTable("v");
    expect(await catalog.isCached("v")).toBe(false);
    expect([await catalog.dropTempView("v"), await catalog.dropTempView("v")]).toEqual([true, false]);
  });
});

test("the catalog says what the local one does", async () => {
  const describeAll = async (spark) => {
    const { catalog } = spark;
    const frame = spark.range(4).selectExpr("id", "id % 2 AS part");
    await frame.write.partitionBy("part").bucketBy(2, "id").saveAsTable("listed");
    await frame.write.insertInto("listed");
    await frame.createOrReplaceTempView("shown");
    await catalog.refreshTable("listed");
    const answers = [
      await (await spark.table("default.listed")).select("listed.id").count(),
      await catalog.currentDatabase(),
      (await catalog.listDatabases()).map(({ name }) => name),
      (await catalog.listTables()).filter(({ name }) => ["listed", "shown"].includes(name)),
      await catalog.getTable("listed"),
      await catalog.listColumns("listed"),
      await Promise.all([catalog.tableExists("listed"), catalog.tableExists("nope"), catalog.databaseExists("nope")]),
      await Promise.all([catalog.functionExists("abs"), catalog.functionExists("nope")]),
      await spark.table("nope").catch(({ errorClass }) => errorClass),
    ];
    await spark.sql("DROP TABLE listed");
    return answers;
  };
  expect(await describeAll(sessions.remote)).toEqual(await describeAll(sessions.local));
});
