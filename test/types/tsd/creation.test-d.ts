import type { Decimal } from "decimal.js";
import { type DataFrame, type RowOf, udf } from "flintframe";
import { expectAssignable, expectError, expectType } from "tsd";
import { employees, nested, row, salaries, spark } from "./tables.js";

type Unknown = { [name: string]: unknown };

// From values
expectType<{ a: number; b: string }>(row(spark.createDataFrame([{ a: 1, b: "x" }])));
expectType<{ a: number | null; b: boolean | null }>(row(spark.createDataFrame([{ a: 1 }, { a: null, b: true }])));
expectType<{ _1: number; _2: string | null }>(
  row(
    spark.createDataFrame([
      [1, "a"],
      [2, null],
    ]),
  ),
);
expectType<{ n: bigint; at: Date }>(row(spark.createDataFrame([[1n, new Date()]], ["n", "at"])));
expectType<{ value: string }>(row(spark.createDataFrame(["a", "b"])));
expectType<{ tags: string[]; inner: { x: number } }>(row(spark.createDataFrame([{ tags: ["a"], inner: { x: 1 } }])));
expectType<Unknown>(row(spark.createDataFrame(new Uint8Array())));
expectType<Unknown>(row(spark.createDataFrame(JSON.parse("[]"))));
expectType<{ id: number }>(row(spark.range(3)));
expectType<{ id: bigint }>(row(spark.range(0, 3n)));

interface Person {
  readonly id: number;
  nick?: string;
  tags: readonly string[];
  level: "a" | "b";
}
declare const people: readonly Person[];
expectType<DataFrame<Person>>(spark.createDataFrame(people));
expectType<{ id: number; nick: string | null; tags: string[]; level: "a" | "b" }>(row(spark.createDataFrame(people)));

// From DDL
expectType<{
  a: number;
  b: bigint | null;
  c: number | null;
  d: Decimal | null;
  e: Date | null;
  f: string | null;
  g: Uint8Array | null;
}>(row(spark.createDataFrame([], "a int not null, b BIGINT, c LONG, d DECIMAL(10, 2), e TIMESTAMP, f DATE, g BINARY")));
expectType<{ "a.b": number | null; "c, `d`": string }>(
  row(spark.createDataFrame([], "`a.b` INT, `c, ``d``` VARCHAR(3) NOT NULL")),
);
expectType<{ a: number; b: string | null }>(
  row(
    spark.createDataFrame(
      [],
      `
        a: INT NOT NULL COMMENT 'one, or NOT NULL',
        b INTERVAL DAY TO SECOND
      `,
    ),
  ),
);
expectType<{
  id: number;
  arr: (number | null)[] | null;
  st: { a: number; b: string | null } | null;
  mp: Map<string, number | null>;
}>(row(nested));
expectType<{ x: ({ m: Map<number, (Decimal | null)[] | null> | null } | null)[] | null }>(
  row(spark.createDataFrame([], "STRUCT<x: ARRAY<STRUCT<m: MAP<INT, ARRAY<DECIMAL(3,1)>>>>>")),
);
expectType<{ a: [number | null, string | null] }>(row(spark.createDataFrame([], "a INT, a STRING")));
expectType<Unknown>(row(spark.createDataFrame([], "a NONSENSE")));
expectType<Unknown>(row(spark.createDataFrame([], String(1))));
expectType<Unknown>(row(spark.createDataFrame([], salaries.schema)));

// Files and SQL
expectType<{ a: number | null }>(row(await spark.read.schema("a INT").option("header", true).csv("a.csv")));
expectType<{ value: string | null }>(row(await spark.read.text("a.txt")));
expectType<DataFrame>(await spark.read.parquet("a", "b", { mergeSchema: true }));
expectType<DataFrame>(await spark.sql("SELECT 1"));
expectType<DataFrame>(employees.selectExpr("id"));

// In and out of static types
expectType<DataFrame>(employees.untyped());
expectType<{ [name: string]: unknown; NAME: unknown }>(row(employees.untyped().select("NAME").orderBy("age")));
expectType<{ id: number | null }>(row(employees.untyped().to("id LONG")));
expectType<{ id: number; salary: number }>({} as RowOf<typeof salaries>);
expectAssignable<DataFrame<{ id: number }>>(employees.as("e"));
expectAssignable<DataFrame>(spark.createDataFrame(people));

// Functions over rows
expectType<typeof employees>(employees.filter((each) => each.age > 1));
expectType<{ n: number }>(row(employees.map((each) => ({ n: each.age }), "n INT NOT NULL")));
expectType<{ n: string | null }>(row(employees.flatMap((each) => [[each.name]], "n STRING")));
expectType<number>(employees.transform((frame, extra: number) => frame.columns.length + extra, 1));
await employees.foreach((each) => expectType<string | null>(each.name));
expectError(employees.map((each) => ({ n: each.name }), "n INT"));
expectError(employees.map(() => ({}), "n INT NOT NULL"));
expectError(employees.filter((each) => each.salary > 1));

const length = udf((text: string | null) => text?.length, "int");
expectType<{ n: number | null }>(row(employees.select(length("name").alias("n"))));
expectError(employees.select(length("age")));
expectError(employees.select(length("name", "name")));
expectError(udf(() => "text", "int"));

// Actions
expectType<{ id: number; salary: number } | undefined>(await salaries.first());
expectType<{ id: number; salary: number } | undefined>(await salaries.head());
expectType<{ id: number; salary: number }[]>(await salaries.head(2));
expectType<{ id: number; salary: number }[]>(await salaries.take(2, { signal: AbortSignal.abort() }));
expectType<{ id: number; salary: number }[]>(await salaries.tail(2));
expectType<(string | number | null)[][]>(await employees.collectArrays());
for await (const each of salaries.toLocalIterator()) expectType<{ id: number; salary: number }>(each);
expectType<typeof salaries>(await salaries.checkpoint());
