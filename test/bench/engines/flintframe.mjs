import { SparkSession } from "../../../dist/index.js";
import { totalsQuery } from "../cases.mjs";

export async function load(files, { threads = "*" }) {
  const spark = SparkSession.builder().master(`local[${threads}]`).getOrCreate();
  for (const [name, file] of Object.entries(files)) {
    const table = (await spark.read.parquet(file)).cache();
    await table.createTempView(name);
    await table.count();
  }
  const rowsOf = async (sql) => (await spark.sql(sql)).collectArrays();
  async function totals(item, frame) {
    await frame.createOrReplaceTempView("result");
    const [row] = await rowsOf(totalsQuery(item, "result"));
    await spark.catalog.dropTempView("result");
    frame.unpersist();
    return row;
  }
  return {
    query: rowsOf,
    summed: async (item) => (await rowsOf(totalsQuery(item, `(${item.sql})`)))[0],
    async stored(item) {
      const result = (await spark.sql(item.sql)).cache();
      await result.count();
      return () => totals(item, result);
    },
    in(item, objects) {
      const frame = spark.createDataFrame(objects);
      return () => totals(item, frame);
    },
    out: async () => (await spark.table("t")).collect(),
  };
}
