import { describe, expect, test } from "vitest";
import { col, expr, functions as F, lit } from "../../src/index.js";
import { useSession } from "../support/session.js";

const { spark, configure } = useSession();

const row = () =>
  spark.createDataFrame(
    [["xxa,bxx", "x", 2, [3, 1, 2], new Map([["k", 1]]), "2024-01-31T10:00:00Z"]],
    "s STRING, t STRING, n INT, arr ARRAY<INT>, mp MAP<STRING, INT>, ts TIMESTAMP",
  );
const valuesOf = async (...columns) =>
  (
    await row()
      .select(...columns)
      .collectArrays()
  )[0];
const errorOf = (column) => valuesOf(column).then(String, (error) => error.errorClass);

describe("arguments", () => {
  test("a string is a value or a column's name, as in Spark", async () => {
    const columns = [
      F.instr("s", "t"),
      F.instr("s", col("t")),
      F.position("t", "s"),
      F.trim("s", "x"),
      F.btrim("s", "t"),
    ];
    expect(await valuesOf(...columns)).toEqual([0, 1, 1, "a,b", "a,b"]);
  });

  test("a count is a number, a name or a Column", async () => {
    expect(await valuesOf(F.repeat("t", 2), F.repeat("t", "n"), F.repeat("t", col("n")))).toEqual(["xx", "xx", "xx"]);
  });

  test("options are an object", async () => {
    const parsed = F.from_json(lit('{"d": "31.01.2024"}'), "d DATE", { dateFormat: "dd.MM.yyyy" });
    expect(await valuesOf(parsed, F.to_csv(F.struct("t", "n"), { sep: ";" }))).toEqual([{ d: "2024-01-31" }, "x;2"]);
  });

  test("convert_timezone starts from the session's zone", async () => {
    configure({ "spark.sql.session.timeZone": "+01:00" });
    expect(await valuesOf(F.convert_timezone(null, "+03:00", lit("2024-01-01 00:00")))).toEqual([
      "2024-01-01T02:00:00",
    ]);
  });

  test("callbacks nest, see the row, and may leave out parameters", async () => {
    expect(
      await valuesOf(
        F.transform("arr", (x) => F.size(F.filter("arr", (y) => y.lt(x))).plus(col("n"))),
        F.aggregate(
          "arr",
          0,
          (total, x) => total.plus(x),
          (total) => total.multiply(10),
        ),
        F.transform_keys("mp", (key) => F.upper(key)),
        F.zip_with("arr", "arr", (x) => x),
      ),
    ).toEqual([[4, 2, 3], 60, new Map([["K", 1]]), [3, 1, 2]]);
  });

  test("xxhash64 arrives as a bigint", async () => {
    expect(await valuesOf(F.xxhash64(lit(7)))).toEqual([2786828215451145335n]);
  });
});

describe("what cannot be done as Spark does it is refused", () => {
  test.each([
    "(?i)(x)\\1",
    "(x)?\\1",
    "(?:(a)|b)+",
    "(x*)+",
    "(?<=(a)),",
    "(x*?)*",
    "\\G(x)",
    "(\\X)",
    "(\\p{InGreek})",
  ])("group 1 of %s", async (pattern) => {
    expect(await errorOf(F.regexp_extract("s", pattern, 1))).toBe("UNSUPPORTED_FEATURE.REGULAR_EXPRESSION");
  });

  test("but a test for a match needs no groups", async () => {
    expect(await valuesOf(col("s").rlike("(?:(a)|b)+"), col("s").rlike("^(x*?)*$"))).toEqual([true, false]);
  });

  test.each([
    ["date_format(ts, 'v')", "UNSUPPORTED_FEATURE.DATETIME_PATTERN"],
    ["try_to_timestamp('2024 IST', 'yyyy z')", "UNSUPPORTED_FEATURE.DATETIME_PATTERN"],
    ["format_number(n, '0.0E0')", "UNSUPPORTED_FEATURE.NUMBER_PATTERN"],
    ["from_csv(s, 'a INT', map('comment', '#'))", "UNSUPPORTED_FEATURE.CSV_OPTION"],
    ["from_unixtime(9223372036854775807)", "DATETIME_OVERFLOW"],
  ])("%s", async (sql, errorClass) => {
    expect(await errorOf(expr(sql))).toBe(errorClass);
  });
});

describe("large input", () => {
  test("LIKE does not backtrack", async () => {
    const text = F.repeat("t", 20_000);
    expect(await valuesOf(text.like(`${"%x".repeat(30)}%y`), text.like(`${"%x_".repeat(30)}%y`))).toEqual([
      false,
      false,
    ]);
  });

  test.each([
    ["repeat(s, 2000000000)", "EXCEED_LIMIT_LENGTH"],
    ["sequence(1, 2000000000)", "COLLECTION_SIZE_LIMIT_EXCEEDED.PARAMETER"],
    ["array_repeat(s, 2000000000)", "COLLECTION_SIZE_LIMIT_EXCEEDED.PARAMETER"],
    ["s RLIKE repeat('(', 5000)", "UNSUPPORTED_FEATURE.REGULAR_EXPRESSION"],
    ["get_json_object(repeat('[', 5000), '$')", "UNSUPPORTED_FEATURE.JSON_LIMIT"],
  ])("%s fails clearly", async (sql, errorClass) => {
    expect(await errorOf(expr(sql))).toBe(errorClass);
  });
});

test("an empty match never splits a character", async () => {
  expect(await valuesOf(F.regexp_replace(lit("😀"), "", "-"), F.split(lit("a😀"), "x*"))).toEqual([
    "-😀-",
    ["a", "😀", ""],
  ]);
});
