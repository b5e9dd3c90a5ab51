import { expect, test } from "vitest";
import { useFiles } from "../support/files.js";
import { useSession } from "../support/session.js";

const { spark, configure } = useSession();
const { path, tree } = useFiles();

test("a session's dynamic overwrite mode keeps the partitions that a write does not touch", async () => {
  configure({ "spark.sql.sources.partitionOverwriteMode": "dynamic", "spark.sql.parquet.compression.codec": "gzip" });
  for (const day of [1, 2])
    await spark
      .createDataFrame([{ day, n: 0 }])
      .write.mode("overwrite")
      .partitionBy("day")
      .parquet(path("out"));
  expect(await (await spark.read.parquet(path("out"))).count()).toBe(2);
  expect(tree("out").filter((name) => name.endsWith(".gz.parquet"))).toHaveLength(2);
});

test("a session's mergeSchema applies to Parquet reads", async () => {
  for (const row of [{ a: 1 }, { b: 1 }]) await spark.createDataFrame([row]).write.mode("append").parquet(path("out"));
  configure({ "spark.sql.parquet.mergeSchema": true });
  expect([...(await spark.read.parquet(path("out"))).columns].sort()).toEqual(["a", "b"]);
});
