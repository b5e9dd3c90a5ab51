import { Decimal } from "decimal.js";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SparkException, AnalysisException } from "../../src/index.js";
import { plainDouble } from "../../src/schema/number-bytes.js";
import { seededRandom, useFiles, useWarnings } from "../support/files.js";
import { useSession } from "../support/session.js";

const { spark, configure } = useSession();
const { path } = useFiles();
useWarnings();

const awkward = fc.constantFrom(
  ",",
  ";",
  "\t",
  "|",
  '"',
  "'",
  "\\",
  "\n",
  "\r",
  " ",
  "#",
  "\0",
  "\ufeff",
  "é",
  "😀",
  "a",
  "1",
  "null",
);
const text = fc.string({ unit: awkward, maxLength: 5 });
const instant = fc.date({ min: new Date("0001-01-02"), max: new Date("9999-12-30"), noInvalidDate: true });
const micros = fc
  .tuple(instant, fc.integer({ min: 0, max: 999 }))
  .map(([date, rest]) => date.toISOString().slice(0, -1) + String(rest).padStart(3, "0"));
const decimal = (digits, scale) =>
  fc
    .bigInt(1n - 10n ** BigInt(digits), 10n ** BigInt(digits) - 1n)
    .map((unscaled) => new Decimal(`${unscaled}e-${scale}`));
const orNull = (values) => fc.option(values, { freq: 4 });

const FLAT = {
  BOOLEAN: fc.boolean(),
  TINYINT: fc.integer({ min: -128, max: 127 }),
  SMALLINT: fc.integer({ min: -32_768, max: 32_767 }),
  INT: fc.integer(),
  BIGINT: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  FLOAT: fc.float(),
  DOUBLE: fc.double(),
  "DECIMAL(9,2)": decimal(9, 2),
  "DECIMAL(38,10)": decimal(38, 10),
  STRING: text,
  BINARY: fc.uint8Array({ maxLength: 4 }),
  DATE: instant.map((date) => date.toISOString().slice(0, 10)),
  TIMESTAMP: micros.map((local) => `${local}Z`),
  TIMESTAMP_NTZ: micros,
};
const NESTED = {
  "ARRAY<ARRAY<STRING>>": fc.array(orNull(fc.array(orNull(text), { maxLength: 2 })), { maxLength: 3 }),
  "STRUCT<a: BIGINT, b: STRUCT<c: DATE>>": fc.record({
    a: orNull(FLAT.BIGINT),
    b: orNull(fc.record({ c: orNull(FLAT.DATE) })),
  }),
  "MAP<STRING, DOUBLE>": fc
    .array(fc.tuple(text, orNull(fc.double())), { maxLength: 3 })
    .map((entries) => new Map(entries)),
  "MAP<INT, BINARY>": fc
    .array(fc.tuple(fc.integer(), orNull(FLAT.BINARY)), { maxLength: 3 })
    .map((entries) => new Map(entries)),
};

async function expectRoundTrip(frame, schema, format, options) {
  await frame.write.format(format).options(options).mode("overwrite").save(path("out"));
  const back = await spark.read.format(format).schema(schema).options(options).load(path("out"));
  // As text too, since a Date has no microseconds.
  const values = (of) => of.selectExpr("*", ...of.columns.map((name) => `CAST(${name} AS STRING)`)).collectArrays();
  expect(await values(back)).toEqual(await values(frame));
}

describe.each([
  ["csv", { header: true }],
  ["csv", { singleFile: true }],
  ["csv", { sep: ";", escape: "\\", decimalSeparator: ",", compression: "gzip" }],
  ["json", {}],
  ["json", { singleFile: true, compression: "gzip", ignoreNullFields: false }],
  ["parquet", {}],
  ["arrow", { singleFile: true }],
])("%s with %j", (format, options) => {
  const types = format === "csv" ? FLAT : { ...FLAT, ...NESTED };

  test("gives every type back", async () => {
    configure({
      "spark.flintframe.batchSize": 7,
      "spark.sql.session.timeZone": format === "csv" ? "Europe/Amsterdam" : "UTC",
    });
    const schema = Object.keys(types)
      .map((type, column) => `c${column} ${type}`)
      .join();
    const rows = fc.sample(fc.tuple(...Object.values(types).map(orNull)), { seed: 6, numRuns: 80 });
    await expectRoundTrip(spark.createDataFrame(rows, schema), schema, format, options);
  });

  test("gives intervals back", async () => {
    const frame = await spark.sql(
      "SELECT INTERVAL '-1 02:03:04.5' DAY TO SECOND AS d, INTERVAL '1-2' YEAR TO MONTH AS y",
    );
    await expectRoundTrip(frame, "d INTERVAL DAY TO SECOND, y INTERVAL YEAR TO MONTH", format, options);
  });

  test("keeps NULL and the empty string apart, in rows that hold nothing else", async () => {
    for (const schema of ["a STRING", "a STRING, b STRING"]) {
      const row = fc.tuple(
        ...schema.split(",").map(() => fc.oneof(fc.constant(null), fc.constant(null), fc.constant(""), text)),
      );
      for (const rows of fc.sample(fc.array(row, { maxLength: 5 }), { seed: 6, numRuns: 10 }))
        await expectRoundTrip(spark.createDataFrame(rows, schema), schema, format, options);
    }
  });
});

test("doubles read from bytes are the nearest ones", () => {
  const random = seededRandom(6);
  let declined = 0;
  for (let run = 0; run < 20_000; run++) {
    const digits = Array.from({ length: 14 + random(6) }, () => random(10)).join("");
    const point = 1 + random(digits.length);
    const written = `${digits.slice(0, point)}.${digits.slice(point)}`;
    const value = plainDouble(Buffer.from(written), 0, written.length, 46);
    if (Number.isNaN(value)) declined++;
    else if (value !== Number(written)) expect.fail(`${written} was read as ${value}`);
  }
  expect(declined).toBeLessThan(800);
});

describe.each([
  [
    "csv",
    'id,name,day,x\r\n1,"a ""b""\nc",2024-01-02,1.5\n2,é,2024-02-29 03:04:05,-1e3\n,,,\n',
    "id INT, name STRING, day TIMESTAMP, x DECIMAL(9,2)",
  ],
  [
    "json",
    '{"id":1,"s":"a\\u00e9\\n","l":[1.5,null,{"k":true}]}\n{"id":-2e3,"m":{"1":"2024-01-02"}}\n',
    "id INT, s STRING, l ARRAY<DOUBLE>, m MAP<INT,DATE>",
  ],
  ["json", '[{"id":1,"s":"]"}, /* c */\n {"id":2,"l":[[]]}]', "id BIGINT NOT NULL, s BINARY"],
])("damaged %s", (format, sample, schema) => {
  test("gives rows or an error of ours", async () => {
    const random = seededRandom(sample.length);
    const inserts = [...Buffer.from("\",;\\\r\n{}[]:/*'-.e0 \0"), 0xc3, 0xff];
    const outcomes = { read: 0, refused: 0 };
    for (let run = 0; run < 150; run++) {
      const bytes = [...Buffer.from(sample)];
      for (let edits = random(4); edits >= 0; edits--)
        bytes.splice(
          random(bytes.length),
          random(10) === 0 ? Infinity : random(3),
          ...(random(4) ? [inserts[random(inserts.length)]] : []),
        );
      const options = {
        header: random(2) === 0,
        inferSchema: true,
        allowComments: true,
        mode: ["FAILFAST", "PERMISSIVE", "DROPMALFORMED"][random(3)],
      };
      const reader = spark.read.format(format).options(options);
      try {
        await (await (random(2) ? reader.schema(schema) : reader).load(Uint8Array.from(bytes))).collectArrays();
        outcomes.read++;
      } catch (error) {
        if (
          !(error instanceof SparkException || error instanceof AnalysisException) ||
          error.errorClass === "INTERNAL_ERROR"
        )
          throw error;
        outcomes.refused++;
      }
    }
    expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(10);
  });
});
