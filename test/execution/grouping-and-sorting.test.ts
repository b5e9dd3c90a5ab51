import fc from "fast-check";
import { expect, test } from "vitest";
import { avg, col, collect_list, count, countDistinct, max, min, sum } from "../../src/index.js";
import { sorted, useSession } from "../support/session.js";
import { spilledBytes } from "./support.js";

const { spark, configure } = useSession();

const MODES = [
  { "spark.flintframe.batchSize": 8192 },
  { "spark.flintframe.batchSize": 3, "spark.sql.shuffle.partitions": 3, "spark.flintframe.codegen.minRows": 0 },
  { "spark.flintframe.batchSize": 7, "spark.flintframe.memoryBudget": "2k" },
];

/** Each type's values in ascending order. */
const ORDERED = {
  BOOLEAN: [false, true],
  INT: [-(2 ** 31), -1, 0, 1, 2, 3, 70_000, 2 ** 31 - 1],
  BIGINT: [-(2n ** 63n), -(2n ** 53n), -1n, 0n, 5n, 2n ** 32n + 5n, 2n ** 53n - 1n, 2n ** 53n, 2n ** 63n - 1n],
  DOUBLE: [-Infinity, -1.5, -1e-300, 0, 1e-20, 1, 1.0000000000000002, 2 ** 40, Infinity, NaN],
  STRING: ["", "\0", "a", "a\0", "abcd", "abcd\0", "abcde", "abcdefgh", "abcdefghi", "é", "～", "😀"],
  "ARRAY<STRING>": [[], [null], [""], ["", "a"], ["\0"], ["a"], ["a", null], ["a", "b"], ["ab"]],
};

const column = fc.constantFrom(...Object.keys(ORDERED));
const picks = fc.array(
  fc.tuple(
    fc.integer({ min: -1, max: 11 }),
    fc.integer({ min: -1, max: 11 }),
    fc.option(fc.integer({ min: -50, max: 50 })),
  ),
  { maxLength: 150, size: "max" },
);

/** Rows, and for each its two keys' ranks, -1 standing for NULL. */
function table(types, rows) {
  const ranks = rows.map((row) => types.map((type, i) => (row[i] < 0 ? -1 : row[i] % ORDERED[type].length)));
  const values = rows.map((row, id) => [...types.map((type, i) => ORDERED[type][ranks[id][i]] ?? null), row[2], id]);
  return {
    ranks,
    values,
    frame: spark.createDataFrame(values, `a ${types[0]}, b ${types[1]}, v INT, id INT`).untyped(),
  };
}

test.each(MODES)("sorting is stable and follows Spark's order, with %o", async (mode) => {
  configure(mode);
  const property = fc.asyncProperty(
    column,
    column,
    picks,
    fc.boolean(),
    fc.nat(40),
    async (first, second, rows, descending, limit) => {
      const { ranks, frame } = table([first, second], rows);
      const nullsLast = (rank) => (rank < 0 ? 99 : rank);
      const expected = [...ranks.keys()].sort(
        (x, y) =>
          (descending ? -1 : 1) * (ranks[x][0] - ranks[y][0]) || nullsLast(ranks[x][1]) - nullsLast(ranks[y][1]),
      );
      const ordered = frame.orderBy(descending ? col("a").desc() : col("a"), col("b").asc_nulls_last());
      expect((await ordered.collect()).map((row) => row.id)).toEqual(expected);
      expect((await ordered.limit(limit).collect()).map((row) => row.id)).toEqual(expected.slice(0, limit));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test.each(MODES)("grouping agrees with a reference, with %o", async (mode) => {
  configure(mode);
  const property = fc.asyncProperty(column, column, picks, async (first, second, rows) => {
    const { ranks, values, frame } = table([first, second], rows);
    const groups = new Map();
    values.forEach((row, id) => groups.set(ranks[id].join(), [...(groups.get(ranks[id].join()) ?? []), row]));
    const expected = [...groups.values()].map((group) => {
      const numbers = group.map((row) => row[2]).filter((value) => value !== null);
      const total = numbers.reduce((a, b) => a + b, 0);
      const some = (value) => (numbers.length > 0 ? value : null);
      return [
        group[0][3],
        group[0][0],
        group[0][1],
        numbers.length,
        some(total),
        some(total / numbers.length),
        some(Math.max(...numbers)),
        new Set(numbers).size,
      ];
    });
    const grouped = frame
      .groupBy("a", "b")
      .agg(
        min("id").alias("id"),
        count("v").alias("n"),
        sum("v").alias("sum"),
        avg("v").alias("avg"),
        max("v").alias("max"),
        countDistinct("v").alias("kinds"),
      );
    expect(
      await grouped.select("id", "a", "b", "n", "sum", "avg", "max", "kinds").orderBy("id").collectArrays(),
    ).toEqual(expected);
  });
  await fc.assert(property, { seed: 2, numRuns: 30 });
});

test("extremes and sums stay exact when wide values come after narrow ones", async () => {
  configure({ "spark.flintframe.batchSize": 2 });
  const narrow = spark.createDataFrame([[1n], [2n ** 53n - 1n], [2n ** 53n - 1n], [-7n]], "v BIGINT");
  const both = narrow.union(spark.createDataFrame([[2n ** 60n]], "v BIGINT")).coalesce(1);
  expect(await both.agg(min("v"), max("v"), sum("v")).collectArrays()).toEqual([
    [-7n, 2n ** 60n, 2n ** 60n + 2n ** 54n - 8n],
  ]);
});

test("lists, distinct counts and set operations spill and keep every row", async () => {
  configure({
    "spark.flintframe.memoryBudget": "64k",
    "spark.flintframe.batchSize": 256,
    "spark.sql.shuffle.partitions": 2,
  });
  const rows = spark.range(20_000).select(col("id"), col("id").mod(500).alias("k"));
  const lists = rows.groupBy("k").agg(collect_list("id").alias("ids"), countDistinct("id").alias("n"));
  const collected = await lists.collect();
  expect(sorted(collected.flatMap((row) => row.ids))).toEqual(sorted([...Array(20_000).keys()]));
  expect(new Set(collected.map((row) => row.n))).toEqual(new Set([40]));
  const rest = rows.exceptAll(rows.filter(col("k").gt(0)));
  expect((await rest.collect()).length).toBe(40);
  expect(Math.min(spilledBytes(lists), spilledBytes(rest))).toBeGreaterThan(0);
});

test("a partial aggregate that reduces nothing passes its rows on", async () => {
  configure({ "spark.master": "local[1]" });
  const grouped = spark
    .range(0, 600_000, 1, 2)
    .groupBy(col("id").mod(400_000).alias("k"))
    .count()
    .groupBy("count")
    .count();
  expect(sorted(await grouped.collectArrays())).toEqual([
    [1, 200_000],
    [2, 200_000],
  ]);
  expect(await grouped.explainString()).toContain("passed on as they are");
});

test("the least and greatest string follow code points, whatever the number of groups", async () => {
  const rows = Array.from({ length: 200 }, (_, i) => [i % 3, i % 3 === 2 ? null : ORDERED.STRING[i % 12]]);
  const grouped = spark.createDataFrame(rows, "k INT, s STRING").groupBy("k").agg(min("s"), max("s"));
  expect(sorted(await grouped.collectArrays())).toEqual([
    [0, "", "é"],
    [1, "\0", "～"],
    [2, null, null],
  ]);
});

test.each(MODES)("a least or greatest string that is beaten again and again comes out right, with %o", async (mode) => {
  configure(mode);
  const rows = Array.from({ length: 900 }, (_, i) => [i % 9, i % 9 === 8 ? null : `${1000 + i}`, `${2000 - i}`]);
  const grouped = spark.createDataFrame(rows, "k INT, up STRING, down STRING").groupBy("k");
  expect(await grouped.agg(max("up"), min("up"), min("down")).orderBy("k").collectArrays()).toEqual(
    rows.slice(0, 9).map(([k, up]) => [k, up && `${1891 + k}`, up, `${1109 - k}`]),
  );
});

test("many different strings stay with their rows through a shuffle", async () => {
  const named = spark.range(30_000).selectExpr("id", "if(id % 7 = 0, NULL, concat('name ', id)) AS name");
  expect(await named.repartition(13, "id").orderBy("id").collectArrays()).toEqual(
    Array.from({ length: 30_000 }, (_, id) => [id, id % 7 === 0 ? null : `name ${id}`]),
  );
});

test.each(MODES)("dropDuplicates keeps each key's first row whole, with %o", async (mode) => {
  configure(mode);
  const property = fc.asyncProperty(column, column, picks, async (first, second, rows) => {
    const { values, frame } = table([first, second], rows);
    const expected = values.filter((row, id) => values.findIndex((other) => other[2] === row[2]) === id);
    expect(await frame.dropDuplicates(["v"]).orderBy("id").collectArrays()).toEqual(expected);
  });
  await fc.assert(property, { seed: 4, numRuns: 10 });
});
