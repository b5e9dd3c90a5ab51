import type { Decimal } from "decimal.js";
import { broadcast, coalesce, col, type JoinType, lit } from "flintframe";
import { expectError, expectType } from "tsd";
import { employees, nums, row, salaries, spark } from "./tables.js";

const on = salaries.col("id").equalTo(employees.col("id"));

// On names
expectType<{ id: number; salary: number; name: string | null; age: number }>(
  row(salaries.join(broadcast(employees), "id")),
);
expectType<{ id: number; salary: number; name: string | null; age: number | null }>(
  row(salaries.join(employees, ["id"], "left_outer")),
);
expectType<{ id: number; salary: number | null; name: string | null; age: number }>(
  row(salaries.join(employees, "id", "RIGHT")),
);
expectType<{ id: number; salary: number | null; name: string | null; age: number | null }>(
  row(salaries.join(employees, "id", "fullOuter")),
);
expectType<{ id: number; salary: number }>(row(salaries.join(employees, "id", "leftsemi")));
expectType<{ id: number; salary: number }>(row(salaries.join(employees, on, "anti")));
expectType<{ id: Decimal; salary: number | null }>(row(salaries.join(nums.select(col("m").as("id")), "id", "outer")));
expectType<{ id: number | null }>(row(salaries.join(employees, "id", "left").select(employees.col("id"))));
expectType<{ id: number; other: number | null }>(
  row(salaries.as("s").join(employees.as("e"), "id", "left").select("s.id", col("e.id").as("other"))),
);

// On a condition
const joined = salaries.join(employees, on, "left");
expectType<{ id: [number, number | null]; salary: number; name: string | null; age: number | null }>(row(joined));
expectType<{ id: [number, number]; salary: number; name: string | null; age: number }>(
  row(salaries.crossJoin(employees)),
);
expectType<{ id: [number, number, number]; salary: [number, number, number] }>(
  row(salaries.join(salaries).join(salaries)),
);
expectType<{ id: number | null; salary: number; name: string | null; age: number | null }>(
  row(joined.drop(employees.col("id"))),
);
expectType<{ salary: number; name: string | null; age: number | null }>(row(joined.drop("id")));
expectType<{ salary: number; age: number | null }>(row(joined.select(salaries.col("salary"), employees.col("age"))));
expectType<{ key: number | null }>(row(joined.select(coalesce(salaries.col("id"), employees.col("id")).as("key"))));
const aliased = salaries.as("s").join(employees.as("e"), col("s.id").equalTo(col("e.id")), "left");
expectType<{ id: number | null; name: string | null; age: number | null; salary: number }>(
  row(aliased.select("e.*", "s.salary")),
);
expectType<{ id: number }>(row(aliased.select("s.id")));

// A type or keys in a variable
declare const sometimesLeft: "inner" | "left";
declare const anyType: JoinType;
declare const text: string;
expectType<{ id: number; salary: number; name: string | null; age: number | null }>(
  row(salaries.join(employees, "id", sometimesLeft)),
);
expectType<{ [name: string]: unknown; id: number; salary: number | null }>(
  row(salaries.join(employees, "id", anyType)),
);
expectType<{ [name: string]: unknown; id: number; salary: number | null }>(row(salaries.join(employees, "id", text)));
expectType<{ id: unknown; salary: number; name: string | null; age: number }>(row(salaries.join(employees, [text])));

// An untyped side may have any of the other's names
const withUntyped = salaries.join(employees.untyped(), "id");
expectType<{ [name: string]: unknown; id: number; salary: number | unknown[] }>(row(withUntyped));
expectType<{ salary: number }>(row(withUntyped.select("salary")));

expectType<{ _1: { id: number; salary: number }; _2: { id: number; name: string | null; age: number } | null }>(
  row(salaries.joinWith(employees, on, "left")),
);
expectType<typeof salaries>(salaries.hint("SHUFFLE_HASH").hint("repartition", 3, "id").hint(text));

expectError(joined.select("id"));
expectError(joined.filter(col("id").gt(1)));
expectError(salaries.join(employees, "name"));
expectError(salaries.join(employees, ["id", "salary"]));
expectError(salaries.join(employees, col("id").equalTo(1)));
expectError(salaries.join(employees, col("salary")));
expectError(salaries.join(employees, "id", "sideways"));
expectError(salaries.join(employees, "id", "semi").select("name"));
expectError(salaries.joinWith(employees, on, "semi"));
expectError(salaries.hint("brodcast"));
expectError(salaries.col("name"));

// Set operations
const ints = nums.select(col("i").as("x"));
expectType<typeof salaries>(salaries.union(salaries));
expectType<{ x: number | null }>(row(ints.union(nums.select(col("n").as("x")))));
expectType<{ x: Decimal }>(row(ints.unionAll(nums.select("m"))));
expectType<{ x: bigint }>(row(ints.unionByName(nums.select(col("big").as("x")))));
expectType<{ x: number }>(row(nums.select(col("m").as("x")).union(nums.select("d"))));
expectType<{ x: unknown }>(row(ints.union(nums.untyped())));
expectType<{ x: number }>(row(ints.intersect(nums.select("n")).intersectAll(ints)));
expectType<{ x: Decimal }>(row(ints.except(nums.select("m")).exceptAll(ints)));
expectType<{ id: number; salary: number | null; name: string | null; age: number | null }>(
  row(salaries.unionByName(employees, true)),
);
expectType<{ level: string }>(
  row(spark.createDataFrame([] as { level: "a" }[]).union(spark.createDataFrame([{ level: "b" }]))),
);
expectError(salaries.union(salaries.withColumn("extra", lit(1))));
expectError(salaries.except(salaries.select("id")));
expectError(ints.union(nums.select(col("ok").as("x"))));
expectError(salaries.unionByName(employees.select("id", "age")));
