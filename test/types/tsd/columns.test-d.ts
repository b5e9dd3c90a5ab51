import type { Decimal } from "decimal.js";
import {
  array,
  coalesce,
  col,
  type Column,
  desc,
  explode,
  explode_outer,
  expr,
  inline,
  lit,
  max,
  not,
  posexplode,
  row_number,
  struct,
  when,
  Window,
} from "flintframe";
import { expectError, expectType } from "tsd";
import { employees, nested, nums, row, salaries, spark } from "./tables.js";

declare const name: string;
declare const names: string[];
declare const anything: Column;

// select
expectType<{ name: string | null; years: number }>(row(employees.select("name", col("age").alias("years"))));
expectType<{ id: number; salary: number; one: number }>(row(salaries.select("*", lit(1).as("one"))));
expectType<{ id: number; salary: number }>(row(salaries.as("s").select("s.*")));
expectType<{ salary: number }>(row(salaries.as("s").select("salary").select("s.salary")));
expectType<{ id: [number, number] }>(row(salaries.select("id", "id")));
expectType<{ [name: string]: unknown; id: number }>(row(salaries.select("id", col("salary").plus(1))));
expectType<{ [name: string]: unknown; id: number }>(row(salaries.select("id", anything, name)));
expectType<{ [name: string]: unknown }>(row(salaries.select(...names)));
expectType<{ salary: string }>(row(salaries.select(col("salary").cast("string"))));
expectType<{ e: unknown; n: number | null }>(
  row(salaries.select(expr("1").alias("e"), expr("1").cast("int").alias("n"))),
);
expectType<{ "a.b": number }>(
  row(
    spark
      .createDataFrame([{ "a.b": 1, c: 2 }])
      .select("a.b")
      .select("`a.b`"),
  ),
);
expectError(employees.select("nmae"));
expectError(employees.select("NAME"));
expectError(employees.select("name", col("id").alias("NAME")));
expectError(employees.select("*", col("id").alias("NAME")));
expectType<{ NAME: string | null }>(row(employees.select(col("name").alias("NAME"))));
expectError(employees.select("e.name"));
expectError(employees.as("e").select("id").select("e.name"));

// Adding, renaming and dropping
expectType<{ id: number; salary: string }>(row(salaries.withColumn("salary", lit("high"))));
expectType<{ id: number; salary: number; a: boolean; b: null }>(
  row(salaries.withColumns({ a: col("id").gt(1), b: lit(null) })),
);
expectType<{ [name: string]: unknown; id: number; salary: number }>(
  row(salaries.withColumn(`c${names.length}`, lit("x"))),
);
expectType<{ [name: string]: unknown; id: number | string; salary: number | string }>(
  row(salaries.withColumn(name, lit("x"))),
);
expectType<{ id: number; pay: number }>(row(salaries.withColumnRenamed("salary", "pay")));
expectType<{ ID: number; salary: number }>(row(salaries.withColumnRenamed("id", "ID")));
expectType<{ id: unknown[] }>(row(salaries.withColumnRenamed("salary", "id")));
expectType<{ key: number; pay: number }>(row(salaries.withColumnsRenamed({ id: "key", salary: "pay" })));
expectType<{ id: number }>(row(employees.drop("name", col("age"))));
expectType<{ [name: string]: unknown }>(row(employees.drop(...names)));
expectType<{ a: number; b: string }>(row(spark.createDataFrame([[1, "a"]]).toDF("a", "b")));
expectType<{ a: number | string | null; b: number | string | null }>(row(employees.drop("age").toDF("a", "b")));
expectError(salaries.withColumn("ID", lit(1)));
expectError(salaries.withColumn("x", col("wage")));
expectError(salaries.withColumn("x", 1));
expectError(salaries.withColumns({ x: col("wage") }));
expectError(salaries.withColumnRenamed("wage", "x"));
expectError(salaries.withColumnRenamed("salary", "ID"));
expectError(salaries.withColumnsRenamed({ wage: "x" }));
expectError(salaries.drop("wage"));

// Arithmetic
expectType<{ a: number; b: bigint; c: Decimal; d: number; e: Decimal; f: number | null; g: string }>(
  row(
    nums.select(
      col("i").plus(col("d")).as("a"),
      col("i").multiply(col("big")).as("b"),
      col("big").minus(col("m")).as("c"),
      col("m").multiply(0.5).as("d"),
      col("m").multiply(100).mod(7).as("e"),
      col("i").plus(col("n")).as("f"),
      col("day").plus(1).as("g"),
    ),
  ),
);
expectType<{ a: number; b: Decimal; c: number; d: Decimal | number; e: bigint; f: Decimal | number }>(
  row(
    nums.select(
      col("big").divide(2).as("a"),
      col("i").divide(col("m")).as("b"),
      col("i").divide(2).plus(col("m")).as("c"),
      col("m").plus(names.length).as("d"),
      col("i").plus(1n).as("e"),
      col("m").plus(1e20).as("f"),
    ),
  ),
);
expectError(nums.select(col("ok").plus(1)));
expectError(employees.select(col("name").multiply(2)));

// Conditions
expectType<{ a: boolean; b: boolean | null; c: boolean; d: boolean | null; e: boolean }>(
  row(
    nums.select(
      col("i").between(1, 2).and(col("ok")).as("a"),
      not(col("n").gt(1)).as("b"),
      col("n").eqNullSafe(null).as("c"),
      col("i").isin(1, null).as("d"),
      col("i").isin([1, 2]).as("e"),
    ),
  ),
);
expectType<{ a: string | null; b: string; c: Decimal; d: number | null; e: number; f: number | null; g: number }>(
  row(
    nums.select(
      when(col("ok"), "x").as("a"),
      when(col("ok"), "x").when(col("n").gt(1), "y").otherwise("z").as("b"),
      when(col("ok"), 1).otherwise(col("m")).as("c"),
      when(col("ok"), col("n")).otherwise(0).as("d"),
      coalesce("n", lit(0)).as("e"),
      coalesce("n", lit(null)).as("f"),
      coalesce(col("m"), col("d")).as("g"),
    ),
  ),
);
expectType<{ a: bigint; b: number | null; c: Decimal | null; d: (string | null)[] }>(
  row(
    nums.select(
      col("i").cast("bigint").as("a"),
      col("i").try_cast("long").as("b"),
      col("n").cast("DECIMAL(3,1)").as("c"),
      array("i").cast("array<string>").as("d"),
    ),
  ),
);
expectType<typeof employees>(
  employees
    .where(col("age").gt(1))
    .filter("age > 1")
    .orderBy(desc("age"), "id")
    .sort("id")
    .limit(1)
    .offset(1)
    .distinct(),
);
expectType<typeof employees>(
  employees
    .dropDuplicates(["id"])
    .dropDuplicates("id", "age")
    .repartition(2, "id")
    .repartitionByRange(col("id"))
    .coalesce(1)
    .sortWithinPartitions("id")
    .sample(0.5)
    .cache()
    .unpersist(),
);
expectType<[typeof employees, typeof employees]>(employees.randomSplit([1, 2]));
expectError(employees.filter(col("age")));
expectError(employees.filter(col("age").plus(1)));
expectError(employees.filter(col("age").gt(1).and(col("name"))));
expectError(employees.select(when(col("age"), 1)));
expectError(employees.orderBy(desc("wage")));
expectError(employees.dropDuplicates(["id", "wage"]));
expectError(employees.repartition(2, "wage"));
expectError(employees.write.partitionBy("wage"));

// Nested values
expectType<{ a: number | null; b: string | null; first: number | null; k: number | null }>(
  row(
    nested.select(
      "st.a",
      col("st").getField("b").as("b"),
      col("arr").getItem(0).as("first"),
      col("mp").getItem("k").as("k"),
    ),
  ),
);
expectType<{ a: number | null; b: string | null }>(row(nested.select("st.*")));
expectType<{ s: { id: number; b: string | null }; l: number[] }>(
  row(nested.select(struct("id", "st.b").as("s"), array("id", lit(1)).as("l"))),
);
expectType<{ s: { a: number; c: boolean } | null }>(
  row(nested.select(col("st").withField("c", lit(true)).dropFields("b").as("s"))),
);
expectType<{ col: number | null }>(row(nested.select(explode("arr"))));
expectType<{ key: string; value: number | null }>(row(nested.select(explode("mp"))));
expectType<{ k: string | null; v: number | null }>(row(nested.select(explode_outer("mp").as("k", "v"))));
expectType<{ pos: number; col: number | null }>(row(nested.select(posexplode("arr"))));
expectType<{ id: number }>(row(nested.select(inline(array(struct("id"))))));
expectError(nested.select("st.c"));
expectError(nested.select(explode("id")));

// Windows
const byAge = Window.partitionBy("name").orderBy(desc("age"));
expectType<{ n: number; top: number | null }>(
  row(employees.select(row_number().over(byAge).as("n"), max("id").over(byAge.rowsBetween(-1, 0)).as("top"))),
);
expectError(salaries.select(row_number().over(byAge)));

// Missing values
expectType<{ id: number; name: string; age: number }>(row(employees.na.drop()));
expectType<{ id: number; name: string; age: number }>(row(employees.na.drop(["name"])));
expectType<{ id: number; name: string | null; age: number }>(row(employees.na.drop("all", ["name", "id"])));
expectType<{ id: number; name: string | null; age: number }>(row(employees.na.drop(2)));
expectType<{ id: number; name: string | null; age: number }>(row(employees.na.drop(names)));
expectType<{ id: number; name: string | null; age: number }>(row(employees.na.fill(0)));
expectType<{ id: number; name: string; age: number }>(row(employees.na.fill("")));
expectType<{ id: number; name: string | null; age: number }>(row(employees.na.fill("", ["id"])));
expectType<{ id: number; name: string; age: number }>(row(employees.na.fill({ name: "" })));
expectType<{ id: number | null; salary: number }>(row(salaries.na.replace("id", new Map([[1, null]]))));
expectError(employees.na.drop(["wage"]));
expectError(employees.na.fill({ wage: 0 }));
expectError(employees.na.replace("wage", { a: "b" }));

// Reshaping
expectType<{ i: number; what: string; amount: Decimal | null }>(row(nums.unpivot(["i"], ["m", "n"], "what", "amount")));
expectType<{ id: number; what: string; amount: number }>(row(salaries.melt(["id"], "what", "amount")));
expectType<{ summary: string; name: string | null }>(row(employees.describe("name")));
expectType<{ summary: string; i: string | null }>(row(nums.select("i", "ok", "day").summary()));
