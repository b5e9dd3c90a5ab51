import { describe, expect, test } from "vitest";
import { explainText } from "../../src/display/explain.js";
import { planSvg } from "../../src/display/plan-svg.js";
import { planned } from "../optimizer/support.js";

const query = planned("SELECT b, v FROM l JOIN n ON b <=> k");
const measured = {
  rows: 12,
  milliseconds: 3.14,
  peakBytes: 2048,
  spilledBytes: 3e6,
  notes: ["merged 4 partitions into 1"],
};
const metrics = new Map([[query.physical.id, measured]]);
const HOSTILE = "SELECT '</text><script>\x1b[2J' AS `<script>\n`, k FROM n";

describe("explain", () => {
  test("simple", () => {
    expect(explainText(query, "simple")).toMatchInlineSnapshot(`
      "== Physical Plan ==
      BroadcastHashJoin [b#1 (null-safe)], [k#2 (null-safe)], Inner, BuildRight
      # right side is about 1000 B, under the 10 MB threshold
      :- FileScan parquet [b#1], Location: l, PushedFilters: []
      +- BroadcastExchange
         +- FileScan parquet [k#2, v#3], Location: n, PushedFilters: []
      "
    `);
  });

  test("extended", () => {
    expect(explainText(query, "extended")).toMatchInlineSnapshot(`
      "== Analyzed Logical Plan ==
      b: int, v: bigint
      Project [b#2, v#5]
      +- Join Inner, (b#2 <=> k#4)
         :- Relation parquet [a#1, b#2, s#3], Location: l
         +- Relation parquet [k#4, v#5], Location: n

      == Optimized Logical Plan ==
      Project [b#2, v#5]
      +- Join Inner, (b#2 <=> k#4)
         :- Relation parquet [b#2], Location: l
         +- Relation parquet [k#4, v#5], Location: n

      == Physical Plan ==
      BroadcastHashJoin [b#2 (null-safe)], [k#4 (null-safe)], Inner, BuildRight
      # right side is about 1000 B, under the 10 MB threshold
      :- FileScan parquet [b#2], Location: l, PushedFilters: []
      +- BroadcastExchange
         +- FileScan parquet [k#4, v#5], Location: n, PushedFilters: []
      "
    `);
  });

  test("cost", () => {
    expect(explainText(query, "cost")).toContain("Relation parquet [k#2, v#3], Location: n (sizeInBytes=1000 B)");
  });

  test("formatted", () => {
    expect(explainText({ ...query, metrics }, "formatted")).toMatchInlineSnapshot(`
      "== Physical Plan ==
      BroadcastHashJoin (4)
      :- FileScan (1)
      +- BroadcastExchange (3)
         +- FileScan (2)

      (1) FileScan
      Output: [b#1]
      Arguments: parquet [b#1], Location: l, PushedFilters: []

      (2) FileScan
      Output: [k#2, v#3]
      Arguments: parquet [k#2, v#3], Location: n, PushedFilters: []

      (3) BroadcastExchange
      Output: [k#2, v#3]

      (4) BroadcastHashJoin
      Output: [b#1, v#3]
      Arguments: [b#1 (null-safe)], [k#2 (null-safe)], Inner, BuildRight
      Metrics: rows=12, time=3.1 ms, peak memory=2 KB, spilled=2.9 MB
      # right side is about 1000 B, under the 10 MB threshold
      # merged 4 partitions into 1
      "
    `);
  });

  test("after a run gives each operator's figures and decisions", () => {
    const lines = explainText({ ...query, metrics }, "simple").split("\n");
    expect(lines[1]).toContain("BuildRight (rows=12, time=3.1 ms, peak memory=2 KB, spilled=2.9 MB)");
    expect(lines[3]).toBe("# merged 4 partitions into 1");
  });

  test("keeps each operator to one line, whatever its names and values", () => {
    const text = explainText(planned(HOSTILE), "simple");
    expect(text).toContain("'</text><script>\\u001b[2J' AS <script>\\n#");
    expect(text.trimEnd().split("\n")).toHaveLength(3);
  });

  test("shortens long lists", () => {
    const values = Array.from({ length: 1000 }, (_, i) => i);
    expect(explainText(planned(`SELECT k FROM n WHERE k IN (${values})`), "simple")).toContain("23, 24, ... 975 more)");
  });
});

describe("the drawing", () => {
  test("has each operator, each join's reason and a run's figures", () => {
    const svg = planSvg(query.physical, metrics);
    expect(svg.match(/<rect/g)).toHaveLength(4);
    expect(svg.match(/<path/g)).toHaveLength(3);
    expect(svg).toContain("# right side is about 1000 B");
    expect(svg).toContain("rows=12, time=3.1 ms");
  });

  test("has no two boxes that overlap, and none outside it", () => {
    const svg = planSvg(planned("SELECT * FROM l JOIN r ON a = x JOIN m ON y = p LEFT JOIN n ON q = k").physical);
    const [width, height] = svg
      .match(/viewBox="0 0 (\S+) (\S+)"/)
      .slice(1)
      .map(Number);
    const boxes = [...svg.matchAll(/<rect x="(\S+)" y="(\S+)" width="(\S+)" height="(\S+)"/g)].map((match) =>
      match.slice(1).map(Number),
    );
    for (const [i, [x, y, w, h]] of boxes.entries()) {
      expect(x >= 0 && x + w <= width && y + h <= height).toBe(true);
      expect(
        boxes.slice(0, i).filter((o) => x < o[0] + o[2] && o[0] < x + w && y < o[1] + o[3] && o[1] < y + h),
      ).toEqual([]);
    }
  });

  test("escapes names and values", () => {
    const svg = planSvg(planned(HOSTILE).physical);
    expect(svg).not.toContain("<script");
    expect(svg).not.toContain("\x1b");
  });
});
