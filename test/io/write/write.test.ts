import fs, { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { afterEach, describe, expect, test, vi } from "vitest";
import { col, lit } from "../../../src/index.js";
import { useFiles } from "../../support/files.js";
import { sorted, useSession } from "../../support/session.js";

const { spark, configure } = useSession();
const { file, path, tree } = useFiles();
afterEach(() => void vi.restoreAllMocks());

const ids = async (name = "out") =>
  sorted((await (await spark.read.json(path(name))).select("id").collectArrays()).flat());
const parted = (start, end) => spark.range(start, end).withColumn("k", col("id").mod(3));

describe("modes", () => {
  test("do what Spark's do", async () => {
    await spark.range(1).write.json(path("out"));
    expect(tree()).toEqual(["out/_SUCCESS", "out/part-00000-ID-c000.json"]);
    await expect(spark.range(1, 2).write.json(path("out"))).rejects.toMatchObject({
      errorClass: "PATH_ALREADY_EXISTS",
    });
    await spark.range(2, 3).write.mode("ignore").json(path("out"));
    await spark.range(3, 4).write.mode("append").json(path("out"));
    expect(await ids()).toEqual([0, 3]);
    await spark.range(4, 5).write.mode("overwrite").json(path("out"));
    expect([await ids(), readdirSync(path()), readdirSync(path("out")).length]).toEqual([[4], ["out"], 2]);
  });

  test("writers that race lose no rows", async () => {
    await Promise.all(
      [0, 1, 2].map((id) =>
        spark
          .range(id, id + 1)
          .write.mode("append")
          .json(path("out")),
      ),
    );
    expect(await ids()).toEqual([0, 1, 2]);
    const results = await Promise.allSettled([0, 1].map(() => spark.range(1).write.json(path("new"))));
    expect(results.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
  });

  test("a query can overwrite what it reads", async () => {
    await spark.range(3).write.json(path("out"));
    await (await spark.read.json(path("out"))).filter(col("id").gt(0)).write.mode("overwrite").json(path("out"));
    expect(await ids()).toEqual([1, 2]);
  });

  test("a dynamic overwrite replaces only the partitions that get rows", async () => {
    await parted(0, 3).write.partitionBy("k").json(path("out"));
    await parted(4, 5)
      .write.partitionBy("k")
      .mode("overwrite")
      .option("partitionOverwriteMode", "dynamic")
      .json(path("out"));
    expect(await ids()).toEqual([0, 2, 4]);
  });

  test("an append that is partitioned otherwise is refused", async () => {
    await parted(0, 3).write.partitionBy("k").json(path("out"));
    await expect(parted(0, 3).write.mode("append").json(path("out"))).rejects.toThrow(/partitioned by \(k\)/);
  });
});

describe("an overwrite", () => {
  test.each(["thesis.docx", "mine.csv", "part-list.txt", ".git/HEAD", "k=1/notes.txt", "photos/part-00000.csv"])(
    "spares a folder with %s",
    async (name) => {
      file("out/part-00000.json", "{}");
      file(`out/${name}`, "precious");
      await expect(spark.range(1).write.mode("overwrite").json(path("out"))).rejects.toThrow(/is not table data/);
      expect(tree("out")).toEqual([name, "part-00000.json"].sort());
    },
  );

  test("replaces what Spark wrote, through a link too", async () => {
    for (const name of ["_SUCCESS", "._SUCCESS.crc", "k=1/part-00003-a.c000.snappy.parquet"]) file(`real/${name}`, "");
    symlinkSync(path("real"), path("out"));
    await spark.range(1).write.mode("overwrite").json(path("out"));
    expect(tree("real")).toEqual(["_SUCCESS", "part-00000-ID-c000.json"]);
  });
});

describe("a failure leaves the old data whole, and nothing else", () => {
  const MODES = [
    ["overwrite", "static"],
    ["overwrite", "dynamic"],
    ["append", "static"],
  ];
  const rewrite = (frame, mode, partitions) =>
    frame.write.partitionBy("k").mode(mode).option("partitionOverwriteMode", partitions).json(path("out"));

  test.each(MODES)("in the query, under %s (%s)", async (mode, partitions) => {
    configure({ "spark.flintframe.batchSize": 2 });
    await parted(0, 3).write.partitionBy("k").json(path("out"));
    const before = tree();
    await expect(
      rewrite(parted(0, 9).withColumn("x", lit(1).divide(col("id").minus(8))), mode, partitions),
    ).rejects.toThrow(/DIVIDE_BY_ZERO/);
    expect([tree(), await ids()]).toEqual([before, [0, 1, 2]]);
  });

  test.each(MODES)("in the second rename, under %s (%s)", async (mode, partitions) => {
    await parted(0, 3).write.partitionBy("k").json(path("out"));
    const before = tree();
    vi.spyOn(fs, "renameSync").mockImplementationOnce(realRename).mockImplementationOnce(failWith("EIO"));
    await expect(rewrite(parted(3, 6), mode, partitions)).rejects.toMatchObject({ errorClass: "TASK_WRITE_FAILED" });
    expect([tree(), await ids()]).toEqual([before, [0, 1, 2]]);
  });

  test("on a full disk", async () => {
    file("out.csv", "old");
    vi.spyOn(fs, "writeSync").mockImplementationOnce(failWith("ENOSPC"));
    await expect(spark.range(9).write.mode("overwrite").csv(path("out.csv"), { singleFile: true })).rejects.toThrow(
      /the disk is full/,
    );
    expect([tree(), readFileSync(path("out.csv"), "utf8")]).toEqual([["out.csv"], "old"]);
  });

  const realRename = fs.renameSync;
  const failWith = (code) => () => {
    throw Object.assign(new Error(code), { code });
  };
});

describe("partitionBy", () => {
  test("escapes values, so that each stays a value", async () => {
    const values = [
      "../x",
      "a/b\\c",
      "50%41",
      "a=b",
      "é 😀",
      ".",
      "line\nbreak",
      "__HIVE_DEFAULT_PARTITION__",
      "",
      null,
    ];
    const rows = values.map((value, id) => [id, value]);
    await spark.createDataFrame(rows, "id INT, `../k` STRING").untyped().write.partitionBy("../k").csv(path("out"));
    expect(readdirSync(path())).toEqual(["out"]);
    expect(readdirSync(path("out"))).toContain("%2E.%2Fk=..%2Fx");
    expect(sorted(await (await spark.read.schema("id INT").csv(path("out"))).collectArrays())).toEqual(rows);
  });

  test("names folders and files as Spark does", async () => {
    const frame = spark.createDataFrame(
      [[1, "2024-01-02T03:04:05Z", 1e10, null]],
      "id INT, t TIMESTAMP, d DOUBLE, n INT",
    );
    await frame.write.partitionBy("t", "d", "n").json(path("out"));
    expect(tree("out")).toEqual([
      "_SUCCESS",
      "t=2024-01-02 03%3A04%3A05/d=1.0E10/n=__HIVE_DEFAULT_PARTITION__/part-00000-ID.c000.json",
    ]);
  });

  test("takes more partitions than files can be open", async () => {
    configure({ "spark.flintframe.batchSize": 100 });
    await spark.range(300).withColumn("k", col("id").mod(100)).write.partitionBy("k").json(path("out"));
    expect([tree("out").length, await ids()]).toEqual([101, sorted([...Array(300).keys()])]);
  });

  test.each([
    [["id", "k"], "ALL_PARTITION_COLUMNS_NOT_ALLOWED"],
    [["kk"], "PARTITION_COLUMN_NOT_FOUND_IN_SCHEMA"],
    [["k", "K"], "COLUMN_ALREADY_EXISTS"],
  ])("%j is refused before anything is written", async (columns, errorClass) => {
    await expect(
      parted(0, 1)
        .untyped()
        .write.partitionBy(...columns)
        .json(path("out")),
    ).rejects.toMatchObject({ errorClass });
    expect(readdirSync(path())).toEqual([]);
  });
});

describe("files", () => {
  async function written(rows, schema, options = {}) {
    await spark
      .createDataFrame(rows, schema)
      .write.mode("overwrite")
      .csv(path("out.csv"), { singleFile: true, ...options });
    return readFileSync(path("out.csv"), "utf8");
  }

  test("CSV is RFC 4180, and keeps spaces and microseconds", async () => {
    const row = ["", null, " a", 'b"c,d', 1e10, "2024-01-02T03:04:05.123456Z", "2024-01-02T03:04:05"];
    expect(
      await written([row], "e STRING, n STRING, s STRING, `q;` STRING, d DOUBLE, t TIMESTAMP, l TIMESTAMP_NTZ", {
        header: true,
      }),
    ).toBe('e,n,s,"q;",d,t,l\n"",," a","b""c,d",1.0E10,2024-01-02T03:04:05.123456Z,2024-01-02T03:04:05.000\n');
  });

  test("CSV follows its options", async () => {
    const options = {
      sep: ";",
      escape: "\\",
      nullValue: "NA",
      dateFormat: "dd.MM.yyyy",
      decimalSeparator: ",",
      lineSep: "\r\n",
      bom: true,
    };
    expect(await written([['a"\\', null, "2024-03-04", 1.5]], "s STRING, n INT, d DATE, x DOUBLE", options)).toBe(
      '\ufeff"a\\"\\\\";NA;04.03.2024;"1,5"\r\n',
    );
    expect(await written([[1, null]], "a INT, b INT", { quoteAll: true })).toBe('"1",\n');
  });

  test("escapeFormulas guards text and names, and leaves numbers", async () => {
    const rows = ["=1+1", "+1", "-1", "@a", "\t=1", "a=1"].map((text) => [text, -1]);
    expect(await written(rows, "`=s` STRING, n INT", { header: true, escapeFormulas: true })).toBe(
      `"'=s",n\n"'=1+1",-1\n"'+1",-1\n"'-1",-1\n"'@a",-1\n"'\t=1",-1\na=1,-1\n`,
    );
  });

  test("one plain file is gzipped by its name, and cannot be appended to", async () => {
    const write = (mode) => spark.range(2).write.mode(mode).csv(path("new/out.csv.gz"), { singleFile: true });
    await write("append");
    expect([tree(), String(gunzipSync(readFileSync(path("new/out.csv.gz"))))]).toEqual([["new/out.csv.gz"], "0\n1\n"]);
    await expect(write("append")).rejects.toThrow(/only a folder of parts/);
  });

  test("maxRecordsPerFile starts new files in order, and no rows still leave a header", async () => {
    await spark.range(5).write.csv(path("out"), { maxRecordsPerFile: 2 });
    expect(tree("out")).toHaveLength(4);
    expect((await (await spark.read.csv(path("out"))).collectArrays()).join()).toBe("0,1,2,3,4");
    await spark.range(0).write.csv(path("none"), { header: true });
    expect((await spark.read.csv(path("none"), { header: true })).columns).toEqual(["id"]);
  });
});
