import type { Batch } from "../../columnar/vector.js";
import type { Job, Outcome } from "../job.js";
import type { Runtime } from "../runtime.js";
import { receivedError } from "./protocol.js";
import { WORKER_LOST, type WorkerThread } from "./thread.js";

/** A job under way, on this thread or another. */
export interface RunningJob {
  readonly batches: AsyncGenerator<Batch, Outcome>;
  /** Makes `batches` end soon. */
  cancel(): void;
}

/** Gives nothing if the job has to stay on the calling thread. */
export function startOnWorker(worker: WorkerThread, job: Job, { pool, spillArea }: Runtime): RunningJob | undefined {
  const conversation = worker.begin({ kind: "job", job, counters: pool.counters, thread: worker.number });
  if (!conversation) return undefined;

  async function* batches(): AsyncGenerator<Batch, Outcome> {
    let reply = await conversation!.next();
    try {
      for (; reply.kind === "batch"; reply = await conversation!.next()) {
        conversation!.send({ kind: "taken", bytes: reply.bytes });
        yield reply.batch;
      }
      if (reply.kind === "failed") throw receivedError(reply.error);
      return reply.result as Outcome;
    } finally {
      if (reply.kind === "batch") conversation!.send({ kind: "cancel" });
      while (reply.kind === "batch") reply = await conversation!.next();
      if (reply.kind === "failed" && reply.error.errorClass === WORKER_LOST) {
        pool.forget(worker.number);
        spillArea.removeFilesOf(job.attemptId);
      }
    }
  }
  return { batches: batches(), cancel: () => conversation.send({ kind: "cancel" }) };
}
