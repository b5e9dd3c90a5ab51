import { afterEach, describe, expect, test, vi } from "vitest";
import { explainText } from "../../src/display/explain.js";
import { arrangementOfPlan } from "../../src/planner/arrangement.js";
import { ensureRequirements } from "../../src/planner/ensure-requirements.js";
import { findPhysical } from "../../src/planner/physical-tree.js";
import { planned, settingsOf } from "../optimizer/support.js";

afterEach(() => vi.restoreAllMocks());

function operators(sql, kind, conf = {}) {
  const found = [];
  findPhysical(planned(sql, conf).physical, (node) => void (node.kind.endsWith(kind) && found.push(node)));
  return found;
}

describe("a join says why it was chosen", () => {
  test.each([
    ["SELECT * FROM l JOIN m ON a = p", ["right side is about 98 KB, under the 10 MB threshold"]],
    [
      "SELECT * FROM m LEFT JOIN r ON p = x",
      [
        "not broadcast: right side is about 95 MB, over the 10 MB threshold, and a left outer join cannot broadcast its left side",
        "not a shuffled hash join: spark.sql.join.preferSortMergeJoin is true",
      ],
    ],
    [
      "SELECT * FROM l JOIN n ON a < k",
      [
        "right side is about 1000 B, under the 10 MB threshold",
        "no equality between the two sides, so no hash or sort-merge join",
      ],
    ],
    ["SELECT /*+ SHUFFLE_HASH(l) */ * FROM l JOIN r ON a = x", ["shuffle_hash hint on the left side"]],
  ])("%s", (sql, reasons) => expect(operators(sql, "Join")[0].reasons).toEqual(reasons));

  test.each([
    [
      "BROADCAST(r)",
      "FULL JOIN r ON a = x",
      "broadcast hint ignored: a full outer join cannot be a broadcast hash join",
    ],
    ["MERGE(r)", "LEFT JOIN r ON a < x", "merge hint ignored: the condition has no equality between the two sides"],
    [
      "SHUFFLE_HASH(l)",
      "LEFT ANTI JOIN r ON a = x",
      "shuffle_hash hint ignored: a left anti join cannot build a hash table from its left side",
    ],
    ["MERGE(l), BROADCAST(r)", "JOIN r ON a = x", "merge hint ignored: the broadcast hint outranks it"],
  ])("and why %s was not obeyed in l %s", (hints, join, reason) => {
    vi.spyOn(console, "warn").mockImplementation(() => {});
    expect(operators(`SELECT /*+ ${hints} */ * FROM l ${join}`, "Join")[0].reasons).toContain(reason);
  });
});

test("a join gathers only the columns that are read above it", () => {
  const names = (sql) => operators(sql, "Join")[0].output.map(({ name }) => name);
  expect(planned("SELECT t, b FROM l JOIN r ON a = x").physical.kind).toBe("SortMergeJoin");
  expect(names("SELECT t, b FROM l JOIN r ON a = x")).toEqual(["t", "b"]);
  expect(names("SELECT b + y FROM l JOIN r ON a = x")).toEqual(["b", "y"]);
});

test("NOT IN is a null-aware hash join, and not a loop", () => {
  expect(operators("SELECT a FROM l WHERE a NOT IN (SELECT x FROM r)", "Join")).toMatchObject([
    { kind: "BroadcastHashJoin", joinType: "anti", nullAware: true, residual: null },
  ]);
});

test("a scan is offered the conditions that cannot fail", () => {
  const text = explainText(
    planned("SELECT a FROM l WHERE a > 5 AND 10 % b = 0 AND rand() < 0.5D AND s = 'u'"),
    "simple",
  );
  expect(text).toContain("PushedFilters: [(a#1 > 5)]");
});

test("a scan is offered any condition on partition columns alone", () => {
  const text = explainText(planned("SELECT a FROM monthly WHERE month = 1 AND a + 1 = month"), "simple");
  expect(text).toContain("PushedFilters: [(cast(month#2 as bigint) = 1)]");
});

describe("partition counts", () => {
  const counts = (sql, conf = {}) => operators(sql, "Exchange", conf).map(({ partitioning }) => partitioning.count);

  test("follow the data and the machine", () => {
    const conf = { "spark.flintframe.memoryBudget": "4g" };
    expect(counts("SELECT p, count(*) FROM m GROUP BY p", conf)).toEqual([1]);
    expect(counts("SELECT x, count(*) FROM r GROUP BY x", conf)).toEqual([4]);
    expect(counts("SELECT * FROM l JOIN r ON a = x", conf)).toEqual([132, 132]);
    expect(counts("SELECT * FROM l JOIN r ON a = x", { "spark.flintframe.memoryBudget": "128m" })).toEqual([264, 264]);
  });

  test("of a small side do not put a large join on one thread", () => {
    const sql = "SELECT * FROM (SELECT p, count(*) FROM m GROUP BY p) FULL JOIN r ON p = x";
    expect(counts(sql, { "spark.flintframe.memoryBudget": "4g" })).toEqual([12, 1, 12]);
  });

  test("of a side that is partitioned already are given to the other", () => {
    expect(counts("SELECT * FROM (SELECT /*+ REPARTITION(7, a) */ * FROM l) JOIN r ON a = x")).toEqual([7, 7]);
  });
});

describe("buckets", () => {
  test.each([
    ["SELECT * FROM bl JOIN br ON a = x", 0, [true, true]],
    ["SELECT * FROM bl JOIN r ON a = x", 1, [true, false]],
    ["SELECT * FROM bl JOIN br ON b = x", 1, [false, true]],
    ["SELECT * FROM bl JOIN br ON a + 0L = x", 2, [false, false]],
    ["SELECT a, count(*) FROM bl GROUP BY a", 0, [true]],
    ["SELECT * FROM bl", 0, [false]],
  ])("%s", (sql, exchanges, bucketed) => {
    expect(operators(sql, "Exchange")).toHaveLength(exchanges);
    expect(operators(sql, "FileScan").map((scan) => scan.bucketed)).toEqual(bucketed);
  });
});

test("an arrangement follows renamed columns and ends with lost ones", () => {
  const source = "(SELECT * FROM l DISTRIBUTE BY a SORT BY b, s)";
  expect(arrangementOfPlan(planned(`SELECT a AS c, b FROM ${source}`).physical)).toMatchObject({
    partitionings: [{ kind: "hash", keys: [{ name: "c" }] }],
    ordering: [{ expression: { name: "b" } }],
  });
  expect(arrangementOfPlan(planned(`SELECT s FROM ${source}`).physical)).toEqual({ partitionings: [], ordering: [] });
});

test("ensuring requirements twice changes nothing", () => {
  const query = planned(
    "SELECT p.a, rank() OVER (ORDER BY count(*)) FROM l p JOIN l q ON p.b = q.b GROUP BY p.a ORDER BY 1",
  );
  const again = { ...query, physical: ensureRequirements(query.physical, settingsOf()) };
  expect(explainText(again, "simple")).toBe(explainText(query, "simple"));
});
