// Runs flintframe beside DuckDB, Polars and Arquero, each in a process of its own, and checks that all agree.
//   npm run bench                     10M rows, and TPC-H at scale factor 1 (which needs Python and pip the first time)
//   npm run bench -- --quick          1M rows, without TPC-H
//   npm run bench -- PATTERN          only the cases whose names match
//   --rows N   --runs N   --engines a,b   --spark (adds local Spark)   --chart (redraws docs/benchmark.svg)
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { casesFor } from "./cases.mjs";
import { filesFor } from "./data.mjs";
import { chart, header, line, summary } from "./report.mjs";

const flag = { type: "boolean" };
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    quick: flag,
    spark: flag,
    chart: flag,
    rows: { type: "string" },
    runs: { type: "string", default: "3" },
    engines: { type: "string", default: "flintframe,duckdb,polars,arquero" },
  },
});
const rowCount = Number(options.rows ?? (options.quick ? 1e6 : 1e7));
const engines = [...options.engines.split(","), ...(options.spark ? ["spark"] : [])];
const wanted = new RegExp(positionals[0] ?? "", "i");
const isFull = !options.quick && positionals.length === 0;
const rows = [];

function measure(request) {
  const script = fileURLToPath(new URL("measure.mjs", import.meta.url));
  const flags = ["--expose-gc", ...(request.engine === "arquero" ? ["--max-old-space-size=12000"] : [])];
  const output = execFileSync(
    process.execPath,
    [...flags, script, JSON.stringify({ runs: Number(options.runs), ...request })],
    { stdio: ["ignore", "pipe", "inherit"] },
  );
  return JSON.parse(output);
}

function record(name, group, measured) {
  const memory = Object.fromEntries(Object.entries(measured).map(([engine, { megabytes }]) => [engine, megabytes]));
  const modes = Object.keys(Object.values(measured)[0].results);
  for (const mode of modes) {
    const results = Object.entries(measured).flatMap(([engine, { results }]) =>
      results[mode] ? [[engine, results[mode]]] : [],
    );
    for (const [engine, { answer }] of results.filter(([other]) => other !== "tenth")) {
      const ours = results[0][1].answer;
      if (answer.every((value, i) => Math.abs(value - ours[i]) <= 1e-9 * Math.abs(value))) continue;
      console.error(`${name}, ${mode}: ${engine} gives ${answer}, but ${results[0][0]} gives ${ours}`);
      process.exitCode = 1;
    }
    const times = Object.fromEntries(results.map(([engine, { milliseconds }]) => [engine, milliseconds]));
    rows.push({ name: modes.length > 1 ? `${name}, ${mode}` : name, group, times, memory });
    console.log(line(rows.at(-1), engines));
  }
}

/** The median time from starting Node to the end of a script. */
function timeToRun(script) {
  // With this set, Node parses every certificate before it runs anything.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const args = ["--input-type=module", "-e", `${script}; console.log(performance.now());`];
  const times = Array.from({ length: 21 }, () => Number(execFileSync(process.execPath, args, { env })));
  return times.sort((a, b) => a - b)[10].toFixed(0);
}

const SMALL_JOIN = `import { SparkSession } from ${JSON.stringify(new URL("../../dist/index.js", import.meta.url))};
  const spark = SparkSession.builder().getOrCreate();
  await spark.createDataFrame([{ id: 1, a: "x" }]).join(spark.createDataFrame([{ id: 1, b: 2 }]), "id").collect()`;

console.log(header(engines));
const smaller = casesFor(rowCount / 10);
for (const [i, item] of casesFor(rowCount).entries()) {
  if (!wanted.test(item.name)) continue;
  const request = { name: item.name, rows: rowCount, files: await filesFor(item.tables) };
  const able = engines.filter((engine) => (engine !== "polars" && engine !== "arquero") || item[engine]);
  const measured = Object.fromEntries(able.map((engine) => [engine, measure({ ...request, engine })]));
  if (isFull && /equal sides|half to half/.test(item.name))
    measured.oneThread = measure({ ...request, engine: "flintframe", threads: 1 });
  if (isFull)
    measured.tenth = measure({
      engine: "flintframe",
      name: item.name,
      rows: rowCount / 10,
      files: await filesFor(smaller[i].tables),
    });
  record(item.name, item.group, measured);
}
if (!options.quick && wanted.test("TPC-H")) {
  const able = engines.filter((engine) => engine === "flintframe" || engine === "duckdb");
  record(
    "TPC-H",
    "TPC-H",
    Object.fromEntries(able.map((engine) => [engine, measure({ engine, scale: rowCount / 1e7 })])),
  );
}

console.log(`\nGeometric means at ${rowCount.toLocaleString("en")} rows\n${summary(rows)}`);
if (wanted.test("start-up"))
  console.log(
    `from starting Node to a first small join: ${timeToRun(SMALL_JOIN)} ms, of which Node takes ${timeToRun("")}`,
  );
if (options.chart) writeFileSync(new URL("../../docs/benchmark.svg", import.meta.url), chart(rows));
