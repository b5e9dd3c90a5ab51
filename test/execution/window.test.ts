import fc from "fast-check";
import { expect, test } from "vitest";
import { useSession } from "../support/session.js";

const { spark, configure } = useSession();

const present = (rows) => rows.map((row) => row.v).filter((v) => v !== null);
const orNull = (values, reduce) => (values.length === 0 ? null : reduce(values));

/** What each call gives for a frame's rows. */
const FRAMED = {
  "sum(v)": (rows) => orNull(present(rows), (values) => values.reduce((a, b) => a + b)),
  "min(v)": (rows) => orNull(present(rows), (values) => Math.min(...values)),
  "count(*)": (rows) => rows.length,
};
const FRAMED_IN_ORDER = {
  "collect_list(v)": present,
  "first(v)": (rows) => rows[0]?.v ?? null,
  "last(v, true)": (rows) => present(rows).at(-1) ?? null,
  "nth_value(v, 2)": (rows) => rows[1]?.v ?? null,
  "nth_value(v, 2) IGNORE NULLS": (rows) => present(rows)[1] ?? null,
  "median(v)": (rows) => {
    const values = present(rows).sort((a, b) => a - b);
    return orNull(values, () => (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2);
  },
};

/** What each call gives for the row at `i` of a sorted partition. */
const POSITIONAL = {
  "row_number()": (_, i) => i + 1,
  "lag(v, 2, -1)": (rows, i) => (i >= 2 ? rows[i - 2].v : -1),
  "lead(v)": (rows, i) => rows[i + 1]?.v ?? null,
  "lag(v, 2) IGNORE NULLS": (rows, i) => present(rows.slice(0, i)).at(-2) ?? null,
  "lead(v, 2) IGNORE NULLS": (rows, i) => present(rows.slice(i + 1))[1] ?? null,
};

const small = (max) => fc.option(fc.integer({ min: 0, max }), { freq: 6 });
const tables = fc
  .array(fc.record({ g: small(2), k: small(12), v: small(50) }), { maxLength: 45, size: "max" })
  .map((rows) => rows.map((row, id) => ({ id, ...row })));
const offset = fc.option(fc.integer({ min: -12, max: 12 }), { freq: 4 });
const bounds = fc.tuple(offset, offset).filter(([start, end]) => start === null || end === null || start <= end);
const batchSizes = fc.constantFrom(1, 2, 7, 8192);

function between([start, end]) {
  const bound = (at, side) =>
    at === null
      ? `UNBOUNDED ${side}`
      : at === 0
        ? "CURRENT ROW"
        : `${Math.abs(at)} ${at < 0 ? "PRECEDING" : "FOLLOWING"}`;
  return `BETWEEN ${bound(start, "PRECEDING")} AND ${bound(end, "FOLLOWING")}`;
}

async function compare(rows, batchSize, window, calls, argumentsOf) {
  configure({ "spark.flintframe.batchSize": batchSize });
  const columns = Object.keys(calls).map((call) => `${call} OVER (PARTITION BY g ${window})`);
  const frame = spark.createDataFrame(rows, "id INT, g INT, k INT, v INT").selectExpr("id", ...columns);
  const expected = rows.map((row) => {
    const partition = rows.filter(({ g }) => g === row.g);
    return [row.id, ...Object.values(calls).map((answer) => answer(...argumentsOf(partition, row)))];
  });
  expect(await frame.orderBy("id").collectArrays()).toEqual(expected);
}

test("frames of rows hold the rows that their offsets name", async () => {
  const property = fc.asyncProperty(tables, batchSizes, bounds, (rows, batchSize, [start, end]) =>
    compare(
      rows,
      batchSize,
      `ORDER BY id ROWS ${between([start, end])}`,
      { ...FRAMED, ...FRAMED_IN_ORDER },
      (all, row) => {
        const at = all.indexOf(row);
        return [all.filter((_, i) => i >= at + (start ?? -Infinity) && i <= at + (end ?? Infinity))];
      },
    ),
  );
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test("frames of a range hold the rows whose keys are in it, and a NULL key is near only to NULL", async () => {
  const property = fc.asyncProperty(tables, batchSizes, bounds, fc.boolean(), (rows, batchSize, [start, end], down) => {
    const place = ({ k }) => (down ? -1 : 1) * (k ?? -Infinity);
    const holds = (other, row) =>
      (start === null || place(other) >= place(row) + start) && (end === null || place(other) <= place(row) + end);
    const window = `ORDER BY k ${down ? "DESC" : "ASC"} RANGE ${between([start, end])}`;
    return compare(rows, batchSize, window, FRAMED, (all, row) => [all.filter((other) => holds(other, row))]);
  });
  await fc.assert(property, { seed: 2, numRuns: 40 });
});

test("ranks and shifts stay within their partition", async () => {
  const before = (all, row) => all.map(({ k }) => k ?? -1).filter((k) => k < (row.k ?? -1));
  const ranks = { "rank()": (keys) => keys.length + 1, "dense_rank()": (keys) => new Set(keys).size + 1 };
  const property = fc.asyncProperty(tables, batchSizes, async (rows, batchSize) => {
    await compare(rows, batchSize, "ORDER BY id", POSITIONAL, (all, row) => [all, all.indexOf(row)]);
    await compare(rows, batchSize, "ORDER BY k", ranks, (all, row) => [before(all, row)]);
  });
  await fc.assert(property, { seed: 3, numRuns: 20 });
});

test("wide frames over a partition that is larger than the memory budget", async () => {
  configure({ "spark.flintframe.memoryBudget": "128k", "spark.flintframe.batchSize": 500 });
  const count = 40_000;
  const frame = spark
    .range(count)
    .selectExpr(
      "id",
      "sum(id) OVER (ORDER BY id ROWS BETWEEN 5000 PRECEDING AND 3000 FOLLOWING) AS sliding",
      "sum(id) OVER (ORDER BY id RANGE BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING) AS rest",
      "lead(id, 20000) OVER (ORDER BY id) AS later",
    );
  const total = (from, to) => (from > to ? null : ((from + to) * (to - from + 1)) / 2);
  const wrong = (await frame.collect()).filter(
    ({ sliding, rest, later }, id) =>
      sliding !== total(Math.max(0, id - 5000), Math.min(count - 1, id + 3000)) ||
      rest !== total(id + 1, count - 1) ||
      later !== (id + 20_000 < count ? id + 20_000 : null),
  );
  expect(wrong.slice(0, 3)).toEqual([]);
  expect(await frame.explainString()).toMatch(/Window.*spill/);
});
