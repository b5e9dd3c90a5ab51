import { expect, test } from "vitest";
import { vectorOf } from "../../../src/columnar/builder.js";
import { scalarsOf } from "../../../src/columnar/reader.js";
import { openSource } from "../../../src/io/open.js";
import { planSplits, readSplit } from "../../../src/io/scan.js";
import { DataWriter } from "../../../src/io/write/data-files.js";
import { newAttribute } from "../../../src/plan/expression.js";
import { BOOLEAN, INT } from "../../../src/schema/data-type.js";
import { Configuration } from "../../../src/settings/configuration.js";
import { useFiles } from "../../support/files.js";

const { path, tree } = useFiles();
const id = newAttribute("id", INT, true);
const bucketing = { count: 4, columns: ["id"], sortColumns: ["id"] };
// pmod(hash(id), 4) in Spark.
const BUCKETS = [[], [], [2, 4, 5], [0, 1, 3]];

async function bucketed(settings) {
  async function* batches() {
    for (const values of [
      [5, 3, 4],
      [1, 2, 0],
    ])
      yield { length: 3, columns: [vectorOf(values, INT)] };
  }
  const writer = await DataWriter.prepare({ format: "json", options: {}, partitionBy: [], bucketing }, [id], settings);
  await writer.writeFolder(path(), batches());
  const request = { format: "json", inputs: [path()], schema: [id], options: {} };
  const source = await openSource(request, settings, { name: "t", partitionColumns: [], bucketing });
  return async (filters = []) => {
    const scan = { source, columns: [0], output: [id], filters, bucketed: true };
    const buckets = [];
    for (const split of await planSplits(scan, settings)) {
      buckets.push([]);
      for await (const batch of readSplit(scan, split, settings))
        buckets.at(-1).push(...scalarsOf(batch.columns[0], INT));
    }
    return buckets;
  };
}

test("rows go, sorted, to Spark's buckets under Spark's names, and a filter skips buckets", async () => {
  const read = await bucketed(new Configuration().settings);
  expect(await read()).toEqual(BUCKETS);
  expect(tree()).toEqual(
    BUCKETS.flatMap((rows, bucket) => (rows.length > 0 ? `part-00000-ID_0000${bucket}.c000.json` : [])),
  );
  const filter = { kind: "in", type: BOOLEAN, nullable: true, args: [id], values: [1] };
  expect(await read([filter])).toEqual(BUCKETS.map((rows) => (rows.includes(1) ? rows : [])));
});

test("past the memory budget, a bucket gets several files", async () => {
  const read = await bucketed({ ...new Configuration().settings, memoryBudget: 4 });
  expect((await read()).map((rows) => rows.toSorted())).toEqual(BUCKETS);
  expect(tree().some((name) => name.endsWith(".c001.json"))).toBe(true);
});
