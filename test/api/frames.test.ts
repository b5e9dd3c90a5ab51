import { describe, expect, onTestFinished, test, vi } from "vitest";
import { col, lit, mean, sum, when } from "../../src/index.js";
import { sorted, useSession } from "../support/session.js";

const { spark, configure } = useSession();
const frame = spark.createDataFrame(
  [
    [1, 1.5, "a", true],
    [2, NaN, "7", null],
    [null, null, null, false],
    [4, 0.1, "a", true],
  ],
  "i INT, d DOUBLE, s STRING, b BOOLEAN",
);

describe("Spark 4.3.0's answers", () => {
  test("summary covers numeric and string columns", async () => {
    const summary = frame.drop("d").summary();
    expect(summary.columns).toEqual(["summary", "i", "s"]);
    expect(await summary.collectArrays()).toEqual([
      ["count", "3", "3"],
      ["mean", "2.3333333333333335", "7.0"],
      ["stddev", expect.stringMatching(/^1\.52752523165194/), null],
      ["min", "1", "7"],
      ["25%", "1", "7.0"],
      ["50%", "2", "7.0"],
      ["75%", "4", "7.0"],
      ["max", "4", "a"],
    ]);
  });

  test("NaN is missing, and a filled value takes the column's type", async () => {
    expect(await frame.na.fill(2.7).select("i", "d").collectArrays()).toEqual([
      [1, 1.5],
      [2, 2.7],
      [2, 2.7],
      [4, 0.1],
    ]);
    expect(await frame.na.drop(3).select("i").collectArrays()).toEqual([[1], [4]]);
    expect(await frame.na.replace("*", { 1: 9, 0.1: null }).select("i", "d").collectArrays()).toEqual([
      [9, 1.5],
      [2, NaN],
      [null, null],
      [4, null],
    ]);
  });

  test("stat counts NULL as 0 in corr and cov, and skips it in quantiles", async () => {
    const finite = frame.filter("i IS NULL OR i <> 2");
    expect(await finite.stat.corr("i", "d")).toBeCloseTo(-0.21957603399853476, 12);
    expect(await finite.stat.cov("i", "d")).toBeCloseTo(-0.3833333333333333, 12);
    expect([await finite.limit(0).stat.corr("i", "d"), await finite.limit(1).stat.cov("i", "d")]).toEqual([NaN, 0]);
    expect(await frame.stat.approxQuantile(["i", "d"], [0, 0.5, 1], 0)).toEqual([
      [1, 2, 4],
      [0.1, 0.1, 1.5],
    ]);
  });

  test("crosstab and a pivot without values find their columns", async () => {
    const table = await frame.stat.crosstab("s", "b");
    expect(table.columns).toEqual(["s_b", "false", "null", "true"]);
    expect(sorted(await table.collectArrays())).toEqual([
      ["7", 0, 1, 0],
      ["a", 0, 0, 2],
      ["null", 1, 0, 0],
    ]);
    const pivoted = await frame.groupBy().pivot("s").count();
    expect([pivoted.columns, ...(await pivoted.collectArrays())]).toEqual([
      ["null", "7", "a"],
      [1, 1, 2],
    ]);
    configure({ "spark.sql.pivotMaxValues": 2 });
    await expect(frame.groupBy().pivot("s").count()).rejects.toThrow("over 2 distinct values");
  });

  test("aggregates have Spark's names", () => {
    expect(frame.agg({ i: "std", "*": "count" }, mean("i")).columns).toEqual(["stddev(i)", "count(1)", "avg(i)"]);
  });
});

test("randomSplit deals every row to exactly one part, and sampleBy keeps only listed values", async () => {
  const parts = await Promise.all(
    spark
      .range(1000)
      .repartition(3)
      .randomSplit([1, 0, 3], 7)
      .map((part) => part.collect()),
  );
  expect(
    parts
      .flat()
      .map(({ id }) => id)
      .sort((a, b) => a - b),
  ).toEqual(Array.from({ length: 1000 }, (_, id) => id));
  expect(parts.map(({ length }) => Math.round(length / 250))).toEqual([1, 0, 3]);
  expect(await frame.stat.sampleBy("s", { a: 1, 7: 0 }).select("i").collectArrays()).toEqual([[1], [4]]);
});

test("na works on repeated names, on names with dots, and on wide frames", async () => {
  expect(await frame.select("i", col("d").alias("i")).na.fill(0, ["i"]).offset(2).limit(1).collect()).toEqual([
    { i: [0, 0] },
  ]);
  expect(await frame.select(col("i").alias("a.b")).na.fill({ "a.b": 0 }).agg(sum("a.b")).collectArrays()).toEqual([
    [7],
  ]);
  const wide = frame.select(...Array.from({ length: 1500 }, (_, n) => col("i").alias(`c${n}`)));
  expect(await wide.na.drop(1500).count()).toBe(3);
});

test("colRegex picks whole names", () => {
  expect(frame.select(frame.colRegex("`[I-S]`")).columns).toEqual(["i", "s"]);
});

test("a union warns once where shared names stand at other positions", () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const pair = spark.createDataFrame([{ moved: 1, other: 2 }]);
  pair.union(pair).unionByName(pair.select("other", "moved"));
  expect(warn).not.toHaveBeenCalled();
  pair.union(pair.select("other", "moved")).union(pair.select("other", "moved"));
  expect(warn.mock.calls).toEqual([[expect.stringContaining("unionByName")]]);
});

// Plain JavaScript can pass anything.
const loose = frame as never as Record<string, (...args: unknown[]) => unknown>;

test.each([
  ["An await may be missing", () => loose.join(Promise.resolve(frame), "i")],
  ["must be a Column, such as lit(1)", () => loose.withColumn("x", 1)],
  ["must be a name or a Column", () => loose.select(undefined)],
  ["SQL text or a function", () => loose.filter(true)],
  ["from 0 to 1", () => frame.sample(1.5)],
  ["not all of them 0", () => frame.randomSplit([0, 0])],
  ["takes numeric columns", () => frame.untyped().groupBy().sum("s")],
  ["There is no column `x`", () => frame.untyped().na.drop(["x"])],
  ["right after groupBy", () => frame.rollup("i").pivot("s", ["a"])],
  ["must follow when()", () => when(lit(true), 1).otherwise(2).otherwise(3)],
  ["errorifexists, append, overwrite or ignore", () => frame.write.mode("replace")],
])("a wrong argument throws at once: %s", (message, call) => {
  expect(call).toThrow(message);
});
