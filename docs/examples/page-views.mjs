// Page views and unique visitors from one log. Written plainly, that reads and shuffles the log twice. Partitioned
// first, both halves need the very same exchange, which then runs once.
import { col, count, countDistinct, lit, SparkSession } from "flintframe";

const spark = SparkSession.builder().config("spark.sql.shuffle.partitions", 4).getOrCreate();

const log = spark
  .range(0, 100_000, 1, 4)
  .selectExpr(
    "element_at(array('/', '/docs', '/about'), int(id % 3) + 1) AS page",
    "id % (100 * (id % 3 + 1) + 1) AS userId",
  );

function metrics(visits) {
  const pages = visits.groupBy("page");
  const views = pages.agg(count("userId").alias("value")).withColumn("metric", lit("PV"));
  const visitors = pages.agg(countDistinct("userId").alias("value")).withColumn("metric", lit("UV"));
  return views.union(visitors);
}

async function demonstrate(title, frame) {
  console.log(title);
  await frame.orderBy(col("page"), col("metric")).show();
  await frame.explain();
}

await demonstrate("Each half has its own exchanges", metrics(log));
await demonstrate("One exchange, used twice", metrics(log.repartition("page")));

// Reuse needs the same columns in both halves. Had the first counted rows, it would shuffle only the page.
spark.conf.set("spark.sql.exchange.reuse", false);
await demonstrate("The same with reuse turned off", metrics(log.repartition("page")));

await spark.stop();
