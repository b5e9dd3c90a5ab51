import { totalsQuery } from "../cases.mjs";
import { duckdb, sqlText } from "../data.mjs";

export async function load(files) {
  const connection = await duckdb();
  for (const [name, file] of Object.entries(files))
    await connection.run(`CREATE TABLE ${name} AS FROM read_parquet(${sqlText(file)})`);
  const rowsOf = async (sql) => (await connection.runAndReadAll(sql)).getRows();
  const totalsOfResult = (item) => async () => {
    const [row] = await rowsOf(totalsQuery(item, "result"));
    await connection.run("DROP TABLE result");
    return row;
  };
  return {
    query: rowsOf,
    summed: async (item) => (await rowsOf(totalsQuery(item, `(${item.sql})`)))[0],
    async stored(item) {
      await connection.run(`CREATE TABLE result AS ${item.sql}`);
      return totalsOfResult(item);
    },
    async in(item, objects) {
      await connection.run("CREATE TABLE result (k VARCHAR, v INTEGER, w DOUBLE)");
      const appender = await connection.createAppender("result");
      for (const { k, v, w } of objects) {
        appender.appendVarchar(k);
        appender.appendInteger(v);
        appender.appendDouble(w);
        appender.endRow();
      }
      appender.closeSync();
      return totalsOfResult(item);
    },
    out: async () => (await connection.runAndReadAll("FROM t")).getRowObjects(),
  };
}
