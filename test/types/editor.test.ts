import { join } from "node:path";
import ts from "typescript";
import { afterAll, describe, expect, test } from "vitest";
import { compilerOptions, createConsumer } from "./consumer.mjs";

// In a snippet, «» marks where an error belongs and ¦ is the cursor.
const MESSAGES = [
  ['employees.select("id", «"nmae"», "age")', "there is no column 'nmae'"],
  ['employees.select("id", «col("agee").plus(1)»)', "there is no column 'agee'"],
  ['employees.filter(«col("age").gt(1).and(col("salry").gt(2))»)', "there is no column 'salry'"],
  ['employees.withColumn("x", «upper("nmae")»)', "there is no column 'nmae'"],
  ['employees.withColumnRenamed(«"agee"», "years")', "there is no column 'agee'"],
  ['employees.as("e").orderBy(«"x.name"»)', "there is no column 'x.name'"],
  ['employees.withColumn(«"NAME"», lit(1))', "'NAME' differs from column 'name' only in letter case"],
  ['salaries.crossJoin(employees).select(«"id"»)', "column 'id' is ambiguous"],
  ['salaries.join(employees, «col("id").gt(1)»)', "column 'id' is ambiguous"],
  ['employees.groupBy("id").agg(count("*"), «sum("retired")»)', "column 'retired' must be numeric"],
  ['employees.filter(«col("age")»)', "column 'age' must be boolean"],
  ['salaries.join(employees, «"name"»)', "the left side has no column 'name'"],
  ['salaries.join(employees, ["id", «"salary"»])', "the right side has no column 'salary'"],
  ['salaries.join(employees, "id", «"lefft"»)', "there is no join type 'lefft'"],
  ['salaries.hint(«"brodcast"»)', "there is no hint 'brodcast'"],
  ['salaries.union(«salaries.withColumn("bonus", lit(1))»)', "the left side has no column for 'bonus'"],
];

const COLUMNS = ["id", "name", "age", "retired"];
const COMPLETIONS = [
  ...[
    'select("¦")',
    'select("id", col("age"), "n¦")',
    'col("¦")',
    'drop("¦")',
    'groupBy("¦")',
    'orderBy("¦")',
    'withColumn("¦", lit(1))',
    'withColumnRenamed("¦", "x")',
    'dropDuplicates("¦")',
    'dropDuplicates(["¦"])',
    'repartition(2, "¦")',
    'na.drop(["¦"])',
    'na.fill(0, ["¦"])',
    'groupBy("id").pivot("¦")',
    'write.partitionBy("¦")',
  ].map((call) => [`employees.${call}`, COLUMNS] as const),
  ['employees.groupBy("id").sum("¦")', ["id", "age"]],
  ['employees.as("e").select("¦")', ["name", "e.name"]],
  ['salaries.join(employees, "¦")', ["id"]],
  ['salaries.join(employees, ["¦"])', ["id"]],
  ['salaries.join(employees, "id", "¦")', ["inner", "left", "left_anti"]],
  ['salaries.hint("¦")', ["broadcast", "shuffle_hash"]],
  ['col("id").cast("¦")', ["int", "timestamp"]],
] as const;

const HOVERS = [
  [
    'const ¦a = salaries.withColumn("high", col("salary").gt(1)).drop("id")',
    "DataFrame<{ salary: Int; high: boolean; }, NoScope>",
  ],
  [
    'const ¦b = employees.groupBy("name").agg(sum("age").alias("total"))',
    "DataFrame<{ name: string | null; total: Int | null; }, NoScope>",
  ],
  [
    'const ¦c = await salaries.join(employees, "id", "left").select("id", "age").collect()',
    "{ id: number; age: number | null; }[]",
  ],
  ["type ¦D = RowOf<typeof salaries>", "{ id: number; salary: number; }"],
];

const PRELUDE = `import { col, count, lit, type RowOf, SparkSession, sum, upper } from "flintframe";
const spark = SparkSession.builder().getOrCreate();
const salaries = spark.createDataFrame([], "id INT NOT NULL, salary INT NOT NULL");
const employees = spark.createDataFrame([], "id INT NOT NULL, name STRING, age INT NOT NULL, retired BOOLEAN");
`;

const plain = (snippet) => snippet.replace(/[«»¦]/g, "");
const snippets = [...MESSAGES, ...COMPLETIONS, ...HOVERS].map(([snippet]) => snippet);
const text = PRELUDE + snippets.map((snippet) => `${plain(snippet)};\n`).join("");
const startOf = (snippet) => text.indexOf(`\n${plain(snippet)};`) + 1;

const consumer = createConsumer({ "main.ts": text });
const file = join(consumer.folder, "main.ts");
const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => true,
  getCompilationSettings: () => ts.convertCompilerOptionsFromJson(compilerOptions, consumer.folder).options,
  getScriptFileNames: () => [file],
  getScriptVersion: () => "1",
  getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(ts.sys.readFile(name) ?? ""),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
});
afterAll(consumer.remove);

describe("a compile error", () => {
  let errors;
  test.each(MESSAGES)("marks the wrong argument and names the cause in its first line: %s", (snippet, message) => {
    errors ??= service.getSemanticDiagnostics(file);
    const start = startOf(snippet);
    const own = errors.filter((error) => error.start >= start && error.start < start + plain(snippet).length);
    expect(own.map((error) => text.slice(error.start, error.start + error.length))).toEqual([
      /«(.*)»/.exec(snippet)![1],
    ]);
    expect(ts.flattenDiagnosticMessageText(own[0].messageText, "\n").split("\n")[0]).toContain(message);
  });
});

test.each(COMPLETIONS)("the editor offers names in %s", (snippet, names) => {
  const offered = service
    .getCompletionsAtPosition(file, startOf(snippet) + snippet.indexOf("¦"), {})
    ?.entries.map(({ name }) => name);
  expect(offered).toEqual(expect.arrayContaining([...names]));
  expect(offered!.filter((name) => name.includes(" "))).toEqual([]);
});

test.each(HOVERS)("a hover shows a flat row in %s", (snippet, type) => {
  const info = service.getQuickInfoAtPosition(file, startOf(snippet) + snippet.indexOf("¦"));
  expect(
    ts
      .displayPartsToString(info?.displayParts)
      .replace(/\s+/g, " ")
      .replace(/^\w+ \w+(:| =) /, ""),
  ).toBe(type);
});

test("the declarations bring in no package but decimal.js, since a user's compiler may check them all", () => {
  const files = service.getProgram()!.getSourceFiles();
  const packages = files.flatMap(({ fileName }) => /.*node_modules\/([^/]+)/.exec(fileName)?.[1] ?? []);
  expect(new Set(packages)).toEqual(new Set(["typescript", "decimal.js"]));
});

test("no public signature gives any", () => {
  const declarations = service
    .getProgram()!
    .getSourceFiles()
    .filter(({ fileName }) => fileName.includes("/dist/types/"));
  const found: string[] = [];
  for (const source of declarations) {
    const visit = (node) => {
      if (node.kind === ts.SyntaxKind.AnyKeyword) found.push(`${source.fileName}: ${node.parent?.getText(source)}`);
      ts.forEachChild(node, visit);
    };
    visit(source);
  }
  expect(declarations.length).toBeGreaterThan(10);
  expect(found).toEqual([]);
});
