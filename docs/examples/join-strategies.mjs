// The five ways to run a join, chosen first by size and then by hint. In each plan, the line that starts with # says why.
import { broadcast, col, SparkSession } from "flintframe";

const spark = SparkSession.builder()
  // Left on, adaptive execution may change a strategy once it has seen the real sizes.
  .config("spark.sql.adaptive.enabled", false)
  .config("spark.sql.shuffle.partitions", 4)
  .getOrCreate();

const orders = spark.range(10_000).select(col("id").mod(100).alias("shop"));
const shops = spark.range(100).select(col("id").alias("shopId"));
const sameShop = col("shop").equalTo(col("shopId"));
const laterShop = col("shop").lt(col("shopId"));

async function demonstrate(title, joined) {
  console.log(`${title}: ${await joined.count()} rows`);
  await joined.explain();
}

await demonstrate("A side under the threshold, with an equality", orders.join(shops, sameShop));
await demonstrate("A side under the threshold, without one", orders.join(shops, laterShop));

spark.conf.set("spark.sql.autoBroadcastJoinThreshold", "500b");
await demonstrate("Both sides over the threshold, with an equality", orders.join(shops, sameShop));
await demonstrate("Both sides over the threshold, without one", orders.join(shops, laterShop));

spark.conf.set("spark.sql.join.preferSortMergeJoin", false);
await demonstrate("A side whose partitions are each under the threshold", orders.join(shops, sameShop));

// A hint goes before any size.
await demonstrate("The hint broadcast, with an equality", orders.join(broadcast(shops), sameShop));
await demonstrate("The hint broadcast, without one", orders.join(broadcast(shops), laterShop));
await demonstrate("The hint merge", orders.join(shops.hint("merge"), sameShop));
await demonstrate("The hint shuffle_replicate_nl", orders.join(shops.hint("shuffle_replicate_nl"), sameShop));
await demonstrate("The hint shuffle_hash", orders.join(shops.hint("shuffle_hash"), sameShop));

await spark.stop();
