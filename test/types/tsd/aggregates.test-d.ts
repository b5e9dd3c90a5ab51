import type { Decimal } from "decimal.js";
import { avg, col, count, countDistinct, max, min, sum } from "flintframe";
import { expectError, expectType } from "tsd";
import { employees, nums, row, salaries } from "./tables.js";

const byName = employees.groupBy("name");
declare const names: string[];

expectType<{ name: string | null; total: number | null }>(row(byName.agg(sum("age").alias("total"))));
expectType<{
  "sum(big)": bigint | null;
  "avg(big)": number | null;
  "avg(m)": Decimal | null;
  "min(day)": string | null;
  "max(ok)": boolean | null;
}>(row(nums.agg(sum("big"), avg("big"), avg(col("m")), min("day"), max("ok"))));
expectType<{ "count(1)": number; "count(n)": number; "count(DISTINCT i, n)": number }>(
  row(nums.agg(count("*"), count("n"), countDistinct("i", "n"))),
);
expectType<{ name: string | null; "sum(age)": number | null }>(
  row(employees.as("e").groupBy("e.name").agg(sum("e.age"))),
);
expectType<{ [name: string]: unknown; name: string | null }>(row(byName.agg(sum(col("age").plus(1)))));
expectType<{ [name: string]: unknown; count: number }>(row(employees.groupBy(...names).count()));
expectType<{ odd: number; count: number }>(row(employees.groupBy(col("id").mod(2).as("odd")).count()));

expectType<{ name: string | null; "sum(id)": number | null; "sum(age)": number | null }>(row(byName.sum()));
expectType<{ name: string | null; "avg(age)": number | null }>(row(byName.avg("age")));
expectType<{ name: string | null; "avg(age)": number | null }>(row(byName.mean("age")));
expectType<{ name: string | null; "min(age)": number | null }>(row(byName.min("age")));
expectType<{ name: string | null; "max(id)": number | null; "max(age)": number | null }>(row(byName.max("id", "age")));
expectType<{ name: string | null; "max(age)": number | null; "count(1)": number }>(
  row(byName.agg({ age: "max", "*": "count" })),
);

expectType<{ id: number | null; count: number }>(row(salaries.rollup("id").count()));
expectType<{ id: number | null; count: number }>(row(salaries.cube("id").count()));
expectType<{ id: number | null; count: number }>(row(salaries.groupingSets([["id"], []], "id").count()));

expectType<{ name: string | null; "1": number | null; "2": number | null }>(row(byName.pivot("id", [1, 2]).count()));
expectType<{ id: number; a_n: number | null; "a_max(age)": number | null }>(
  row(employees.groupBy("id").pivot("name", ["a"]).agg(count("*").as("n"), max("age"))),
);
expectType<{ [name: string]: unknown; name: string | null }>(row(await byName.pivot("id").sum("age")));

expectType<number>(await nums.stat.corr("i", "m"));
expectType<number[]>(await nums.stat.approxQuantile("i", [0.5], 0));
expectType<number[][]>(await nums.stat.approxQuantile(["i", "d"], [0.5], 0));

expectError(employees.groupBy("nmae"));
expectError(nums.agg(sum("ok")));
expectError(nums.agg(sum(col("i").gt(1))));
expectError(byName.agg(avg("name")));
expectError(byName.agg({ wage: "max" }));
expectError(byName.sum("name"));
expectError(byName.pivot("wage", [1]));
expectError(byName.count().select("age"));
expectError(nums.stat.cov("i", "day"));
