import type { Batch } from "../columnar/vector.js";
import { sliceBatch } from "../columnar/slice.js";
import { SparkException } from "../errors/exceptions.js";
import type { Attempt, Environment } from "./attempt.js";
import type { Fragment } from "./fragment.js";
import { BatchBuffer } from "./memory/batch-buffer.js";
import type { Block } from "./memory/block.js";
import { type Footprint, StoreFull, type StoreOptions } from "./memory/block-store.js";
import { PartitionedBuffer } from "./memory/partitioned-buffer.js";
import type { Metrics } from "./metrics.js";
import { partitionerFor, type Shuffle } from "./partitioner.js";
import { runFragment } from "./run-fragment.js";
import { Task } from "./task.js";

/** Where a stage's rows go, when it is not to the caller. */
export interface Destination extends Omit<StoreOptions, "outlivesTask"> {
  /** The node under which the time and memory of storing are filed. */
  readonly nodeId: number;
  readonly shuffle?: Shuffle;
}

/** One attempt at one task. Plain data. */
export interface Job {
  readonly attemptId: number;
  readonly fragment: Fragment;
  readonly environment: Environment;
  /** Without one, the rows are streamed. */
  readonly destination: Destination | undefined;
  /** The rows that earlier attempts have streamed already. */
  readonly delivered: number;
  /** Whether an earlier attempt's output is in use, so that this one's must come in the same order. */
  readonly keepsOrder: boolean;
  /** Whether the input itself might come in another order next time. */
  readonly inputReordered: boolean;
}

export interface Outcome {
  readonly metrics: Metrics;
  readonly reordered: boolean;
  /** Missing if the rows were streamed, or could only go in memory and did not fit. */
  readonly stored?: Footprint & { readonly partitions: readonly (readonly Block[])[] };
}

/** Runs a job on this thread. It gives batches only if the job has no destination. */
export async function* runJob(job: Job, attempt: Attempt): AsyncGenerator<Batch, Outcome> {
  attempt.keepsOrder = job.keepsOrder;
  attempt.reordered = job.inputReordered;
  try {
    const stored = job.destination ? await store(job.fragment, job.destination, attempt) : yield* stream(job, attempt);
    return { metrics: attempt.metrics, reordered: attempt.reordered, stored };
  } finally {
    attempt.end();
  }
}

async function store(
  fragment: Fragment,
  { nodeId, shuffle, ...storage }: Destination,
  attempt: Attempt,
): Promise<Outcome["stored"]> {
  const task = new Task(attempt, nodeId, fragment.partition);
  const options = { outlivesTask: true, ...storage };
  const buffer = shuffle
    ? new PartitionedBuffer(task, shuffle.partitioning.count, partitionerFor(shuffle, task), options)
    : new BatchBuffer(task, options);
  const started = performance.now();
  try {
    const rows = runFragment(fragment, attempt, { metrics: task.metrics, depth: 1, borrows: true });
    for await (const batch of rows) buffer.add(batch);
    const partitions = buffer instanceof BatchBuffer ? [buffer.finish()] : buffer.finish();
    return { ...buffer.store.handOver(), partitions };
  } catch (error) {
    if (error instanceof StoreFull) return undefined;
    throw error;
  } finally {
    task.metrics.milliseconds += performance.now() - started;
  }
}

/**
 * A retry skips the rows that the caller has, which is right only if it gives them in the same order. So once spilling
 * has made the order a matter of chance, the rest is held back until the task has succeeded.
 */
async function* stream({ fragment, delivered, environment }: Job, attempt: Attempt): AsyncGenerator<Batch, undefined> {
  let toSkip = delivered;
  let heldBack: BatchBuffer | undefined;
  for await (const batch of runFragment(fragment, attempt, { depth: 1, borrows: false })) {
    const rest = sliceBatch(batch, Math.min(toSkip, batch.length));
    toSkip -= batch.length - rest.length;
    if (rest.length === 0) continue;
    attempt.keepsOrder = false;
    if (!attempt.reordered || environment.settings.maxTaskFailures === 1) yield rest;
    else (heldBack ??= new BatchBuffer(new Task(attempt, fragment.node.id, fragment.partition))).add(rest);
  }
  if (!heldBack) return;
  // Reading it through once finds a damaged file while a retry is still safe.
  for (const batch of heldBack.read()) void batch;
  try {
    yield* heldBack.read();
  } catch (cause) {
    throw new SparkException(
      "INDETERMINATE_RETRY",
      "A temporary file was lost while its rows were being delivered. Run the action again.",
      { cause },
    );
  }
}
