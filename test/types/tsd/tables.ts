import { SparkSession } from "flintframe";

export const spark = SparkSession.builder().getOrCreate();

export const salaries = spark.createDataFrame([], "id INT NOT NULL, salary INT NOT NULL");
export const employees = spark.createDataFrame([], "id INT NOT NULL, name STRING, age INT NOT NULL");
export const nums = spark.createDataFrame(
  [],
  "i INT NOT NULL, big BIGINT NOT NULL, m DECIMAL(8,2) NOT NULL, d DOUBLE NOT NULL, n INT, ok BOOLEAN NOT NULL, day DATE NOT NULL",
);
export const nested = spark.createDataFrame(
  [],
  "id INT NOT NULL, arr ARRAY<INT>, st STRUCT<a: INT NOT NULL, b: STRING>, mp MAP<STRING, DOUBLE> NOT NULL",
);

/** Stands for one row of a frame, as `collect` gives it. */
export declare function row<Row>(frame: { collect(): Promise<Row[]> }): Row;
