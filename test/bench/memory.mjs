// How the engine does with ten times its memory budget, and what cached columns take. After a build:
//   node test/bench/memory.mjs [PATTERN]
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { col, count, SparkSession, sum } from "../../dist/index.js";

const BUDGET_MB = 48;
/** Two columns of eight bytes. */
const ROWS = (10 * BUDGET_MB * 2 ** 20) / 16;

const table = (spark, rows, name) =>
  spark.range(rows).select(col("id").multiply(7368787).mod(rows).multiply(1009).alias("k"), col("id").alias(name));
const join = (hint) => (spark) =>
  table(spark, ROWS / 2, "a")
    .join(table(spark, ROWS / 2, "b").hint(hint), "k")
    .agg(count("*"), sum("a"), sum("b"));

const QUERIES = {
  "sort-merge join": join("merge"),
  "shuffled hash join": join("shuffle_hash"),
  // An offset needs the rows in order, so the sort cannot be optimized away.
  sort: (spark) =>
    table(spark, ROWS, "a")
      .orderBy("k")
      .offset(ROWS - 2),
  "group-by": (spark) => table(spark, ROWS, "a").groupBy("k").agg(sum("a").alias("a")).agg(count("*"), sum("a")),
};

if (process.argv[2] === "--child") {
  const spark = SparkSession.builder().config("spark.flintframe.memoryBudget", process.argv[4]).getOrCreate();
  const started = performance.now();
  const rows = await QUERIES[process.argv[3]](spark).collectArrays();
  console.log(
    JSON.stringify({
      answer: rows.join(),
      seconds: (performance.now() - started) / 1000,
      megabytes: process.resourceUsage().maxRSS / 1024,
    }),
  );
} else {
  const run = (name, budget) =>
    JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), "--child", name, budget]));
  console.log(
    `${10 * BUDGET_MB} MB of input with a budget of ${BUDGET_MB} MB; twice that plus 200 MB is ${2 * BUDGET_MB + 200} MB`,
  );
  for (const name of Object.keys(QUERIES).filter((candidate) => candidate.match(process.argv[2] ?? ""))) {
    const [roomy, tight] = [run(name, "12g"), run(name, `${BUDGET_MB}m`)];
    if (roomy.answer !== tight.answer) throw new Error(`${name} gives ${tight.answer}, but in memory ${roomy.answer}`);
    const times = `${tight.seconds.toFixed(1)} s against ${roomy.seconds.toFixed(1)} s in memory (${(tight.seconds / roomy.seconds).toFixed(2)})`;
    console.log(`${name.padEnd(20)}${times}, peak RSS ${tight.megabytes.toFixed(0)} MB`);
  }

  const spark = SparkSession.builder().getOrCreate();
  for (const [type, width] of Object.entries({ tinyint: 1, smallint: 2, int: 4, float: 4, long: 8, double: 8 })) {
    const cached = spark.range(1e6).selectExpr(`cast(nullif(id % 100, 0) AS ${type})`).cache();
    await cached.count();
    const [{ memoryBytes }] = await spark.catalog.listCached();
    console.log(
      `a cached ${type} column with nulls takes ${(memoryBytes / 1e6 / width).toFixed(2)} times its raw size`,
    );
    cached.unpersist();
  }
}
