import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { root } from "./consumer.mjs";

test(
  "the inferred types admit Spark's answers, and nine in ten columns have one exact type",
  { timeout: 280_000 },
  () => {
    const { status, stdout, stderr } = spawnSync(process.execPath, ["test/conformance/corpus/run.mjs", "--types"], {
      cwd: root,
      encoding: "utf8",
    });
    expect(status, stdout + stderr).toBe(0);
    const [, exact, all] = /(\d+) of (\d+) columns/.exec(stdout)!.map(Number);
    expect(exact / all).toBeGreaterThanOrEqual(0.9);
  },
);
