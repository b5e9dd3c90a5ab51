import { status } from "@grpc/grpc-js";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { inspect } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { AnalysisException, ParseException, SparkException } from "../../src/index.js";
import { MockServer, sparkError, UNAVAILABLE } from "./mock-server.js";

async function errorFor(failure, { method = "ExecutePlan", parameters = "", details = {} } = {}) {
  const server = await MockServer.start();
  server.errorDetails = details;
  server.onRequest = (request) => {
    if (request.method === method) throw failure;
  };
  const error = await server
    .connect(parameters)
    .range(3)
    .collect()
    .catch((thrown) => thrown);
  return { error, attempts: server.received(method).length };
}

test.each([
  [["org.apache.spark.sql.catalyst.parser.ParseException", "org.apache.spark.sql.AnalysisException"], ParseException],
  [
    ["org.apache.spark.sql.catalyst.ExtendedAnalysisException", "org.apache.spark.sql.AnalysisException"],
    AnalysisException,
  ],
  [["org.apache.spark.SparkArithmeticException", "java.lang.ArithmeticException"], SparkException],
])("%j arrives as our class, with Spark's errorClass, and is not retried", async (classes, Exception) => {
  const { error, attempts } = await errorFor(
    sparkError("SOME.CLASS", "It broke.", { classes: JSON.stringify(classes) }),
  );
  expect(error).toBeInstanceOf(Exception);
  expect(error).toMatchObject({ errorClass: "SOME.CLASS", message: "[SOME.CLASS] It broke." });
  expect(attempts).toBe(1);
});

test("a failed job gives the class and the whole message of its cause", async () => {
  const errors = [
    { message: "Job aborted", causeIdx: 1 },
    {
      message: "[FAILED_READ_FILE] Cannot read a.csv.",
      sparkThrowable: { errorClass: "FAILED_READ_FILE" },
      causeIdx: 2,
    },
    { message: "Disk gone" },
  ];
  const { error } = await errorFor(sparkError("", "Job abo...", { errorId: "7" }), {
    details: { rootErrorIdx: 0, errors },
  });
  expect(error.message).toBe("[FAILED_READ_FILE] Cannot read a.csv.\nCaused by: Disk gone");
});

test("a refused token is not repeated, even if the server quotes it", async () => {
  const failure = { code: status.UNAUTHENTICATED, details: "bad header Bearer s3cr3t" };
  const { error } = await errorFor(failure, { method: "AnalyzePlan", parameters: "token=s3cr3t" });
  expect(error.errorClass).toBe("CONNECT.NOT_AUTHORIZED");
  expect(inspect(error, { depth: null, showHidden: true })).not.toContain("s3cr3t");
});

test("a server that is down is named, and the session works once it is up", async () => {
  const server = await MockServer.start();
  const frame = server.connect("retry_ms=50").range(3);
  server.onRequest = () => {
    throw UNAVAILABLE;
  };
  await expect(frame.collect()).rejects.toThrow(`Cannot reach the Spark Connect server at 127.0.0.1:${server.port}.`);
  server.onRequest = () => {};
  expect(await frame.collect()).toHaveLength(3);
  server.stop();
  await expect(frame.collect()).rejects.toMatchObject({ errorClass: "CONNECT.UNAVAILABLE" });
});

test("a port that takes the connection and stays silent is given up", async () => {
  const listener = createServer((socket) => onTestEnd.push(() => socket.destroy()));
  const onTestEnd = [() => void listener.close()];
  onTestFinished(() => onTestEnd.forEach((close) => close()));
  await once(listener.listen(0, "127.0.0.1"), "listening");
  const spark = (await MockServer.start()).connect("retry_ms=0", (listener.address() as AddressInfo).port);
  await expect(spark.range(3).collect()).rejects.toThrow(/Cannot reach.*Connecting timed out/);
});

test("a server that was restarted says so, and runs nothing", async () => {
  const server = await MockServer.start();
  const frame = server.connect().range(3);
  await frame.collect();
  server.restart();
  await expect(frame.collect()).rejects.toThrow(/SESSION_CHANGED.*restarted/);
  expect(server.ran).toHaveLength(1);
});

test("a server that is too old says so", async () => {
  const server = await MockServer.start();
  server.version = "3.5.6";
  await expect(server.connect().range(3).collect()).rejects.toThrow(/too old: it runs Spark 3\.5\.6/);
});

test("another kind of gRPC server says so", async () => {
  const { error } = await errorFor(
    { code: status.UNIMPLEMENTED, details: "no such service" },
    { method: "AnalyzePlan" },
  );
  expect(error.message).toMatch(/is not Spark Connect/);
});

test("a server whose stack overflows says nothing, so we name the likely cause", async () => {
  const { error } = await errorFor({ code: status.UNKNOWN, details: "" });
  expect(error.message).toMatch(/PLAN_TOO_DEEP.*nests too deeply/);
});
