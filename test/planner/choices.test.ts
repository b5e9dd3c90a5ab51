import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { useSession } from "../support/session.js";

const { spark, configure } = useSession();
const linesOf = (name) =>
  readFileSync(new URL(`choices/${name}`, import.meta.url), "utf8")
    .trim()
    .split("\n");

beforeAll(async () => {
  for (const line of linesOf("queries.sql")) if (line.startsWith("CREATE")) await spark.sql(line);
});

/** Where our plan is meant to differ from Spark's. */
const DEPARTURES = {
  // A limit reads its input's partitions in turn, without a shuffle.
  "SELECT a FROM big JOIN (SELECT * FROM mid LIMIT 100000) ON a = x": { Exchange: 0 },
  "SELECT a FROM big JOIN (SELECT * FROM mid LIMIT 1000000) ON a = x": { Exchange: 2 },
  // A null-safe key is hashed as it is, so the grouping above can keep the join's partitions.
  "SELECT a FROM big JOIN (SELECT s FROM small INTERSECT SELECT x FROM mid) ON a = s": { Exchange: 2 },
  // Spark runs filters on small tables while it plans, and drops the join when one keeps no row.
  "SELECT * FROM ages JOIN pets USING (id) WHERE age > 100": { joins: ["BroadcastHashJoin BuildLeft"] },
  // Spark copies the subquery to the join's other side.
  "SELECT * FROM big, mid WHERE a = x AND b IN (SELECT s FROM small)": {
    joins: ["SortMergeJoin", "BroadcastHashJoin BuildRight"],
    ReusedExchange: 0,
  },
};

function choicesIn(text) {
  const lines = text.split("\n").map((line) => ({ line, name: line.match(/^[\s:+-]*(\w*)/)[1] }));
  const count = (kind) => lines.filter(({ name }) => name === kind).length;
  const joins = lines
    .filter(({ name }) => /Join$|^Cartesian/.test(name))
    .map(({ name, line }) => [name, ...(line.match(/Build(Left|Right)/g) ?? [])].join(" "));
  return { joins, Exchange: count("Exchange"), ReusedExchange: count("ReusedExchange"), Sort: count("Sort") };
}

test.each(linesOf("answers.jsonl").map((line) => JSON.parse(line)))(
  "plans as Spark does: $sql",
  async ({ sql, conf, plan }) => {
    configure(conf);
    expect(choicesIn(await (await spark.sql(sql)).explainString())).toEqual({ ...plan, ...DEPARTURES[sql] });
  },
);
