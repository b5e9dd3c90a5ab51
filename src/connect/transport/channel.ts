import {
  Client,
  type ClientUnaryCall,
  connectivityState,
  credentials,
  Metadata,
  type ServiceError,
  status,
} from "@grpc/grpc-js";
import { Buffer } from "node:buffer";
import { existsSync, readFileSync } from "node:fs";
import type { Target } from "../connection-string.js";
import { decode, encode } from "../protocol/codec.js";
import type { Method, Request, Response } from "../protocol/messages.js";
import { METHODS, SERVICE_NAME } from "../protocol/service.js";
import { RpcFailure } from "./failure.js";

/** The server keeps the last 10 MB that it sent for a reattach, so less than that may be under way at a cut. */
const WINDOW_BYTES = 4 * 2 ** 20;
const CONNECT_TIMEOUT_MILLISECONDS = 4000;

interface CallLimits {
  readonly signal?: AbortSignal;
  readonly timeoutMilliseconds?: number;
}

type Callback = (error: ServiceError | null, response?: Buffer) => void;

const asIs = (bytes: Buffer): Buffer => bytes;

/** Single gRPC calls. Each fails with an `RpcFailure`, or with its signal's reason. */
export class Channel {
  private readonly client: Client;

  constructor(private readonly target: Target) {
    const { address, tls, loopback, keepalive } = target;
    // The scheme keeps a host that is called "unix" from naming a socket.
    this.client = new Client(
      `dns:${address}`,
      tls ? credentials.createSsl(trustedRoots()) : credentials.createInsecure(),
      {
        "grpc.max_receive_message_length": -1,
        "grpc-node.max_session_memory": Number.MAX_SAFE_INTEGER,
        "grpc-node.flow_control_window": WINDOW_BYTES,
        // Whether a call may be sent again is for the callers to decide.
        "grpc.enable_retries": 0,
        "grpc.service_config_disable_resolution": 1,
        "grpc.initial_reconnect_backoff_ms": 50,
        "grpc.max_reconnect_backoff_ms": 500,
        "grpc.use_local_subchannel_pool": 1,
        // A proxy would carry a clear-text token off this machine.
        "grpc.enable_http_proxy": loopback ? 0 : 1,
        ...(keepalive && {
          "grpc.keepalive_time_ms": keepalive.milliseconds,
          "grpc.keepalive_timeout_ms": keepalive.timeoutMilliseconds,
        }),
      },
    );
  }

  call<M extends Method>(method: M, request: Request<M>, limits: CallLimits): Promise<Response<M>> {
    const bytes = serialize(method, request);
    const options = { deadline: Date.now() + (limits.timeoutMilliseconds ?? Infinity) };
    return this.answerOf(method, limits.signal, (done) =>
      this.client.makeUnaryRequest(pathOf(method), asIs, asIs, bytes, this.metadata(), options, done),
    );
  }

  /** Sends many requests for one response. */
  send<M extends Method>(method: M, requests: readonly Request<M>[], signal: AbortSignal): Promise<Response<M>> {
    return this.answerOf(method, signal, (done) => {
      const call = this.client.makeClientStreamRequest(pathOf(method), asIs, asIs, this.metadata(), done);
      for (const request of requests) call.write(serialize(method, request));
      return call.end();
    });
  }

  /** Reads only as fast as the loop does. What arrived before a failure is given before it is thrown. */
  async *stream<M extends Method>(method: M, request: Request<M>, signal: AbortSignal): AsyncGenerator<Response<M>> {
    signal.throwIfAborted();
    const bytes = serialize(method, request);
    const call = this.client.makeServerStreamRequest(pathOf(method), asIs, asIs, bytes, this.metadata());
    const unwatch = this.watch(call, signal);
    // Cancelling reports an error, perhaps after the loop has stopped listening.
    call.on("error", () => {});
    try {
      for await (const response of call) {
        signal.throwIfAborted();
        yield parse(method, response as Buffer);
      }
    } catch (error) {
      signal.throwIfAborted();
      throw error instanceof Error && "metadata" in error ? new RpcFailure(error as ServiceError) : error;
    } finally {
      unwatch();
      call.cancel();
    }
  }

  close(): void {
    this.client.close();
  }

  private async answerOf<M extends Method>(
    method: M,
    signal: AbortSignal | undefined,
    start: (done: Callback) => ClientUnaryCall,
  ): Promise<Response<M>> {
    signal?.throwIfAborted();
    const [error, response] = await new Promise<Parameters<Callback>>((resolve) => {
      const unwatch = this.watch(
        start((...outcome) => (unwatch(), resolve(outcome))),
        signal,
      );
    });
    signal?.throwIfAborted();
    if (error) throw new RpcFailure(error);
    return parse(method, response!);
  }

  /** Cancels a call when the signal fires, or when connecting hangs, as it does at a firewall. Gives the undoing. */
  private watch(call: Pick<ClientUnaryCall, "call" | "cancel">, signal: AbortSignal | undefined): () => void {
    const cancel = (): void => call.cancel();
    signal?.addEventListener("abort", cancel);
    const timer = setTimeout(() => {
      if (this.client.getChannel().getConnectivityState(false) === connectivityState.CONNECTING)
        call.call?.cancelWithStatus(status.UNAVAILABLE, "Connecting timed out");
    }, CONNECT_TIMEOUT_MILLISECONDS);
    return () => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", cancel);
    };
  }

  private metadata(): Metadata {
    const metadata = new Metadata();
    for (const [name, value] of this.target.headers()) metadata.set(name, value);
    const token = this.target.token();
    if (token !== undefined) metadata.set("authorization", `Bearer ${token}`);
    return metadata;
  }
}

/** gRPC's own variable would replace Node's roots, and the extra ones with them. `null` leaves the choice to gRPC. */
function trustedRoots(): Buffer | null {
  const { GRPC_DEFAULT_SSL_ROOTS_FILE_PATH: roots, NODE_EXTRA_CA_CERTS: extra } = process.env;
  if (!roots || !extra || !existsSync(extra)) return null;
  return Buffer.from([roots, extra].map((path) => readFileSync(path, "utf8")).join("\n"));
}

function pathOf(method: Method): string {
  return `/${SERVICE_NAME}/${method}`;
}

function serialize<M extends Method>(method: M, request: Request<M>): Buffer {
  const { buffer, byteOffset, length } = encode<(typeof METHODS)[M]["request"]>(METHODS[method].request, request);
  return Buffer.from(buffer, byteOffset, length);
}

function parse<M extends Method>(method: M, bytes: Buffer): Response<M> {
  return decode<(typeof METHODS)[M]["response"]>(METHODS[method].response, bytes);
}
