// Checks that DuckDB and Polars read what we write, and that we read what they write, with equal values.
//   node test/bench/interop.mjs [--rows 3000]
import { deepStrictEqual, strictEqual } from "node:assert";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { DuckDBInstance } from "@duckdb/node-api";
import polars from "nodejs-polars";
import { SparkSession } from "../../dist/index.js";

const { values: options } = parseArgs({ options: { rows: { type: "string", default: "3000" } } });

const TEXTS = [
  "",
  "plain",
  'a "quote", a comma',
  "two\nlines",
  "cr\r\nlf",
  " padded ",
  "é数😀",
  "null",
  "back\\slash",
  "007",
];
const quoted = (value) => `'${String(value).replaceAll("'", "''")}'`;
const listed = (values) => `[${values.map((value) => value ?? "NULL")}]`;
const instant = (i) => new Date(-2e12 + i * 1_234_567_891).toISOString();

/** Each column's name, its type here and in DuckDB, its value in row `i`, and that value in DuckDB's SQL. */
const WORDS = ["words", "STRING", "VARCHAR", (i) => TEXTS[i % TEXTS.length]];
const FLAT = [
  ["flag", "BOOLEAN", "BOOLEAN", (i) => i % 3 === 0],
  ["tiny", "TINYINT", "TINYINT", (i) => (i % 256) - 128],
  ["small", "SMALLINT", "SMALLINT", (i) => ((i * 977) % 65_536) - 32_768],
  ["whole", "INT", "INTEGER", (i) => Math.imul(i, 2_654_435_761)],
  ["big", "BIGINT", "BIGINT", (i) => BigInt.asIntN(64, BigInt(i) * 11_400_714_819_323_198_485n)],
  ["single", "FLOAT", "FLOAT", (i) => Math.fround(i / 7)],
  ["real", "DOUBLE", "DOUBLE", (i) => [NaN, Infinity, -Infinity][i % 100] ?? Math.sin(i) * 10 ** ((i % 60) - 30)],
  ["price", "DECIMAL(9,2)", "DECIMAL(9,2)", (i) => `${(i % 50) - 25}.${(i % 90) + 10}`],
  ["total", "DECIMAL(18,4)", "DECIMAL(18,4)", (i) => `-${99_999_999_999_999 - i}.0001`],
  ["vast", "DECIMAL(38,10)", "DECIMAL(38,10)", (i) => `${(BigInt(i) - 99n) * 10n ** 21n}.0123456789`],
  WORDS,
  ["day", "DATE", "DATE", (i) => instant(i).slice(0, 10)],
  ["moment", "TIMESTAMP", "TIMESTAMPTZ", (i) => instant(i).replace("Z", "456Z")],
  ["clock", "TIMESTAMP_NTZ", "TIMESTAMP", (i) => instant(i).slice(0, -1)],
];
const NESTED = [
  ["items", "ARRAY<INT>", "INTEGER[]", (i) => [i, null, 7].slice(0, i % 4), listed],
  [
    "pair",
    "STRUCT<a:STRING,b:ARRAY<INT>>",
    "STRUCT(a VARCHAR, b INTEGER[])",
    (i) => ({ a: `${i}`, b: [i] }),
    ({ a, b }) => `{a: ${quoted(a)}, b: ${listed(b)}}`,
  ],
];
const MAP = [
  "lookup",
  "MAP<STRING,INT>",
  "MAP(VARCHAR, INTEGER)",
  (i) => new Map([["k", i]]),
  (map) => `MAP {'k': ${map.get("k")}}`,
];
const BINARY = [
  "raw",
  "BINARY",
  "BLOB",
  (i) => Uint8Array.of(i, 0, 255),
  (bytes) => `unhex('${Buffer.from(bytes).toString("hex")}')`,
];

const folder = mkdtempSync(join(tmpdir(), "flintframe-interop-"));
const spark = SparkSession.builder().config("spark.sql.session.timeZone", "UTC").getOrCreate();
const duckdb = await (await DuckDBInstance.create()).connect();
let files = 0;
const newPath = (extension) => join(folder, `${files++}.${extension}`);

/** The same rows as a frame and as DuckDB's table `source`, with some NULLs in every column. */
async function load(columns) {
  const rows = Array.from({ length: Number(options.rows) }, (_, i) =>
    columns.map(([, , , valueAt], position) => ((i + position) % 13 === 0 || i === 500 ? null : valueAt(i))),
  );
  const literal = (value, i) => (value === null ? "NULL" : (columns[i][4] ?? quoted)(value));
  await duckdb.run(`CREATE OR REPLACE TABLE source (${columns.map(([name, , type]) => `"${name}" ${type}`)})`);
  await duckdb.run(`INSERT INTO source VALUES ${rows.map((row) => `(${row.map(literal)})`)}`);
  const schema = columns.map(([name, type]) => `${name} ${type}`).join(", ");
  return {
    frame: spark.createDataFrame(rows, schema),
    schema,
    types: `{${columns.map(([name, , type]) => `'${name}': '${type}'`)}}`,
  };
}

/** Writes a folder, and gives its one file. */
async function written(frame, format, settings) {
  const path = newPath(format);
  await frame.coalesce(1).write.format(format).options(settings).save(path);
  return join(
    path,
    readdirSync(path).find((name) => name.startsWith("part-")),
  );
}

async function duckdbHasSource(table) {
  const differences = `(FROM ${table} EXCEPT ALL FROM source) UNION ALL (FROM source EXCEPT ALL FROM ${table})`;
  const rows = (await duckdb.runAndReadAll(`${differences} LIMIT 2`)).getRowObjectsJson();
  strictEqual(rows.length, 0, `DuckDB finds rows that differ: ${JSON.stringify(rows)}`);
}

async function weHave(frame, format, path, settings, schema) {
  const read = (withSchema) =>
    (withSchema ? spark.read.schema(schema) : spark.read).format(format).options(settings).load(path);
  if (format === "parquet") deepStrictEqual((await read(false)).dtypes, frame.dtypes);
  deepStrictEqual(await (await read(true)).collect(), await frame.collect());
}

async function check(name, run) {
  try {
    await run();
    console.log(`ok      ${name}`);
  } catch (error) {
    console.log(`FAILED  ${name}\n${error.message.slice(0, 1500)}`);
    process.exitCode = 1;
  }
}

async function withDuckdb(columns, format, settings, { reader, copy }) {
  const { frame, schema, types } = await load(columns);
  const name = `${format} ${JSON.stringify(settings)}, ${columns.length} columns`;
  await check(`DuckDB reads our ${name}`, async () =>
    duckdbHasSource(reader(quoted(await written(frame, format, settings)), types)),
  );
  await check(`we read DuckDB's ${name}`, async () => {
    const path = newPath(format + (format !== "parquet" && settings.compression ? ".gz" : ""));
    await duckdb.run(`COPY source TO ${quoted(path)} (FORMAT ${format}, ${copy})`);
    await weHave(frame, format, path, format === "csv" ? { header: true, sep: settings.sep ?? "," } : {}, schema);
  });
}

async function withPartitions() {
  const { frame, schema } = await load([
    FLAT[3],
    ["place", "STRING", "VARCHAR", (i) => ["../x", "a b", "é", "50%"][i % 4]],
  ]);
  await check("DuckDB reads our partition folders", async () => {
    const path = newPath("folder");
    await frame.write.partitionBy("place").parquet(path);
    await duckdbHasSource(`read_parquet(${quoted(`${path}/*/*.parquet`)}, hive_partitioning = true)`);
  });
  await check("we read DuckDB's partition folders", async () => {
    const path = newPath("folder");
    await duckdb.run(`COPY source TO ${quoted(path)} (FORMAT parquet, PARTITION_BY place)`);
    const inOrder = (rows) => rows.orderBy("whole", "place").collect();
    deepStrictEqual(await inOrder(await spark.read.schema(schema).parquet(path)), await inOrder(frame));
  });
}

try {
  for (const compression of ["uncompressed", "snappy", "gzip", "zstd", "brotli"]) {
    await withDuckdb(
      [...FLAT, ...NESTED, MAP, BINARY],
      "parquet",
      { compression },
      {
        reader: (path) => `read_parquet(${path})`,
        copy: `COMPRESSION ${compression}, PARQUET_VERSION ${compression === "zstd" ? "v2" : "v1"}`,
      },
    );
  }
  for (const [columns, settings] of [
    [FLAT, {}],
    [FLAT, { compression: "gzip", sep: ";" }],
    [[WORDS], {}],
  ]) {
    const sep = quoted(settings.sep ?? ",");
    await withDuckdb(
      columns,
      "csv",
      { ...settings, header: true },
      {
        reader: (path, types) =>
          `read_csv(${path}, header = true, columns = ${types}, allow_quoted_nulls = false, sep = ${sep})`,
        copy: `COMPRESSION ${settings.compression ?? "none"}, SEP ${sep}`,
      },
    );
  }
  // DuckDB reads a JSON number through a double, which loses digits of the longer decimals.
  const inJson = FLAT.filter(([name]) => name !== "total" && name !== "vast");
  for (const [settings, copy] of [
    [{}, "ARRAY true"],
    [{ compression: "gzip" }, "COMPRESSION gzip"],
  ]) {
    await withDuckdb([...inJson, ...NESTED, MAP], "json", settings, {
      reader: (path, types) => `read_json(${path}, columns = ${types})`,
      copy,
    });
  }
  await withPartitions();

  // DuckDB has no Arrow IPC without an extension. Polars translates between that and Parquet, which is checked above.
  const { frame, schema } = await load([...FLAT, ...NESTED, BINARY]);
  const parquet = newPath("parquet");
  await duckdb.run(`COPY source TO ${quoted(parquet)}`);
  const duckdbHasFrame = (table) => {
    const path = newPath("parquet");
    table.writeParquet(path);
    return duckdbHasSource(`read_parquet(${quoted(path)})`);
  };
  await check("Polars reads our parquet", async () =>
    duckdbHasFrame(polars.readParquet(await written(frame, "parquet", {}))),
  );
  await check("Polars reads our arrow file", async () =>
    duckdbHasFrame(polars.readIPC(readFileSync(await written(frame, "arrow", {})))),
  );
  await check("Polars reads our arrow stream", async () =>
    duckdbHasFrame(polars.readIPCStream(Buffer.from(await frame.toArrow()))),
  );
  for (const [format, write] of [
    ["parquet", "writeParquet"],
    ["arrow", "writeIPC"],
    ["arrow", "writeIPCStream"],
  ]) {
    await check(`we read Polars' ${write}`, async () => {
      const path = newPath(format);
      polars.readParquet(parquet)[write](path);
      await weHave(frame, format, path, {}, schema);
    });
  }
} finally {
  await spark.stop();
  rmSync(folder, { recursive: true, force: true });
}
