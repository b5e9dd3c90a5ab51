// Times planning: a ten-table join, a tiny join from call to rows, and plans of growing size.
//   npm run build && node test/bench/planning.mjs
// Planning is timed through explainString, so it includes analysis and writing the plan's text.
import { col, lit, SparkSession } from "../../dist/index.js";

const spark = SparkSession.builder().getOrCreate();
const sequence = (length) => Array.from({ length }, (_, i) => i);

/** The median of many runs, in milliseconds, after as many again to warm up. */
async function median(runs, work) {
  const times = [];
  for (let run = 0; run < 2 * runs; run++) {
    const start = performance.now();
    await work();
    times.push(performance.now() - start);
  }
  return times.slice(runs).sort((a, b) => a - b)[runs >> 1];
}

function table(number, rows) {
  const data = sequence(rows).map((i) => [i, i % 7, `name ${i}`]);
  return spark.createDataFrame(data, `id${number} INT, next${number} INT, name${number} STRING`);
}

function chainJoin(tables) {
  return tables.reduce((joined, next, i) => joined.join(next, col(`next${i - 1}`).equalTo(col(`id${i}`))));
}

const ten = sequence(10).map((number) => table(number, number === 0 ? 50_000 : 1000));
const [left, right] = [table(0, 10), table(1, 10)];
const planTenTables = () =>
  chainJoin(ten).filter(col("name9").equalTo("name 3")).groupBy("name0").count().explainString();
const runTinyJoin = () => chainJoin([left, right]).collect();
console.table({
  "planning a ten-table join": { "median ms": round(await median(200, planTenTables)), "bar ms": 5 },
  "joining two ten-row frames, call to rows": { "median ms": round(await median(1000, runTinyJoin)), "bar ms": 1 },
});

const repeat = (count, start, step) => sequence(count).reduce(step, start);
const SHAPES = {
  filters: (size) => repeat(size, left, (frame, i) => frame.filter(col("id0").notEqual(i))),
  "withColumn, replacing": (size) => repeat(size, left, (frame) => frame.withColumn("id0", col("id0").plus(1))),
  "filter and withColumn in turn": (size) =>
    repeat(size, left, (frame, i) => frame.filter(col("next0").notEqual(i)).withColumn("id0", col("id0").plus(1))),
  "withColumn, adding (size counts the columns of all steps)": (size) =>
    repeat(Math.round(Math.sqrt(size * 2000)), left, (frame, i) => frame.withColumn(`c${i}`, col("id0").plus(i))),
  unions: (size) => repeat(size, left, (frame) => frame.union(right)).filter(col("id0").gt(1)),
  "terms of an OR": (size) => left.filter(repeat(size, lit(false), (or, i) => or.or(col("id0").equalTo(i)))),
  "isin, in fifties": (size) => left.filter(col("id0").isin(sequence(size * 50))),
  "joins, in tens": (size) =>
    repeat(size / 10, left, (frame) => frame.join(right, col("next0").equalTo(col("id1"))).select("id0", "next0")),
};

const growth = {};
for (const [name, build] of Object.entries(SHAPES)) {
  const [small, large] = [
    await median(5, () => build(500).explainString()),
    await median(3, () => build(2000).explainString()),
  ];
  growth[name] = {
    "size 500, ms": round(small),
    "size 2000, ms": round(large),
    "ratio (4 is linear)": round(large / small),
  };
}
console.table(growth);
await spark.stop();

function round(value) {
  return Number(value.toPrecision(2));
}
