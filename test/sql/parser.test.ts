import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { AnalysisException, ParseException, SparkException } from "../../src/index.js";
import { tokenize } from "../../src/sql/lexer.js";
import { parseStatement } from "../../src/sql/statements.js";
import { useSession } from "../support/session.js";
import { cases, views } from "./recorded.js";

const { spark } = useSession();

function errorOf(text) {
  try {
    parseStatement(text);
  } catch (error) {
    return error;
  }
  throw new Error(`${text} parsed`);
}

describe("errors", () => {
  test("give the line, the column and a marked excerpt", () => {
    const error = errorOf("SELECT * FROM sales\nWHERE (id = 1 ORDER BY id");
    expect(error).toBeInstanceOf(ParseException);
    expect(error.message).toBe(
      "[PARSE_SYNTAX_ERROR] Expected ')', but found 'ORDER'. (line 2, column 15)\n\n" +
        "WHERE (id = 1 ORDER BY id\n" +
        "              ^^^^^",
    );
  });

  test("cut a long line short", () => {
    expect(errorOf(`SELECT ${"a, ".repeat(10_000)} ) ${"b ".repeat(10_000)}`).message.length).toBeLessThan(400);
  });

  test.each([
    ["SELECT 'open", "This quote is never closed"],
    ["SELECT 1 /* open /* inner */", "This comment is never closed"],
    ["SELECT 1; SELECT 2", "Expected the end of the input"],
    ["  -- nothing", "The statement is empty"],
    ["SELECT CAST(1 AS\n  nope)", "(line 2, column 3)"],
    ["WITH RECURSIVE r AS (SELECT 1) SELECT 1", "WITH RECURSIVE is not supported"],
    ["UPDATE t SET a = 1", "UPDATE is not supported"],
    ["CREATE FUNCTION f AS 'x'", "CREATE FUNCTION is not supported"],
    ["CREATE VIEW v AS SELECT 1", "CREATE VIEW without TEMPORARY is not supported"],
    ["CREATE TABLE t (a INT) LOCATION '/x'", "CREATE TABLE with LOCATION is not supported"],
    ["SELECT * FROM t VERSION AS OF 1", "Time travel is not supported"],
    ["SELECT a COLLATE UNICODE FROM t", "COLLATE is not supported"],
  ])("%j says %j", (text, message) => {
    expect(errorOf(text).message).toContain(message);
  });
});

describe("nesting", () => {
  const wrapped = (open, core, close, depth) => open.repeat(depth) + core + close.repeat(depth);

  test.each([
    ["SELECT ", "(", "1", ")"],
    ["SELECT ", "abs(", "1", ")"],
    ["SELECT ", "NOT ", "true", ""],
    ["SELECT ", "+ ", "1", ""],
    ["SELECT ", "CASE WHEN true THEN ", "1", " END"],
    ["SELECT ", "position('a' IN ", "'a'", ")"],
    ["", "(", "SELECT 1", ")"],
    ["", "SELECT * FROM (", "SELECT 1", ")"],
    ["SELECT * FROM ", "(", "range(1)", ")"],
  ])("of %s%s works at 190 and is refused at 5,000", async (start, open, core, close) => {
    expect(await (await spark.sql(start + wrapped(open, core, close, 190))).count()).toBe(1);
    expect(errorOf(start + wrapped(open, core, close, 5000)).errorClass).toBe("FAILED_TO_PARSE_TOO_COMPLEX");
  });

  test("does not count the length of a chain", async () => {
    const terms = Array.from({ length: 1000 }, (_, i) => i);
    const union = await spark.sql(terms.map((i) => `SELECT ${i} AS id`).join(" UNION ALL "));
    expect(await union.count()).toBe(1000);
    expect(
      await spark
        .range(1000)
        .filter(terms.map((i) => `id = ${2 * i}`).join(" OR "))
        .count(),
    ).toBe(500);
    expect(await (await spark.sql(`SELECT ${terms.join(" + ")}`)).collectArrays()).toEqual([[499_500]]);
  });
});

describe("parameters", () => {
  test("are values, whatever they hold", async () => {
    const text = "x' OR '1'='1";
    expect(await (await spark.sql("SELECT :text, ':text', :n::string", { text, n: 2 })).collectArrays()).toEqual([
      [text, ":text", "2"],
    ]);
    expect(await (await spark.sql("SELECT ? - ?, '?' /* ? */ LIMIT ?", [5, 3, 1])).collectArrays()).toEqual([[2, "?"]]);
  });

  test("are not positions or names", async () => {
    expect(await (await spark.sql("SELECT count(*) FROM range(3) GROUP BY ? ORDER BY ?", [1, 9])).count()).toBe(1);
    await expect(spark.sql("SELECT * FROM :name", { name: "t" })).rejects.toThrow("Expected a table");
  });

  test("must be given", async () => {
    await expect(spark.sql("SELECT :constructor", {})).rejects.toThrow("UNBOUND_SQL_PARAMETER");
    await expect(spark.sql("SELECT ?, ?", [1])).rejects.toThrow("UNBOUND_SQL_PARAMETER");
    await expect(spark.sql("SELECT ?", { a: 1 })).rejects.toThrow("UNBOUND_SQL_PARAMETER");
  });
});

describe("fuzzing", () => {
  const seeds = cases
    .flatMap(({ sql }) => sql ?? [])
    .map((text) => tokenize(text).map(({ start, end }) => text.slice(start, end)));
  const word = fc.oneof(
    { weight: 9, arbitrary: fc.constantFrom(...new Set<string>(seeds.flat())) },
    { weight: 1, arbitrary: fc.string({ unit: "binary", maxLength: 3 }) },
    { weight: 1, arbitrary: fc.constantFrom("'", "`", "/*", "*/", "/*+", "\\", "1e999", "1e-99999BD", ":", "?") },
  );
  const edit = fc.tuple(fc.nat(), fc.nat(2), fc.array(word, { maxLength: 2 }));
  const mutated = fc
    .tuple(fc.constantFrom<string[]>(...seeds), fc.array(edit, { minLength: 1, maxLength: 3 }))
    .map(([seed, edits]) =>
      edits
        .reduce((words, [at, removed, added]) => words.toSpliced(at % (words.length + 1), removed, ...added), seed)
        .join(" "),
    );
  const runs = Number(process.env.FUZZ_RUNS ?? 1200);

  test("any text parses or is a ParseException", () => {
    const anyText = fc.oneof(
      mutated,
      fc.array(word).map((words) => words.join(" ")),
      fc.string({ unit: "binary" }),
    );
    const property = fc.property(anyText, (text) => {
      try {
        return typeof parseStatement(text).statement.kind === "string";
      } catch (error) {
        if (error instanceof ParseException) return true;
        throw error;
      }
    });
    fc.assert(property, { seed: 7, numRuns: runs });
  });

  test("any query that parses gives rows or an error with a class", async () => {
    for (const [name, text] of Object.entries<string>(views)) await (await spark.sql(text)).createTempView(name);
    const property = fc.asyncProperty(mutated, async (text) => {
      try {
        if (parseStatement(text).statement.kind === "query") await (await spark.sql(text)).limit(100).showString();
      } catch (error) {
        const isOurs = [ParseException, AnalysisException, SparkException].some((type) => error instanceof type);
        if (!isOurs || error.errorClass === "INTERNAL_ERROR") throw error;
      }
    });
    await fc.assert(property, { seed: 11, numRuns: runs / 2 });
  });
});
