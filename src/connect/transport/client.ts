import { randomUUID } from "node:crypto";
import { setMaxListeners } from "node:events";
import { crc32 } from "node:zlib";
import { SparkException } from "../../errors/exceptions.js";
import { hostProcess } from "../../platform/builtins.js";
import type { Target } from "../connection-string.js";
import type { Method, Request, Response } from "../protocol/messages.js";
import { abortable, Backoff, retrying } from "./backoff.js";
import { Channel } from "./channel.js";
import { exceptionOf } from "./exceptions.js";
import { RpcFailure } from "./failure.js";

const OLDEST_MAJOR_VERSION = 4;
/** A server that has never answered is more likely down than passing through a fault. */
const FIRST_CONTACT_RETRY_MILLISECONDS = 1500;
/** Long enough for a JVM that has only just started. */
const FIRST_CONTACT_TIMEOUT_MILLISECONDS = 30_000;
const COURTESY_TIMEOUT_MILLISECONDS = 5000;
const UPLOAD_CHUNK_BYTES = 2 ** 20;

/** One session on a server: who we are, whether it is still there, and calls that are safe to repeat. */
export class Client {
  private readonly channel: Channel;
  private readonly stopping = new AbortController();
  private readonly sessionId: string;
  /** The server's own name for the session. Once a request carries it, a restarted server refuses the request. */
  private serverSessionId: string | undefined;
  private greeting: Promise<void> | undefined;

  constructor(private readonly target: Target) {
    this.channel = new Channel(target);
    this.sessionId = target.sessionId ?? randomUUID();
    setMaxListeners(0, this.stopping.signal);
  }

  /** Makes sure that a recent enough server is there. Gives a signal that also fires when the session stops. */
  async connect(signal?: AbortSignal): Promise<AbortSignal> {
    const either = signal ? AbortSignal.any([signal, this.stopping.signal]) : this.stopping.signal;
    either.throwIfAborted();
    this.greeting ??= this.greet().catch(async (error: unknown) => {
      this.greeting = undefined;
      throw await this.explain(error);
    });
    await abortable(this.greeting, either);
    return either;
  }

  call<M extends Method>(method: M, request: Request<M>, signal?: AbortSignal): Promise<Response<M>> {
    return this.persevere(signal, (signal) => this.channel.call(method, this.signed(request), { signal }));
  }

  /** Stores bytes in the session under a name. */
  async upload(name: string, bytes: Uint8Array, signal?: AbortSignal): Promise<void> {
    const numChunks = Math.ceil(bytes.length / UPLOAD_CHUNK_BYTES);
    const requests = Array.from({ length: numChunks }, (_, i): Request<"AddArtifacts"> => {
      const data = bytes.subarray(i * UPLOAD_CHUNK_BYTES, (i + 1) * UPLOAD_CHUNK_BYTES);
      const chunk = { data, crc: crc32(data) };
      return i > 0 ? { chunk } : { beginChunk: { name, totalBytes: bytes.length, numChunks, initialChunk: chunk } };
    });
    const { artifacts } = await this.persevere(signal, (signal) =>
      this.channel.send(
        "AddArtifacts",
        requests.map((request) => this.signed(request)),
        signal,
      ),
    );
    if (!artifacts?.[0]?.isCrcSuccessful)
      throw new SparkException(
        "CONNECT.CORRUPT_DATA",
        "Local rows were damaged on their way to the server. Try again.",
      );
  }

  /** One attempt at a stream. Its failures are still to be `explain`ed. */
  stream<M extends Method>(method: M, request: Request<M>, signal: AbortSignal): AsyncGenerator<Response<M>> {
    return this.channel.stream(method, this.signed(request), signal);
  }

  /** One brief attempt, for tidying up. The server tidies up by itself in the end, so a failure gives `undefined`. */
  async attempt<M extends Method>(method: M, request: Request<M>): Promise<Response<M> | undefined> {
    try {
      return await this.channel.call(method, this.signed(request), {
        timeoutMilliseconds: COURTESY_TIMEOUT_MILLISECONDS,
      });
    } catch {
      return undefined;
    }
  }

  backoff(): Backoff {
    return new Backoff(this.target.retryMilliseconds);
  }

  /** Turns a failed call into one of our exceptions, and leaves other errors as they are. */
  async explain(error: unknown): Promise<unknown> {
    if (!(error instanceof RpcFailure)) return error;
    // The status holds only the start of the message, and none of the causes.
    const errorId = error.sessionLost ? undefined : error.info?.get("errorId");
    const details = errorId === undefined ? undefined : await this.attempt("FetchErrorDetails", { errorId });
    return exceptionOf(error, this.target, details);
  }

  /** Fails all calls under way, lets `farewell` make its `attempt`s, and releases the session. */
  async stop(farewell: () => Promise<unknown>): Promise<void> {
    if (this.stopping.signal.aborted) return;
    this.stopping.abort(new SparkException("NO_ACTIVE_SESSION", "The session has been stopped."));
    if (this.serverSessionId !== undefined) {
      await farewell();
      await this.attempt("ReleaseSession", {});
    }
    this.channel.close();
  }

  private async persevere<T>(given: AbortSignal | undefined, call: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const signal = await this.connect(given);
    try {
      return await retrying(this.backoff(), signal, () => call(signal));
    } catch (error) {
      throw await this.explain(error);
    }
  }

  private async greet(): Promise<void> {
    const { signal } = this.stopping;
    const limits = { signal, timeoutMilliseconds: FIRST_CONTACT_TIMEOUT_MILLISECONDS };
    const backoff = new Backoff(Math.min(FIRST_CONTACT_RETRY_MILLISECONDS, this.target.retryMilliseconds));
    const { sparkVersion, serverSideSessionId } = await retrying(backoff, signal, () =>
      this.channel.call("AnalyzePlan", this.signed<Request<"AnalyzePlan">>({ sparkVersion: {} }), limits),
    );
    const version = sparkVersion?.version ?? "of an unknown version";
    if (!(parseInt(version) >= OLDEST_MAJOR_VERSION)) {
      throw new SparkException(
        "CONNECT.UNSUPPORTED_SERVER",
        `The server at ${this.target.address} is too old: it runs Spark ${version}, ` +
          `and flintframe needs Spark ${OLDEST_MAJOR_VERSION}.0 or later.`,
      );
    }
    this.serverSessionId = serverSideSessionId;
  }

  private signed<R>(request: R): R {
    const { userId = hostProcess?.env.SPARK_USER ?? hostProcess?.env.USER, userAgent = "flintframe" } = this.target;
    return {
      ...request,
      sessionId: this.sessionId,
      userContext: { userId },
      clientType: userAgent,
      clientObservedServerSideSessionId: this.serverSessionId,
    };
  }
}
