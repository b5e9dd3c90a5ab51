import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test, vi } from "vitest";
import { busy, ID_SCHEMA, idBatch, idResult, MockServer, sparkError, UNAVAILABLE } from "./mock-server.js";
import { startProxy } from "./proxy.js";

const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 10 });
const ids = (count) => Array.from({ length: count }, (_, id) => [id]);

/** A hook that throws `status` the first time that `when` holds. */
function failOnce(when, status) {
  let failed = false;
  return (value) => {
    if (failed || !when(value)) return;
    failed = true;
    throw status;
  };
}

describe("a result", () => {
  test("is put together from the chunks of its batches", async () => {
    const server = await MockServer.start();
    const { data, ...batch } = idBatch(0, 100).arrowBatch;
    const parts = [data.subarray(0, 13), data.subarray(13, 500), data.subarray(500)];
    const chunks = parts.map((data, chunkIndex) => ({
      arrowBatch: { ...batch, data, chunkIndex, numChunksInBatch: 3 },
    }));
    server.answer = () => [{ schema: ID_SCHEMA }, ...chunks, idBatch(100, 5)];
    expect(await server.connect().range(105).collectArrays()).toEqual(ids(105));
  });

  test("may hold a message that is larger than gRPC's usual limit", async () => {
    const server = await MockServer.start();
    server.answer = () => idResult(1, 600_000);
    expect((await server.connect().range(600_000).collectArrays()).at(-1)).toEqual([599_999]);
  });

  test.each([
    ["skips", [idBatch(0, 2), idBatch(4, 2)]],
    ["repeats", [idBatch(0, 2), idBatch(0, 2)]],
    ["ends inside", [{ arrowBatch: { ...idBatch(0, 2).arrowBatch, numChunksInBatch: 2 } }]],
  ])("that %s a batch is an error", async (_, batches) => {
    const server = await MockServer.start();
    server.answer = () => [{ schema: ID_SCHEMA }, ...batches];
    await expect(server.connect().range(6).collect()).rejects.toMatchObject({ errorClass: "CONNECT.CORRUPT_DATA" });
  });

  test("of other types than the frame's is an error", async () => {
    const server = await MockServer.start();
    await expect(server.connect().range(3).selectExpr("id / 2").collect()).rejects.toThrow(/\(double\).*\(bigint\)/);
  });

  test("comes only as fast as it is read", async () => {
    const server = await MockServer.start();
    const batch = idBatch(0, 32_768).arrowBatch;
    server.answer = () => [
      { schema: ID_SCHEMA },
      ...Array(400).fill({ arrowBatch: { ...batch, startOffset: undefined } }),
    ];
    for await (const row of server.connect().range(1e9).toLocalIterator()) {
      expect(row).toEqual({ id: 0 });
      for (let seen = -1; seen !== server.written; await sleep(100)) seen = server.written;
      break;
    }
    expect(server.written).toBeLessThan(100);
  });

  test("is released on the server as it arrives, and at its end", async () => {
    const server = await MockServer.start();
    await server.connect().range(3).collect();
    await eventually(() =>
      expect(server.received("ReleaseExecute")).toMatchObject([
        { releaseUntil: { responseId: "1" } },
        { releaseAll: {} },
      ]),
    );
    expect(server.received("Interrupt")).toEqual([]);
  });

  test("reports the server's progress", async () => {
    const server = await MockServer.start();
    const stages = [
      { numTasks: 2, numCompletedTasks: 2 },
      { numTasks: 4, numCompletedTasks: 1 },
    ];
    server.answer = () => [{ executionProgress: { stages } }, ...idResult(1, 3)];
    const reports = [];
    await server
      .connect()
      .range(3)
      .collect({ onProgress: (progress) => reports.push(progress) });
    expect(reports).toMatchObject([{ totalTasks: 6, completedTasks: 3, done: false }, { done: true }]);
  });
});

describe("a stream that breaks", () => {
  test.each([
    ["a dropped connection", UNAVAILABLE],
    ["a second reader", sparkError("INVALID_CURSOR.DISCONNECTED")],
    ["a request to wait", busy(30)],
  ])("by %s goes on after the last response", async (_, status) => {
    const server = await MockServer.start();
    server.answer = () => idResult(5, 2);
    server.onResponse = failOnce((position) => position === 3, status);
    expect(await server.connect().range(10).collectArrays()).toEqual(ids(10));
    expect(server.received("ReattachExecute")).toMatchObject([{ lastResponseId: "2" }]);
    expect(server.ran).toHaveLength(1);
  });

  test("because the server ends it early goes on too", async () => {
    const server = await MockServer.start();
    server.answer = () => idResult(5, 2);
    let calls = 0;
    server.onResponse = () => (++calls % 3 === 0 ? "end" : undefined);
    expect(await server.connect().range(10).collectArrays()).toEqual(ids(10));
    expect(server.received("ReattachExecute")).toHaveLength(3);
  });

  test("again and again in the middle of a message loses and repeats no row", async () => {
    const server = await MockServer.start();
    server.answer = () => idResult(60, 2000);
    const proxy = await startProxy(server.port, { cutAfter: 200_000 });
    const rows = await server.connect("", proxy.port).range(120_000).collectArrays();
    expect(rows.length).toBe(120_000);
    expect(rows.findIndex(([id], i) => id !== i)).toBe(-1);
    expect(proxy.cuts).toBeGreaterThan(3);
    expect(server.ran).toHaveLength(1);
  });

  test("for good is given up, after pauses that grow", async () => {
    const server = await MockServer.start();
    server.onResponse = (position) => {
      if (position === 1) throw UNAVAILABLE;
    };
    await expect(server.connect("retry_ms=400").range(3).collect()).rejects.toThrow(/Cannot reach/);
    expect(server.received("ReattachExecute").length).toBeLessThanOrEqual(4);
  });
});

describe("a write", () => {
  const write = (server) => server.connect().range(3).write.mode("append").parquet("out");

  test("whose answer was lost does not run again", async () => {
    const server = await MockServer.start();
    server.onResponse = failOnce(() => true, UNAVAILABLE);
    await write(server);
    expect(server.received("ExecutePlan")).toHaveLength(1);
  });

  test("that never arrived is sent again, once the server has said so", async () => {
    const server = await MockServer.start();
    server.onRequest = failOnce(({ method }) => method === "ExecutePlan", UNAVAILABLE);
    await write(server);
    const sent = server.requests.filter(({ method }) => /^(ExecutePlan|Reattach)/.test(method));
    expect(sent.map(({ method }) => method)).toEqual(["ExecutePlan", "ReattachExecute", "ExecutePlan"]);
    expect(new Set(sent.map(({ operationId }) => operationId)).size).toBe(1);
    expect(server.ran).toHaveLength(1);
  });

  test("is not sent again to a server that restarted before it answered", async () => {
    const server = await MockServer.start();
    server.onResponse = failOnce(() => (server.restart(), true), UNAVAILABLE);
    await expect(write(server)).rejects.toThrow(/restarted/);
    expect(server.received("ExecutePlan")).toHaveLength(1);
  });

  test("is not sent again when the server forgets it half way", async () => {
    const server = await MockServer.start();
    server.onResponse = failOnce((position) => position === 1, UNAVAILABLE);
    server.onRequest = failOnce(
      ({ method }) => method === "ReattachExecute",
      sparkError("INVALID_HANDLE.OPERATION_NOT_FOUND"),
    );
    await expect(write(server)).rejects.toMatchObject({ errorClass: "INVALID_HANDLE.OPERATION_NOT_FOUND" });
    expect(server.received("ExecutePlan")).toHaveLength(1);
  });
});

describe("the server's job is interrupted", () => {
  async function endless() {
    const server = await MockServer.start();
    server.answer = () => [...idResult(1, 3), "hang"];
    const spark = server.connect();
    const interrupts = () => server.received("Interrupt").map(({ operationId }) => operationId);
    const started = () => server.received("ExecutePlan").map(({ operationId }) => operationId);
    return { server, spark, frame: spark.range(1e12), interrupts, started };
  }

  test("when the loop is left early", async () => {
    const { frame, interrupts, started } = await endless();
    for await (const { id } of frame.toLocalIterator()) if (id === 1) break;
    expect(interrupts()).toEqual(started());
  });

  test("when the action is aborted, which rejects with the reason", async () => {
    const { server, frame, interrupts, started } = await endless();
    const controller = new AbortController();
    const rows = frame.collect({ signal: controller.signal });
    await eventually(() => expect(server.written).toBe(2));
    controller.abort(new Error("enough"));
    await expect(rows).rejects.toThrow("enough");
    await eventually(() => expect(interrupts()).toEqual(started()));
  });

  test("when the action is aborted while its reader is busy", async () => {
    const { frame, interrupts, started } = await endless();
    const controller = new AbortController();
    await frame.toLocalIterator({ signal: controller.signal }).next();
    controller.abort();
    await eventually(() => expect(interrupts()).toEqual(started()));
  });

  test("when the session stops", async () => {
    const { server, spark, frame } = await endless();
    const rejection = expect(frame.collect()).rejects.toThrow(/stopped/);
    await eventually(() => expect(server.written).toBe(2));
    await spark.stop();
    await rejection;
    expect(server.received("ReleaseSession")).toHaveLength(1);
  });
});
