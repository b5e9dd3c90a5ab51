import { readFileSync } from "node:fs";

const tables = JSON.parse(readFileSync(new URL("../conformance/corpus/tables.json", import.meta.url), "utf8"));

/** The corpus tables that the examples in the API's documentation use. */
export const EXAMPLE_TABLES: Record<string, { schema: string; rows: unknown[][] }> = Object.fromEntries(
  ["employees", "salaries", "sales", "nums", "texts", "typed", "times", "nested", "visits"].map((name) => [
    name,
    tables[name],
  ]),
);

/** The corpus spells a map as its entries. */
export function exampleFrame(spark, name) {
  const { schema, rows } = EXAMPLE_TABLES[name];
  const read = (row) => (name === "nested" ? [...row.slice(0, -1), row.at(-1) && new Map(row.at(-1))] : row);
  return spark.createDataFrame(rows.map(read), schema);
}
