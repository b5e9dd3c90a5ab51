import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { AnalysisException, SparkException } from "../../../src/errors/exceptions.js";
import { ByteWriter } from "../../../src/io/parquet/byte-writer.js";
import { parquetFormat } from "../../../src/io/parquet/format.js";
import { columnsOf as treeOf } from "../../../src/io/parquet/read/schema-tree.js";
import { readStruct, writeStruct } from "../../../src/io/parquet/thrift.js";
import { ByteReader } from "../../../src/io/parquet/byte-reader.js";
import { FILE_METADATA } from "../../../src/io/parquet/metadata.js";
import {
  columnsOf,
  damaged,
  fixture,
  fixturesWithValues,
  readWith,
  spelledColumns,
  typesOf,
  withNumbers,
  writeWith,
} from "../binary/support.js";

const read = (bytes, how?) => readWith(parquetFormat, bytes, how);
const write = (schema, columns, options?) => writeWith(parquetFormat, schema, columns, options);
const file = (name) => fixture(`parquet/${name}.parquet`);

/** The same file with its footer changed. */
function withFooter(bytes, change) {
  const start = bytes.length - 8 - Buffer.from(bytes).readUInt32LE(bytes.length - 8);
  const metadata = readStruct(new ByteReader(bytes.subarray(start)), FILE_METADATA);
  change(metadata);
  const output = new ByteWriter();
  output.append(bytes.subarray(0, start));
  writeStruct(output, FILE_METADATA, metadata);
  output.uint32(output.length - start);
  output.append(bytes.subarray(-4));
  return output.written;
}

describe("other tools' files", () => {
  it.each(fixturesWithValues("parquet"))("$name has its values", async ({ name, values }) => {
    for (const batchSize of [8192, 7])
      expect(spelledColumns(await read(fixture(name), { batchSize, targetBytes: 1 }))).toEqual(withNumbers(values));
  });

  const spark =
    "byte tinyint, short smallint, instant timestamp, local timestamp_ntz, small decimal(2,1), mid decimal(15,3), " +
    "wide decimal(38,9), months interval year to month, span interval day to minute, ints array<int>, " +
    "structs array<struct<a:int>>, lists array<array<string>>, gaps array<int>, map map<string,struct<v:int>>";
  it.each([
    ["spark.default", spark],
    ["spark.legacy", spark],
    [
      "pandas.types",
      "u8 smallint, u16 int, u32 bigint, u64 decimal(20,0), half float, nanos timestamp_ntz, latest timestamp_ntz, " +
        "millis timestamp, category string, wide decimal(30,2), nothing void",
    ],
    [
      "polars.types",
      "i8 tinyint, enum string, date date, price decimal(9,2), pairs array<int>, deep array<struct<a:array<bigint>,b:string>>",
    ],
    [
      "duckdb.types",
      "id string, json string, enum string, blob binary, mid decimal(18,4), wide decimal(38,10), instant timestamp, " +
        "map map<string,array<int>>, lists array<array<int>>, odd double",
    ],
  ])("%s has its types", async (name, types) => {
    expect(typesOf(await read(file(name)))).toBe(types);
  });

  it("names a column of an unsupported type, and reads the rest with a schema", async () => {
    await expect(read(file("special.duckdb"))).rejects.toThrow(/PARQUET_TYPE_NOT_SUPPORTED.*clock of file-0.*TIME/);
    const rest = await read(file("special.duckdb"), { schema: "span INTERVAL DAY TO SECOND, id INT" });
    expect(columnsOf(rest)).toEqual([[90 * 60e6], [1]]);
    await expect(read(file("special.duckdb"), { schema: "months INTERVAL DAY" })).rejects.toThrow(/holds 1 months/);
  });

  it("keeps one dictionary for a whole column chunk", async () => {
    const { batches } = await read(file("encodings.snappy"), { select: [5], batchSize: 11 });
    expect(new Set(batches.map((batch) => batch.columns[0].dictionary)).size).toBe(2);
  });

  it("knows the older layouts of lists", () => {
    const [optional, repeated] = [{ repetition: 1 }, { repetition: 2 }];
    const list = { name: "a", childCount: 1, convertedType: 3, ...optional };
    const leaf = { name: "x", type: 1, repetition: 0 };
    const shape = (node) =>
      node.kind === "leaf" ? "int" : `${node.kind}<${(node.children ?? [node.item]).map(shape)}>`;
    const shapeOf = (...elements) => shape(treeOf([{ name: "root", childCount: 1 }, ...elements])[0]);
    expect(shapeOf({ ...leaf, ...repeated })).toBe("list<int>");
    expect(shapeOf(list, { ...leaf, ...repeated })).toBe("list<int>");
    expect(shapeOf(list, { name: "bag", childCount: 1, ...repeated }, leaf)).toBe("list<int>");
    expect(shapeOf(list, { name: "a_tuple", childCount: 1, ...repeated }, leaf)).toBe("list<struct<int>>");
    expect(shapeOf(list, { name: "item", childCount: 2, ...repeated }, leaf, leaf)).toBe("list<struct<int,int>>");
    expect(shapeOf(list, { ...list, name: "array", ...repeated }, { ...leaf, ...repeated })).toBe("list<list<int>>");
  });
});

describe("Spark's legacy calendar", () => {
  it("rebases dates from any zone, and refuses timestamps that it cannot", async () => {
    const [days] = columnsOf(await read(file("ancient.corrected")));
    expect(columnsOf(await read(file("special.legacy-paris"), { select: [0] }))).toEqual([days]);
    await expect(read(file("special.legacy-paris"))).rejects.toThrow(/READ_ANCIENT_DATETIME.*instant of file-0/);
  });

  it("takes the options' word for a file that does not name its Spark", async () => {
    const bytes = withFooter(file("ancient.legacy"), (metadata) => (metadata.properties = []));
    const firstDay = async (mode) => columnsOf(await read(bytes, { options: { datetimerebasemode: mode } }))[0][0];
    expect(await firstDay("LEGACY")).toBe(-719_162);
    expect(await firstDay("CORRECTED")).toBe(-719_164);
    await expect(firstDay("EXCEPTION")).rejects.toThrow(/datetimeRebaseMode/);
  });
});

describe("schemas", () => {
  it("widens to a given schema, matches names in any case and fills what is missing", async () => {
    const bytes = await write("i INT, f FLOAT, d DECIMAL(5,2), day DATE, s ARRAY<STRUCT<a:INT,b:STRING>>, n INT", [
      [1, null],
      [1.5, null],
      [-150, null],
      [1, null],
      [[[1, "x"]], null],
      [7, null],
    ]);
    const schema =
      "gone STRING, I LONG, f DOUBLE, d DECIMAL(38,20), day TIMESTAMP_NTZ, s ARRAY<STRUCT<c:INT,A:DOUBLE>>, n DECIMAL(12,2)";
    const firsts = [null, 1, 1.5, -15n * 10n ** 19n, 86_400e6, [[null, 1]], 700];
    expect(columnsOf(await read(bytes, { schema }))).toEqual(firsts.map((first) => [first, null]));
  });

  it.each(["l INT", "l DOUBLE", "l STRING", "d DECIMAL(5,1)", "d DECIMAL(5,3)"])(
    "refuses to read as %s",
    async (schema) => {
      const bytes = await write("l LONG, d DECIMAL(5,2)", [[1], [1]]);
      await expect(read(bytes, { schema })).rejects.toThrow(/DATA_TYPE_MISMATCH.*of file-0 holds/);
    },
  );

  it("merges schemas on request", async () => {
    const files = [
      await write("id INT, s STRUCT<a:INT>", [[1], [[2]]]),
      await write("extra STRING, ID LONG, s STRUCT<b:INT>", [["x"], [3], [[4]]]),
    ];
    const merged = await read(files, { options: { mergeschema: "true" } });
    expect(typesOf(merged)).toBe("id bigint, s struct<a:int,b:int>, extra string");
    expect(columnsOf(merged)).toEqual([
      [1, 3],
      [
        [2, null],
        [null, 4],
      ],
      [null, "x"],
    ]);
    await expect(read(files)).rejects.toThrow(/id of file-1 holds bigint/);
    files.push(await write("id STRING", [["x"]]));
    await expect(read(files, { options: { mergeschema: "true" } })).rejects.toThrow(/CANNOT_MERGE_SCHEMAS.*file-2/);
  });

  it("takes the type of an all-NULL column from a later file", async () => {
    const table = await read([await write("a VOID", [[null]]), await write("a INT, b INT", [[1], [2]])]);
    expect([typesOf(table), columnsOf(table)]).toEqual(["a int", [[null, 1]]]);
  });
});

describe("damage", () => {
  it("says why a file is not Parquet", async () => {
    const bytes = file("encodings.snappy");
    await expect(read(bytes.subarray(0, -1))).rejects.toThrow(/file-0 is not valid Parquet: it is cut off/);
    await expect(read(new Uint8Array(0))).rejects.toThrow(/it is empty/);
    await expect(read(new TextEncoder().encode("id,name\n1,Ada\n"))).rejects.toThrow(/another kind of file/);
  });

  it("checks checksums, and only those of the wanted columns", async () => {
    const bytes = await write("a STRING, b INT", [["needle"], [1]], { compression: "none" });
    bytes[Buffer.from(bytes).indexOf("needle")]++;
    await expect(read(bytes)).rejects.toThrow(/checksum/);
    expect(columnsOf(await read(bytes, { select: [1] }))).toEqual([[1]]);
  });

  it.each([-1, 1])("notices a row count that is off by %i", async (error) => {
    const bytes = withFooter(file("encodings.plain"), (metadata) => {
      metadata.rowCount += error;
      metadata.rowGroups[0].rowCount += error;
      for (const { chunk } of metadata.rowGroups[0].columns) chunk.valueCount += error;
    });
    for (const column of [0, 7]) await expect(read(bytes, { select: [column] })).rejects.toThrow(/CORRUPT/);
  });

  const variants = ["plain", "fallback", "v2", "delta", "split", "polars", "duckdb-v2"].map(
    (name) => `encodings.${name}`,
  );
  it.each([...variants, "spark.legacy", "spark.hadoop-lz4", "pandas.types"])(
    "gives all rows or our own error for damaged copies of %s",
    async (name) => {
      const count = ({ batches }) => batches.reduce((rows, batch) => rows + batch.length, 0);
      const rows = count(await read(file(name)));
      for (const bytes of damaged(file(name), Number(process.env.FUZZ_RUNS ?? 25), 1)) {
        const result = await read(bytes).catch((error) => error);
        if (result instanceof SparkException || result instanceof AnalysisException) continue;
        expect(count(result)).toBe(rows);
        expect(columnsOf(result).every((column) => column.length === rows && !column.includes(undefined))).toBe(true);
      }
    },
  );
});

it("reads a large file in pieces, and sees that it has been replaced", async () => {
  const folder = mkdtempSync(join(tmpdir(), "flintframe-parquet-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, "large.parquet");
  for (const name of ["a", "longer"]) {
    const column = [1, 2, 3].map((fill) => new Uint8Array(3 << 20).fill(fill));
    writeFileSync(path, await write(`${name} BINARY`, [column], { compression: "none", "parquet.block.size": "1" }));
    const table = await read(path, { targetBytes: 1 });
    expect([typesOf(table), columnsOf(table)[0].map((value) => value.at(-1))]).toEqual([`${name} binary`, [1, 2, 3]]);
  }
});
