import { batchBytes } from "../../columnar/size.js";
import type { Batch } from "../../columnar/vector.js";
import { SparkException } from "../../errors/exceptions.js";
import { findBuiltin } from "../../platform/builtins.js";
import { canUseThreads, weigh } from "../../platform/shared-memory.js";
import type { Settings } from "../../settings/settings.js";
import { MAX_WORKERS } from "../memory/pool.js";
import { errands, type Errands } from "./errands.js";
import { receivedError } from "./protocol.js";
import { WORKER_LOST, WorkerThread } from "./thread.js";

// One pool serves every session of the process.

const threads: (WorkerThread | undefined)[] = [];
/** `null` once it is known that there are no workers to be had. */
let script: URL | null | undefined;

function findScript(): URL | null {
  if (!canUseThreads()) return null;
  // It lies beside the package's other files, unless a bundler has moved those.
  const name = "flintframe-worker.js";
  const url = import.meta.url ? new URL(name, import.meta.url) : undefined;
  return url?.protocol === "file:" && findBuiltin("fs")?.existsSync(url) ? url : null;
}

/** How many workers `work` bytes are worth. Zero means the calling thread alone. */
export function workersFor(work: number, { threads: wanted, parallelMinBytes }: Settings): number {
  if (wanted === 1 || work < parallelMinBytes) return 0;
  if (script === undefined) script = findScript();
  return script ? Math.min(wanted, MAX_WORKERS) : 0;
}

/** The worker of a lane, started if need be. It may not be ready yet. */
export function workerOf(lane: number): WorkerThread | undefined {
  if (!script) return undefined;
  if (threads[lane] === undefined || threads[lane].state === "gone") {
    try {
      threads[lane] = new WorkerThread(script, lane + 1, () => (script = null));
    } catch {
      script = null;
      return undefined;
    }
  }
  return threads[lane];
}

export async function readyWorkerOf(lane: number): Promise<WorkerThread | undefined> {
  const worker = workerOf(lane);
  if (worker?.state === "starting") await worker.holdingProcess(worker.started);
  return worker?.state === "ready" ? worker : undefined;
}

/** V8 starts a full collection when its buffers have grown by 64 MB. */
const WORTH_COLLECTING = 80 * 2 ** 20;
let unannounced = 0;

/** Prompts every thread to collect its garbage, since shared memory is freed only once none of them refers to it. */
export function announceFreed(bytes: number): void {
  unannounced += bytes;
  if (unannounced < WORTH_COLLECTING) return;
  weigh(unannounced);
  for (const thread of threads)
    if (thread?.state === "ready") thread.post({ kind: "freed", bytes: unannounced, id: -1 });
  unannounced = 0;
}

const announcedTables = new WeakSet<readonly Batch[]>();

/** Nobody says when a table made from the user's rows is dropped, so it counts when it is first read. */
export function announceTable(batches: readonly Batch[]): void {
  if (announcedTables.has(batches)) return;
  announcedTables.add(batches);
  announceFreed(batches.reduce((total, batch) => total + batchBytes(batch), 0));
}

type ResultOf<Name extends keyof Errands> = Awaited<ReturnType<Errands[Name]>>;

/** Does one errand for each list of arguments, on up to `workers` workers. If several fail, the first one's error wins. */
export async function runErrands<Name extends keyof Errands>(
  name: Name,
  calls: readonly Parameters<Errands[Name]>[],
  workers: number,
): Promise<ResultOf<Name>[]> {
  const results: ResultOf<Name>[] = [];
  const failures: { index: number; error: unknown }[] = [];
  let next = 0;
  async function runLane(lane: number): Promise<void> {
    while (next < calls.length && failures.length === 0) {
      const index = next++;
      try {
        const worker = workers > 0 ? await readyWorkerOf(lane) : undefined;
        const reply = await worker?.begin({ kind: "errand", name, args: calls[index] })?.next();
        if (reply?.kind === "failed") throw receivedError(reply.error);
        results[index] = (
          reply?.kind === "done"
            ? reply.result
            : await (errands[name] as (...args: unknown[]) => unknown)(...calls[index])
        ) as ResultOf<Name>;
      } catch (error) {
        failures.push({ index, error });
      }
    }
  }
  await Promise.all(Array.from({ length: Math.max(1, workers) }, (_, lane) => runLane(lane)));
  if (failures.length > 0) throw failures.sort((a, b) => a.index - b.index)[0].error;
  return results;
}

/** If a worker dies during `work`, all of it is done again on the calling thread, since an errand may be half done. */
export async function survivingWorkers<Result>(
  workers: number,
  work: (workers: number) => Promise<Result>,
): Promise<Result> {
  try {
    return await work(workers);
  } catch (error) {
    if (error instanceof SparkException && error.errorClass === WORKER_LOST) return work(0);
    throw error;
  }
}
