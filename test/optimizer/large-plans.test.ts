import { expect, test } from "vitest";
import { col, lit } from "../../src/index.js";
import { useSession } from "../support/session.js";

const { spark } = useSession();
const start = () => spark.createDataFrame([[1], [2], [-1]], "a INT").untyped();
const sequence = (length) => Array.from({ length }, (_, i) => i);
const repeat = (count, first, step) => sequence(count).reduce(step, first);
const operatorsOf = async (frame) =>
  (await frame.explainString())
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.match(/\w+/)[0]);

test("2,000 filters become one", async () => {
  const frame = repeat(2000, start(), (rows, i) => rows.filter(col("a").notEqual(i)));
  expect(await operatorsOf(frame)).toEqual(["Filter", "LocalTableScan"]);
  expect(await frame.collectArrays()).toEqual([[-1]]);
});

test("2,000 steps on one column become a few projections, none of them deep", async () => {
  const frame = repeat(2000, start(), (rows) => rows.withColumn("a", col("a").plus(1)));
  const { length } = await operatorsOf(frame);
  expect(length).toBeGreaterThan(10);
  expect(length).toBeLessThan(100);
  expect(await frame.collectArrays()).toEqual([[2001], [2002], [1999]]);
});

test("a 1,000-way union is flat, and each branch takes the filter", async () => {
  const one = start();
  const frame = repeat(999, one, (rows) => rows.union(one)).filter(col("a").gt(1));
  expect(await operatorsOf(frame)).toEqual(["Union", ...sequence(1000).flatMap(() => ["Filter", "LocalTableScan"])]);
});

test("a filter at every step of a union is not copied to every branch", async () => {
  const one = start();
  const frame = repeat(200, one, (rows, i) => rows.union(one).filter(col("a").notEqual(i + 2)));
  expect((await operatorsOf(frame)).filter((name) => name === "Union").length).toBeGreaterThan(3);
  // Of 201 copies of three rows, only the first two meet the filter that drops 2.
  expect(await frame.count()).toBe(201 * 3 - 2);
});

test("a long OR and a long list cross a join", async () => {
  const other = start().toDF("b");
  const anyOf = repeat(1000, lit(false), (or, i) => or.or(col("a").equalTo(i + 2)));
  const joined = start().join(other, col("a").equalTo(col("b")));
  expect(await joined.filter(anyOf).collectArrays()).toEqual([[2, 2]]);
  expect(await joined.filter(col("b").isin(sequence(100_000))).count()).toBe(2);
});
