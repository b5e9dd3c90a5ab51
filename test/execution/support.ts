import { readdirSync } from "node:fs";
import { expect } from "vitest";
import type * as source from "../../src/index.js";
import { udf } from "../../src/index.js";

/** The built package. Only it has workers. */
export const built: typeof source = await import(new URL("../../dist/index.js", import.meta.url).href);

/** A udf that passes longs through, and counts the rows that really went by. */
export function counter(onRow: (value: number) => void = () => {}) {
  const count = {
    rows: 0,
    through: udf((value: number) => {
      count.rows++;
      onRow(value);
      return value;
    }, "long"),
  };
  return count;
}

export function runtimeOf(spark) {
  return spark.state.engine.runtime;
}

export function spilledBytes(frame): number {
  return [...frame.frame.execution.runner.lastRun.metrics.values()].reduce(
    (total, { spilledBytes }) => total + spilledBytes,
    0,
  );
}

/** No temporary file is left, and no memory is reserved but for shuffle output, which gives way on request. */
export function expectClean(spark, folder: string) {
  const runtime = runtimeOf(spark);
  runtime.retainedShuffles.dropUntil(() => false);
  expect(runtime.pool.used).toBe(0);
  expect(readdirSync(folder, { recursive: true })).toEqual([]);
}
