import { expect, test } from "vitest";
import { useSession } from "../support/session.js";

const { spark } = useSession();

test.each([
  "array_union(array(1), NULL)",
  "arrays_overlap(NULL, array(1))",
  "array_append(NULL, 1)",
  "array_insert(NULL, 1, 1)",
  "array_position(NULL, 1)",
  "array_sort(NULL)",
  "get(NULL, 0)",
  "element_at(NULL, 1)",
  "map_concat(NULL, map(1, 1))",
  "map_contains_key(NULL, 1)",
])("%s needs a collection with a type", (text) => {
  expect(() => spark.range(1).selectExpr(text)).toThrow(/DATATYPE_MISMATCH.*a collection with a type/);
});

test.each(["array_distinct(NULL)", "size(NULL)", "map_keys(NULL)", "array_remove(array(1), NULL)"])(
  "%s is NULL",
  async (text) => {
    expect(await spark.range(1).selectExpr(text).collectArrays()).toEqual([[null]]);
  },
);

test.each([
  ["array_append(array(1), 1.5F)", "array<float>"],
  ["array_remove(array(1), 1.5F)", "array<float>"],
  ["array_union(array(1), array(1.5F))", "array<float>"],
  ["array_contains(array(1), 1.5)", "boolean"],
  ["map_contains_key(map(1, 1), 1.5)", "boolean"],
])("%s is %s", (text, type) => {
  expect(spark.range(1).selectExpr(text).dtypes[0][1]).toBe(type);
});

test.each(["array_position(array(1), 1.5)", "array_union(array(1), array(1.5))", "element_at(map(1, 1), 1.5)"])(
  "%s does not widen to a decimal",
  (text) => {
    expect(() => spark.range(1).selectExpr(text)).toThrow(/DIFF_TYPES/);
  },
);

test.each([
  "get_json_object('1', 1)",
  "json_array_length(1)",
  "json_object_keys(1)",
  "from_csv(1, 'a INT')",
  "parse_url(1, 'HOST')",
  "str_to_map(1)",
  "soundex(1)",
  "format_number('1', 0)",
])("%s gets no implicit cast", (text) => {
  expect(() => spark.range(1).selectExpr(text)).toThrow(/UNEXPECTED_INPUT_TYPE/);
});

test("to_csv writes a tiny decimal with an exponent, as Java does", async () => {
  const text = "to_csv(named_struct('a', CAST(0 AS DECIMAL(38,10)), 'b', 1.50))";
  expect(await spark.range(1).selectExpr(text).collectArrays()).toEqual([["0E-10,1.50"]]);
});
