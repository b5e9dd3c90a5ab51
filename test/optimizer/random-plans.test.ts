import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { optionalRuleNames } from "../../src/optimizer/optimize.js";
import { sorted, useSession } from "../support/session.js";

const { spark, configure } = useSession();
const SEED = Number(process.env.RANDOM_SEED ?? 4);
const RUNS = Number(process.env.RANDOM_PLANS ?? 250);

// Every relation has the columns a, b and c. Zeros make `%` fail, and NULLs and duplicates test the joins.
const TABLES = {
  t0: [
    [1, 1, 0],
    [1, 2, null],
    [2, 0, 1],
    [null, 1, 2],
    [3, null, 3],
    [3, null, 3],
    [0, 0, 0],
  ],
  t1: [
    [1, 2, 3],
    [2, 2, 1],
    [2, 1, 1],
    [4, 3, null],
    [null, null, null],
  ],
  t2: [
    [3, 1, 1],
    [0, 2, 2],
    [1, 3, 1],
  ],
};

beforeAll(async () => {
  for (const [name, rows] of Object.entries(TABLES)) {
    await spark.createDataFrame(rows, "a INT, b INT, c INT").createOrReplaceTempView(name);
  }
});

/** Text with each hole filled from its own arbitrary. */
const sql = (texts, ...holes) => fc.tuple(...holes).map((values) => String.raw(texts, ...values));
const pick = (...options) => fc.constantFrom(...options);

function expressionsOver(...columns) {
  const column = pick(...columns);
  const value = fc.oneof(
    { weight: 8, arbitrary: column },
    pick("0", "1", "2", "cast(NULL AS int)"),
    sql`(${column} ${pick("+", "-", "%")} ${column})`,
    sql`coalesce(${column}, ${pick("0", "2")})`,
    sql`if(${column} > 1, ${column}, 1)`,
  );
  const atom = fc.oneof(
    { weight: 4, arbitrary: sql`${value} ${pick("=", "=", "<", ">=", "<>", "<=>")} ${value}` },
    {
      weight: 2,
      arbitrary: sql`${column} ${pick("> 0", "= 1L", "< 2.5", "IS NULL", "IS NOT NULL", "IN (1, 2)", "NOT IN (1, NULL)")}`,
    },
    sql`6 % ${column} = 0`,
  );
  const condition = fc.oneof(
    { weight: 3, arbitrary: atom },
    { weight: 2, arbitrary: sql`${atom} AND ${atom}` },
    sql`${pick("", "NOT ")}(${atom} OR ${atom})`,
    fc
      .tuple(atom, atom, atom)
      .map(([shared, first, second]) => `((${shared} AND ${first}) OR (${second} AND ${shared}))`),
  );
  return { column, value, condition };
}

const one = expressionsOver("a", "b", "c");
const two = expressionsOver("l.a", "l.b", "l.c", "r.a", "r.b", "r.c");
const three = expressionsOver("l.a", "l.b", "m.a", "m.c", "r.a", "r.b");
const name = pick("a", "b", "c");
const on = fc.oneof(
  sql`l.${name} ${pick("=", "=", "<=>")} r.${name}`,
  sql`l.${name} = r.${name} AND ${two.condition}`,
  sql`l.${name} < r.${name}`,
);
const items = ({ value }) => sql`${value} AS a, ${value} AS b, ${value} AS c`;
const total = fc.oneof(
  sql`${pick("sum", "count", "max", "avg")}(${pick("", "DISTINCT ")}${name})${pick("", "", " FILTER (WHERE b > 0)")}`,
  pick("count(*)", "count(DISTINCT a, b)"),
);

const { query } = fc.letrec((tie) => {
  const input = fc.oneof({ maxDepth: 3, depthIdentifier: "plan" }, pick("t0", "t1", "t2"), {
    weight: 3,
    arbitrary: sql`(${tie("query")})`,
  });
  const joinType = pick("INNER", "INNER", "LEFT", "RIGHT", "FULL");
  return {
    query: fc.oneof(
      sql`SELECT ${items(one)} FROM ${input}`,
      { weight: 2, arbitrary: sql`SELECT * FROM ${input} WHERE ${one.condition}` },
      {
        weight: 3,
        arbitrary: sql`SELECT ${items(two)} FROM ${input} l ${joinType} JOIN ${input} r ON ${on} WHERE ${fc.oneof(two.condition, pick("true"))}`,
      },
      sql`SELECT l.a, m.b, r.c FROM ${input} l, ${input} m, ${input} r WHERE l.${name} = r.${name} AND m.${name} = r.${name} AND ${three.condition}`,
      sql`SELECT * FROM ${input} l LEFT ${pick("SEMI", "ANTI")} JOIN ${input} r ON ${on}`,
      sql`SELECT * FROM ${input} WHERE ${name} ${pick("IN", "NOT IN")} (SELECT ${name} FROM ${input}) ${pick("AND", "OR")} ${one.condition}`,
      sql`SELECT * FROM ${input} ${pick("UNION ALL", "UNION", "INTERSECT", "EXCEPT", "INTERSECT ALL", "EXCEPT ALL")} SELECT b, a, c FROM ${input}`,
      sql`SELECT a, cast(${total} AS int) AS b, cast(${total} AS int) AS c FROM ${input} GROUP BY ${pick("a", "a, b", "ROLLUP (a, c)")}`,
      sql`SELECT 1 AS a, cast(${total} AS int) AS b, cast(${total} AS int) AS c FROM ${input}`,
      sql`SELECT a, b, rank() OVER (PARTITION BY ${name} ORDER BY ${name}) AS c FROM ${input}`,
      sql`SELECT a, b, e AS c FROM ${input} LATERAL VIEW ${pick("", "OUTER ")}explode(if(b > 0, array(a, c), NULL)) AS e`,
      sql`SELECT * FROM ${input} ORDER BY a, b DESC, c ${pick("", "LIMIT 0", "LIMIT 3", "LIMIT 4 OFFSET 1")}`,
      sql`SELECT /*+ ${pick("REPARTITION(2, a)", "REPARTITION(3)", "COALESCE(1)", "REPARTITION_BY_RANGE(2, b)")} */ * FROM ${input}`,
    ),
  };
});

const SETTINGS = [
  {},
  {
    "spark.sql.adaptive.enabled": false,
    "spark.sql.autoBroadcastJoinThreshold": -1,
    "spark.sql.shuffle.partitions": 3,
  },
];

async function outcomeOf(text, settings) {
  const defaults = {
    "spark.sql.adaptive.enabled": true,
    "spark.sql.autoBroadcastJoinThreshold": "10m",
    "spark.sql.optimizer.excludedRules": "",
  };
  configure({ ...defaults, "spark.sql.shuffle.partitions": 1, ...settings });
  return sorted(await (await spark.sql(text)).collectArrays());
}

/** The rows without any optional rule, or nothing if the query divides by zero. */
function unoptimized(text) {
  return outcomeOf(text, { "spark.sql.optimizer.excludedRules": optionalRuleNames().join() }).catch((error) => {
    if (!/_BY_ZERO/.test(error.errorClass)) throw error;
  });
}

function subqueriesOf(text) {
  const open = [];
  const found = [];
  for (let i = 0; i < text.length; i++) {
    if (text[i] === "(") open.push(i + 1);
    if (text[i] === ")") found.push(text.slice(open.pop(), i));
  }
  return found.filter((part) => part.startsWith("SELECT"));
}

test("random plans give the same rows with and without the rules, and the rules add no error", async () => {
  let compared = 0;
  const agrees = async (text, settings) => {
    const expected = await unoptimized(text);
    if (expected === undefined) return;
    const actual = await outcomeOf(text, settings).catch(async (error) => {
      // An input that fails on its own may have gone unread, because the join's other side was empty.
      for (const subquery of subqueriesOf(text)) if ((await unoptimized(subquery)) === undefined) return undefined;
      throw error;
    });
    if (actual === undefined) return;
    compared++;
    expect(actual).toEqual(expected);
  };
  await fc.assert(fc.asyncProperty(query, pick(...SETTINGS), agrees), { seed: SEED, numRuns: RUNS });
  expect(compared).toBeGreaterThan(RUNS / 3);
});
