import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { col } from "../../src/index.js";
import { sorted } from "../support/session.js";
import { EVERY_TYPE } from "./support/every-type.js";
import { useSessions } from "./support/sessions.js";

const sessions = useSessions();

/** The cast lets a long past 2^53 be collected from a file. */
const contents = async (frame) => ({
  dtypes: frame.dtypes,
  rows: sorted(await frame.withColumn("big", col("big").cast("bigint")).collectArrays()),
});

async function folderOf(spark, table) {
  const [{ locationUri }] = await spark.catalog.listDatabases();
  return join(locationUri.replace(/^file:/, ""), table);
}

describe.each([
  ["Spark reads our", "local", "remote"],
  ["we read Spark's", "remote", "local"],
])("%s", (_, writer, reader) => {
  test.each(["snappy", "zstd"])("Parquet, with every type, under %s", async (compression) => {
    const frame = sessions[writer].createDataFrame(EVERY_TYPE.rows, EVERY_TYPE.schema);
    await frame.write.option("compression", compression).parquet(sessions.path("out"));
    expect(await contents(await sessions[reader].read.parquet(sessions.path("out")))).toEqual(await contents(frame));
  });

  test("partition folders", async () => {
    const rows = [
      [1, "a/b=c", 7],
      [2, null, 7],
      [3, "../x y", 8],
    ];
    const frame = sessions[writer].createDataFrame(rows, "id INT, name STRING, year INT");
    await frame.write.partitionBy("name", "year").parquet(sessions.path("out"));
    expect(sorted(await (await sessions[reader].read.parquet(sessions.path("out"))).collectArrays())).toEqual(rows);
  });

  test.each(["csv", "json"])("%s, with quotes, spaces and line breaks in its text", async (format) => {
    const rows = [
      [1, 'say "hi", \\ bye'],
      [2, " two\nlines "],
      [3, null],
    ];
    const frame = sessions[writer].createDataFrame(rows, "id INT, text STRING");
    await frame.write.format(format).option("header", true).save(sessions.path("out"));
    const back = await sessions[reader].read
      .format(format)
      .option("header", true)
      .schema("id INT, text STRING")
      .load(sessions.path("out"));
    expect(sorted(await back.collectArrays())).toEqual(rows);
  });

  test("buckets, which join to the reader's own with no exchange", async () => {
    const keyed = (spark) => spark.range(200).selectExpr("id", "concat('key ', id % 50) AS name");
    const [written, adopted, own] = ["written", "adopted", "own"].map((name) => `${name}_by_${writer}`);
    await keyed(sessions[writer]).write.bucketBy(4, "id", "name").sortBy("id").saveAsTable(written);
    const spark = sessions[reader];
    spark.conf.set("spark.sql.autoBroadcastJoinThreshold", -1);
    await spark.sql(
      `CREATE TABLE ${adopted} (id LONG, name STRING) USING parquet CLUSTERED BY (id, name) INTO 4 BUCKETS`,
    );
    const [from, to] = [await folderOf(sessions[writer], written), await folderOf(spark, adopted)];
    for (const name of readdirSync(from)) if (name.endsWith(".parquet")) cpSync(join(from, name), join(to, name));
    await spark.catalog.refreshTable(adopted);
    await keyed(spark).write.bucketBy(4, "id", "name").saveAsTable(own);
    // A row in the wrong bucket would find no partner.
    const joined = (await spark.table(adopted)).join(await spark.table(own), ["id", "name"]);
    expect(await joined.explainString()).not.toContain("Exchange");
    expect(await joined.collect()).toHaveLength(200);
  });
});

describe("the server reads as we do", () => {
  const inferring = { header: true, inferSchema: true };
  test.each([
    ["doubled quotes and line breaks", "a.csv", 'id,text\n1,"a ""b"" c:\\"\n2,"x\ny"\n', inferring],
    ["semicolons, CRLF and a byte-order mark", "a.csv", "\uFEFFid;text\r\n1;a,b\r\n2;c\r\n", inferring],
    ["tabs without a header", "a.csv", "1\ta\n2\tb\n", {}],
    ["leading zeros", "a.csv", "zip,n.o,share\n06075,0,0.5\n94110,10,-0.25\n", inferring],
    ["repeated and empty names", "a.csv", "a,a,\n1,2,3\n", inferring],
    ["spaces after the separators", "a.csv", "id, text\n1, a\n", inferring],
    [
      "a header in another order than the schema",
      "a.csv",
      "text,other,id\na,x,1\n",
      { header: true },
      "id INT, text STRING",
    ],
    ["a schema that renames", "a.csv", "a,b\n1,x\n", { header: true }, "id INT, text STRING"],
    ["a bad row that may be dropped", "a.csv", "1\nx\n", { mode: "DROPMALFORMED" }, "id INT"],
    ["JSON lines", "a.json", '{"a":1,"b":[1.5]}\n{"a":2}\n', {}],
    ["a JSON array on one line", "a.json", '[{"a":1},{"a":2}]\n', {}],
    ["a JSON array over several", "a.json", '[\n {"a":1},\n {"a":2}\n]\n', {}],
  ])("%s", async (_, name, text, options, schema?) => {
    const path = sessions.path(name, text);
    const read = async (spark, input) => {
      const frame = await (schema ? spark.read.schema(schema) : spark.read).format(name.slice(2)).load(input, options);
      return [frame.dtypes, await frame.collectArrays()];
    };
    const expected = await read(sessions.local, path);
    expect(await read(sessions.remote, path)).toEqual(expected);
    expect(await read(sessions.remote, readFileSync(path))).toEqual(expected);
  });

  test.each([
    ["csv", "1\nx\n"],
    ["json", '{"id":1}\n{"id":\n'],
  ])("a malformed %s row is an error", async (format, text) => {
    const frame = await sessions.remote.read.schema("id INT").format(format).load(sessions.path("bad", text));
    await expect(frame.collect()).rejects.toThrow(/MALFORMED_RECORD_IN_PARSING/);
  });

  test("or says that it cannot", async () => {
    const paths = [sessions.path("1.csv", "a,b\n1,2\n"), sessions.path("2.csv", "b,a\n2,1\n")];
    await expect((await sessions.remote.read.csv(paths, { header: true })).collect()).rejects.toThrow(/header/);
    await expect(sessions.remote.read.csv(paths, { skipRows: 1 })).rejects.toThrow(/skipRows/);
  });
});

test("a write obeys its mode", async () => {
  const [frame, path] = [sessions.remote.range(2).coalesce(1), sessions.path("out")];
  const files = () => readdirSync(path).filter((name) => name.endsWith(".parquet")).length;
  await frame.write.parquet(path);
  await expect(frame.write.parquet(path)).rejects.toMatchObject({ errorClass: "PATH_ALREADY_EXISTS" });
  for (const [mode, count] of [
    ["append", 2],
    ["ignore", 2],
    ["overwrite", 1],
  ] as const) {
    await frame.write.mode(mode).parquet(path);
    expect(files()).toBe(count);
  }
});
