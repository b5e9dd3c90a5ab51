// Measures one engine on one case, in this process, and prints the result as JSON. `run.mjs` starts it.
import { casesFor } from "./cases.mjs";
import { differenceFrom, tpchData } from "./tpch/data.mjs";

const { engine: engineName, name, rows, files, runs, threads, scale } = JSON.parse(process.argv[2]);
const { load } = await import(`./engines/${engineName}.mjs`);
/** Runs that take longer than this are not repeated. */
const SLOW_MILLISECONDS = 3000;

/** The median time, after a run to warm up. `finish` turns a run's result into its answer, outside the timing. */
async function time(run, finish) {
  const times = [];
  async function once() {
    const started = performance.now();
    const result = await run();
    times.push(performance.now() - started);
    return finish(result);
  }
  let answer;
  while (times.length <= runs && !(times.at(-1) > SLOW_MILLISECONDS)) {
    answer = await once();
    // Polars and Arquero free a result only when it is collected.
    globalThis.gc();
    await new Promise(setImmediate);
  }
  const counted = times.slice(times.length > 1 ? 1 : 0).sort((a, b) => a - b);
  return { milliseconds: counted[counted.length >> 1], answer };
}

async function measureCase() {
  const item = casesFor(rows).find((candidate) => candidate.name === name);
  const engine = await load(files, { threads });
  const objects = item.modes.includes("in") && engine.in ? await engine.out() : undefined;
  const totalsOf = (result) => [
    result.length,
    ...item.sums.map((column) => result.reduce((total, row) => total + row[column], 0)),
  ];
  const results = {};
  for (const mode of item.modes.filter((candidate) => engine[candidate])) {
    const finish = async (result) =>
      (mode === "out" ? totalsOf(result) : mode === "summed" ? result : await result()).map(Number);
    results[mode] = await time(() => engine[mode](item, objects), finish);
  }
  return results;
}

async function measureTpch() {
  const { tables, queries } = tpchData(scale);
  const engine = await load(tables, { threads });
  const results = {};
  for (const { number, sql, rows: expected } of queries) {
    // The expected rows are DuckDB's own.
    const finish = (result) => [Number(engineName === "duckdb" || !differenceFrom(expected, result))];
    results[`Q${number}`] = await time(() => engine.query(sql), finish);
  }
  return results;
}

const results = await (scale ? measureTpch() : measureCase());
console.log(JSON.stringify({ results, megabytes: process.resourceUsage().maxRSS / 1024 }));
process.exit();
