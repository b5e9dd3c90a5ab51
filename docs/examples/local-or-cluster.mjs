// One script, on either engine:
//   node docs/examples/local-or-cluster.mjs
//   node docs/examples/local-or-cluster.mjs sc://localhost:15002
// A script that never calls remote() can be sent to a cluster too, by setting SPARK_REMOTE.
import { col, count, SparkSession, sum } from "flintframe";

const [url] = process.argv.slice(2);
const builder = SparkSession.builder().appName("regions");
const spark = (url ? builder.remote(url) : builder).getOrCreate();

try {
  // Rows in memory are sent to the cluster. A path would be one that the cluster can see.
  const shops = spark.createDataFrame(
    [
      [0, "north"],
      [1, "south"],
      [2, "north"],
    ],
    "shop INT, region STRING",
  );
  const orders = spark.range(100_000).select(col("id").mod(3).alias("shop"), col("id").mod(10).alias("units"));

  const regions = orders
    .join(shops, "shop")
    .groupBy("region")
    .agg(count("*").alias("orders"), sum("units").alias("units"))
    .orderBy("region");

  // The rows are the same on both. The plan is that of the engine that runs it.
  await regions.show();
  await regions.explain();
} finally {
  await spark.stop();
}
