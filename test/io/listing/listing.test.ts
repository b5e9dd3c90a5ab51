import { appendFileSync, rmSync, symlinkSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { col } from "../../../src/index.js";
import { useFiles, useWarnings } from "../../support/files.js";
import { useSession } from "../../support/session.js";

const { spark } = useSession();
const { file, path } = useFiles();
const warnings = useWarnings();
const ids = async (source, options = {}) =>
  (await (await spark.read.schema("id INT").csv(source, options)).collectArrays()).flat();

describe("paths", () => {
  function makeFiles() {
    ["a1.csv", "a2.csv", "b1.txt", "deep/c.csv", "deep/er/d.csv", "_SUCCESS", ".hidden.csv"].forEach((name, id) =>
      file(`in [x]/${name}`, `${id}\n`),
    );
  }

  test.each([
    ["*.csv", [0, 1]],
    ["?1.*", [0, 2]],
    ["[^a]1.*", [2]],
    ["a[2-9].csv", [1]],
    ["{b1.txt,deep/{c,e}.csv}", [2, 3]],
    ["*/*.csv", [3]],
    ["**/*.csv", [0, 1, 3, 4]],
  ])("the glob %s", async (glob, expected) => {
    makeFiles();
    expect(await ids(path(`in [x]/${glob}`))).toEqual(expected);
  });

  test("a list keeps its order, and takes URLs", async () => {
    makeFiles();
    expect(await ids([path("in [x]/b1.txt"), pathToFileURL(path("in [x]/a1.csv")).href])).toEqual([2, 0]);
  });

  test("a folder gives its own files, and says that it left deeper ones", async () => {
    makeFiles();
    expect(await ids(path("in [x]"))).toEqual([0, 1, 2]);
    expect(warnings()).toMatch(/deep is not read.*recursiveFileLookup/);
    symlinkSync(path("in [x]"), path("in [x]/deep/loop"));
    expect(await ids(path("in [x]"), { recursiveFileLookup: true, pathGlobFilter: "*.csv" })).toEqual([0, 1, 3, 4]);
  });

  test("what is not there is named", async () => {
    await expect(ids(path("none*.csv"))).rejects.toMatchObject({ errorClass: "PATH_NOT_FOUND" });
    await expect(ids("s3://bucket/key")).rejects.toThrow(/not a local path/);
    await expect(spark.read.json(path())).rejects.toMatchObject({ errorClass: "UNABLE_TO_INFER_SCHEMA" });
    await expect(spark.read.format("orc").load(path())).rejects.toMatchObject({ errorClass: "DATA_SOURCE_NOT_FOUND" });
  });

  test("a file that changes or goes after it was listed is an error", async () => {
    const frame = await spark.read.csv(file("a.csv", "1\n"));
    appendFileSync(path("a.csv"), "2\n");
    await expect(frame.collect()).rejects.toThrow(/has changed/);
    rmSync(path("a.csv"));
    await expect(frame.collect()).rejects.toMatchObject({ errorClass: "FAILED_READ_FILE.FILE_NOT_EXIST" });
  });
});

describe("key=value folders", () => {
  test("become typed columns", async () => {
    file("t/n=1/zip=06075/day=2024-01-02/x=1.5/big=9007199254740993/s=a%2Fb%C3%A9/a.json", '{"id":1,"n":9}');
    file("t/n=2/zip=10001/day=__HIVE_DEFAULT_PARTITION__/x=2/big=1/s=/a.json", '{"id":2}');
    const frame = await spark.read.json(path("t"));
    expect(frame.dtypes.join(" ")).toBe("id,bigint n,int zip,string day,date x,double big,bigint s,string");
    expect(await frame.collectArrays()).toEqual([
      [1, 1, "06075", "2024-01-02", 1.5, 9007199254740993n, "a/bé"],
      [2, 2, "10001", null, 2, 1n, ""],
    ]);
  });

  test("take their type from a schema, and count from basePath", async () => {
    file("t/year=2024/month=01/a.csv", "7\n");
    expect(await (await spark.read.schema("month INT, id INT").csv(path("t/year=2024"))).collect()).toEqual([
      { id: 7, month: 1 },
    ]);
    expect((await spark.read.csv(path("t/*/*/a.csv"), { basePath: path("t") })).columns).toEqual([
      "_c0",
      "year",
      "month",
    ]);
    await expect(spark.read.schema("id INT, month DATE").csv(path("t"))).rejects.toMatchObject({
      errorClass: "INVALID_PARTITION_VALUE",
    });
  });

  test("must agree", async () => {
    file("t/a=1/x.csv", "1\n");
    file("t/b=1/x.csv", "1\n");
    await expect(spark.read.csv(path("t"))).rejects.toMatchObject({ errorClass: "CONFLICTING_PARTITION_COLUMN_NAMES" });
  });

  test("that a filter rules out are not opened", async () => {
    for (const year of [2022, 2023, 2024]) file(`t/year=${year}/a.csv`, `${year % 10}\n`);
    const frame = await spark.read.schema("id INT, year INT").csv(path("t"));
    rmSync(path("t/year=2022"), { recursive: true });
    expect(await frame.filter(col("year").plus(1).gt(2023).and(col("id").gt(3))).collect()).toEqual([
      { id: 4, year: 2024 },
    ]);
    await expect(frame.filter(col("year").gt(2022).or(col("id").gt(3))).collect()).rejects.toThrow(/removed/);
  });
});
