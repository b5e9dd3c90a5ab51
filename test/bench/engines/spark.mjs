import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { totalsQuery } from "../cases.mjs";
import { sqlText } from "../data.mjs";

const SERVER = `
import json, sys
from pyspark.sql import SparkSession
builder = SparkSession.builder.master("local[*]").config("spark.driver.memory", "8g").config("spark.ui.enabled", "false")
spark = builder.config("spark.ui.showConsoleProgress", "false").getOrCreate()
for line in sys.stdin:
    print(json.dumps(spark.sql(json.loads(line)).collect(), default=str), flush=True)
`;

/** Local Spark through PySpark, which the Python named by PYTHON must have. Its memory is the JVM's, and not measured. */
export async function load(files) {
  const env = { ...process.env, SPARK_LOCAL_IP: "127.0.0.1" };
  const python = spawn(process.env.PYTHON ?? "python3", ["-c", SERVER], { env, stdio: ["pipe", "pipe", "ignore"] });
  const lines = createInterface({ input: python.stdout })[Symbol.asyncIterator]();
  async function rowsOf(sql) {
    python.stdin.write(`${JSON.stringify(sql)}\n`);
    const { done, value } = await lines.next();
    if (done) throw new Error("Spark stopped. Set PYTHON to a Python that has pyspark, and install Java.");
    return JSON.parse(value);
  }
  for (const [name, file] of Object.entries(files)) {
    await rowsOf(`CREATE TEMP VIEW ${name} USING parquet OPTIONS (path ${sqlText(file)})`);
    await rowsOf(`CACHE TABLE ${name}`);
  }
  return {
    summed: async (item) => (await rowsOf(totalsQuery(item, `(${item.sql})`)))[0],
    async stored(item) {
      await rowsOf(`CACHE TABLE result AS ${item.sql}`);
      return async () => {
        const [row] = await rowsOf(totalsQuery(item, "result"));
        await rowsOf("DROP VIEW result");
        return row;
      };
    },
  };
}
