import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { idResult, MockServer } from "./mock-server.js";

/** Runs a script on the built package until it exits by itself. It prints a row, and whether gRPC was loaded. */
async function run(SPARK_REMOTE) {
  const script = `
    import { createRequire } from "node:module";
    import { SparkSession } from "flintframe";
    const spark = SparkSession.builder().getOrCreate();
    const { value } = await spark.range(3).toLocalIterator().next();
    await spark.stop();
    console.log(value.id, Object.keys(createRequire(import.meta.url).cache).some((path) => /grpc|protobuf/.test(path)));`;
  const env = { ...process.env, SPARK_REMOTE, NO_COLOR: "1", FORCE_COLOR: undefined };
  return (await promisify(execFile)(process.execPath, ["--input-type=module", "-e", script], { env })).stdout.trim();
}

test("a local session loads no gRPC", async () => {
  expect(await run(undefined)).toBe("0 false");
});

test("with SPARK_REMOTE it does, and after stop() the process exits even with a result left open", async () => {
  const server = await MockServer.start();
  server.answer = () => [...idResult(1, 3), "hang"];
  expect(await run(`sc://127.0.0.1:${server.port}`)).toBe("0 true");
  expect(server.received("ReleaseSession")).toHaveLength(1);
});
