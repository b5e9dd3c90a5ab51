import { createHash } from "node:crypto";
import { existsSync, mkdirSync, renameSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const sqlText = (text) => `'${text.replaceAll("'", "''")}'`;

export async function duckdb() {
  const { DuckDBInstance } = await import("@duckdb/node-api");
  return (await DuckDBInstance.create()).connect();
}

/** Writes each table as Parquet, once, so that every engine loads the same rows. */
export async function filesFor(tables) {
  const folder = join(tmpdir(), "flintframe-bench");
  mkdirSync(folder, { recursive: true });
  const files = {};
  for (const [name, { rows, columns }] of Object.entries(tables)) {
    const select = `SELECT ${Object.entries(columns)
      .map(([column, sql]) => `${sql} AS ${column}`)
      .join(", ")} FROM range(${rows}) t(i)`;
    const file = (files[name] = join(folder, `${createHash("sha1").update(select).digest("hex")}.parquet`));
    if (existsSync(file)) continue;
    const connection = await duckdb();
    await connection.run(`COPY (${select}) TO ${sqlText(`${file}.part`)} (FORMAT parquet)`);
    renameSync(`${file}.part`, file);
  }
  return files;
}
