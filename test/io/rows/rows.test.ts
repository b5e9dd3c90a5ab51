import { Decimal } from "decimal.js";
import { describe, expect, test } from "vitest";
import { col, upper, when } from "../../../src/index.js";
import { useSession } from "../../support/session.js";

const { spark, configure } = useSession();

test("a column's type comes from all of its values", () => {
  const frame = spark.createDataFrame([
    { n: 1, x: 1, big: 1n, price: new Decimal("123.4"), at: new Date(0), tags: [], place: { x: 1 }, nothing: null },
    { n: 2, x: 0.5, big: 2n, price: new Decimal("0.001"), tags: ["a"], place: { y: "b" }, late: true },
  ]);
  expect(Object.fromEntries(frame.dtypes)).toEqual({
    n: "bigint",
    x: "double",
    big: "bigint",
    price: "decimal(6,3)",
    at: "timestamp",
    tags: "array<string>",
    place: "struct<x:bigint,y:string>",
    nothing: "void",
    late: "boolean",
  });
});

test.each([
  [[{ a: 1 }, { a: "x" }], undefined, /Row 2 .*`a`.*"x".*the number 1/],
  [[[1], [2 ** 31]], "a INT", /Row 2 .*`a`.*2147483648 does not fit int/],
  [[[2 ** 53]], "a LONG", /Row 1 .*safe integers/],
  [[[1], [null]], "a INT NOT NULL", /Row 2 .*`a`.*no NULL/],
  [[["2023-02-29"]], "a DATE", /Row 1 .*2023-02-29/],
  [[["1000"]], "a DECIMAL(4,2)", /2 digits before the point/],
  [[[1, 2], [1]], "a INT, b INT", /Row 2 .*array of 2/],
  [[{ a: new Set() }], undefined, /Row 1 .*Set/],
  [[], undefined, /Give a schema/],
])("%j with schema %s is refused with its place", (rows, schema, message) => {
  expect(() => spark.createDataFrame(rows as never, schema as never)).toThrow(message);
});

test("later changes to the input do not reach the frame", async () => {
  const rows = [{ bytes: Uint8Array.of(1), list: [1] }];
  const frame = spark.createDataFrame(rows);
  rows[0].bytes[0] = rows[0].list[0] = 9;
  (await frame.collect())[0].bytes[0] = 8;
  expect(await frame.collect()).toEqual([{ bytes: Uint8Array.of(1), list: [1] }]);
});

test("a long past 2^53 is never rounded", async () => {
  const frame = spark.createDataFrame([[2n ** 53n + 1n]], "v LONG");
  await expect(frame.collect()).rejects.toThrow(/`v` is 9007199254740993.*cast\("bigint"\)/);
  expect(await frame.select(col("v").cast("bigint")).collectArrays()).toEqual([[2n ** 53n + 1n]]);
});

describe.each([0, 4096])("with code generated from %i rows on", (minRows) => {
  test("any name and any text is only data", async () => {
    configure({ "spark.flintframe.codegen.minRows": minRows });
    const hostile = '"];throw 1;//`${x}';
    const rows = [JSON.parse(`{"__proto__": 1, "constructor": "a", "a.b": 2.5}`), { [hostile]: hostile }];
    const frame = spark.createDataFrame(rows).untyped();
    const [first, second] = await frame
      .withColumn("same", when(col("constructor").isNull(), hostile).otherwise(upper("constructor")))
      .collect();
    expect(Object.entries(first)).toEqual([
      ["__proto__", 1],
      ["constructor", "a"],
      ["a.b", 2.5],
      [hostile, null],
      ["same", "A"],
    ]);
    expect(Object.entries(second)).toEqual([
      ["__proto__", null],
      ["constructor", null],
      ["a.b", null],
      [hostile, hostile],
      ["same", hostile],
    ]);
    expect(Object.getPrototypeOf(first)).toBe(Object.prototype);
  });

  test("every type comes back as it went in", async () => {
    configure({ "spark.flintframe.codegen.minRows": minRows });
    const row = [
      true,
      -128,
      2 ** 53 - 1,
      -(2n ** 63n),
      0.5,
      new Decimal("-12345678901234567890.123"),
      "\uFEFF😀",
      "0001-01-01",
      new Date(-1),
      "2024-03-01T12:30:00",
      new Map([["k", { x: [1, null] }]]),
    ];
    const schema =
      "b BOOLEAN, t TINYINT, l LONG, g BIGINT, f FLOAT, m DECIMAL(30,3), s STRING, d DATE, ts TIMESTAMP, n TIMESTAMP_NTZ, mp MAP<STRING, STRUCT<x: ARRAY<INT>>>";
    const rows = [row, row.map(() => null)];
    const spelt = (values) => values.map((value) => (Decimal.isDecimal(value) ? value.toFixed() : value));
    expect(
      (await spark.createDataFrame(rows as never, schema).collect()).map((object) => spelt(Object.values(object))),
    ).toEqual(rows.map(spelt));
  });
});
