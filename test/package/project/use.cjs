const threads = require("node:worker_threads");

/** Joins two files, then uses what lies beside the package's main file: the worker and the WebAssembly. */
module.exports = async function use({ col, SparkSession, sum }) {
  let usedWorkers = false;
  threads.Worker = class extends threads.Worker {
    constructor(...given) {
      super(...given);
      this.on("message", (reply) => (usedWorkers ||= reply.kind === "done"));
    }
  };

  const spark = SparkSession.builder().master("local[2]").config("spark.flintframe.parallel.minBytes", 0).getOrCreate();
  const employees = await spark.read.csv("employees.csv", { header: true, inferSchema: true });
  const salaries = await spark.read.json("salaries.jsonl");
  const joined = await employees.join(salaries, "id", "left").orderBy(col("id")).collect();

  // The calling thread does the work until a worker has started.
  let total;
  const deadline = Date.now() + 30_000;
  do [{ total }] = await spark.range(0, 2_000_000, 1, 8).agg(sum("id").alias("total")).collect();
  while (!usedWorkers && Date.now() < deadline);

  await spark.range(1000).write.mode("overwrite").parquet("packed", { compression: "zstd" });
  const zstdRows = (await (await spark.read.parquet("packed")).collect()).length;

  await spark.stop();
  console.log(JSON.stringify({ joined, total, usedWorkers, zstdRows }));
};
