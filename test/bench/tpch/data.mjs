import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const VERSION = "1.5.5";
const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "flintframe", `tpch-${VERSION}`);
const TABLES = ["customer", "lineitem", "nation", "orders", "part", "partsupp", "region", "supplier"];

function run(command, ...args) {
  execFileSync(command, args, { stdio: ["ignore", "inherit", "inherit"] });
}

/**
 * TPC-H at one scale factor: `tables` maps names to Parquet files, and `queries` has each query's `number`, its `sql`
 * and DuckDB's `rows`. The first call needs Python and pip, and later ones read the cache.
 */
export function tpchData(scale) {
  const folder = join(CACHE, `sf${scale}`);
  const queries = join(folder, "queries.json");
  if (!existsSync(queries)) {
    const environment = join(CACHE, "venv");
    const python = join(environment, process.platform === "win32" ? "Scripts" : "bin", "python");
    mkdirSync(folder, { recursive: true });
    run(process.env.PYTHON ?? "python3", "-m", "venv", environment);
    run(python, "-m", "pip", "install", "--quiet", `duckdb==${VERSION}`, `duckdb-extension-tpch==${VERSION}`);
    run(python, fileURLToPath(new URL("generate.py", import.meta.url)), String(scale), folder);
  }
  return {
    tables: Object.fromEntries(TABLES.map((name) => [name, join(folder, `${name}.parquet`)])),
    queries: JSON.parse(readFileSync(queries, "utf8")),
  };
}

function sameValue(ours, theirs) {
  if (ours === null || theirs === null || typeof ours === "string") return ours === theirs;
  if (typeof ours === "number") return Math.abs(ours - Number(theirs)) <= 1e-9 * Math.abs(ours);
  // DuckDB gives a double for a decimal's mean or quotient, where Spark's rules round to six places or more.
  return typeof theirs === "string" ? ours.equals(theirs) : ours.minus(theirs).abs().lte(1e-6);
}

/** Says how our rows, from `collectArrays`, differ from DuckDB's. It gives nothing if they agree. */
export function differenceFrom(expected, rows) {
  if (rows.length !== expected.length) return `${rows.length} rows, but DuckDB has ${expected.length}`;
  const at = rows.findIndex((row, i) => !expected[i].every((value, column) => sameValue(row[column], value)));
  return at < 0
    ? undefined
    : `row ${at + 1} is ${JSON.stringify(rows[at])}, but DuckDB has ${JSON.stringify(expected[at])}`;
}
