import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { useWarnings } from "../support/files.js";
import { built, runtimeOf, spilledBytes } from "./support.js";

const { SparkSession, col } = built;
const spark = SparkSession.builder().master("local[2]").getOrCreate().newSession();
afterAll(() => spark.stop());
useWarnings();

function referenceJoin(left, right, matches, how) {
  const partners = (row) => right.filter((other) => matches(row, other));
  if (how === "semi" || how === "anti") return left.filter((row) => partners(row).length > 0 === (how === "semi"));
  const nulls = [null, null, null];
  const rows = left.flatMap((row) => partners(row).map((other) => [...row, ...other]));
  const unmatchedLeft = left.filter((row) => partners(row).length === 0).map((row) => [...row, ...nulls]);
  const unmatchedRight = right
    .filter((other) => !left.some((row) => matches(row, other)))
    .map((other) => [...nulls, ...other]);
  return rows.concat(
    how === "left" || how === "full" ? unmatchedLeft : [],
    how === "right" || how === "full" ? unmatchedRight : [],
  );
}

const spelt = (rows) =>
  rows
    .map((row) => row.map(String).join())
    .sort()
    .join("\n");

/** Each turns a small number into a key, keeping its order. */
const KEYS = {
  INT: (n) => n,
  LONG: (n) => n * 1_000_000_007_000,
  BIGINT: (n) => (n < 3 ? BigInt(n) : 2n ** 60n + BigInt(n)),
  DOUBLE: (n) => n / 2,
  STRING: (n) => (n === 0 ? "" : `key ${String(n).padStart(3, "0")}`),
};

const known = (...values) => values.every((value) => value !== null);
const equalKeys = () => col("lk").equalTo(col("rk"));
const EQUALITIES = {
  equal: [equalKeys, (l, r) => known(l[1], r[1]) && l[1] === r[1]],
  nullSafe: [() => col("lk").eqNullSafe(col("rk")), (l, r) => l[1] === r[1]],
  twoKeys: [
    () => equalKeys().and(col("lv").eqNullSafe(col("rv"))),
    (l, r) => known(l[1], r[1]) && l[1] === r[1] && l[2] === r[2],
  ],
  residual: [
    () => equalKeys().and(col("lv").lt(col("rv"))),
    (l, r) => known(l[1], r[1], l[2], r[2]) && l[1] === r[1] && l[2] < r[2],
  ],
};
const OTHERS = {
  less: [() => col("lk").lt(col("rk")), (l, r) => known(l[1], r[1]) && l[1] < r[1]],
  unequal: [() => col("lk").notEqual(col("rk")), (l, r) => known(l[1], r[1]) && l[1] !== r[1]],
  interval: [() => col("lid").between(col("rv"), col("rid")), (l, r) => known(r[2]) && l[0] >= r[2] && l[0] <= r[0]],
  twoRanges: [
    () =>
      col("lk")
        .geq(col("rk"))
        .and(col("lv").lt(col("rv"))),
    (l, r) => known(l[1], r[1], l[2], r[2]) && l[1] >= r[1] && l[2] < r[2],
  ],
  either: [
    () => equalKeys().or(col("lv").equalTo(col("rv"))),
    (l, r) => (known(l[1]) && l[1] === r[1]) || (known(l[2]) && l[2] === r[2]),
  ],
};

const ALL = ["inner", "left", "right", "full", "semi", "anti"];
const STRATEGIES = [
  {
    operator: "BroadcastHashJoin",
    hint: "broadcast",
    side: "right",
    types: ["inner", "left", "semi", "anti"],
    conditions: EQUALITIES,
  },
  { operator: "BroadcastHashJoin", hint: "broadcast", side: "left", types: ["inner", "right"], conditions: EQUALITIES },
  { operator: "ShuffledHashJoin", hint: "shuffle_hash", side: "right", types: ALL, conditions: EQUALITIES },
  { operator: "ShuffledHashJoin", hint: "shuffle_hash", side: "left", types: ALL.slice(0, 4), conditions: EQUALITIES },
  { operator: "SortMergeJoin", hint: "merge", side: "right", types: ALL, conditions: EQUALITIES },
  {
    operator: "CartesianProduct",
    hint: "shuffle_replicate_nl",
    side: "right",
    types: ["inner"],
    conditions: { ...EQUALITIES, ...OTHERS },
  },
  { operator: "BroadcastNestedLoopJoin", hint: "broadcast", side: "right", types: ALL, conditions: OTHERS },
  { operator: "BroadcastNestedLoopJoin", hint: "broadcast", side: "left", types: ALL, conditions: OTHERS },
  { operator: "SortMergeJoin", hint: undefined, side: "adaptive", types: ALL, conditions: EQUALITIES },
];

/** Nulls, duplicates, one hot key, and sides that are empty or have unique keys. */
function sides(minLength, maxLength) {
  const key = fc.oneof(fc.constant(null), fc.constant(3), fc.nat(5), fc.nat(60));
  const value = fc.option(fc.nat(6), { freq: 6 });
  const shape = { minLength, maxLength, size: "max" as const };
  const unique = fc.uniqueArray(fc.tuple(fc.nat(999), value), { ...shape, selector: ([k]) => k });
  const hot = fc.array(fc.tuple(fc.constant(3), value), shape);
  return fc.oneof(
    { weight: 5, arbitrary: fc.array(fc.tuple(key, value), shape) },
    unique,
    hot,
    ...(minLength === 0 ? [fc.constant([])] : []),
  );
}

async function checkStrategy(strategy, settings, side, runs, verify?) {
  const all = { "spark.sql.autoBroadcastJoinThreshold": 0, ...settings };
  for (const [key, value] of Object.entries(all)) spark.conf.set(key, String(value));
  try {
    for (const how of strategy.types) {
      const cases = fc.tuple(
        side,
        side,
        fc.constantFrom(...Object.keys(KEYS)),
        fc.constantFrom(...Object.keys(strategy.conditions)),
      );
      const agrees = fc.asyncProperty(cases, async ([leftKeys, rightKeys, type, conditionName]) => {
        const [left, right] = [leftKeys, rightKeys].map((rows) =>
          rows.map(([key, value], id) => [id, key === null ? null : KEYS[type](key), value]),
        );
        const frameOf = (rows, name) => {
          const frame = spark.createDataFrame(rows, `${name[0]}id INT, ${name[0]}k ${type}, ${name[0]}v INT`);
          return strategy.side === name ? frame.hint(strategy.hint) : frame;
        };
        const [condition, matches] = strategy.conditions[conditionName];
        const joined = frameOf(left, "left").join(frameOf(right, "right"), condition(), how);
        if (left.length > 0 && right.length > 0)
          expect(await joined.explainString()).toMatch(new RegExp(`^[\\s:+-]*${strategy.operator}`, "m"));
        expect(spelt(await joined.collectArrays())).toBe(spelt(referenceJoin(left, right, matches, how)));
        verify?.(joined);
      });
      await fc.assert(agrees, { seed: 20 + how.length + runs, numRuns: runs });
    }
  } finally {
    for (const key of Object.keys(all)) spark.conf.unset(key);
  }
  runtimeOf(spark).retainedShuffles.dropUntil(() => false);
  expect(runtimeOf(spark).pool.used).toBe(0);
}

describe.each(STRATEGIES)("$operator, by hint $hint on side $side, agrees with the reference", (strategy) => {
  test.each([1, 2, 7, 8192])("in batches of %i", (size) =>
    checkStrategy(
      strategy,
      { "spark.flintframe.batchSize": size, "spark.sql.shuffle.partitions": 3 },
      sides(0, 16),
      12 + (size % 5),
    ),
  );

  test("without generated code", () => checkStrategy(strategy, { "spark.flintframe.codegen": false }, sides(0, 24), 8));

  test("on workers, with generated code", () =>
    checkStrategy(
      strategy,
      {
        "spark.flintframe.parallel.minBytes": 0,
        "spark.flintframe.codegen.minRows": 0,
        "spark.flintframe.batchSize": 7,
      },
      sides(0, 24),
      9,
    ));

  test("spilling, under a budget of 4 KB", async () => {
    let spills = 0;
    const settings = {
      "spark.flintframe.memoryBudget": "4k",
      "spark.flintframe.batchSize": 64,
      "spark.sql.shuffle.partitions": 2,
    };
    await checkStrategy(
      strategy,
      settings,
      sides(400, 420).map((rows) =>
        rows.map(([key, value], i) => [key === null || i % 4 === 0 ? key : 999 - i, value]),
      ),
      2,
      (frame) => {
        spills += Number(spilledBytes(frame) > 0);
      },
    );
    expect(spills).toBe(2 * strategy.types.length);
  });
});
