import * as flechette from "@uwdata/flechette";
import { describe, expect, it } from "vitest";
import { vectorOf } from "../../../src/columnar/builder.js";
import { sliceBatch } from "../../../src/columnar/slice.js";
import { AnalysisException, SparkException } from "../../../src/errors/exceptions.js";
import { arrowFormat } from "../../../src/io/arrow/format.js";
import { writeArrow } from "../../../src/io/arrow/encode.js";
import { readArrow } from "../../../src/io/arrow/ipc.js";
import { fromArrowTable, isArrowTable } from "../../../src/io/arrow/table.js";
import { parseSchema } from "../../../src/schema/ddl.js";
import {
  columnsOf,
  damaged,
  EVERY_TYPE,
  fixture,
  fixturesWithValues,
  randomColumns,
  readWith,
  spelledColumns,
  typesOf,
  withNumbers,
  writeWith,
} from "../binary/support.js";

const EXACT = { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true };

describe("other tools' files", () => {
  it.each(fixturesWithValues("arrow"))("$name has its values", async ({ name, values }) => {
    const unaligned = new Uint8Array([0, ...fixture(name)]).subarray(1);
    expect(spelledColumns(readArrow(unaligned))).toEqual(withNumbers(values));
    const inPieces = await readWith(arrowFormat, unaligned, { batchSize: 7, targetBytes: 1 });
    expect(spelledColumns(inPieces)).toEqual(withNumbers(values));
  });

  it("maps Arrow's types", () => {
    expect(typesOf(readArrow(fixture("arrow/arrow.types.arrow")))).toBe(
      "u8 smallint, u16 int, u32 bigint, u64 decimal(20,0), i8 tinyint, half float, d32 decimal(5,1), " +
        "d64 decimal(18,1), d256 decimal(38,1), date64 date, at_s timestamp, at_ms timestamp_ntz, at_ns timestamp_ntz, " +
        "span interval day to second, large string, view string, fixed binary, large_list array<int>, " +
        "list_view array<bigint>, pairs array<int>, map map<string,int>, struct struct<a:string>, runs string, " +
        "numbers bigint, nothing void",
    );
  });

  it("names a column of an unsupported type, and reads the rest with a schema", async () => {
    const table = flechette.tableFromArrays({ clock: [1], id: [2] }, { types: { clock: flechette.timeSecond() } });
    const bytes = flechette.tableToIPC(table, {});
    expect(() => readArrow(bytes)).toThrow(/UNSUPPORTED_ARROWTYPE.*clock has the Arrow type Time/);
    expect(columnsOf(await readWith(arrowFormat, bytes, { schema: "gone INT, ID LONG" }))).toEqual([[null], [2]]);
  });
});

describe("round trips", () => {
  const fields = parseSchema(EVERY_TYPE);
  const columns = randomColumns(EVERY_TYPE, 100, 1);

  it("keep every type through a stream, which flechette reads too", () => {
    const all = { length: 100, columns: fields.map(({ type }, i) => vectorOf(columns[i], type)) };
    const bytes = writeArrow(fields, [sliceBatch(all, 0, 33), sliceBatch(all, 33, 33), sliceBatch(all, 33)]);
    expect(typesOf(readArrow(bytes))).toBe(typesOf({ fields }));
    expect(columnsOf(readArrow(bytes))).toEqual(columns);
    expect(columnsOf(fromArrowTable(flechette.tableFromIPC(bytes, EXACT)))).toEqual(columns);
  });

  it("keep every type through a file", async () => {
    expect(columnsOf(await readWith(arrowFormat, await writeWith(arrowFormat, EVERY_TYPE, columns, {}, 9)))).toEqual(
      columns,
    );
  });

  it("list every record batch in a file's footer", async () => {
    const column = ["a", "b", "c"].map((letter) => letter.repeat(2 ** 20));
    const table = flechette.tableFromIPC(await writeWith(arrowFormat, "s STRING", [column], {}, 1));
    expect(table.getChildAt(0).data.map((batch) => [batch.length, batch.at(0).at(-1)].join())).toEqual([
      "1,a",
      "1,b",
      "1,c",
    ]);
  });

  it("keep columns without rows, and rows without columns", () => {
    expect(typesOf(readArrow(writeArrow(fields, [])))).toBe(typesOf({ fields }));
    const batches = [{ length: 3, columns: [] }];
    expect(readArrow(writeArrow([], batches))).toEqual({ fields: [], batches });
  });
});

describe("tables", () => {
  it("copies a flechette table whose columns are cut at different rows", () => {
    const numbers = Float64Array.of(1, 2, 3);
    const table = flechette.tableFromColumns({
      n: flechette.columnFromArray(numbers),
      s: flechette.columnFromArray(["a", null, "a"], undefined, { maxBatchRows: 2 }),
    });
    const converted = fromArrowTable(table);
    numbers.fill(0);
    expect([isArrowTable(table), isArrowTable([]), isArrowTable(null)]).toEqual([true, false, false]);
    expect(columnsOf(converted)).toEqual([
      [1, 2, 3],
      ["a", null, "a"],
    ]);
  });
});

describe("damage", () => {
  it("refuses a stream that is cut anywhere, between two batches too", () => {
    const bytes = fixture("arrow/dictionaries.delta.arrows");
    for (let end = 0; end < bytes.length; end += 4) expect(() => readArrow(bytes.subarray(0, end))).toThrow(/cut off/);
    expect(() => readArrow(new Uint8Array([...bytes, ...bytes]))).toThrow(/more bytes follow/);
  });

  it.each(fixturesWithValues("arrow"))("gives rows or our own error for damaged copies of $name", ({ name }) => {
    for (const bytes of damaged(fixture(name), Number(process.env.FUZZ_RUNS ?? 25), 1)) {
      try {
        expect(columnsOf(readArrow(bytes)).flat()).not.toContain(undefined);
      } catch (error) {
        if (!(error instanceof SparkException || error instanceof AnalysisException)) throw error;
      }
    }
  });
});
