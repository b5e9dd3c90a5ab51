// npm start                                  joins US flights to their airports
// npm start -- left.csv right.parquet key    joins two files of your own on a column that both have
import { createRequire } from "node:module";
import { dirname, extname, join, resolve } from "node:path";
import {
  AnalysisException,
  avg,
  col,
  count,
  countDistinct,
  round,
  SparkException,
  SparkSession,
  sum,
} from "flintframe";

const spark = SparkSession.builder().getOrCreate();

async function flights() {
  // The files are those of the vega-datasets package, from the US Bureau of Transportation Statistics.
  const data = join(dirname(createRequire(import.meta.url).resolve("vega-datasets")), "..", "data");
  const csv = (name) => spark.read.csv(join(data, name), { header: true, inferSchema: true });
  const airports = await csv("airports.csv");
  const routes = await csv("flights-airport.csv");

  // Joined once and cached, then aggregated twice.
  const departures = routes.join(airports, col("origin").equalTo(col("iata"))).cache();

  console.log("The busiest airports");
  await departures
    .groupBy("iata", "name")
    .agg(sum("count").alias("flights"), countDistinct("destination").alias("destinations"))
    .orderBy(col("flights").desc())
    .limit(5)
    .show(5, 45);

  console.log("The busiest states");
  const states = departures
    .groupBy("state")
    .agg(sum("count").alias("flights"), countDistinct("iata").alias("airports"))
    .orderBy(col("flights").desc())
    .limit(5);
  await states.show();
  await states.explain();

  console.log("\nThe longest delays, over three million flights");
  const delays = (await spark.read.parquet(join(data, "flights-3m.parquet")))
    .join(airports, col("origin").equalTo(col("iata")))
    .groupBy("iata", "city")
    .agg(count("*").alias("flights"), round(avg("delay"), 1).alias("minutes"))
    .filter(col("flights").gt(10_000))
    .orderBy(col("minutes").desc())
    .limit(5);
  await delays.show();
  await delays.explain();
}

const FORMATS = {
  csv: "csv",
  tsv: "csv",
  txt: "csv",
  json: "json",
  jsonl: "json",
  ndjson: "json",
  arrow: "arrow",
  feather: "arrow",
};

/** Goes by the extension. Anything else, such as a folder that Spark wrote, is taken for Parquet. */
function read(path) {
  const format = FORMATS[extname(path.toLowerCase().replace(/\.gz$/, "")).slice(1)] ?? "parquet";
  // npm runs a script in the package's folder, and says where it was called from.
  const absolute = resolve(process.env.INIT_CWD ?? ".", path);
  return spark.read.format(format).options({ header: true, inferSchema: true }).load(absolute);
}

async function joinFiles(left, right, keys) {
  const joined = (await read(left)).join(await read(right), keys);
  await joined.show();
  await joined.explain();
}

const [left, right, ...keys] = process.argv.slice(2);
try {
  if (left === undefined) await flights();
  else if (keys.length > 0) await joinFiles(left, right, keys);
  else {
    console.error("Usage: npm start -- left.csv right.parquet key [key ...]");
    process.exitCode = 2;
  }
} catch (error) {
  if (!(error instanceof AnalysisException || error instanceof SparkException)) throw error;
  console.error(error.message);
  process.exitCode = 1;
} finally {
  await spark.stop();
}
