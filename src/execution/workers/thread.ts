import type { Worker } from "node:worker_threads";
import { SparkException } from "../../errors/exceptions.js";
import { requireBuiltin } from "../../platform/builtins.js";
import { type Numbered, type Reply, type Request, sendableError } from "./protocol.js";

/** An idle worker holds memory, and a new one takes a while to warm up. */
const IDLE_MILLISECONDS = 15_000;

/** V8 frees dead batches when they outgrow the young generation, so a small one keeps a worker's memory low. */
const YOUNG_GENERATION_MEGABYTES = 12;

export const WORKER_LOST = "WORKER_LOST";

/** One request's replies, in order. */
class Conversation {
  private readonly replies: Reply[] = [];
  private wake: (() => void) | undefined;

  constructor(
    private readonly thread: WorkerThread,
    readonly id: number,
  ) {}

  send(request: Request): void {
    this.thread.post({ ...request, id: this.id });
  }

  async next(): Promise<Reply> {
    if (this.replies.length === 0)
      await this.thread.holdingProcess(new Promise<void>((resolve) => (this.wake = resolve)));
    return this.replies.shift()!;
  }

  receive(reply: Reply): void {
    this.replies.push(reply);
    this.wake?.();
  }
}

/** The calling thread's end of a worker. */
export class WorkerThread {
  state: "starting" | "ready" | "gone" = "starting";
  /** Resolves when it is ready, or has failed to start. */
  readonly started: Promise<void>;
  private readonly worker: Worker;
  private readonly conversations = new Map<number, Conversation>();
  private nextId = 0;
  private waiters = 0;
  private idleTimer: NodeJS.Timeout | undefined;

  constructor(
    script: URL,
    readonly number: number,
    onFailedStart: () => void,
  ) {
    // The parent's own flags, such as --eval's, are not for this script.
    const options = { execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MEGABYTES } };
    const worker = (this.worker = new (requireBuiltin("worker_threads", "A worker").Worker)(script, options));
    let cause: unknown;
    this.started = new Promise((resolve) => {
      worker.on("message", (message: Numbered<Reply> | "ready") => {
        if (message !== "ready") return this.deliver(message);
        this.state = "ready";
        this.restIfIdle();
        resolve();
      });
      worker.on("error", (error) => (cause = error));
      worker.on("exit", () => {
        if (this.state === "starting") onFailedStart();
        this.state = "gone";
        const error = sendableError(
          new SparkException(WORKER_LOST, "A worker thread died while it ran a task.", { cause }),
        );
        for (const id of this.conversations.keys()) this.deliver({ kind: "failed", error, id });
        resolve();
      });
    });
    worker.unref();
  }

  /** Gives nothing if the request cannot be cloned, as one that holds a user's function cannot. */
  begin(request: Request): Conversation | undefined {
    const conversation = new Conversation(this, this.nextId++);
    try {
      conversation.send(request);
    } catch {
      return undefined;
    }
    clearTimeout(this.idleTimer);
    this.conversations.set(conversation.id, conversation);
    return conversation;
  }

  post(request: Numbered<Request>): void {
    this.worker.postMessage(request);
  }

  /** A worker keeps the process alive only while somebody waits for it. */
  async holdingProcess(wait: Promise<void>): Promise<void> {
    if (this.waiters++ === 0) this.worker.ref();
    await wait;
    if (--this.waiters === 0) this.worker.unref();
  }

  async terminate(): Promise<void> {
    if (this.state === "ready") this.state = "gone";
    await this.worker.terminate();
  }

  private deliver(reply: Numbered<Reply>): void {
    this.conversations.get(reply.id)?.receive(reply);
    if (reply.kind === "batch") return;
    this.conversations.delete(reply.id);
    this.restIfIdle();
  }

  private restIfIdle(): void {
    if (this.conversations.size > 0 || this.state !== "ready") return;
    this.idleTimer = setTimeout(() => void this.terminate(), IDLE_MILLISECONDS);
    this.idleTimer.unref?.();
  }
}
