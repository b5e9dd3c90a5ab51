import { createRequire } from "node:module";
import * as imported from "flintframe";

const required = createRequire(import.meta.url)("flintframe");
const names = new Set([...Object.keys(imported), ...Object.keys(required)]);
console.log(
  JSON.stringify({
    differing: [...names].filter((name) => imported[name] !== required[name]),
    sameSession: imported.SparkSession.builder().getOrCreate() === required.SparkSession.getActiveSession(),
  }),
);
