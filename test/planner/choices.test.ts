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
    expect(choicesIn(await (await spark.sql(sql)).explainString())).toEqual(plan);
  },
);
