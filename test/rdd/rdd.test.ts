import { Decimal } from "decimal.js";
import fc from "fast-check";
import { afterEach, describe, expect, expectTypeOf, test, vi } from "vitest";
import { PartitionedBuffer } from "../../src/execution/memory/partitioned-buffer.js";
import { col, HashPartitioner, StorageLevel } from "../../src/index.js";
import { expectClean } from "../execution/support.js";
import { useFiles } from "../support/files.js";
import { sorted, useSession } from "../support/session.js";

const { spark, configure } = useSession();
const { path, file } = useFiles();
const sc = spark.sparkContext;
afterEach(() => void vi.restoreAllMocks());

const pairs = (count, slices) =>
  sc.parallelize(
    Array.from({ length: count }, (_, i): [number, number] => [i, i * 10]),
    slices,
  );

describe("a join shuffles only the side that needs it", () => {
  const [LEFT, RIGHT] = [10, 7];
  test.each([
    [3, false, 3, false, 3, LEFT + RIGHT],
    [3, false, 4, false, 4, LEFT + RIGHT],
    [3, true, 3, true, 3, 0],
    [3, true, 4, true, 4, LEFT],
    [3, true, 4, false, 3, RIGHT],
  ])(
    "%i partitions (hashed: %s) with %i (hashed: %s) give %i, and shuffle %i records",
    async (leftCount, leftHashed, rightCount, rightHashed, partitions, records) => {
      const side = (rows, count, hashed) =>
        (hashed ? pairs(rows, 2).partitionBy(new HashPartitioner(count)) : pairs(rows, count)).cache();
      const [left, right] = [side(LEFT, leftCount, leftHashed), side(RIGHT, rightCount, rightHashed)];
      await Promise.all([left.count(), right.count()]);
      const shuffled = vi.spyOn(PartitionedBuffer.prototype, "add");
      const joined = left.join(right);
      expect(sorted(await joined.collect())).toEqual(Array.from({ length: RIGHT }, (_, i) => [i, [i * 10, i * 10]]));
      expect(joined.getNumPartitions()).toBe(partitions);
      expect(shuffled.mock.calls.reduce((total, [batch]) => total + batch.length, 0)).toBe(records);
      left.unpersist();
      right.unpersist();
    },
  );
});

test("the lineage marks each shuffle", () => {
  const pay = sc.makeRDD<[string, number]>([["zhangsan", 300]], 3).reduceByKey((a, b) => a + b);
  const joined = pay.join(sc.makeRDD<[string, number]>([["zhangsan", 22]], 4));
  expectTypeOf(joined.collect).returns.resolves.toEqualTypeOf<[string, [number, number]][]>();
  expect(
    joined
      .toDebugString()
      .replace(/\[\d+]/g, "")
      .split("\n"),
  ).toEqual([
    "(3) MapPartitionsRDD at join",
    " |  CoGroupedRDD at join",
    " |  ShuffledRDD at reduceByKey",
    " +-(3) ParallelCollectionRDD at parallelize",
    " +-(4) ParallelCollectionRDD at parallelize",
  ]);
});

test("outer joins and cogroup keep keys that one side lacks", async () => {
  const left = sc.parallelize<[string, number]>([
    ["a", 1],
    ["a", 2],
    ["b", 3],
  ]);
  const right = sc.parallelize<[string, string]>([
    ["a", "x"],
    ["c", "y"],
  ]);
  const [both, onlyLeft, onlyRight] = [
    [
      ["a", [1, "x"]],
      ["a", [2, "x"]],
    ],
    ["b", [3, null]],
    ["c", [null, "y"]],
  ];
  expect(sorted(await left.leftOuterJoin(right).collect())).toEqual([...both, onlyLeft]);
  expect(sorted(await left.rightOuterJoin(right).collect())).toEqual([...both, onlyRight]);
  expect(sorted(await left.fullOuterJoin(right).collect())).toEqual([...both, onlyLeft, onlyRight]);
  expect(sorted(await left.cogroup(right).collect())).toEqual([
    ["a", [[1, 2], ["x"]]],
    ["b", [[3], []]],
    ["c", [[], ["y"]]],
  ]);
});

test("keys compare by value, and values survive a shuffle", async () => {
  const keys = [
    [1, "a"],
    [1, "a"],
    { x: 1, y: 2 },
    { y: 2, x: 1 },
    "1",
    1,
    1n,
    0,
    -0,
    NaN,
    NaN,
    new Date(5),
    new Date(5),
    new Decimal("1.50"),
    new Decimal("1.5"),
  ];
  const counts = await sc.parallelize<unknown>(keys, 4).countByValue();
  expect([...counts.values()].sort()).toEqual([1, 1, 1, 2, 2, 2, 2, 2, 2]);
  class Point {
    #x = 1;
    get x() {
      return this.#x;
    }
  }
  const values = [
    new Point(),
    -0,
    undefined,
    "\ud800\0é",
    -(10n ** 30n),
    new Map([[1, new Set([Uint8Array.of(0, 255)])]]),
    JSON.parse('{"b": 1, "__proto__": []}'),
  ];
  const moved = await sc
    .parallelize<unknown>(values, 1)
    .keyBy(() => 0)
    .partitionBy(2)
    .values()
    .collect();
  expect(moved).toEqual(values);
  expect((moved[0] as Point).x).toBe(1);
  await expect(sc.parallelize([new Point()]).distinct().collect()).rejects.toMatchObject({
    errorClass: "INVALID_RDD_KEY",
  });
});

test("sortByKey orders numbers, bigints and tuples across partitions", async () => {
  const compare = (a, b) => (a < b ? -1 : Number(a > b));
  const near = fc
    .bigInt({ min: -3n, max: 3n })
    .chain((offset) => fc.constantFrom(10n ** 20n + offset, -(10n ** 20n) + offset, offset));
  const property = fc.asyncProperty(
    fc.array(
      fc.tuple(
        near,
        fc.double({ noNaN: true }).map((n) => n + 0),
      ),
    ),
    fc.boolean(),
    async (keys, ascending) => {
      const expected = [...keys].sort((a, b) => (ascending ? 1 : -1) * (compare(a[0], b[0]) || compare(a[1], b[1])));
      expect(
        await sc
          .parallelize(keys, 3)
          .sortBy((key) => key, ascending)
          .collect(),
      ).toEqual(expected);
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 40 });
});

test("partitions are cut and hashed as in Spark", async () => {
  expect(await sc.parallelize([1, 2, 3, 4, 5], 3).glom().collect()).toEqual([[1], [2, 3], [4, 5]]);
  expect(
    await sc
      .parallelize(["a", "b", "c"])
      .keyBy((key) => key)
      .partitionBy(2)
      .keys()
      .glom()
      .collect(),
  ).toEqual([["b"], ["a", "c"]]);
  expect(await sc.parallelize([1, 2, 3, 4], 1).repartition(2).glom().collect()).toEqual([
    [1, 3],
    [2, 4],
  ]);
  expect(
    await sc
      .parallelize([1, 2], 2)
      .cartesian(sc.parallelize(["x"], 1))
      .union(sc.parallelize([0], 1))
      .coalesce(1)
      .collect(),
  ).toEqual([[1, "x"], [2, "x"], 0]);
});

test("actions", async () => {
  const numbers = sc.parallelize([3, 1, 2, 5, 4], 3);
  const results = [
    numbers.count(),
    numbers.sum(),
    numbers.first(),
    numbers.take(2),
    numbers.top(2),
    numbers.takeOrdered(2),
    numbers.reduce((a, b) => a * b),
    numbers.fold(10, (a, b) => a + b),
  ];
  expect(await Promise.all(results)).toEqual([5, 15, 3, [3, 1], [5, 4], [1, 2], 120, 55]);
  const lists = numbers
    .keyBy((n) => n % 2)
    .aggregateByKey(
      [] as number[],
      (list, n) => (list.push(n), list),
      (a, b) => a.concat(b),
    );
  expect(await lists.collectAsMap()).toEqual(
    new Map([
      [0, [2, 4]],
      [1, [3, 1, 5]],
    ]),
  );
  await expect(numbers.filter(() => false).first()).rejects.toMatchObject({ errorClass: "EMPTY_COLLECTION" });
  await expect((numbers as never as ReturnType<typeof pairs>).groupByKey().count()).rejects.toThrow(
    /\[key, value] pairs, but found the number 3/,
  );
});

test("a word count spills, retries a failing task from its shuffle, and leaves nothing", async () => {
  const text = file("in/words.txt", Array.from({ length: 6000 }, (_, i) => `w${i % 2000} all`).join("\n"));
  configure({ "spark.flintframe.memoryBudget": "16k", "spark.local.dir": path("spill") });
  let [lines, results] = [0, 0];
  const counts = sc
    .textFile(text)
    .flatMap((line) => (lines++, line.split(" ")))
    .map((word): [string, number] => [word, 1])
    .reduceByKey((a, b) => a + b)
    .mapValues((count) => {
      if (++results === 500) throw new Error("passing");
      return count;
    });
  const collected = await counts.collect();
  expect([collected.length, new Map(collected).get("all"), new Map(collected).get("w7"), lines]).toEqual([
    2001, 6000, 3, 6000,
  ]);
  expectClean(spark, path("spill"));
});

test.each([StorageLevel.MEMORY_ONLY, StorageLevel.DISK_ONLY])("a cached RDD is computed once", async (level) => {
  let calls = 0;
  const cached = pairs(50, 2)
    .map((pair) => (calls++, pair))
    .persist(level);
  expect([await cached.count(), await cached.lookup(3), calls]).toEqual([50, [30], 50]);
  expect([await cached.unpersist().count(), calls]).toEqual([50, 100]);
});

test("RDDs and frames turn into each other, lazily", async () => {
  let calls = 0;
  const frame = pairs(6, 2)
    .map((pair) => (calls++, pair))
    .reduceByKey((a) => a)
    .toDF("id INT NOT NULL, score INT");
  const joined = frame.as("a").join(frame.as("b"), "id").filter(col("id").lt(2)).select("id", "a.score").repartition(3);
  expect([joined.rdd.getNumPartitions(), calls]).toEqual([3, 0]);
  expect(sorted(await joined.rdd.map((row) => [row.id, row.score]).collect())).toEqual([
    [0, 0],
    [1, 10],
  ]);
  expect(await frame.count()).toBe(6);
});

test("a lineage made by a long loop does not overflow the stack", async () => {
  let rdd = sc.parallelize([0], 1);
  for (let step = 0; step < 5000; step++) rdd = rdd.map((n) => n + 1);
  expect(await rdd.collect()).toEqual([5000]);
});

test("a frame's RDD has the partitions that its plan implies, and every row", async () => {
  const session = spark.newSession();
  session.conf.set("spark.sql.shuffle.partitions", 5);
  const numbers = session.range(0, 12, 1, 3);
  const cases = [
    [numbers.filter(col("id").geq(0)), 3, 12],
    [numbers.union(numbers), 6, 24],
    [numbers.coalesce(2), 2, 12],
    [numbers.groupBy("id").count(), 5, 12],
    [numbers.join(session.range(0, 4, 1, 2), "id"), 3, 4],
    [numbers.limit(2), 1, 2],
  ];
  for (const [frame, partitions, rows] of cases)
    expect([frame.rdd.getNumPartitions(), await frame.rdd.count()]).toEqual([partitions, rows]);
});
