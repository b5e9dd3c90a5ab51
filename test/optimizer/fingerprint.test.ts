import { expect, test } from "vitest";
import { digest } from "../../src/functions/digest.js";
import { fingerprintOf } from "../../src/optimizer/fingerprint.js";
import { physicalFingerprint } from "../../src/planner/fingerprint.js";
import { planned } from "./support.js";

const fingerprints = (sql) => {
  const { analyzed, physical } = planned(sql);
  return [fingerprintOf(analyzed), physicalFingerprint(physical)];
};

test.each([
  ["SELECT a + 1 AS c FROM l WHERE b > 0", "SELECT a + 1 AS other FROM l AS alias WHERE alias.b > 0"],
  ["SELECT transform(list, e -> e + p) FROM m", "SELECT transform(list, f -> f + p) FROM m"],
  ["SELECT a, count(*) FROM l JOIN r ON a = x GROUP BY a", "SELECT a, count(*) AS c FROM l JOIN r ON a = x GROUP BY a"],
])("%s matches a plan built again under other names", (first, second) => {
  expect(fingerprints(second)).toEqual(fingerprints(first));
});

test("plans that differ in any one thing differ", () => {
  const all = [
    "SELECT a FROM l",
    "SELECT b FROM l",
    "SELECT x FROM r",
    "SELECT a, b FROM l",
    "SELECT b, a FROM l",
    "SELECT a FROM l LIMIT 1",
    "SELECT a FROM l LIMIT 1 OFFSET 1",
    "SELECT a FROM l ORDER BY a",
    "SELECT a FROM l ORDER BY a NULLS LAST",
    "SELECT a FROM l WHERE a IN (1, 2)",
    "SELECT a FROM l WHERE a IN (1, 2, NULL)",
    "SELECT 1 FROM l",
    "SELECT 1L FROM l",
    "SELECT '1' FROM l",
    "SELECT 0D FROM l",
    "SELECT -0D FROM l",
    "SELECT cast(s AS int) FROM l",
    "SELECT try_cast(s AS int) FROM l",
    "SELECT count(a) FROM l",
    "SELECT count(DISTINCT a) FROM l",
    "SELECT count(a) FILTER (WHERE b > 0) FROM l",
    "SELECT a FROM l JOIN r ON a = x",
    "SELECT x FROM l JOIN r ON a = x",
    "SELECT a FROM l JOIN r ON a <=> x",
    "SELECT a FROM l LEFT JOIN r ON a = x",
    "SELECT zip_with(list, list, (e, f) -> e - f) FROM m",
    "SELECT zip_with(list, list, (e, f) -> f - e) FROM m",
    "SELECT rand() FROM l",
    "SELECT rand() FROM l",
  ].map(fingerprints);
  expect(new Set(all.map(([logical]) => logical)).size).toBe(all.length);
  expect(new Set(all.map(([, physical]) => physical)).size).toBe(all.length);
});

test("a plan analysed outside ANSI mode is another plan", () => {
  const [ansi, legacy] = [true, false].map((on) => planned("SELECT a + b FROM l", { "spark.sql.ansi.enabled": on }));
  expect(fingerprintOf(ansi.analyzed)).not.toBe(fingerprintOf(legacy.analyzed));
});

test("each quarter of a digest tells similar texts apart", () => {
  const digests = Array.from({ length: 3000 }, (_, i) => digest(`{kind:"filter",value:${i}}`));
  for (const start of [0, 7, 14, 21])
    expect(new Set(digests.map((text) => text.slice(start, start + 7))).size).toBe(3000);
});
