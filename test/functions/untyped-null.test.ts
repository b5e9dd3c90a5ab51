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
