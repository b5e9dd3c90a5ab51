import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { NAMED_SHAPES } from "../../src/connect/protocol/messages.js";
import { ERROR_INFO, METHODS, RETRY_INFO, SERVICE_NAME, STATUS } from "../../src/connect/protocol/service.js";
import type { Shape } from "../../src/connect/protocol/shape.js";
import { cluster } from "./support/sessions.js";

/** A server of Spark 4.0 skips these fields, and never sends them. */
const SINCE_4_1 = ["resultChunkingOptions", "chunkIndex", "numChunksInBatch", "geometry", "geography", "time"];

test("every field that we declare has the number and type that Spark's descriptors give it", () => {
  const script = ["-W", "ignore", "test/spark/support/descriptors.py"];
  const { service, methods, messages } = JSON.parse(execFileSync(cluster.spark.python, script, { encoding: "utf8" }));
  const checked = new Map<Shape, Set<string>>();

  function check(shape: Shape, messageName) {
    const seen = checked.get(shape) ?? new Set();
    if (seen.has(messageName)) return;
    checked.set(shape, seen.add(messageName));
    for (const [name, [number, type, repeated]] of Object.entries(shape)) {
      const field = messages[messageName][name];
      if (!field && cluster.spark.version.startsWith("4.0.") && SINCE_4_1.includes(name)) continue;
      const inner = typeof type === "string" ? NAMED_SHAPES[type] : type;
      const kind = inner === undefined ? type : Array.isArray(inner) ? "enum" : "message";
      expect(field, `${messageName}.${name}`).toMatchObject({ number, type: kind, repeated: repeated !== undefined });
      if (kind === "message") check(inner, field.message);
      if (kind === "enum") inner.forEach((value, i) => expect(field.values[i]).toMatch(new RegExp(`_${value}$`)));
    }
  }

  expect(service).toBe(SERVICE_NAME);
  for (const [name, { request, response }] of Object.entries(METHODS)) {
    check(request, methods[name].request);
    check(response, methods[name].response);
  }
  check(STATUS, "google.rpc.Status");
  check(ERROR_INFO, "google.rpc.ErrorInfo");
  check(RETRY_INFO, "google.rpc.RetryInfo");
  expect(checked.has(NAMED_SHAPES.Expression)).toBe(true);
});
