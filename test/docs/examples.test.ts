import { execFile } from "node:child_process";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";

const folder = fileURLToPath(new URL("../../docs/examples/", import.meta.url));

/** What a script printed, cut at the lines that match its titles. */
async function sectionsOf(script, titles = /^(?=[A-Z][a-z]* [a-z])/m) {
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [folder + script]);
  expect(stderr).toBe("");
  return stdout.split(titles);
}

const rowsIn = (text) =>
  [...text.matchAll(/^\|(.*)\|$/gm)].slice(1).map(([, row]) => row.split("|").map((cell) => cell.trim()));
const exchangesIn = (text) => text.match(/- Exchange /g)?.length ?? 0;

const checks = {
  async "join-types.mjs"(script) {
    const sections = await sectionsOf(script, /^(?=[a-zA-Z])/m);
    const ids = sections.map((section) =>
      rowsIn(section)
        .map(([id]) => id)
        .join(),
    );
    expect(ids).toEqual(["1,2,3", "1,2,3,4", "1,2,3,5", "1,2,3,4,5", "1,2,3", "4", "", "NULL,1,2,3,4"]);
    expect(sections[6]).toContain("16 pairs");
  },

  async "join-strategies.mjs"(script) {
    const sections = await sectionsOf(script, /^(?=.*: \d+ rows$)/m);
    expect(
      sections.map((section) => `${/\w+Join|CartesianProduct/.exec(section)} ${/\d+(?= rows)/.exec(section)}`),
    ).toEqual([
      "BroadcastHashJoin 10000",
      "BroadcastNestedLoopJoin 495000",
      "SortMergeJoin 10000",
      "CartesianProduct 495000",
      "ShuffledHashJoin 10000",
      "BroadcastHashJoin 10000",
      "BroadcastNestedLoopJoin 495000",
      "SortMergeJoin 10000",
      "CartesianProduct 10000",
      "ShuffledHashJoin 10000",
    ]);
  },

  async "two-left-joins.mjs"(script) {
    const sections = await sectionsOf(script);
    const plans = sections.slice(0, 6);
    expect(plans.map((plan) => Number(/\d+(?= rows)/.exec(plan)))).toEqual([2000, 100, 2000, 2000, 2000, 2000]);
    expect(plans.map(exchangesIn)).toEqual([3, 3, 0, 0, 1, 2]);
    expect(plans[1].match(/Filter .*customer#\d+ < 100/g)).toHaveLength(2);
    expect(rowsIn(sections[6])).toHaveLength(4);
    expect(rowsIn(sections[7])).toEqual([["7", "customer 7", "second email", "second phone"]]);
  },

  async "page-views.mjs"(script) {
    const sections = await sectionsOf(script);
    expect(sections.map(exchangesIn)).toEqual([3, 1, 2]);
    expect(sections.map((section) => section.includes("ReusedExchange"))).toEqual([false, true, false]);
    for (const section of sections)
      expect(rowsIn(section).map(([, value]) => Number(value))).toEqual([5000, 60, 2500, 30, 2500, 30]);
  },

  async "pair-rdds.mjs"(script) {
    const [joins, ...lineages] = await sectionsOf(script, /\n\n/);
    expect(joins).toContain('join [["ana",[350,22]],["ben",[400,31]]]');
    expect(lineages.slice(0, 5).map((lineage) => lineage.match(/\+-/g)?.length)).toEqual([2, 2, 2, 2, 3]);
    expect(lineages[5]).toContain('[["ana","ben"],["dev"]]');
  },

  async "local-or-cluster.mjs"(script) {
    const [output] = await sectionsOf(script);
    expect(rowsIn(output)).toEqual([
      ["north", "66667", "300003"],
      ["south", "33333", "149997"],
    ]);
  },
};

const scripts = readdirSync(folder).filter((name) => name.endsWith(".mjs") && name !== "flights.mjs");

test.each(scripts)("%s shows what it says", (script) => checks[script](script));
