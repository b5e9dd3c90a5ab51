// Seeded joins and aggregates on tables large enough for threads and every fast path, compared with DuckDB. After a build:
//   node test/bench/agree.mjs [QUERIES] [SEED]
import { SparkSession } from "../../dist/index.js";
import { duckdb, filesFor, sqlText } from "./data.mjs";

const [count = 200, seed = 1] = process.argv.slice(2).map(Number);
let state = seed;
const below = (bound) => ((state = (Math.imul(state, 1664525) + 1013904223) | 0) >>> 8) % bound;
const pick = (choices) => choices[below(choices.length)];

/** Each turns a whole number into a key. */
const KEYS = {
  dense: (n) => `(${n})::INTEGER`,
  gaps: (n) => `(${n}) * 37 - 5000`,
  sparse: (n) => `(${n}) * 2654435761`,
  huge: (n) => `(${n}) * 9007199254741`,
  halves: (n) => `(${n}) / 2`,
  money: (n) => `((${n}) / 100)::DECIMAL(12,2)`,
  short: (n) => `(${n})::VARCHAR`,
  mixed: (n) => `repeat('é', (${n}) % 7) || (${n})`,
  day: (n) => `DATE '1900-01-01' + (${n})::INTEGER`,
};
const table = (rows, number) => ({
  rows,
  columns: {
    ...Object.fromEntries(Object.entries(KEYS).map(([name, key]) => [name, key(number)])),
    few: "(hash(i, 7) % 5)::INTEGER",
    v: "if(i % 11 = 0, NULL, (hash(i, 8) % 1000)::INTEGER)",
  },
});
const FACTS = {
  scattered: table(600_000, "(hash(i, 1) % 120000)::BIGINT"),
  clustered: table(500_000, "if(i % 97 = 0, NULL, i // 3)"),
};
const DIMENSIONS = {
  numbered: table(100_000, "(i * 7919) % 100000"),
  repeating: table(150_000, "if(i % 50 = 0, NULL, (hash(i, 2) % 90000)::BIGINT)"),
  tiny: table(300, "i * 311"),
};
const SETTINGS = [
  {},
  {},
  { "spark.flintframe.parallel.minBytes": 0, "spark.flintframe.batchSize": 3000 },
  { "spark.flintframe.memoryBudget": "8m" },
  { "spark.sql.autoBroadcastJoinThreshold": -1, "spark.sql.join.preferSortMergeJoin": false },
];

function query() {
  const [fact, dimension] = [pick(Object.keys(FACTS)), pick(Object.keys(DIMENSIONS))];
  const keys = [pick(Object.keys(KEYS)), ...pick([[], [], ["few"], [pick(Object.keys(KEYS)), "few"]])];
  const where = pick(["", "WHERE l.v > 300", "WHERE l.v * 3 + l.few < 2000 AND l.short LIKE '%1%'"]);
  if (below(3) === 0) {
    const groups = `SELECT sum(v) AS s, count(*) AS n, max(money) AS m FROM ${fact} l ${where} GROUP BY ${keys}`;
    return `SELECT count(*), sum(s * n), sum(m * n), max(n) FROM (${groups})`;
  }
  const how = pick(["INNER", "LEFT", "RIGHT", "FULL", "SEMI", "ANTI"]);
  const on = [...keys.map((key) => `l.${key} = r.${key}`), ...pick([[], [], ["l.v < r.v"]])].join(" AND ");
  const right = how === "SEMI" || how === "ANTI" ? "" : ", count(r.few), sum(l.v * r.v), sum(length(r.mixed) * l.few)";
  return `SELECT count(*), sum(l.v), sum(l.money)${right} FROM ${fact} l ${how} JOIN ${dimension} r ON ${on} ${where}`;
}

const files = await filesFor({ ...FACTS, ...DIMENSIONS });
const connection = await duckdb();
const sessions = SETTINGS.map(() => SparkSession.builder().getOrCreate().newSession());
for (const [name, file] of Object.entries(files)) {
  await connection.run(`CREATE TABLE ${name} AS FROM read_parquet(${sqlText(file)})`);
  for (const [i, session] of sessions.entries()) {
    const frame = await session.read.parquet(file);
    await (i === 0 ? frame.cache() : frame).createTempView(name);
  }
}
SETTINGS.forEach((settings, i) => Object.entries(settings).forEach((setting) => sessions[i].conf.set(...setting)));

const spelt = ([row]) => row.map((value) => (value === null ? null : Number(String(value)))).join();
let agreed = 0;
for (let i = 0; i < count; i++) {
  const [sql, which] = [query(), below(sessions.length)];
  const ours = spelt(await (await sessions[which].sql(sql)).collectArrays());
  const theirs = spelt((await connection.runAndReadAll(sql)).getRows());
  if (ours === theirs) agreed++;
  else console.log(`${sql}\n  with ${JSON.stringify(SETTINGS[which])} gives ${ours}, but DuckDB gives ${theirs}`);
}
console.log(`${agreed} of ${count} agree with DuckDB`);
process.exit(agreed === count ? 0 : 1);
