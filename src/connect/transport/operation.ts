import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Plan, Request, Response } from "../protocol/messages.js";
import type { Client } from "./client.js";
import { RpcFailure } from "./failure.js";

export type Outcome = Response<"ExecutePlan">;

/** gRPC reads 16 messages ahead, so this bounds what a slow consumer holds. Spark 4.0 sends whole batches. */
const CHUNK_BYTES = 2 ** 20;
const PAUSE_MILLISECONDS = 100;
const INTERRUPT_ATTEMPTS = 3;

/**
 * Runs a plan at most once, and gives each response exactly once, however often the connection is cut.
 * Leaving the loop early, or the signal, interrupts the server's job.
 */
export async function* execute(client: Client, plan: Plan, given?: AbortSignal): AsyncGenerator<Outcome> {
  const signal = await client.connect(given);
  const operation = new Operation(client, plan);
  // The consumer may be busy elsewhere when the signal fires.
  const end = (): void => void operation.end();
  given?.addEventListener("abort", end);
  try {
    yield* operation.responses(signal);
  } catch (error) {
    throw await client.explain(error);
  } finally {
    given?.removeEventListener("abort", end);
    await operation.end();
  }
}

class Operation {
  /** Chosen by us, so that we can ask after a request whose answer never came. */
  private readonly operationId = randomUUID();
  private lastResponseId: string | undefined;
  private state: "running" | "finished" | "unreachable" = "running";
  private releasing = false;
  private ending: Promise<void> | undefined;

  constructor(
    private readonly client: Client,
    private readonly plan: Plan,
  ) {}

  async *responses(signal: AbortSignal): AsyncGenerator<Outcome> {
    const { client, operationId } = this;
    const backoff = client.backoff();
    let submit = true;
    while (this.state === "running") {
      const { lastResponseId } = this;
      const stream = submit
        ? client.stream("ExecutePlan", this.request(), signal)
        : client.stream("ReattachExecute", { operationId, lastResponseId }, signal);
      const submitted: boolean = submit;
      submit = false;
      try {
        for await (const response of stream) {
          backoff.reset();
          this.lastResponseId = response.responseId;
          if (response.resultComplete) this.state = "finished";
          else if (response.arrowBatch) void this.releaseReceived();
          yield response;
        }
        // The server ends a stream every two minutes, and expects us back.
        if (this.lastResponseId === lastResponseId) await sleep(PAUSE_MILLISECONDS);
      } catch (error) {
        if (this.state !== "running") return;
        if (!(error instanceof RpcFailure)) throw error;
        const { errorClass } = error;
        // The same session has never heard of the operation, so it did not run. A restart gives another error.
        submit = errorClass === "INVALID_HANDLE.OPERATION_NOT_FOUND" && !submitted && this.lastResponseId === undefined;
        // The first request was only slow, and got there ahead of the second.
        if (submit || (errorClass === "INVALID_HANDLE.OPERATION_ALREADY_EXISTS" && submitted)) continue;
        await backoff.after(error, signal).catch((last: unknown) => {
          if (last === error) this.state = error.disconnected ? "unreachable" : "finished";
          throw last;
        });
      }
    }
  }

  /** Stops the job if it still runs, and lets the server forget it. */
  end(): Promise<void> {
    return (this.ending ??= this.interruptAndRelease());
  }

  private request(): Request<"ExecutePlan"> {
    const requestOptions = [
      { reattachOptions: { reattachable: true } },
      { resultChunkingOptions: { allowArrowBatchChunking: true, preferredArrowChunkSize: CHUNK_BYTES } },
    ];
    return { plan: this.plan, operationId: this.operationId, requestOptions };
  }

  /** Frees the server's copy of what we have. One call at a time is enough, since each covers all before it. */
  private async releaseReceived(): Promise<void> {
    if (this.releasing) return;
    this.releasing = true;
    const releaseUntil = { responseId: this.lastResponseId };
    await this.client.attempt("ReleaseExecute", { operationId: this.operationId, releaseUntil });
    this.releasing = false;
  }

  private async interruptAndRelease(): Promise<void> {
    const { client, operationId } = this;
    if (this.state === "unreachable") return;
    for (let attempts = 1; this.state === "running"; attempts++) {
      const answer = await client.attempt("Interrupt", { interruptType: "operation_id", operationId });
      if (!answer) return;
      // An interrupt can overtake the request that it is meant for.
      if (answer.interruptedIds || this.lastResponseId !== undefined || attempts === INTERRUPT_ATTEMPTS) break;
      await sleep(PAUSE_MILLISECONDS);
    }
    void client.attempt("ReleaseExecute", { operationId, releaseAll: {} });
  }
}
