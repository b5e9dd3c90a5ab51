import { Decimal } from "decimal.js";
import { expect, test } from "vitest";
import { col, udf } from "../../src/index.js";
import { useSession } from "../support/session.js";

const { spark, configure } = useSession();
const people = spark.createDataFrame(
  [
    [1, "Ann", "1.50"],
    [2, null, null],
  ],
  "id INT NOT NULL, name STRING, pay DECIMAL(4,2)",
);

test("a function sees values as collect gives them, and what it closes over", async () => {
  const raise = 2;
  const raised = udf((pay: Decimal | null) => pay?.times(raise), "decimal(5,2)");
  expect((await people.select(raised("pay").alias("pay")).collect()).map(({ pay }) => pay?.toFixed(2))).toEqual([
    "3.00",
    undefined,
  ]);
  expect(
    await people
      .filter((row) => row.pay instanceof Decimal || row.pay?.gt(1))
      .select("id")
      .collect(),
  ).toEqual([{ id: 1 }]);
  expect(
    await people
      .crossJoin(people)
      .filter(({ id }) => id[0] < id[1])
      .count(),
  ).toBe(1);
});

test("map and flatMap take objects, tuples and generators", async () => {
  configure({ "spark.flintframe.batchSize": 2 });
  expect(await people.map(({ id }) => ({ twice: id * 2 }), "twice INT, other STRING").collect()).toEqual([
    { twice: 2, other: null },
    { twice: 4, other: null },
  ]);
  const letters = people.flatMap(function* ({ id, name }) {
    for (const letter of name ?? "") yield [id, letter];
  }, "id INT, letter STRING");
  expect(await letters.collectArrays()).toEqual([
    [1, "A"],
    [1, "n"],
    [1, "n"],
  ]);
});

test("timestamp text from a udf is in the session's zone", async () => {
  configure({ "spark.sql.session.timeZone": "+02:00" });
  const noon = udf(() => "2024-01-01 12:00:00", "timestamp");
  expect(await spark.range(1).select(noon()).collectArrays()).toEqual([[new Date("2024-01-01T10:00:00Z")]]);
});

test("a registered function works in SQL and in expressions", async () => {
  const twice = spark.udf.register("twice", (value: number) => value * 2, "int");
  spark.udf.register("again", twice);
  expect(await (await spark.sql("SELECT TWICE(2) AS a, again(3) AS b")).collect()).toEqual([{ a: 4, b: 6 }]);
  expect(await people.limit(1).selectExpr("twice(id)").collect()).toEqual([{ "twice(id)": 2 }]);
  expect(people.select(twice(col("id"))).columns).toEqual(["twice(id)"]);
});

const cause = new RangeError("mine");
const fail = (): never => {
  throw cause;
};

test.each([
  ["udf", () => people.select(udf(fail, "int")()).collect()],
  ["filter", () => people.filter(fail).collect()],
  ["map", () => people.map(fail, "id INT").collect()],
  [
    "flatMap",
    () =>
      people
        .flatMap(function* () {
          yield fail();
        }, "id INT")
        .collect(),
  ],
  ["foreach", () => people.foreach(fail)],
])("an error thrown in %s keeps its cause", async (name, run) => {
  const error = await run().catch((thrown) => thrown);
  expect(error).toMatchObject({
    errorClass: "FAILED_EXECUTE_UDF",
    message: expect.stringContaining(`${name} threw RangeError: mine`),
  });
  expect(error.cause).toBe(cause);
});

test.each([
  ["must be synchronous", () => people.filter(async () => false)],
  ["returned a wrong value", () => people.select(udf(() => 1.5, "int")())],
  ["do not fit its schema", () => people.map(() => ({ id: null as never }), "id INT NOT NULL")],
  ["must return an array", () => people.flatMap(() => 1 as never, "id INT")],
])("a wrong result is refused: %s", async (message, make) => {
  await expect(make().collect()).rejects.toThrow(message);
});
