import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { useSession } from "../support/session.js";
import { views } from "./recorded.js";

// Generated queries with DuckDB's answers, since Spark refuses many of these shapes of correlation.
const lines = readFileSync(new URL("subqueries.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n");
const { spark } = useSession();

beforeAll(async () => {
  for (const [name, text] of Object.entries<string>(views)) await (await spark.sql(text)).createTempView(name);
});

test.each(lines.map((line) => JSON.parse(line)))("$sql", async ({ sql, rows }) => {
  const answer = await (await spark.sql(sql)).collectArrays();
  expect(answer.map((row) => row.map((value) => value ?? "NULL").join("|")).sort()).toEqual(rows);
});
