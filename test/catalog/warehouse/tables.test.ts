import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeEach, describe, expect, it } from "vitest";
import { col } from "../../../src/index.js";
import { useSession } from "../../support/session.js";

const root = mkdtempSync(join(tmpdir(), "flintframe-tables-"));
const warehouse = join(root, "warehouse");
const { spark, configure } = useSession({ "spark.sql.warehouse.dir": warehouse });

const rowsOf = async (name, session = spark) => (await session.table(name)).orderBy("id").collectArrays();
const pathsIn = (name) =>
  readdirSync(join(warehouse, name), { recursive: true, encoding: "utf8" }).map((path) => join(warehouse, name, path));
const dataFiles = (name) => pathsIn(name).filter((path) => path.endsWith(".parquet"));
const metadataOf = (name) => pathsIn(name).find((path) => path.endsWith("table.json"));
const people = () =>
  spark.createDataFrame(
    [
      [1, "x"],
      [2, "y"],
      [3, "y"],
    ],
    "id INT, team STRING",
  );

beforeEach(() => rmSync(warehouse, { recursive: true, force: true }));
afterAll(() => rmSync(root, { recursive: true, force: true }));

describe("format version 1", () => {
  beforeEach(() => cpSync(new URL("fixtures/version-1", import.meta.url), warehouse, { recursive: true }));

  it("opens, and takes more rows", async () => {
    const sales = await spark.table("sales");
    expect(sales.dtypes.join(" ")).toBe(
      "id,int price,decimal(8,2) at,timestamp tags,map<string,array<bigint>> region,string",
    );
    expect(
      await sales.orderBy("id").select("id", col("price").cast("string"), "at", "tags", "region").collectArrays(),
    ).toEqual([
      [1, "1.50", new Date("2024-03-01T12:30:00.123Z"), new Map([["a", [1, null]]]), "north"],
      [2, null, null, null, "north"],
      [3, "-0.01", new Date(-1), new Map(), "a/b"],
      [4, "0.00", new Date(0), new Map(), null],
      [5, "999999.99", new Date(0), new Map(), ""],
    ]);
    await sales.write.insertInto("sales");
    expect(await (await spark.table("sales")).filter(col("id").equalTo(3)).count()).toBe(2);
    expect(dataFiles("sales").every((path) => /_0000[0-3]\.c000.*\.gz\.parquet$/.test(path))).toBe(true);
  });

  it("finishes an overwrite that was interrupted after its commit", async () => {
    expect(await rowsOf("interrupted")).toEqual([
      [10, 0],
      [11, 1],
    ]);
    expect(await (await spark.read.parquet(join(warehouse, "interrupted"))).count()).toBe(2);
  });

  it("refuses a newer version, and leaves it as it is", async () => {
    writeFileSync(metadataOf("sales"), JSON.stringify({ formatVersion: 2 }));
    const before = pathsIn("sales");
    const uses = [
      () => spark.table("sales"),
      () => people().write.mode("overwrite").saveAsTable("sales"),
      () => spark.sql("DROP TABLE sales"),
    ];
    for (const use of uses) await expect(use()).rejects.toThrow(/sales is in format version 2.*Upgrade flintframe/);
    expect(pathsIn("sales")).toEqual(before);
  });

  it.each([
    (text) => text.slice(0, 50),
    () => "null",
    (text) => text.replace('"count": 4', '"count": 0'),
    (text) => text.replace('"integer"', '"whole"'),
  ])("reports damaged metadata (%#)", async (damage) => {
    writeFileSync(metadataOf("sales"), damage(readFileSync(metadataOf("sales"), "utf8")));
    await expect(spark.table("sales")).rejects.toThrow(/CORRUPTED_TABLE_METADATA.*table\.json/);
  });

  it("deletes nothing outside the table, whatever its metadata lists", async () => {
    writeFileSync(join(warehouse, "other.parquet"), "kept");
    writeFileSync(join(warehouse, "interrupted/_flintframe/b2/outgoing.json"), '["../other.parquet"]');
    await expect(spark.table("interrupted")).rejects.toThrow(/CORRUPTED_TABLE_METADATA/);
    expect(readFileSync(join(warehouse, "other.parquet"), "utf8")).toBe("kept");
  });
});

describe("buckets and partitions", () => {
  it("puts rows in the buckets that Spark does, under Spark's names", async () => {
    const rows = [
      [1, "a", 1],
      [2, "é", -1],
      [3, "", 4294967297],
      [4, null, null],
      [5, "longer text", 0],
      [6, "b", 7],
    ];
    await spark
      .createDataFrame(rows, "id INT, s STRING, l LONG")
      .write.bucketBy(8, "s", "l")
      .sortBy("l")
      .saveAsTable("t");
    const buckets = {};
    for (const path of dataFiles("t")) {
      const [, bucket] = /part-00000-[\da-f-]{36}_(\d{5})\.c000\.snappy\.parquet$/.exec(path);
      buckets[Number(bucket)] = (await (await spark.read.parquet(path)).collect()).map((row) => row.id);
    }
    expect(buckets).toEqual({ 1: [5, 1], 2: [4, 2], 3: [6], 6: [3] });
  });

  it("opens only the files that a filter leaves", async () => {
    await spark.range(40).selectExpr("id", "id % 2 AS odd").write.partitionBy("odd").bucketBy(4, "id").saveAsTable("t");
    for (const path of dataFiles("t")) {
      const holdsSeven = (await (await spark.read.parquet(path)).filter("id = 7").count()) > 0;
      if (!holdsSeven) writeFileSync(path, "spoilt");
    }
    const table = await spark.table("t");
    expect(await table.filter("id = 7 AND odd = 1").collectArrays()).toEqual([[7, 1]]);
    await expect(table.filter("id = 7").collect()).rejects.toThrow(/FAILED_READ_FILE/);
    await expect(table.filter("odd = 1").collect()).rejects.toThrow(/FAILED_READ_FILE/);
  });

  it("overwrites the named partitions, and removes emptied folders", async () => {
    await people().write.partitionBy("team").saveAsTable("t");
    await spark.sql("INSERT OVERWRITE t PARTITION (team = 'y') VALUES (4)");
    expect(await rowsOf("t")).toEqual([
      [1, "x"],
      [4, "y"],
    ]);
    await spark.sql("INSERT OVERWRITE t SELECT id + 1, 'z' FROM t");
    expect(await rowsOf("t")).toEqual([
      [2, "z"],
      [5, "z"],
    ]);
    expect(readdirSync(join(warehouse, "t"))).toEqual(["_flintframe", "team=z"]);
  });

  it("keeps a timestamp partition's instant in every time zone", async () => {
    const twiceInNewYork = [
      [1, new Date("2024-11-03T05:30:00Z")],
      [2, new Date("2024-11-03T06:30:00Z")],
    ];
    configure({ "spark.sql.session.timeZone": "America/New_York" });
    await spark.createDataFrame(twiceInNewYork, "id INT, at TIMESTAMP").write.partitionBy("at").saveAsTable("t");
    configure({ "spark.sql.session.timeZone": "Asia/Tokyo" });
    expect(await rowsOf("t")).toEqual(twiceInNewYork);
  });

  it.each([
    [(write) => write.bucketBy(2, "nope"), /COLUMN_NOT_DEFINED_IN_TABLE.*nope/],
    [(write) => write.partitionBy("team").bucketBy(2, "team"), /team` is a partition column/],
    [(write) => write.bucketBy(100_001, "id"), /INVALID_BUCKET_COUNT/],
    [(write) => write.partitionBy("id", "team"), /ALL_PARTITION_COLUMNS_NOT_ALLOWED/],
    [(write) => write.option("path", root), /path of its own/],
  ])("refuses a layout that cannot be (%#)", async (arrange, message) => {
    await expect(arrange(people().write).saveAsTable("t")).rejects.toThrow(message);
    expect(await spark.catalog.tableExists("t")).toBe(false);
  });
});

describe("the warehouse", () => {
  it("is shared with other sessions, and knows a name in any case", async () => {
    await people().write.saveAsTable("People");
    const other = spark.newSession();
    other.conf.set("spark.sql.warehouse.dir", warehouse);
    expect(await rowsOf("PEOPLE", other)).toHaveLength(3);
    await other.sql("DROP TABLE people");
    await other.stop();
    expect([await spark.catalog.listTables(), readdirSync(warehouse)]).toEqual([[], []]);
  });

  it("refreshes a table's cache when it is written", async () => {
    await people().write.saveAsTable("t");
    const cached = (await spark.table("t")).cache();
    expect(await cached.count()).toBe(3);
    await people().write.insertInto("t");
    expect(await cached.count()).toBe(6);
    await people().limit(1).write.mode("overwrite").saveAsTable("t");
    expect(await cached.count()).toBe(1);
  });

  it.each(["../out", "a/b", "a\\b", "..", ".", "", "x".repeat(300)])("keeps the name %j inside", async (name) => {
    await people().write.saveAsTable("t");
    await expect(people().write.mode("overwrite").saveAsTable(`\`${name}\``)).rejects.toThrow(/cannot name a table/);
    await expect(spark.sql(`DROP TABLE \`${name}\``)).rejects.toThrow(/TABLE_OR_VIEW_NOT_FOUND/);
    expect([readdirSync(root), readdirSync(warehouse)]).toEqual([["warehouse"], ["t"]]);
  });

  it("leaves alone a folder that is not a table", async () => {
    mkdirSync(join(warehouse, "t"), { recursive: true });
    writeFileSync(join(warehouse, "t", "notes.txt"), "kept");
    await expect(people().write.mode("overwrite").saveAsTable("t")).rejects.toThrow(/LOCATION_ALREADY_EXISTS/);
    await spark.sql("DROP TABLE IF EXISTS t");
    expect(readdirSync(join(warehouse, "t"))).toEqual(["notes.txt"]);
  });
});
