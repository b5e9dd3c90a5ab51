import { expect, test } from "vitest";
import { broadcast, col, count, expr, sum, udf } from "../../src/index.js";
import { sorted, useSession } from "../support/session.js";

// The groups must not be small enough to be broadcast themselves.
const { spark, configure } = useSession({ "spark.sql.autoBroadcastJoinThreshold": 1024 });

const GROUPS = 50_000;
const FILTERED = /only the groups that it can match are computed/;

/** Each key has four rows, and one key is NULL. */
const facts = () => spark.range(4 * GROUPS).select(expr(`nullif(id % ${GROUPS}, 9)`).alias("k"), col("id").alias("v"));
const totals = () => facts().groupBy("k").agg(sum("v").alias("total"));
const totalOf = (key) => 4 * key + 6 * GROUPS;
const wanted = (...keys) =>
  spark.createDataFrame(
    keys.map((key) => [key]),
    "w LONG",
  );
const sameKey = col("k").equalTo(col("w"));

test("only the rows of the wanted groups are aggregated", async () => {
  const joined = totals().join(wanted(3, 7, 7, null, -1), sameKey);
  expect(sorted(await joined.collectArrays())).toEqual(sorted([3, 7, 7].map((key) => [key, totalOf(key), key])));
  expect(await joined.explainString()).toMatch(/LeftSemi, BuildRight \(rows=8,/);
});

test("a null-safe key keeps the NULL group", async () => {
  const joined = totals().join(wanted(null), col("k").eqNullSafe(col("w")));
  expect(await joined.collectArrays()).toEqual([[null, totalOf(9), null]]);
  expect(await joined.explainString()).toMatch(FILTERED);
});

test.each([
  ["inner", true, true],
  ["semi", true, true],
  ["anti", false, true],
  ["left", false, true],
  ["right", true, false],
  ["full", false, false],
])("a %s join gives the same rows as it does with no filter", async (how, filtersLeft, filtersRight) => {
  const few = wanted(3, 7, 7, null, -1);
  for (const [joined, filters] of [
    [() => totals().join(few, sameKey, how), filtersLeft],
    [() => few.join(totals(), sameKey, how), filtersRight],
  ]) {
    configure({ "spark.sql.adaptive.enabled": false });
    const expected = sorted(await joined().collectArrays());
    configure({ "spark.sql.adaptive.enabled": true });
    const frame = joined();
    expect(sorted(await frame.collectArrays())).toEqual(expected);
    expect(FILTERED.test(await frame.explainString())).toBe(filters);
  }
});

test("a join key that is an aggregate's result filters nothing, while the grouping key beside it does", async () => {
  const pairs = spark.createDataFrame(
    [
      [3, totalOf(3)],
      [4, 0],
    ],
    "w LONG, t LONG",
  );
  const sameTotal = col("total").equalTo(col("t"));
  const byTotal = totals().join(pairs, sameTotal).select("k");
  const byBoth = totals().join(pairs, sameTotal.and(sameKey)).select("k");
  expect([await byTotal.collectArrays(), await byBoth.collectArrays()]).toEqual([[[3]], [[3]]]);
  expect(await byTotal.explainString()).not.toMatch(FILTERED);
  expect(await byBoth.explainString()).toMatch(FILTERED);
});

test("the keys may come from the frame that is aggregated", async () => {
  const all = facts();
  const joined = all
    .groupBy("k")
    .agg(count("*").alias("n"))
    .join(broadcast(all.filter(col("v").lt(2))), "k");
  expect(sorted(await joined.collectArrays())).toEqual(
    sorted([
      [0, 4, 0],
      [1, 4, 1],
    ]),
  );
  expect(await joined.explainString()).toMatch(FILTERED);
});

test("rows that are numbered as they come keep their numbers", async () => {
  const numbered = facts()
    .coalesce(1)
    .groupBy("k")
    .agg(expr("min(spark_partition_id() + monotonically_increasing_id())").alias("first"));
  expect(await numbered.join(wanted(7), sameKey).collectArrays()).toEqual([[7, 7, 7]]);
});

test("a second action, in which the wanted keys are others, finds their groups", async () => {
  let key = 3;
  const current = udf(() => key, "long");
  const joined = totals().join(spark.range(1).select(current(col("id")).alias("w")), sameKey);
  expect(await joined.collectArrays()).toEqual([[3, totalOf(3), 3]]);
  key = 4;
  expect(await joined.collectArrays()).toEqual([[4, totalOf(4), 4]]);
});

test("many wanted keys are not worth a filter", async () => {
  const joined = totals().join(broadcast(spark.range(GROUPS).toDF("w")), sameKey);
  expect(await joined.collect()).toHaveLength(GROUPS - 1);
  expect(await joined.explainString()).not.toMatch(FILTERED);
});
