import * as grpc from "@grpc/grpc-js";
import { randomUUID } from "node:crypto";
import { onTestFinished } from "vitest";
import { vectorOf } from "../../src/columnar/builder.js";
import { decode, encode } from "../../src/connect/protocol/codec.js";
import { ERROR_INFO, METHODS, RETRY_INFO, SERVICE_NAME, STATUS } from "../../src/connect/protocol/service.js";
import { SparkSession } from "../../src/index.js";
import { writeArrow } from "../../src/io/arrow/encode.js";
import { LONG } from "../../src/schema/data-type.js";

export const ID_SCHEMA = { struct: { fields: [{ name: "id", dataType: { long: {} } }] } };

export function idBatch(start, count) {
  const ids = Array.from({ length: count }, (_, i) => start + i);
  const fields = [{ name: "id", type: LONG, nullable: false }];
  const data = writeArrow(fields, [{ length: count, columns: [vectorOf(ids, LONG)] }]);
  return { arrowBatch: { data, rowCount: count, startOffset: start } };
}

/** The responses to `spark.range(batches * size)`. */
export function idResult(batches, size) {
  return [{ schema: ID_SCHEMA }, ...Array.from({ length: batches }, (_, i) => idBatch(i * size, size))];
}

function failure(code, details, type, value) {
  const metadata = new grpc.Metadata();
  const status = encode(STATUS, { details: [{ typeUrl: `type.googleapis.com/google.rpc.${type}`, value }] });
  metadata.set("grpc-status-details-bin", Buffer.from(status));
  return { code, details, metadata };
}

/** An error as Spark sends it. */
export function sparkError(errorClass, message = "", more = {}) {
  const metadata = Object.entries({ errorClass, ...more }).map(([key, value]) => ({ key, value }));
  return failure(grpc.status.INTERNAL, `[${errorClass}] ${message}`, "ErrorInfo", encode(ERROR_INFO, { metadata }));
}

export function busy(milliseconds) {
  const retryInfo = encode(RETRY_INFO, { retryDelay: { nanos: milliseconds * 1e6 } });
  return failure(grpc.status.RESOURCE_EXHAUSTED, "busy", "RetryInfo", retryInfo);
}

export const UNAVAILABLE = { code: grpc.status.UNAVAILABLE, details: "connection dropped" };

/** Keeps sessions and reattachable operations as a Spark Connect server does, and fails where a test says. */
export class MockServer {
  version = "4.0.0";
  port = 0;
  /** Every request, with its `method` and `headers`. */
  requests = [];
  /** The plans that ran. */
  ran = [];
  /** How many responses have been handed to gRPC. */
  written = 0;
  /** The responses to a plan. One that is `"hang"` never comes. */
  answer = () => idResult(1, 3);
  /** May throw a status, to fail a request before it has any effect. */
  onRequest = () => {};
  /** Runs before each response. It may throw a status, or give `"end"` to end the stream without one. */
  onResponse = () => {};
  errorDetails = {};
  private sessionId = randomUUID();
  private operations = new Map();
  private server = new grpc.Server({ "grpc.max_receive_message_length": -1 });

  static async start() {
    const mock = new MockServer();
    for (const [method, { request, response }] of Object.entries(METHODS)) {
      const kind = /^(ExecutePlan|ReattachExecute)$/.test(method)
        ? "serverStream"
        : method === "AddArtifacts"
          ? "clientStream"
          : "unary";
      const serialize = (message) => Buffer.from(encode(response, message));
      const handler = (call, done) => mock.handle(method, call, done);
      mock.server.register(`/${SERVICE_NAME}/${method}`, handler, serialize, (bytes) => decode(request, bytes), kind);
    }
    mock.port = await new Promise((resolve, reject) =>
      mock.server.bindAsync("127.0.0.1:0", grpc.ServerCredentials.createInsecure(), (error, port) =>
        error ? reject(error) : resolve(port),
      ),
    );
    onTestFinished(() => mock.stop());
    return mock;
  }

  /** A session that ends with the test. */
  connect(parameters = "", port = this.port) {
    const spark = SparkSession.builder().remote(`sc://127.0.0.1:${port}/;${parameters}`).create();
    onTestFinished(() => spark.stop());
    return spark;
  }

  received(method) {
    return this.requests.filter((request) => request.method === method);
  }

  /** Forgets everything, as a restarted server has. */
  restart() {
    this.sessionId = randomUUID();
    this.operations.clear();
  }

  stop() {
    this.server.forceShutdown();
  }

  private async handle(method, call, done) {
    try {
      const messages = method === "AddArtifacts" ? await call.toArray() : [call.request];
      const request = { ...messages[0], messages, method, headers: call.metadata.getMap() };
      this.requests.push(request);
      this.onRequest(request);
      if ((request.clientObservedServerSideSessionId ?? this.sessionId) !== this.sessionId)
        throw sparkError(`INVALID_HANDLE.SESSION_${method === "ReattachExecute" ? "NOT_FOUND" : "CHANGED"}`);
      if (done) done(null, this.reply(request));
      else await this.stream(request, call);
    } catch (status) {
      if (done) done(status);
      else call.emit("error", status);
    }
  }

  private reply({ method, operationId }) {
    if (method === "Interrupt") return { interruptedIds: this.operations.has(operationId) ? [operationId] : [] };
    if (method === "FetchErrorDetails") return this.errorDetails;
    if (method === "AddArtifacts") return { artifacts: [{ isCrcSuccessful: true }] };
    if (method !== "AnalyzePlan") return {};
    return {
      sparkVersion: { version: this.version },
      schema: { schema: ID_SCHEMA },
      serverSideSessionId: this.sessionId,
    };
  }

  private async stream({ method, operationId, plan, lastResponseId = -1 }, call) {
    if (method === "ExecutePlan") {
      if (this.operations.has(operationId)) throw sparkError("INVALID_HANDLE.OPERATION_ALREADY_EXISTS");
      this.ran.push(plan);
      this.operations.set(operationId, [...this.answer(plan), { resultComplete: {} }]);
    }
    const responses = this.operations.get(operationId);
    if (!responses) throw sparkError("INVALID_HANDLE.OPERATION_NOT_FOUND");
    for (let i = Number(lastResponseId) + 1; i < responses.length && this.onResponse(i) !== "end"; i++) {
      if (responses[i] === "hang" || call.cancelled) return;
      this.written++;
      await new Promise((sent) => call.write({ ...responses[i], responseId: String(i) }, sent));
    }
    call.end();
  }
}
