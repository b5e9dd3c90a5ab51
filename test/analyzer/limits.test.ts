import { expect, test } from "vitest";
import { col, lit, when } from "../../src/index.js";
import { useSession } from "../support/session.js";

const { spark } = useSession();
const upTo = (count) => Array.from({ length: count }, (_, i) => i);

test("2,000 chained withColumns", async () => {
  const start = spark.range(1).toDF("c0").untyped();
  const wide = upTo(2000).reduce((frame, i) => frame.withColumn(`c${i + 1}`, col(`c${i}`).plus(1)), start);
  expect(await wide.select("c2000").collectArrays()).toEqual([[2000]]);
});

test("a dropped column and a hidden key are found beneath 2,000 steps", async () => {
  const right = spark.range(2).as("r");
  const start = spark.range(4).withColumn("n", col("id")).join(right, "id", "left").select("n").untyped();
  const deep = upTo(2000).reduce((frame) => frame.withColumn("n", col("n").plus(1)), start);
  expect(await deep.filter(col("r.id").isNull().and(col("id").gt(2))).collectArrays()).toEqual([[2003]]);
});

test("a 1,000-way union", async () => {
  const one = spark.range(1);
  expect(
    await upTo(999)
      .reduce((frame) => frame.union(one), one)
      .count(),
  ).toBe(1000);
});

test("long chains of or, when and plus, and a long isin", async () => {
  const id = col("id");
  const any = upTo(5000).reduce((condition, i) => condition.or(id.equalTo(i + 2)), lit(false));
  const branches = upTo(1000).reduce((value, i) => value.when(id.equalTo(i), i * 2), when(lit(false), 0));
  const total = upTo(1000).reduce((value) => value.plus(1), id);
  const frame = spark.range(1, 3).select(any, branches, total, id.isin(upTo(100_000).map((i) => i * 2)));
  expect(await frame.collectArrays()).toEqual([
    [false, 2, 1001, false],
    [true, 4, 1002, true],
  ]);
});

test("past the limits, the error says which", () => {
  const deep = upTo(50_000).reduce((value) => value.plus(1), col("id"));
  expect(() => spark.range(1).select(deep)).toThrow("[EXPRESSION_TOO_DEEP] An expression can nest 1200 deep");
  expect(() => upTo(10_001).reduce((frame) => frame.limit(1), spark.range(1))).toThrow("at most 10000 steps deep");
});

test("many subqueries that each read the outer rows again", async () => {
  const counts = upTo(30).map((i) => `(SELECT count(*) FROM range(99) b WHERE b.id < a.id + ${i})`);
  const frame = await spark.sql(`SELECT ${counts.join(" + ")} FROM range(2) a ORDER BY id`);
  expect(await frame.collectArrays()).toEqual([[435], [465]]);
});
