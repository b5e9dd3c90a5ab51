import { expect, test } from "vitest";
import { functionNames } from "../../src/functions/registry.js";
import { functions } from "../../src/index.js";
import { recordedFiles } from "./recorded.js";

/** Other expressions resolve to these. Spark has no function of these names. */
const INTERNAL = [
  "arrays_zip_named",
  "get_field",
  "get_item",
  "interval_divide",
  "interval_times",
  "time_minus",
  "time_plus",
];
/** Spark has these in its DataFrame API alone, so no SQL can ask for them. */
const WITHOUT_SQL = ["product"];
/** Spark's DataFrame API has no function of these names either. */
const SQL_ONLY = [
  ...["and", "between", "div", "if", "in", "mod", "or", "percentile_cont", "percentile_disc"],
  ...[
    "bigint",
    "binary",
    "boolean",
    "date",
    "decimal",
    "double",
    "float",
    "int",
    "smallint",
    "string",
    "timestamp",
    "tinyint",
  ],
  ...["len", "luhn_check", "space", "timestampadd", "timestampdiff"],
];

const names = functionNames().filter((name) => /^\w+$/.test(name) && !INTERNAL.includes(name));

test("every function has an answer from Spark that is not an error", () => {
  const cases = recordedFiles().flatMap(({ groups }) => groups.flatMap((group) => group.cases));
  const called = new Set(
    cases.flatMap(({ sql, error }) => (error === undefined ? sql.toLowerCase().match(/\w+(?= ?\()/g) : [])),
  );
  expect(names.filter((name) => !called.has(name) && !WITHOUT_SQL.includes(name))).toEqual([]);
  expect(names.length).toBeGreaterThanOrEqual(250);
});

test("every function has a typed export", () => {
  expect(names.filter((name) => !Object.hasOwn(functions, name) && !SQL_ONLY.includes(name))).toEqual([]);
});
