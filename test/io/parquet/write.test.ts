import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { PaddedBuffer } from "../../../src/io/parquet/byte-reader.js";
import { ByteWriter } from "../../../src/io/parquet/byte-writer.js";
import { compressSnappy, decompressSnappy } from "../../../src/io/parquet/codecs/snappy.js";
import { parquetFormat } from "../../../src/io/parquet/format.js";
import { parseSchema } from "../../../src/schema/ddl.js";
import { columnsOf, EVERY_TYPE, randomColumns, readWith, typesOf, writeWith } from "../binary/support.js";

const read = (bytes, how?) => readWith(parquetFormat, bytes, how);
const write = (schema, columns, options?, batchSize?) => writeWith(parquetFormat, schema, columns, options, batchSize);

describe("round trips", () => {
  it.each([
    [{}, 8192],
    [{ compression: "none", "parquet.enable.dictionary": "false" }, 7],
    [{ compression: "gzip", "parquet.block.row.count.limit": "33" }, 50],
    [{ compression: "zstd", "parquet.block.size": "4000" }, 1],
    [{ compression: "brotli" }, 64],
  ])("keep every type with %j", async (options, batchSize) => {
    const columns = randomColumns(EVERY_TYPE, 70, batchSize);
    const table = await read(await write(EVERY_TYPE, columns, options, batchSize), { batchSize: 17 });
    expect(typesOf(table)).toBe(typesOf({ fields: parseSchema(EVERY_TYPE) }));
    expect(columnsOf(table)).toEqual(columns);
  });

  it("keep the schema without rows, and columns that are all NULL", async () => {
    const fields = parseSchema(EVERY_TYPE);
    for (const values of [[], [null, null]]) {
      const columns = fields.map(() => values);
      const table = await read(await write(EVERY_TYPE, columns));
      expect([typesOf(table), columnsOf(table)]).toEqual([typesOf({ fields }), columns]);
    }
  });

  it("keep columns whose dictionary overflows, or starts after a page of NULLs", async () => {
    const column = (valueAt) => Array.from({ length: 70_000 }, (_, i) => valueAt(i));
    const columns = [
      column((i) => (i < 35_000 ? `same-${i % 5}` : `${i}`.padEnd(40, "x"))),
      column((i) => (i < 40_000 ? null : i % 3)),
      column((i) => (i % 1000 === 0 ? [i, null] : [i % 7])),
    ];
    const table = await read(await write("a STRING, b LONG, c ARRAY<INT>", columns), { batchSize: 5000 });
    expect(JSON.stringify(columnsOf(table)) === JSON.stringify(columns)).toBe(true);
  });

  it("keep odd names", async () => {
    const schema = "`__proto__` INT, `a.b` INT, ` x y` STRUCT<`constructor`:INT>";
    expect(typesOf(await read(await write(schema, [[1], [2], [[3]]])))).toBe(typesOf({ fields: parseSchema(schema) }));
  });
});

it("packs repeated values into a dictionary", async () => {
  const column = Array.from({ length: 10_000 }, (_, i) => `a rather long value ${(i * 7) % 16}`);
  expect((await write("a STRING", [column], { compression: "none" })).length).toBeLessThan(7000);
});

it("refuses what Parquet cannot hold, and unknown codecs", async () => {
  await expect(write("s STRUCT<>", [[[]]])).rejects.toThrow(/s is a struct without fields/);
  await expect(write("a INT", [[1]], { compression: "rar" })).rejects.toThrow(/compression cannot be "rar"/);
});

it("unpacks what it packs with snappy", () => {
  const piece = fc.tuple(fc.uint8Array({ maxLength: 300, size: "max" }), fc.nat(300));
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 6 }), (pieces) => {
      const input = new ByteWriter();
      for (const [bytes, times] of pieces) for (let i = 0; i < times; i++) input.append(bytes);
      const packed = new ByteWriter();
      compressSnappy(input.written, packed);
      const output = new PaddedBuffer().take(input.length);
      decompressSnappy(packed.written, output);
      return Buffer.compare(output, input.written) === 0;
    }),
    { seed: 1, numRuns: 60 },
  );
});
