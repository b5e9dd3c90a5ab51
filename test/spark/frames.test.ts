import { describe, expect, test } from "vitest";
import * as f from "../../src/index.js";
import { AnalysisException, col, expr, lit, ParseException, SparkException } from "../../src/index.js";
import { sorted } from "../support/session.js";
import { EVERY_TYPE } from "./support/every-type.js";
import { useSessions } from "./support/sessions.js";

const sessions = useSessions();

/** Runs one script on both engines, which must agree, and gives the rows. */
async function onBoth(script) {
  const [local, remote] = [await script(sessions.local), await script(sessions.remote)];
  const rows = sorted(await remote.collectArrays());
  expect(remote.dtypes).toEqual(local.dtypes);
  expect(rows).toEqual(sorted(await local.collectArrays()));
  return rows;
}

const times = (count, start, step) => Array.from({ length: count }).reduce((frame, _, i) => step(frame, i), start);

describe("local rows", () => {
  test("of every type come back as they went", async () => {
    expect(await onBoth((spark) => spark.createDataFrame(EVERY_TYPE.rows, EVERY_TYPE.schema))).toHaveLength(3);
    expect(await onBoth((spark) => spark.createDataFrame([], EVERY_TYPE.schema))).toEqual([]);
  });

  test("with no columns keep their number", async () => {
    expect(await onBoth((spark) => spark.createDataFrame([{ a: 1 }, { a: 2 }]).drop("a"))).toEqual([[], []]);
    expect(await sessions.remote.createDataFrame([{}, {}, {}]).count()).toBe(3);
  });

  test("go in pieces when they are many, and keep their order", async () => {
    const rows = Array.from({ length: 300_000 }, (_, id) => [id, String(id % 3).repeat(120)]);
    const back = await sessions.remote.createDataFrame(rows, "id INT, text STRING").collectArrays();
    expect(back.length).toBe(rows.length);
    expect(back.findIndex(([id, text], i) => id !== i || text !== rows[i][1])).toBe(-1);
  });
});

test("literals keep their exact types", async () => {
  const literals = ["1.50", "0.000", "-9223372036854775808", "1e-320", "0.1F", "X'00FF'", "INTERVAL 3 HOURS", "NULL"];
  await onBoth((spark) =>
    spark
      .range(1)
      .select(...literals.map((text) => expr(text).cast("string")), ...literals.map((text) => expr(`typeof(${text})`)))
      .select("*", lit([1, null]), lit([]), lit(new Map([["a", [2n]]])), lit("\ud800'`\\\0")),
  );
});

describe("names", () => {
  test("resolve as they do locally in a self-join", async () => {
    const rows = await onBoth((spark) => {
      const people = spark.createDataFrame(
        [
          [1, null],
          [2, 1],
          [3, 2],
        ],
        "id INT, boss INT",
      );
      const joined = people.as("p").join(people.as("b"), col("p.boss").equalTo(col("b.id")), "left");
      return joined.filter(col("b.boss").isNull()).select("b.id", "*");
    });
    expect(rows).toEqual([
      [1, 2, 1, 1, null],
      [null, 1, null, null, null],
    ]);
  });

  test("may repeat, differ only in case, or hold anything", async () => {
    const names = ["a", "A", "a", "a_2", "a.b", "`", "", "__proto__", "日本", "1"];
    const rows = await onBoth((spark) => {
      const frame = spark.createDataFrame([names.map((_, i) => i)]).toDF(...names);
      return frame.crossJoin(frame).union(frame.crossJoin(frame)).limit(1);
    });
    expect(rows).toEqual([[...names.keys(), ...names.keys()]]);
  });

  test("are the real ones in a view, and in the fields of a struct", async () => {
    await onBoth(async (spark) => {
      const frame = spark.createDataFrame([[[1], ["x"]]], "`a b` ARRAY<INT>, `c.d` ARRAY<STRING>");
      await frame.select("*", f.arrays_zip("`a b`", "`c.d`").alias("zip ped")).createOrReplaceTempView("odd");
      return spark.sql("SELECT `a b`, `c.d`, to_json(`zip ped`) AS json FROM odd");
    });
  });
});

test("ordered and filtered aggregates, and time windows, agree", async () => {
  const events = (spark) => spark.range(9).selectExpr("id", "nullif(id, 4) AS v", "timestamp_seconds(id * 1000) AS at");
  await onBoth((spark) =>
    events(spark).selectExpr(
      "first(v) FILTER (WHERE id > 3) AS a",
      "max_by(id, 1) FILTER (WHERE id = 2) AS b",
      "listagg(CAST(v AS STRING), '\\'') WITHIN GROUP (ORDER BY id % 3 DESC, id) AS c",
      "percentile_disc(0.3) WITHIN GROUP (ORDER BY v DESC) FILTER (WHERE id < 7) AS d",
    ),
  );
  await onBoth((spark) =>
    events(spark)
      .groupBy(f.window("at", "1 hour"))
      .agg(f.product("v").alias("p"))
      .select("*", expr("window_time(window)")),
  );
});

test("functions that depend on the session or on chance are the server's", async () => {
  const { remote: spark } = sessions;
  await spark.sql("CREATE DATABASE IF NOT EXISTS other");
  await spark.catalog.setCurrentDatabase("other");
  const items = [
    "current_schema()",
    "length(uuid())",
    "rand() < 1",
    "length(randstr(3))",
    "size(shuffle(array(1, 2)))",
  ];
  expect(
    await spark
      .range(1)
      .selectExpr(...items)
      .collectArrays(),
  ).toEqual([["other", 36, true, 3, 2]]);
  await spark.sql("DROP DATABASE other");
});

test("a function that only the server has is reached by call_function", async () => {
  const frame = sessions.remote
    .range(1)
    .select(f.call_function({ name: "to_char", returnType: "string" }, lit(12), lit("$99")).alias("text"));
  expect(await frame.collect()).toEqual([{ text: "$12" }]);
});

describe("a deep plan", () => {
  test("of 2,000 withColumns runs", async () => {
    const wide = times(2000, sessions.remote.range(2), (frame, i) => frame.withColumn(`c${i}`, col("id").plus(i)));
    expect(await wide.select("c0", "c1999").collectArrays()).toEqual([
      [0, 1999],
      [1, 2000],
    ]);
  });

  test("of 1,000 unions runs, in order", async () => {
    const one = (i) => sessions.remote.createDataFrame([[i]], "id INT");
    const all = times(999, one(0), (frame, i) => frame.union(one(i + 1)));
    expect((await all.coalesce(1).collectArrays()).flat()).toEqual([...Array(1000).keys()]);
  });

  test("of 100,000 values in isin, or 1,000 conditions, runs", async () => {
    const even = Array.from({ length: 100_000 }, (_, i) => 2 * i);
    const any = times(1000, lit(false), (condition, i) => condition.or(col("id").equalTo(3 * i)));
    expect(await sessions.remote.range(13).filter(col("id").isin(even)).filter(any).collectArrays()).toEqual([
      [0],
      [6],
      [12],
    ]);
  });

  test("of more steps than Spark's analyzer has rounds runs", async () => {
    const steps = times(60, sessions.remote.range(3), (frame) => frame.selectExpr("abs(id) AS id").limit(2));
    expect(await steps.collectArrays()).toEqual([[0], [1]]);
  });

  test.each([490, 2000])("of %i steps, too many for the server, is refused with advice", async (count) => {
    const steps = times(count / 2, sessions.remote.range(3), (frame) => frame.selectExpr("abs(id) AS id").limit(2));
    await expect(steps.collect()).rejects.toThrow(/PLAN_TOO_DEEP.*localCheckpoint/);
  });
});

describe("the server's plan", () => {
  const scans = async (frame) => (await frame.explainString()).match(/InMemoryTableScan/g)?.length ?? 0;

  test("obeys a hint, and shows the columns' names", async () => {
    const [left, right] = [sessions.remote.range(9).toDF("key"), sessions.remote.range(9).toDF("key")];
    expect(await left.join(right.hint("shuffle_hash"), "key").explainString()).toMatch(
      /ShuffledHashJoin \[key#.*BuildRight/,
    );
    expect(await left.explainString("extended")).toContain("Analyzed Logical Plan");
  });

  test("reuses an exchange", async () => {
    sessions.remote.conf.set("spark.sql.adaptive.enabled", false);
    const visits = sessions.remote.range(100).selectExpr("id % 7 AS user", "id AS page").repartition("user");
    const both = visits
      .groupBy("user")
      .agg(f.max("page"))
      .union(visits.groupBy("user").agg(f.min("page")));
    expect(await both.explainString()).toContain("ReusedExchange");
  });

  test("reads a cache wherever its plan recurs, until it is dropped", async () => {
    const build = () => sessions.remote.range(50).selectExpr("id % 5 AS `a key`").distinct();
    const cached = build().cache();
    expect(await cached.count()).toBe(5);
    expect(await scans(build().filter("`a key` > 1"))).toBe(1);
    expect(await scans(cached.join(cached, "a key"))).toBe(2);
    cached.unpersist();
    expect(await scans(cached)).toBe(0);
  });

  test("reads a cache from inside a long chain", async () => {
    const step = (frame, i) => frame.withColumn("x", lit(i));
    const cached = times(40, sessions.remote.range(5), step).cache();
    expect(await scans(times(40, cached, step))).toBe(1);
  });

  test("starts again at a checkpoint", async () => {
    const stored = await sessions.remote.range(4).selectExpr("rand() AS `r r`").localCheckpoint();
    expect(await stored.join(stored, "r r").count()).toBe(4);
    expect(await stored.explainString()).not.toContain("Range");
  });
});

test.each([
  ["SELECT 1 / (id - id) FROM range(3)", SparkException, "DIVIDE_BY_ZERO"],
  ["SELECT nope FROM range(3)", AnalysisException, "UNRESOLVED_COLUMN.WITH_SUGGESTION"],
  ["SELEC 1", ParseException, "PARSE_SYNTAX_ERROR"],
  ["SELECT parse_json('1') AS v", AnalysisException, "UNSUPPORTED_DATATYPE"],
])("%s fails with our exception and Spark's class", async (text, Exception, errorClass) => {
  const error = await sessions.remote
    .sql(text)
    .then((frame) => frame.collect())
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(Exception);
  expect(error.errorClass).toBe(errorClass);
});
