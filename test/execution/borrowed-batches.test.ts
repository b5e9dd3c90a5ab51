import { afterAll, expect, test } from "vitest";
import { array, broadcast, col, collect_list, first, lit, SparkSession, struct, when } from "../../src/index.js";

// Operators reuse a batch's memory for the next, so whatever keeps rows must copy them.

const spark = SparkSession.builder().getOrCreate().newSession();
spark.conf.set("spark.flintframe.batchSize", 4);
afterAll(() => spark.stop());

const ids = Array.from({ length: 60 }, (_, id) => id).filter((id) => id % 3 !== 0);
const names = spark.createDataFrame([0, 1].map((parity) => ({ parity, name: `name ${parity}` })));

/** Every column has been through a filter, a projection and a join, in many batches. */
const rows = spark
  .range(60)
  .filter(col("id").mod(3).notEqual(0))
  .select(
    col("id"),
    col("id").mod(2).alias("parity"),
    when(col("id").mod(5).notEqual(0), col("id").plus(1)).alias("next"),
  )
  .join(broadcast(names), "parity")
  .select("id", "next", "name");
const expected = ids.map((id) => [id, id % 5 === 0 ? null : id + 1, `name ${id % 2}`]);

test.each([
  ["collect", () => rows],
  ["a sort", () => rows.orderBy("next")],
  ["a top-k", () => rows.orderBy("next").limit(50)],
  ["a shuffle", () => rows.repartition(3, "name")],
  ["a cache", () => rows.cache()],
  ["distinct", () => rows.distinct()],
  ["first", () => rows.groupBy("id").agg(first("next"), first("name"))],
  [
    "a nested key",
    () =>
      rows
        .groupBy(struct("id", "next", "name").alias("key"))
        .count()
        .select("key.*"),
  ],
  [
    "collect_list",
    () =>
      rows
        .agg(collect_list(struct("id", "next", "name")).alias("all"))
        .selectExpr("explode(all) AS one")
        .select("one.*"),
  ],
  ["a join's build side", () => spark.range(60).join(rows.hint("shuffle_hash"), "id")],
  ["a merge join", () => spark.range(60).join(rows.hint("merge"), "id")],
  [
    "a generator",
    () =>
      rows
        .withColumn("all", array(lit(1)))
        .selectExpr("*", "explode(all)")
        .select("id", "next", "name"),
  ],
])("%s keeps its rows while later batches are computed", async (_, frameOf) => {
  const found = await frameOf().collectArrays();
  expect(found.sort(([a], [b]) => a - b)).toEqual(expected);
  rows.unpersist();
});
