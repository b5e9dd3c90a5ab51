import { afterAll, describe, expect, test } from "vitest";
import { built } from "./support.js";

const { SparkSession, col, concat, count, lit, sum } = built;
const spark = SparkSession.builder().master("local[2]").getOrCreate().newSession();
afterAll(() => spark.stop());

const bytes = (...values) => Uint8Array.from(values);
const lengths = Array.from({ length: 20 }, (_, length) => "abcdefghijklmnopqrst".slice(0, length));

/** Distinct keys at the edges of what fits in a slot. Some give the same two words. */
const DISTINCT = {
  STRING: [...lengths, ...lengths.map((text) => `${text}\0`), ...lengths.map((text) => `${text}\0\0`), "é", "éééé"],
  BINARY: [bytes(), bytes(0), bytes(0, 0, 0, 0, 255, 255, 255, 255), bytes(255, 255, 255, 255), bytes(0, 0, 0, 0, 1)],
  DOUBLE: [0, NaN, Infinity, -Infinity, 5e-324, -5e-324, 0.5, 2 ** 53, 1],
  INT: [0, -1, 1, 2 ** 31 - 1, -(2 ** 31)],
  BIGINT: [0n, -1n, 2n ** 32n, 2n ** 53n - 1n, 2n ** 53n, 2n ** 63n - 1n, -(2n ** 63n), 0x3ff0000000000000n, 1n],
};

describe.each([1, 3, 8192])("in batches of %i", (batchSize) => {
  test.each(Object.keys(DISTINCT))("each %s key, and NULL, meets only itself", async (type) => {
    const session = spark.newSession();
    session.conf.set("spark.flintframe.batchSize", batchSize);
    const keys = [null, ...DISTINCT[type]];
    const frameOf = (name) =>
      session.createDataFrame(
        keys.map((key, id) => [key, id]),
        `${name}k ${type}, ${name} INT`,
      );
    const pairs = keys.map((_, id) => [id, id]);
    const joined = (condition) =>
      frameOf("l").join(frameOf("r").hint("broadcast"), condition).select("l", "r").orderBy("l").collectArrays();
    expect(await joined(col("lk").eqNullSafe(col("rk")))).toEqual(pairs);
    expect(await joined(col("lk").equalTo(col("rk")))).toEqual(pairs.slice(1));

    const groups = frameOf("l").union(frameOf("l")).groupBy("lk").agg(sum("l").alias("total"), count("*").alias("n"));
    expect(await groups.select("total", "n").orderBy("total").collectArrays()).toEqual(
      keys.map((_, id) => [2 * id, 2]),
    );
  });
});

test("tables that threads fill together hold every key once", async () => {
  const session = spark.newSession();
  session.conf.set("spark.flintframe.parallel.minBytes", 0);
  for (const key of [concat(lit("a long key "), col("id")), col("id").multiply(1_000_000_007), col("id").multiply(3)]) {
    const keys = session.range(200_000).select(key.alias("k"));
    expect(await keys.groupBy("k").count().count()).toBe(200_000);
    expect(await keys.join(keys.hint("broadcast"), "k").count()).toBe(200_000);
    expect(await keys.join(keys.union(keys).hint("broadcast"), "k").count()).toBe(400_000);
  }
});

test("build rows that threads put in key order keep their values, in the output and in the condition", async () => {
  const session = spark.newSession();
  session.conf.set("spark.flintframe.parallel.minBytes", 0);
  const build = session
    .range(10_000)
    .selectExpr("id * 7919 % 10000 AS k")
    .selectExpr("k", "concat('n', k) AS name", "nullif(k % 7, 0) AS tested", "array(k, -k) AS pair");
  const probe = session.range(100_000).selectExpr("id % 10000 AS p");
  const joined = probe.join(build.hint("broadcast"), built.expr("p = k AND p % 7 = tested"));
  expect(await joined.filter("name = concat('n', p) AND pair[1] = -p").count()).toBe(85_710);
});

describe.each([
  ["count up", [10, 11, 12]],
  ["count up from the least INT", [-(2 ** 31), -(2 ** 31) + 1]],
  ["count up to the greatest INT", [2 ** 31 - 2, 2 ** 31 - 1]],
  ["count up from a NULL", [null, 1, 2]],
  ["count up in another order", [12, 10, 13, 11]],
  ["start at the least INT", [-(2 ** 31) + 1, -(2 ** 31)]],
  ["end at the greatest INT", [2 ** 31 - 1, 2 ** 31 - 2]],
  ["have a gap, and a NULL that makes up the count", [10, null, 12]],
  ["have a gap, and a repeat that makes up the count", [10, 10, 12]],
])("build keys that %s", (_, keys) => {
  const probes = [null, 0, 9, 10, 11, 12, 13, 14, -(2 ** 31), -(2 ** 31) + 1, 2 ** 31 - 1, 2 ** 31 - 2];
  test.each(["INT", "LONG", "DOUBLE"])("are found as %s", async (type) => {
    const all = [...probes, ...probes, ...(type === "DOUBLE" ? [10.5, NaN, 2 ** 32 + 10] : [])];
    const frameOf = (values, name) =>
      spark.createDataFrame(
        values.map((key, id) => [key, id]),
        `k ${type}, ${name} INT`,
      );
    const rows = await frameOf(all, "l").join(frameOf(keys, "r").hint("broadcast"), "k", "left").collectArrays();
    const expected = all.flatMap((key, l) => {
      const matches = keys.flatMap((other, r) => (key !== null && key === other ? [[key, l, r]] : []));
      return matches.length > 0 ? matches : [[key, l, null]];
    });
    expect(rows).toEqual(expected);

    // Probe keys with no NULL among them take a shorter way.
    const known = all.filter((key) => key !== null);
    const inner = frameOf(known, "l").join(frameOf(keys, "r").hint("broadcast"), "k");
    expect(await inner.collectArrays()).toEqual(
      known.flatMap((key, l) => keys.flatMap((other, r) => (key === other ? [[key, l, r]] : []))),
    );
  });
});
