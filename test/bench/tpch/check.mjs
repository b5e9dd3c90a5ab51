// Checks TPC-H's answers against DuckDB's, and that no query plans a cartesian product.
// After a build: node test/bench/tpch/check.mjs [--scale 0.1] [--explain] [QUERY_NUMBER...]
import { parseArgs } from "node:util";
import { SparkSession } from "../../../dist/index.js";
import { differenceFrom, tpchData } from "./data.mjs";

const { values, positionals } = parseArgs({
  options: { scale: { type: "string", default: "0.1" }, explain: { type: "boolean" } },
  allowPositionals: true,
});
const { tables, queries } = tpchData(Number(values.scale));
const spark = SparkSession.builder().config("spark.sql.crossJoin.enabled", "false").getOrCreate();
for (const [name, path] of Object.entries(tables)) await (await spark.read.parquet(path)).createTempView(name);

async function problemWith({ sql, rows }) {
  const frame = await spark.sql(sql);
  if ((await frame.explainString()).includes("CartesianProduct")) return "plans a cartesian product";
  const difference = differenceFrom(rows, await frame.collectArrays());
  if (values.explain) await frame.explain();
  return difference;
}

for (const query of queries) {
  if (positionals.length > 0 && !positionals.includes(String(query.number))) continue;
  const started = performance.now();
  const problem = await problemWith(query).catch((error) => error.stack);
  console.log(`Q${query.number}\t${Math.round(performance.now() - started)} ms\t${problem ?? "agrees"}`);
  if (problem) process.exitCode = 1;
}
await spark.stop();
