import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { optionalRuleNames } from "../../src/optimizer/optimize.js";

const modes = {
  "the default settings": {},
  "static plans, three partitions and batches of two": {
    "spark.sql.autoBroadcastJoinThreshold": -1,
    "spark.sql.adaptive.enabled": false,
    "spark.sql.shuffle.partitions": 3,
    "spark.flintframe.batchSize": 2,
  },
  "every optional rule off, and no generated code": {
    "spark.sql.optimizer.excludedRules": optionalRuleNames().join(),
    "spark.flintframe.codegen": false,
  },
  "a memory budget of 4 KB": { "spark.flintframe.memoryBudget": "4k", "spark.sql.autoBroadcastJoinThreshold": -1 },
  "workers, generated code and adaptive joins for the smallest inputs": {
    "spark.master": "local[2]",
    "spark.flintframe.parallel.minBytes": 0,
    "spark.flintframe.codegen.minRows": 0,
    "spark.sql.autoBroadcastJoinThreshold": 1,
  },
};

test.each(Object.entries(modes))(
  "the corpus agrees with Spark under %s",
  (_, settings) => {
    const flags = Object.entries(settings).flatMap(([key, value]) => ["--conf", `${key}=${value}`]);
    const { stdout, status } = spawnSync(process.execPath, ["test/conformance/corpus/run.mjs", ...flags], {
      encoding: "utf8",
    });
    expect(stdout).toMatch(/^(\d+) of \1 agree with Spark\n$/);
    expect(status).toBe(0);
  },
  240_000,
);
