import { describe, expect, test } from "vitest";
import { col, functions as f, lit, Window } from "../../src/index.js";
import { useSession } from "../support/session.js";

const { spark } = useSession();

const table = () =>
  spark.createDataFrame(
    [
      [1, 8, "a"],
      [2, null, "b"],
      [3, 2, "a"],
      [4, 2, null],
    ],
    "id INT, n INT, s STRING",
  );

describe("exports whose arguments differ from those of SQL", () => {
  test("scalar functions", async () => {
    const columns = [f.log("n"), f.log(2, "n"), f.pow("n", 2), f.round("n"), f.ceil("n", -1), f.bitwise_not("n")];
    const frame = table().select(...columns, f.to_char("n", "00"), f.typeof("s"));
    expect(frame.columns.join(" ")).toBe(
      "ln(n) LOG(2, n) POWER(n, 2) round(n, 0) ceil(n, -1) ~n to_char(n, 00) typeof(s)",
    );
    expect(Object.values(await frame.first()).map(String)).toEqual(
      [Math.log(8), 3, 64, 8, 10, -9, "08", "string"].map(String),
    );
  });

  test("aggregates", async () => {
    const frame = table().agg(
      f.product("n"),
      f.sum_distinct("n"),
      f.percentile("n", [0, 0.75]),
      f.percentile("n", 0.5, "id"),
      f.max_by("s", "id", 2),
      f.last("s", true),
      f.listagg("s", "s"),
    );
    expect(await frame.collectArrays()).toEqual([[32, 10, [2, 5], 2, [null, "a"], "a", "asbsa"]]);
  });

  test("a string given to lag is a value", async () => {
    const byId = Window.orderBy("id");
    const frame = table().select(f.lag("s", 1, "id").over(byId), f.lead("n", 1, null, true).over(byId));
    expect((await frame.collectArrays()).join(" ")).toBe("id,2 a,2 b,2 a,");
  });
});

test("the bigint flag survives arithmetic, widening and sums", async () => {
  const frame = spark.createDataFrame([[2n ** 53n, 1]], "big BIGINT, small INT");
  const columns = [
    col("small").plus(col("big")),
    f.coalesce("small", "big"),
    f.abs("big"),
    f.floor("big"),
    f.pmod(lit(7), "big"),
  ];
  expect(await frame.select(...columns).collectArrays()).toEqual([[2n ** 53n + 1n, 1n, 2n ** 53n, 2n ** 53n, 7n]]);
  expect(await frame.agg(f.sum("big")).collectArrays()).toEqual([[2n ** 53n]]);
});

describe("approximate aggregates", () => {
  test("a percentile's rank is within the accuracy, and the ends are exact", async () => {
    const count = 50_021;
    const shuffled = spark.range(0, count, 1, 3).select(col("id").multiply(7919).mod(count).alias("n"));
    const [[found]] = await shuffled.agg(f.percentile_approx("n", [0, 0.1, 0.5, 1], 200)).collectArrays();
    expect([found[0], found[3]]).toEqual([0, count - 1]);
    expect(Math.abs(found[1] / count - 0.1)).toBeLessThan(1 / 200);
    expect(Math.abs(found[2] / count - 0.5)).toBeLessThan(1 / 200);
  });

  test.each([450, 1000, 2400])("a count of %i distinct values is within three deviations", async (count) => {
    const [[estimate]] = await spark.range(count).agg(f.approx_count_distinct("id")).collectArrays();
    expect(Math.abs(estimate / count - 1)).toBeLessThan(0.15);
  });
});
