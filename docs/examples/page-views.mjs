// Page views and unique visitors from one log. Written plainly, that reads and shuffles the log twice. Partitioned
// first, both halves need the very same exchange, which then runs once.
import { count, countDistinct, lit, SparkSession } from "flintframe";

const spark = SparkSession.builder().config("spark.sql.shuffle.partitions", 4).getOrCreate();

const PAGES = ["/", "/docs", "/", "/about"];
const log = spark.createDataFrame(
  Array.from({ length: 10_000 }, (_, visit) => ({ page: PAGES[visit % 4], userId: visit % 120 })),
);

function metrics(visits) {
  const pages = visits.groupBy("page");
  const views = pages.agg(count("userId").alias("value")).withColumn("metric", lit("PV"));
  const visitors = pages.agg(countDistinct("userId").alias("value")).withColumn("metric", lit("UV"));
  return views.union(visitors);
}

async function demonstrate(title, frame) {
  console.log(title);
  await frame.orderBy("page", "metric").show();
  await frame.explain();
}

await demonstrate("Each half has its own exchanges", metrics(log));
// Both halves must read the same columns. Had the first counted rows, its exchange would carry only the page.
await demonstrate("One exchange, used twice", metrics(log.repartition("page")));

spark.conf.set("spark.sql.exchange.reuse", false);
await demonstrate("The same with reuse turned off", metrics(log.repartition("page")));

await spark.stop();
