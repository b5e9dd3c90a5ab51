import { describe, expect, test } from "vitest";
import { col, sum } from "../../src/index.js";
import { sorted, useSession } from "../support/session.js";

const { spark, configure } = useSession();
const rowsOf = async (frame) => sorted(await frame.collectArrays());
const staff = spark
  .createDataFrame(
    [
      [1, null, "Ada"],
      [2, 1, "Bo"],
      [3, 2, "Cy"],
    ],
    "id INT, boss INT, name STRING",
  )
  .untyped();

test("an unknown column is named with the nearest", () => {
  expect(() => staff.select("nmae")).toThrow("There is no column `nmae`. The nearest are `name`,");
  expect(() => staff.col("nmae")).toThrow("UNRESOLVED_COLUMN.WITH_SUGGESTION");
  expect(() => staff.as("s").select("x.name")).toThrow("The nearest are `s`.`name`");
});

test.each(["__proto__", "constructor", "a.b", "a b", 'say "hi"', "it's", "a`b", "all"])(
  "a column called %s works",
  async (name) => {
    const frame = spark.createDataFrame([[1], [1]], [name]).untyped();
    const joined = frame
      .withColumn(name, col(name).plus(1))
      .join(frame.withColumn(name, frame.col(name).multiply(2)), name);
    const result = joined.groupBy(name).agg(sum(name)).orderBy(name);
    expect([result.columns, await rowsOf(result)]).toEqual([[name, `sum(${name})`], [[2, 8]]]);
  },
);

test("letter case counts when the setting says so", async () => {
  configure({ "spark.sql.caseSensitive": true });
  expect(() => staff.select("ID")).toThrow("UNRESOLVED_COLUMN");
  expect(await rowsOf(staff.limit(1).withColumn("ID", col("id").plus(1)).select("ID", "id"))).toEqual([[2, 1]]);
});

describe("in a self-join, a frame's column means", () => {
  const pairs = [
    ["Bo", "Ada"],
    ["Cy", "Bo"],
  ];

  test("the side that is that frame", async () => {
    const bosses = staff.filter(col("id").lt(3));
    const on = staff.col("boss").equalTo(bosses.col("id"));
    expect(await rowsOf(staff.join(bosses, on).select(staff.col("name"), bosses.col("name")))).toEqual(pairs);
    expect(await rowsOf(bosses.join(staff, on).select(staff.col("name"), bosses.col("name")))).toEqual(pairs);
    expect(await rowsOf(staff.join(bosses, on).drop(bosses.col("name")).select("name"))).toEqual([["Bo"], ["Cy"]]);
  });

  test("the side that was made from it", async () => {
    const [a, b] = [staff.as("a"), staff.as("b")];
    const joined = a.limit(9).join(b.hint("merge"), a.col("boss").equalTo(b.col("id")));
    expect(await rowsOf(joined.select(a.col("name"), b.col("name")))).toEqual(pairs);
    expect(await rowsOf(joined.limit(9).select(joined.col("a.name"), joined.col("b.name")))).toEqual(pairs);
  });

  test("its own hidden key after a join on names", async () => {
    const some = staff.filter(col("id").lt(2));
    expect(await rowsOf(staff.join(some, "id", "left").select("id", some.col("id")))).toEqual([
      [1, 1],
      [2, null],
      [3, null],
    ]);
  });

  test("nothing where both sides qualify", () => {
    expect(() => staff.join(staff, staff.col("boss").equalTo(staff.col("id")))).toThrow("AMBIGUOUS_COLUMN_REFERENCE");
    expect(() => staff.limit(1).crossJoin(staff.limit(2)).select(staff.col("id"))).toThrow(
      "AMBIGUOUS_COLUMN_REFERENCE",
    );
  });
});

test("an alias has one value for the items that use it", async () => {
  expect(await rowsOf(staff.selectExpr("rand() AS r", "r - r AS zero").select("zero").distinct())).toEqual([[0]]);
});

test("a cached join on names is used by a later step", async () => {
  const joined = staff.join(staff.select("id"), "id").cache();
  expect(await joined.filter(col("boss").gt(1)).explainString()).toContain("InMemoryTableScan");
  joined.unpersist();
});

test("any part of an untyped NULL is NULL", async () => {
  expect(await rowsOf(await spark.sql("SELECT NULL[0], NULL['k']"))).toEqual([[null, null]]);
});
