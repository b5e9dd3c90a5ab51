// The program of a worker thread. It runs any number of jobs at once, taking turns, so one that waits blocks no other.
import { copyBatches } from "../../columnar/concat.js";
import { batchBytes } from "../../columnar/size.js";
import { requireBuiltin } from "../../platform/builtins.js";
import { weigh } from "../../platform/shared-memory.js";
import { Attempt, Cancelled } from "../attempt.js";
import { type Outcome, runJob } from "../job.js";
import { MemoryPool } from "../memory/pool.js";
import { errands } from "./errands.js";
import { type Numbered, type Reply, type Request, sendableError } from "./protocol.js";

const MAX_BYTES_AHEAD = 16 * 2 ** 20;
/** Counted for every batch, so that batches with no columns cannot pile up either. */
const BATCH_OVERHEAD = 1024;

interface Running {
  readonly attempt: Attempt;
  bytesAhead: number;
  wake?: () => void;
}

const port = requireBuiltin("worker_threads", "A worker").parentPort!;
const running = new Map<number, Running>();

function reply(id: number, message: Reply): void {
  port.postMessage({ ...message, id });
}

async function runAndStream({
  id,
  job,
  counters,
  thread,
}: Numbered<Extract<Request, { kind: "job" }>>): Promise<Outcome> {
  const state: Running = {
    attempt: new Attempt(job.attemptId, job.environment, new MemoryPool(counters, thread)),
    bytesAhead: 0,
  };
  const allowed = Math.min(MAX_BYTES_AHEAD, job.environment.settings.memoryBudget / 16);
  const batches = runJob(job, state.attempt);
  running.set(id, state);
  try {
    for (;;) {
      const step = await batches.next();
      if (step.done) return step.value;
      // Posting a view would copy the whole buffer behind it.
      const batch = copyBatches([step.value]);
      const bytes = batchBytes(batch) + BATCH_OVERHEAD;
      reply(id, { kind: "batch", batch, bytes });
      state.bytesAhead += bytes;
      while (state.bytesAhead > allowed && !state.attempt.cancelled)
        await new Promise<void>((resolve) => (state.wake = resolve));
      if (state.attempt.cancelled) throw new Cancelled();
    }
  } finally {
    running.delete(id);
    await batches.return(undefined as never);
  }
}

async function answer(id: number, work: () => unknown): Promise<void> {
  try {
    reply(id, { kind: "done", result: await work() });
  } catch (error) {
    reply(id, { kind: "failed", error: sendableError(error) });
  }
}

port.on("message", (request: Numbered<Request>) => {
  if (request.kind === "job") return void answer(request.id, () => runAndStream(request));
  if (request.kind === "errand")
    return void answer(request.id, () =>
      (errands[request.name] as (...args: readonly unknown[]) => unknown)(...request.args),
    );
  if (request.kind === "freed") return weigh(request.bytes);
  const state = running.get(request.id);
  if (!state) return;
  if (request.kind === "cancel") state.attempt.cancelled = true;
  else state.bytesAhead -= request.bytes;
  state.wake?.();
});

port.postMessage("ready");
