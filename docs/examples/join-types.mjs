// The join types, on two small tables. Ids 1 to 3 are in both, 4 has only a salary, and 5 is an employee without one.
import { col, SparkSession } from "flintframe";

const spark = SparkSession.builder().getOrCreate();

const salaries = spark.createDataFrame([
  { id: 1, salary: 26000 },
  { id: 2, salary: 30000 },
  { id: 3, salary: 20000 },
  { id: 4, salary: 25000 },
]);
const employees = spark.createDataFrame([
  { id: 1, name: "Mike", age: 28 },
  { id: 2, name: "Lily", age: 30 },
  { id: 3, name: "Raymond", age: 26 },
  { id: 5, name: "Dave", age: 36 },
]);

console.log("inner: the ids that both have");
await salaries.join(employees, "id", "inner").orderBy("id").show();

console.log("left: every salary, with NULLs where there is no employee");
await salaries.join(employees, "id", "left").orderBy("id").show();

console.log("right: every employee, with NULL where there is no salary");
await salaries.join(employees, "id", "right").orderBy("id").show();

console.log("full: every row of both");
await salaries.join(employees, "id", "full").orderBy("id").show();

console.log("semi: the salaries that have an employee, and only their own columns");
await salaries.join(employees, "id", "semi").orderBy("id").show();

console.log("anti: the salaries that have none");
await salaries.join(employees, "id", "anti").show();

console.log("cross:", await salaries.crossJoin(employees).count(), "pairs\n");

console.log("A join on a condition keeps both ids, so each side needs a name");
await salaries
  .as("s")
  .join(employees.as("e"), col("s.id").equalTo(col("e.id")), "full")
  .orderBy("s.id")
  .show();

await spark.stop();
