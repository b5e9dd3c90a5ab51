// Collects a million rows from one Spark Connect server, with flintframe and with PySpark, in turns.
//   node test/bench/remote.mjs [--rows 1000000] [--runs 5]
import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { parseArgs } from "node:util";
import { SparkSession } from "../../dist/index.js";
import { startServer } from "../spark/support/cluster.mjs";
import { findSpark } from "../spark/support/install.mjs";

const { values: options } = parseArgs({
  options: { rows: { type: "string", default: "1000000" }, runs: { type: "string", default: "5" } },
});
const rows = Number(options.rows);

const QUERIES = {
  "one long": "id",
  "long, double, string": "id, id / 7 AS share, concat('user ', id % 10000) AS name",
  "decimal, date, timestamp":
    "CAST(id / 100 AS DECIMAL(12,2)) AS price, date_add(DATE'2020-01-01', int(id % 1000)) AS day, timestamp_seconds(id) AS at",
};

/** Times `collect()` for each query that it reads, and prints the rows and the milliseconds. */
const PEER = `
import sys, time
from pyspark.sql import SparkSession
spark = SparkSession.builder.remote(sys.argv[1]).getOrCreate()
for query in sys.stdin:
    frame = spark.sql(query)
    start = time.perf_counter()
    rows = frame.collect()
    print(len(rows), (time.perf_counter() - start) * 1000, flush=True)
    del rows
`;

const installed = findSpark();
const folder = mkdtempSync(join(tmpdir(), "flintframe-bench-"));
const server = await startServer(installed, folder, { master: "local[*]", light: false });
const spark = SparkSession.builder().remote(server.url).getOrCreate();
const python = spawn(installed.python, ["-W", "ignore", "-c", PEER, server.url], {
  stdio: ["pipe", "pipe", "inherit"],
});
const answers = createInterface({ input: python.stdout })[Symbol.asyncIterator]();

async function ours(query) {
  const frame = await spark.sql(query);
  const start = performance.now();
  return [(await frame.collect()).length, performance.now() - start];
}

async function theirs(query) {
  python.stdin.write(`${query}\n`);
  return (await answers.next()).value.split(" ").map(Number);
}

const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];

try {
  console.log(
    `collect() of ${rows} rows from Spark ${installed.version}, median of ${options.runs} runs after one to warm up\n`,
  );
  console.log("| Columns | flintframe | PySpark | Ratio |\n| --- | --- | --- | --- |");
  for (const [name, columns] of Object.entries(QUERIES)) {
    const times = [[], []];
    for (let run = 0; run <= Number(options.runs); run++) {
      for (const [i, collect] of [ours, theirs].entries()) {
        const [count, milliseconds] = await collect(`SELECT ${columns} FROM range(${rows})`);
        if (count !== rows) throw new Error(`${collect.name} gave ${count} rows.`);
        if (run > 0) times[i].push(milliseconds);
      }
    }
    const [own, peer] = times.map(median);
    console.log(`| ${name} | ${own.toFixed(0)} ms | ${peer.toFixed(0)} ms | ${(own / peer).toFixed(2)} |`);
    if (own > peer) process.exitCode = 1;
  }
} finally {
  python.kill();
  await spark.stop();
  await server.stop();
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
