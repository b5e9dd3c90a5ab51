import { describe, expect, test } from "vitest";
import { previewOf } from "../../src/display/preview.js";
import { schemaTree } from "../../src/display/schema-tree.js";
import { tableHtml } from "../../src/display/table-html.js";
import { tableText } from "../../src/display/table-text.js";
import { tableFromRows } from "../../src/io/rows/from-rows.js";
import { parseSchema } from "../../src/schema/ddl.js";
import { settingsOf } from "../optimizer/support.js";

function preview(rows, ddl, limit = 20) {
  const settings = settingsOf({ "spark.flintframe.batchSize": 2 });
  const { fields, batches } = tableFromRows(rows, parseSchema(ddl), settings);
  return previewOf(fields, batches, limit, settings);
}

describe("show", () => {
  const emoji = [[1, "😀😀😀😀😀😀", "x\ty"]];
  const columns = "a INT, b STRING, `c\td` STRING";

  // The expected texts are Spark's.
  test.each([
    [1, 5, false, "+---+-----+----+\n|  a|    b|c\\td|\n+---+-----+----+\n|  1|😀...|x\\ty|\n+---+-----+----+\n"],
    [1, 3, false, "+---+---+----+\n|  a|  b|c\\td|\n+---+---+----+\n|  1|😀?| x\\t|\n+---+---+----+\n"],
    [0, 20, false, "+---+---+----+\n|  a|  b|c\\td|\n+---+---+----+\n+---+---+----+\nonly showing top 0 rows"],
    [1, 0, true, "-RECORD 0------------\n a    | 1            \n b    | 😀😀😀😀😀😀 \n c\\td | x\\ty         \n"],
    [0, 20, true, "(0 rows)"],
  ])("of %i rows, cut to %i, vertical %s", (limit, truncate, vertical, text) => {
    expect(tableText(preview(emoji, columns, limit), { truncate, vertical })).toBe(text);
  });

  test("gives full-width characters two cells", () => {
    expect(tableText(preview([["数据"], ["abc"]], "s STRING"), { truncate: 20, vertical: false })).toContain(
      "|数据|\n| abc|",
    );
  });

  test("says that there are more rows only when there are", () => {
    const rows = [[1], [2], [3], [4]];
    expect([2, 3, 4].map((limit) => preview(rows, "a INT", limit).hasMore)).toEqual([true, true, false]);
  });

  test("lets no name or value control the terminal", () => {
    const text = tableText(preview([["\x1b[2J\x9b\u202e"]], "`\x1b]0;x\x07` STRING"), { truncate: 0, vertical: false });
    expect(text).toContain("|\\u001b]0;x\\a ");
    expect(text).toContain("|\\u001b[2J\\u009b\\u202e|");
  });
});

describe("the HTML table", () => {
  test("shows types, tells NULL from its name, and says when there are more rows", () => {
    const html = tableHtml(preview([[null], ["NULL"], ["x"]], "s STRING", 2));
    expect(html).toMatch(/>s<br><small[^>]*>string</);
    expect(html).toMatch(/<td[^>]*><i[^>]*>NULL<\/i><\/td>[^]*<td[^>]*>NULL<\/td>/);
    expect(html).toContain("Only the first 2 rows");
  });

  test("escapes names, types and values", () => {
    const html = tableHtml(
      preview([['"><script>', { "<script>": 1 }]], "`<script>` STRING, t STRUCT<`<script>`: INT>"),
    );
    expect(html).not.toContain("<script");
    expect(html.match(/&#60;script&#62;/g)).toHaveLength(3);
  });
});

test("a schema's tree goes as deep as it is asked to", () => {
  const fields = parseSchema("t TINYINT NOT NULL, m MAP<STRING, ARRAY<DECIMAL(5,2)>>");
  const top = "root\n |-- t: byte (nullable = false)\n |-- m: map (nullable = true)\n";
  expect(schemaTree(fields, 1)).toBe(top);
  expect(schemaTree(fields)).toBe(
    `${top} |    |-- key: string\n |    |-- value: array (valueContainsNull = true)\n` +
      " |    |    |-- element: decimal(5,2) (containsNull = true)\n",
  );
});
