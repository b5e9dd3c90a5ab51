import { describe, expect, test } from "vitest";
import { decode, encode } from "../../src/connect/protocol/codec.js";
import { LITERAL } from "../../src/connect/protocol/expressions.js";
import { drawServerPlan } from "../../src/connect/drawing.js";
import { col, lit, rand } from "../../src/index.js";
import { MockServer } from "./mock-server.js";

const times = (count, start, step) => Array.from({ length: count }).reduce((frame, _, i) => step(frame, i), start);
const depthOf = (message) =>
  typeof message === "object" && !ArrayBuffer.isView(message)
    ? Object.values(message).reduce<number>((most, inner) => Math.max(most, depthOf(inner)), 0) + 1
    : 0;
const occurrences = (message, text) => JSON.stringify(message).split(text).length - 1;

/** The relation that the server gets for a frame. */
async function messageFor(build) {
  const server = await MockServer.start();
  await build(server.connect()).explainString();
  return server.received("AnalyzePlan").at(-1).explain.plan.root;
}

test("values survive the wire", () => {
  const literals = [
    { long: -(2n ** 63n) },
    { long: -1 },
    { long: 2 ** 53 - 1 },
    { integer: 0 },
    { byte: -128 },
    { double: -0 },
    { string: "" },
  ];
  for (const literal of literals) expect(decode(LITERAL, encode(LITERAL, literal))).toEqual(literal);
  expect([...encode(LITERAL, { string: "\ud800" })]).toEqual([13 * 8 + 2, 3, 0xef, 0xbf, 0xbd]);
});

test("the sides of a self-join get names of their own, and the real ones come back at the top", async () => {
  const { toDf } = await messageFor((spark) => {
    const frame = spark.range(3);
    return frame.as("a").join(frame.as("b"), col("a.id").lt(col("b.id")));
  });
  const names = toDf.input.join.joinCondition.unresolvedFunction.arguments.map((arg) => arg.unresolvedAttribute);
  expect(names).toEqual([{ unparsedIdentifier: "id" }, { unparsedIdentifier: "id_2" }]);
  expect(toDf.columnNames).toEqual(["id", "id"]);
});

test("a frame's message is the same inside a larger query, so that the server finds its cache", async () => {
  const base = (spark) => times(40, spark.range(3), (frame, i) => frame.withColumn("x", lit(i))).cache();
  const alone = JSON.stringify(await messageFor(base));
  const inside = await messageFor((spark) => times(40, base(spark), (frame) => frame.withColumn("y", col("x"))));
  expect(occurrences(inside, alone)).toBe(1);
});

describe("a message stays shallow", () => {
  test.each([
    [
      "projections",
      (spark) => times(600, spark.range(3), (frame, i) => frame.withColumn(`c${i % 20}`, col("id").plus(i))),
    ],
    ["unions", (spark) => times(1000, spark.range(3), (frame, i) => frame.union(spark.range(i)))],
    ["conditions", (spark) => spark.range(3).filter(times(1000, lit(false), (any, i) => any.or(col("id").equalTo(i))))],
  ])("for a long chain of %s", async (_, build) => {
    expect(depthOf(await messageFor(build))).toBeLessThan(120);
  });

  test("but nothing is computed twice for it", async () => {
    const message = await messageFor((spark) => {
      const start = spark.range(3).withColumn("r", rand(1)).withColumn("x", col("r"));
      return times(50, start, (frame) => frame.withColumn("x", col("x").multiply(col("x"))));
    });
    expect([occurrences(message, '"rand"'), occurrences(message, '"*"')]).toEqual([1, 50]);
  });
});

test.each([
  ["nests too deeply", (spark) => times(600, spark.range(3), (frame) => frame.limit(2))],
  ["more than 100000 operators", (spark) => times(40, spark.range(3), (frame) => frame.union(frame))],
])("a query that no server could take is refused: %s", async (problem, build) => {
  await expect(messageFor(build)).rejects.toThrow(new RegExp(`PLAN_TOO_DEEP.*${problem}.*localCheckpoint`));
});

test("the server's plan is drawn as a tree", () => {
  const svg = drawServerPlan(
    [
      "== Physical Plan ==",
      "*(2) BroadcastHashJoin [id#1L], [id#2L], Inner",
      ":- InMemoryTableScan [id#1L]",
      ":     +- InMemoryRelation [id#1L]",
      "+- Filter (name#3 = <b>",
      "Second line)",
      "   +- Range (0, 3)",
    ].join("\n"),
  );
  for (const name of ["BroadcastHashJoin", "InMemoryTableScan", "InMemoryRelation", "Filter", "Range"])
    expect(svg).toContain(`>${name}<`);
  expect(svg).not.toMatch(/Second|<b>/);
});
