// Programs that are large in one way each, for the instantiation budgets and the benchmark of check times.
import { join } from "node:path";
import ts from "typescript";
import { compilerOptions, createConsumer } from "./consumer.mjs";

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

const PRELUDE = `import { SparkSession, col, lit, sum, when } from "flintframe";
const spark = SparkSession.builder().getOrCreate();
`;

const STEPS = [
  (i) => `.withColumn("c${i}", col("amount").plus(${i}))`,
  (i) => `.filter(col("c${i - 1}").gt(0).and(col("name").isNotNull()))`,
  (i) => `.withColumnRenamed("c${i - 2}", "r${i}")`,
  (i) => `.withColumn("amount", when(col("r${i - 1}").gt(9), col("amount")).otherwise(0))`,
  (i) => (i % 10 === 4 ? `.drop("r${i - 2}")` : `.select("*", lit(${i}).alias("s${i}"))`),
];

const TYPES = ["INT NOT NULL", "STRING", "DOUBLE", "DECIMAL(10,2)", "DATE"];

const TEN_TABLES = times(
  10,
  (t) =>
    `const t${t} = spark.createDataFrame([], "id INT NOT NULL, ${times(8, (c) => `t${t}c${c} ${TYPES[c % 5]}`).join(", ")}");`,
).join("\n");

/** Each ends by assigning its rows to their exact types, so a result that went wide would not compile. */
export const programs = {
  "100-step chain": `${PRELUDE}
const rows: { id: number; name: string | null; amount: number; r97: number; s99: number }[] = await spark
  .createDataFrame([], "id INT NOT NULL, name STRING, amount INT NOT NULL")
  ${times(100, (i) => STEPS[i % STEPS.length](i)).join("\n  ")}
  .collect();`,

  "ten-table join on names": `${PRELUDE}
${TEN_TABLES}
const byName: { id: number; t0c0: number; t9c0: number | null }[] = await t0
  ${times(9, (t) => `.join(t${t + 1}, "id", "${t % 2 ? "inner" : "left"}")`).join("\n  ")}
  .collect();`,

  "ten-table join on conditions": `${PRELUDE}
${TEN_TABLES}
const byAlias: { id: number; t9c1: string | null; total: number | null }[] = await t0.as("t0")
  ${times(9, (t) => `.join(t${t + 1}.as("t${t + 1}"), col("t${t}.id").equalTo(col("t${t + 1}.id")), "left")`).join("\n  ")}
  .groupBy("t0.id", "t9.t9c1")
  .agg(sum("t5.t5c2").alias("total"))
  .collect();`,

  "200 columns": `${PRELUDE}
const wide = spark.createDataFrame([], "${times(200, (c) => `c${c} ${TYPES[c % 5]}`).join(", ")}");
const rows: { c0: number; c199: string | null; next: number; other: number | null }[] = await wide
  .select(${times(200, (c) => `"c${c}"`).join(", ")})
  .withColumn("next", col("c0").plus(1))
  .filter(col("c197").gt(0))
  .drop("c1")
  .join(wide.select("c0", col("c2").alias("other")), "c0", "left")
  .collect();`,
};

/** Checks one program, and tells what that took. Reading the files is not counted. */
export function checkProgram(source) {
  const consumer = createConsumer({ "main.ts": source });
  try {
    const file = join(consumer.folder, "main.ts");
    const { options } = ts.convertCompilerOptionsFromJson(compilerOptions, consumer.folder);
    const program = ts.createProgram([file], options);
    program.getTypeChecker();
    const started = performance.now();
    const errors = program.getSemanticDiagnostics(program.getSourceFile(file));
    return {
      milliseconds: performance.now() - started,
      instantiations: program.getInstantiationCount(),
      errors: errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n")),
    };
  } finally {
    consumer.remove();
  }
}
