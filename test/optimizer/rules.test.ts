import { readFileSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { optionalRuleNames } from "../../src/optimizer/optimize.js";
import { optimizedText, planned } from "./support.js";

const EXCLUDED = "spark.sql.optimizer.excludedRules";

const rules = readFileSync(new URL("rules.txt", import.meta.url), "utf8")
  .split("\n== ")
  .slice(1)
  .map((section) => {
    const [rule, ...cases] = section.trim().split("\n\n");
    return { rule, cases: cases.map((text) => text.split("\n")) };
  });

describe.each(rules)("$rule", ({ rule, cases }) => {
  test.each(cases)("%s", (title, sql, plan) => {
    expect(optimizedText(sql)).toBe(plan);
    expect(optimizedText(sql, { [EXCLUDED]: rule }) !== plan).toBe(title.startsWith("fires"));
  });
});

test("every optional rule has a case where it fires and one where it must not", () => {
  const covered = rules.filter(({ cases }) =>
    ["fires", "spares"].every((kind) => cases.some(([title]) => title.startsWith(kind))),
  );
  expect(covered.map(({ rule }) => rule).sort()).toEqual(optionalRuleNames().sort());
});

test("a rule can be excluded by Spark's full name for it", () => {
  const conf = { [EXCLUDED]: "org.apache.spark.sql.catalyst.optimizer.ConstantFolding, NoSuchRule" };
  expect(optimizedText("SELECT 1 + 1 AS z FROM n", conf)).toBe("Project [(1 + 1) AS z] { n[] }");
});

test("joins keep the user's order without adaptive execution", () => {
  const sql = "SELECT a FROM l JOIN r ON a <=> x JOIN m ON y <=> p WHERE q = 1";
  expect(optimizedText(sql, { "spark.sql.adaptive.enabled": false })).toBe(
    optimizedText(sql, { [EXCLUDED]: "CostBasedJoinReorder" }),
  );
});

describe("required rules", () => {
  test("run even when excluded, with a warning", () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    expect(optimizedText("SELECT DISTINCT k FROM n", { [EXCLUDED]: "ReplaceDeduplicateWithAggregate" })).toBe(
      "Aggregate [k], [] { n[k] }",
    );
    expect(warn).toHaveBeenCalledWith(expect.stringContaining("ReplaceDeduplicateWithAggregate cannot be excluded"));
    warn.mockRestore();
  });

  test("a hint goes to the nearest join, and no further", () => {
    const text = optimizedText(
      "SELECT a FROM l JOIN (SELECT /*+ BROADCAST(m) */ x FROM r JOIN m ON x <=> p) ON a <=> x",
    );
    expect(text.match(/Join [^{]*/g)).toEqual([
      "Join Inner, (a <=> x) ",
      "Join Inner, (x <=> p), rightHint=broadcast ",
    ]);
  });

  test("EXCEPT becomes an anti join in which NULLs match", () => {
    expect(optimizedText("SELECT a FROM l EXCEPT SELECT x FROM r")).toBe(
      "Aggregate [a], [] { Join LeftAnti, (a <=> x) { l[a]; Project [x AS x] { r[x] } } }",
    );
  });

  test("one DISTINCT set needs no copies of the rows, and two do", () => {
    expect(optimizedText("SELECT a, count(DISTINCT b) AS c, max(s) AS e FROM l GROUP BY a")).not.toContain("Expand");
    expect(optimizedText("SELECT count(DISTINCT a) AS c, count(DISTINCT b) AS e FROM l")).toContain("Expand");
    expect(optimizedText("SELECT max(DISTINCT a) AS c FROM l")).toBe("Aggregate [], [max(a) AS c] { l[a] }");
  });
});

describe("with cross joins disabled", () => {
  const conf = { "spark.sql.crossJoin.enabled": false };

  test.each(["SELECT a, x FROM l, r", "SELECT a, x FROM l JOIN r ON a = 1", "SELECT a, x FROM l LEFT JOIN r ON true"])(
    "%s is refused",
    (sql) =>
      expect(() => planned(sql, conf)).toThrow(
        /condition between its left side \(a\) and its right side \(x\) is missing/,
      ),
  );

  test.each([
    "SELECT a FROM l CROSS JOIN r",
    "SELECT a FROM l, r WHERE a < x",
    "SELECT a FROM l, r, m WHERE a = p AND x = q",
    "SELECT a, (SELECT max(x) FROM r) FROM l",
  ])("%s is allowed", (sql) => expect(optimizedText(sql, conf)).toContain("Join"));
});
