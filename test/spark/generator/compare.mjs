// Compares the local engine with a live Spark on generated queries and data. Build the package first.
//   node test/spark/generator/compare.mjs --remote sc://127.0.0.1:15002 --from 0 --count 2000
// Spark's answer to a query's SQL is the truth, since none of our code shapes it. The same query must agree with it
// as a frame on the local engine, as SQL on the local engine, and as a frame on the cluster.
import { inspect, parseArgs } from "node:util";
import * as library from "flintframe";
import { randomTable } from "./data.mjs";
import { difference, outcomeOf } from "./outcomes.mjs";
import { randomQuery } from "./queries.mjs";
import { Random } from "./random.mjs";

const { values: options } = parseArgs({
  options: {
    remote: { type: "string" },
    from: { type: "string", default: "0" },
    count: { type: "string", default: "2000" },
  },
});
const [from, count] = [Number(options.from), Number(options.count)];
const QUERIES_PER_WORLD = 20;
const AsyncFunction = (async () => {}).constructor;

const local = library.SparkSession.builder().create();
const remote = library.SparkSession.builder().remote(options.remote).create();

/** Tables and settings, the same in both sessions. */
async function enterWorld(number) {
  const random = new Random(-1 - number);
  const settings = {
    "spark.sql.ansi.enabled": random.chance(0.7),
    "spark.sql.session.timeZone": random.pick(["UTC", "America/New_York", "Asia/Kolkata"]),
    "spark.sql.autoBroadcastJoinThreshold": random.pick(["10m", "-1"]),
    "spark.sql.adaptive.enabled": random.chance(0.5),
    // Compiling a query for so few rows would take Spark most of the time.
    "spark.sql.codegen.wholeStage": false,
    "spark.sql.codegen.factoryMode": "NO_CODEGEN",
    "spark.flintframe.batchSize": random.pick([2, 7, 8192]),
    "spark.flintframe.codegen.minRows": random.pick([0, 4096]),
  };
  const sizes = [random.between(8, 14), random.pick([0, 1, 6, 12, 12, 60])];
  const data = sizes.map((rows, i) => ({ name: `t${number}_${i}`, ...randomTable(random, rows, random.chance(0.6)) }));
  const frames = new Map();
  for (const spark of [local, remote]) {
    for (const [key, value] of Object.entries(settings)) spark.conf.set(key, value);
    frames.set(
      spark,
      data.map(({ rows, schema }) => spark.createDataFrame(rows, schema)),
    );
    for (const [i, frame] of frames.get(spark).entries()) await frame.createOrReplaceTempView(data[i].name);
  }
  const tables = data.map(({ name }, i) => ({ name, columns: frames.get(local)[i].dtypes }));
  const asFrame = (spark, { frame }) => {
    const program = new AsyncFunction("spark", "col", "expr", ...data.map(({ name }) => name), `return ${frame};`);
    return outcomeOf(() => program(spark, library.col, library.expr, ...frames.get(spark)), library);
  };
  return { number, settings, data, tables, asFrame };
}

const asSql = (spark, { sql }) => outcomeOf(() => spark.sql(sql), library);

const NO_ANSWER = Symbol("Spark has no answer");

/**
 * Spark has none when it trips over itself, or when a pipeline fails on a value: an optimizer may move an expression
 * to rows that a filter or a join would have kept from it. Queries of one step do check such errors.
 */
function lacksAnswer({ error }, query) {
  return error && (/SQLSTATE: XX/.test(error.message) || (query.isPipeline && /SQLSTATE: 22/.test(error.message)));
}

/** Spark's `try_` arithmetic on intervals hides the errors of its arguments too. Its other `try_` forms, and ours, do not. */
function hidesError(ours, truth, { sql }) {
  return ours.error?.name === "SparkException" && !truth.error && /try_(add|subtract|divide)\(.*INTERVAL/.test(sql);
}

async function disagreement(world, query) {
  const [truth, onCluster] = await Promise.all([asSql(remote, query), world.asFrame(remote, query)]);
  const here = await world.asFrame(local, query);
  if (lacksAnswer(truth, query) || hidesError(here, truth, query)) return NO_ANSWER;
  const contenders = [
    ["The local frame", query.frame, here],
    ["Local SQL", query.sql, await asSql(local, query)],
    ["The remote frame", query.frame, onCluster],
  ];
  for (const [who, source, outcome] of contenders) {
    const problem = difference(outcome, truth, query.ordered);
    if (problem) return `  ${source}\n  ${who} ${problem}`;
  }
  return undefined;
}

/** The rows that a report's first difference points to, by their `id`, cut down to the columns that it mentions. */
function inputsOf(world, report) {
  const id = Number(/alone has \[ \[ (\d+),/.exec(report)?.[1]);
  const table = world.data.find(({ name }) => report.startsWith(`  ${name}.selectExpr("id", `));
  if (!table?.rows[id]) return "";
  const mentioned = world.tables[0].columns.flatMap(([name], i) =>
    new RegExp(`\\b${name}\\b`).test(report.split("\n")[0]) ? [[name, table.rows[id][i]]] : [],
  );
  return `\n  for ${inspect(Object.fromEntries(mentioned), { breakLength: Infinity })}`;
}

async function smallestReport(world, query, report) {
  for (const part of query.parts) {
    const smaller = await disagreement(world, part);
    if (typeof smaller === "string") return smaller;
  }
  return report;
}

let world;
let disagreements = 0;
const unanswered = [];
for (let seed = from; seed < from + count + unanswered.length; seed++) {
  if (seed > from && seed % 100 === 0) console.error(`at seed ${seed}`);
  const number = Math.floor(seed / QUERIES_PER_WORLD);
  if (world?.number !== number) world = await enterWorld(number);
  const query = await randomQuery(new Random(seed), world.tables, (candidate) => world.asFrame(local, candidate));
  const found = await disagreement(world, query);
  if (found === NO_ANSWER && unanswered.push(seed) > count) throw new Error("Spark answers almost nothing.");
  if (typeof found !== "string") continue;
  disagreements++;
  const report = await smallestReport(world, query, found);
  const { "spark.sql.ansi.enabled": ansi, "spark.sql.session.timeZone": zone } = world.settings;
  console.log(`seed ${seed} (ANSI ${ansi}, ${zone})\n${report}${inputsOf(world, report)}\n`);
}
await Promise.all([local.stop(), remote.stop()]);
if (unanswered.length > 0)
  console.log(`Spark had no answer for these seeds, so others took their place: ${unanswered}`);
console.log(`${count - disagreements} of ${count} generated queries agree with Spark`);
process.exitCode = disagreements > 0 ? 1 : 0;
