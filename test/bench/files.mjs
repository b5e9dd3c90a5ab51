// Reads CSV and Parquet beside DuckDB and Polars, each in a process of its own, and checks that all agree.
//   node test/bench/files.mjs           files of over 100 MB
//   node test/bench/files.mjs --scale   also ten times the size, for time and peak memory
//   node test/bench/files.mjs --huge    also a CSV file of over 2 GB
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const CSV_ROWS = 1_600_000;
const PARQUET_ROWS = 4_000_000;
const RUNS = 5;

/** The name, Spark's type, DuckDB's type, and how DuckDB makes row `i`. */
const COLUMNS = [
  ["id", "INT", "INTEGER", "i"],
  ["shop", "INT", "INTEGER", "hash(i, 1) % 100000"],
  ["price", "DOUBLE", "DOUBLE", "hash(i, 2) % 100000 / 100"],
  ["score", "DOUBLE", "DOUBLE", "hash(i, 3) / 2 ** 64"],
  ["day", "DATE", "DATE", "DATE '2020-01-01' + (hash(i, 4) % 1500)::INTEGER"],
  ["city", "STRING", "VARCHAR", "'City ' || hash(i, 5) % 500 || if(hash(i, 5) % 50 = 0, ', North', '')"],
  ["customer", "STRING", "VARCHAR", "'user_' || hash(i, 6) % 100000000"],
];

/** Every column is decoded and little else is done, so that the time is the reader's. */
const TOTALS = [
  "count(*)",
  "max(id)",
  "sum(shop)",
  "sum(price)",
  "sum(score)",
  "max(day)",
  "max(city)",
  "max(customer)",
];
const sqlText = (text) => `'${text.replaceAll("'", "''")}'`;

async function duckdb() {
  const { DuckDBInstance } = await import("@duckdb/node-api");
  return (await DuckDBInstance.create()).connect();
}

/** Each starts an engine, and gives a function that reads a file and returns its totals. */
const ENGINES = {
  async flintframe() {
    const { SparkSession } = await import("../../dist/index.js");
    const spark = SparkSession.builder().getOrCreate();
    const schema = COLUMNS.map(([name, type]) => `${name} ${type}`).join();
    const readers = {
      schema: (path) => spark.read.schema(schema).csv(path, { header: true }),
      inferred: (path) => spark.read.csv(path, { header: true, inferSchema: true }),
      parquet: (path) => spark.read.parquet(path),
    };
    return async (kind, path) => (await (await readers[kind](path)).selectExpr(...TOTALS).collectArrays())[0];
  },

  async DuckDB() {
    const connection = await duckdb();
    const columns = COLUMNS.map(([name, , type]) => `${name}: '${type}'`).join();
    const sources = {
      schema: (path) =>
        `read_csv(${path}, header = true, auto_detect = false, quote = '"', escape = '"', columns = {${columns}})`,
      inferred: (path) => `read_csv(${path}, header = true, sample_size = -1)`,
      parquet: (path) => `read_parquet(${path})`,
    };
    return async (kind, path) =>
      (await connection.runAndReadAll(`SELECT ${TOTALS} FROM ${sources[kind](sqlText(path))}`)).getRows()[0];
  },

  async Polars() {
    const { default: polars } = await import("nodejs-polars");
    const types = { INT: polars.Int32, DOUBLE: polars.Float64, DATE: polars.Date, STRING: polars.Utf8 };
    const schema = Object.fromEntries(COLUMNS.map(([name, type]) => [name, types[type]]));
    const readers = {
      schema: (path) => polars.readCSV(path, { schema }),
      parquet: (path) => polars.readParquet(path),
    };
    const column = polars.col;
    const totals = [
      column("id").count().alias("rows"),
      column("id").max(),
      column("shop").cast(polars.Int64).sum(),
      column("price").sum(),
      column("score").sum(),
      column("day").max().cast(polars.Utf8),
      column("city").max(),
      column("customer").max(),
    ];
    return (kind, path) =>
      readers[kind](path)
        .select(...totals)
        .row(0);
  },
};

async function runEngine(engine, kind, path, runs) {
  const read = await ENGINES[engine]();
  const times = [];
  let totals;
  for (let run = 0; run < Number(runs); run++) {
    const start = performance.now();
    totals = await read(kind, path);
    times.push(performance.now() - start);
  }
  const result = {
    first: times[0],
    best: Math.min(...times),
    peak: process.resourceUsage().maxRSS / 1024,
    totals: totals.map(String),
  };
  process.stdout.write(JSON.stringify(result), () => process.exit());
}

function inProcess(...parameters) {
  return execFileSync(process.execPath, [fileURLToPath(import.meta.url), ...parameters.map(String)], {
    encoding: "utf8",
  });
}

async function makeFile(path, rows) {
  const select = COLUMNS.map(([name, , type, value]) => `(${value})::${type} AS ${name}`).join();
  await (await duckdb()).run(`COPY (SELECT ${select} FROM range(${rows}) AS rows(i)) TO ${sqlText(path)}`);
}

/** Sums of doubles differ with the order of their terms. */
const agree = (left, right) => left === right || Math.abs(left - right) <= 1e-9 * Math.abs(left);

function measure(label, kind, path, engines, runs) {
  const results = Object.fromEntries(
    engines.map((engine) => [engine, JSON.parse(inProcess("--engine", engine, kind, path, runs))]),
  );
  console.log(`\n${label}, ${Math.round(statSync(path).size / 1e6)} MB`);
  for (const [engine, { first, best, peak, totals }] of Object.entries(results)) {
    if (!totals.every((total, at) => agree(total, results.flintframe.totals[at])))
      throw new Error(`${engine} gives ${totals}, and flintframe gives ${results.flintframe.totals}.`);
    const figure = (value) => value.toFixed(0).padStart(6);
    console.log(
      `  ${engine.padEnd(10)} best${figure(best)} ms   first run${figure(first)} ms   peak memory${figure(peak)} MB`,
    );
  }
  return results;
}

function report(what, ratio, aim) {
  console.log(`  ${what}: ${ratio.toFixed(2)} (the aim: ${aim})`);
}

function compare(folder, flags) {
  const everyone = Object.keys(ENGINES);
  const withFile = (name, rows, use) => {
    const path = join(folder, name);
    inProcess("--make", path, rows);
    const result = use(path);
    rmSync(path);
    return result;
  };
  const csv = withFile("data.csv", CSV_ROWS, (path) => {
    const given = measure("CSV with a schema", "schema", path, everyone, RUNS);
    report("to the faster peer", given.flintframe.best / Math.min(given.DuckDB.best, given.Polars.best), "3 at most");
    const inferred = measure(
      "CSV with types inferred from every row",
      "inferred",
      path,
      ["flintframe", "DuckDB"],
      RUNS,
    );
    report("to reading with a schema", inferred.flintframe.best / given.flintframe.best, "1.5 at most");
    return given.flintframe;
  });
  const parquet = withFile("data.parquet", PARQUET_ROWS, (path) => {
    const results = measure("Parquet", "parquet", path, everyone, RUNS);
    report("to Polars", results.flintframe.best / results.Polars.best, "4 at most");
    return results.flintframe;
  });
  const scale = (label, kind, name, rows, factor, small) =>
    withFile(name, rows * factor, (path) => {
      const { flintframe } = measure(`${label}, ${factor} times the rows`, kind, path, ["flintframe", "DuckDB"], 2);
      report("growth of time", flintframe.best / small.best, `about ${factor}`);
      report("growth of peak memory", flintframe.peak / small.peak, "about 1");
    });
  if (flags.includes("--scale")) {
    scale("CSV", "schema", "large.csv", CSV_ROWS, 10, csv);
    scale("Parquet", "parquet", "large.parquet", PARQUET_ROWS, 10, parquet);
  }
  if (flags.includes("--huge")) scale("CSV", "schema", "huge.csv", CSV_ROWS, 20, csv);
}

const [command, ...parameters] = process.argv.slice(2);
if (command === "--engine") await runEngine(...parameters);
else if (command === "--make") await makeFile(...parameters);
else {
  const folder = mkdtempSync(join(tmpdir(), "flintframe-bench-"));
  try {
    compare(folder, process.argv.slice(2));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
