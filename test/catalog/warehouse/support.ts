import { vectorOf } from "../../../src/columnar/builder.js";
import { scalarsOf } from "../../../src/columnar/reader.js";
import { defineTable } from "../../../src/catalog/warehouse/definition.js";
import { openTable } from "../../../src/catalog/warehouse/warehouse.js";
import { planSplits, readSplit } from "../../../src/io/scan.js";
import { newAttribute } from "../../../src/plan/expression.js";
import { INT } from "../../../src/schema/data-type.js";
import { parseSchema } from "../../../src/schema/ddl.js";
import { Configuration } from "../../../src/settings/configuration.js";

export function settingsFor(warehouse) {
  const configuration = new Configuration();
  configuration.set("spark.sql.warehouse.dir", warehouse);
  return configuration.settings;
}

/** A table of ids, partitioned by whether they are odd. */
export const definitionOf = (settings, name = "t", schema = "id INT, odd INT") =>
  defineTable({ name, fields: parseSchema(schema), partitionBy: ["odd"], bucketing: undefined, options: {} }, settings);

/** `meanwhile` runs when the rows have been written and are not yet committed. */
export async function* rowsOf(ids, meanwhile = async () => {}) {
  yield { length: ids.length, columns: [ids, ids.map((id) => id % 2)].map((values) => vectorOf(values, INT)) };
  await meanwhile();
}

export async function idsIn(settings) {
  const source = await openTable("t", settings);
  if (!source) return undefined;
  const scan = { source, columns: [0], output: [newAttribute("id", INT, true)], filters: [], bucketed: false };
  const ids = [];
  for (const split of await planSplits(scan, settings))
    for await (const batch of readSplit(scan, split, settings)) ids.push(...scalarsOf(batch.columns[0], INT));
  return ids.sort((a, b) => a - b);
}
