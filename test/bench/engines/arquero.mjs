import * as aq from "arquero";
import { duckdb, sqlText } from "../data.mjs";

/** Arquero reads no Parquet, so DuckDB hands it plain columns. */
export async function load(files) {
  const connection = await duckdb();
  const tables = {};
  for (const [name, file] of Object.entries(files)) {
    tables[name] = aq.table((await connection.runAndReadAll(`FROM read_parquet(${sqlText(file)})`)).getColumnsObject());
  }
  const totals = (item, table) =>
    Object.values(
      table
        .rollup({ rows: aq.op.count(), ...Object.fromEntries(item.sums.map((column) => [column, aq.op.sum(column)])) })
        .object(),
    );
  return {
    stored(item) {
      const result = item.arquero(aq, tables);
      return () => totals(item, result);
    },
  };
}
