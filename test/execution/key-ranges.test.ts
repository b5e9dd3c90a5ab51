import { expect, test } from "vitest";
import { broadcast, col } from "../../src/index.js";
import { useFiles } from "../support/files.js";
import { useSession } from "../support/session.js";

const { spark } = useSession();
const { path } = useFiles();

test.each([
  ["inner", 200, 300],
  ["semi", 200, 300],
  ["left", 1000, 1000],
  ["anti", 800, 1000],
] as const)("a %s join gives %i rows, and its scan reads %i", async (how, rows, scanned) => {
  await spark
    .range(1000)
    .withColumn("day", col("id").mod(10).cast("int"))
    .write.partitionBy("day")
    .parquet(path("facts"));
  const days = spark.createDataFrame([[3], [5]], "day INT");
  const joined = (await spark.read.parquet(path("facts"))).join(broadcast(days), "day", how);
  expect(await joined.collect()).toHaveLength(rows);
  expect(await joined.explainString()).toMatch(new RegExp(`FileScan.*rows=${scanned},`));
});
