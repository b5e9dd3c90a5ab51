import type { Batch } from "../../columnar/vector.js";
import { findInTree } from "../../plan/tree.js";
import type { Settings } from "../../settings/settings.js";
import { Attempt, Cancelled, type Environment, type Releasable } from "../attempt.js";
import { type Fragment, subfragmentsOf } from "../fragment.js";
import { type Destination, type Job, type Outcome, runJob } from "../job.js";
import { LostBlock } from "../memory/spill-file.js";
import { addNote, mergeMetrics, type Metrics, metricsOf } from "../metrics.js";
import type { RunOptions } from "../run-options.js";
import type { Runtime } from "../runtime.js";
import { readyWorkerOf, workerOf, workersFor } from "../workers/pool.js";
import { type RunningJob, startOnWorker } from "../workers/remote-job.js";
import { mayPass } from "./retry.js";
import { TaskOutput } from "./task-output.js";

/** One task, and where it should run. */
interface Assignment {
  readonly fragment: Fragment;
  readonly destination?: Destination;
  readonly concurrency: number;
  /** The worker to use. Without one, the calling thread. */
  readonly lane?: number;
  readonly keepsOrder?: boolean;
}

let nextAttemptId = 0;

export function newAttemptId(): number {
  return nextAttemptId++;
}

/** Runs one action's tasks, on this thread or on workers, and tries again those that fail for a passing reason. */
export class Scheduler {
  readonly metrics: Metrics = new Map();
  /** Released when the action ends. */
  readonly owned = new Set<Releasable>();
  /** Rejects when the action is stopped. */
  readonly stopped: Promise<never>;
  private readonly startedAt = Date.now();
  private readonly running = new Set<RunningJob>();
  private failure: { readonly reason: unknown } | undefined;
  private rejectStopped!: (reason: unknown) => void;
  private totalTasks = 0;
  private completedTasks = 0;
  private mayHaveFolders = false;
  private readonly onAbort = (): void => this.fail(this.options.signal!.reason);

  constructor(
    readonly runtime: Runtime,
    readonly settings: Settings,
    private readonly options: RunOptions,
  ) {
    options.signal?.throwIfAborted();
    if (runtime.stopReason) throw runtime.stopReason;
    this.stopped = new Promise((_, reject) => (this.rejectStopped = reject));
    this.stopped.catch(() => undefined);
    options.signal?.addEventListener("abort", this.onAbort);
    runtime.queries.add(this);
    runtime.spillArea.use(settings.localDirectories);
  }

  /** For work that the calling thread does between stages, such as building a broadcast. */
  newAttempt(): Attempt {
    const attempt = new Attempt(newAttemptId(), this.environment(1), this.runtime.pool);
    this.owned.add({ release: () => attempt.end() });
    return attempt;
  }

  note(nodeId: number, text: string): void {
    addNote(metricsOf(this.metrics, nodeId), text);
  }

  /** Runs a stage and keeps its output until the action ends. A task's is missing if it had to fit in memory and did not. */
  async store(fragments: readonly Fragment[], destination: Destination): Promise<(TaskOutput | undefined)[]> {
    const lanes = this.lanesFor(fragments);
    const outputs: (TaskOutput | undefined)[] = [];
    let next = 0;
    const runLane = async (lane: number): Promise<void> => {
      while (next < fragments.length) {
        const index = next++;
        const fragment = fragments[index];
        const { stored, ...rest } = await this.finish({
          fragment,
          destination,
          concurrency: lanes || 1,
          lane: this.laneFor(lane, lanes),
        });
        const output = (outputs[index] =
          stored && new TaskOutput(this.runtime, { ...rest, stored }, { destination, fragment: () => fragment }));
        if (output) this.owned.add(output);
      }
    };
    await Promise.all(
      Array.from({ length: lanes || 1 }, (_, lane) => runLane(lane).catch((error) => this.fail(error))),
    );
    this.throwIfFailed();
    return outputs;
  }

  /** Runs the last stage, and gives its partitions' rows in order. Later partitions start early, as far as memory allows. */
  async *stream(fragments: readonly Fragment[]): AsyncGenerator<Batch, void> {
    const onlyReads = fragments.every((fragment) => fragment.source?.kind === "stored");
    const lanes = this.lanesFor(fragments, onlyReads);
    const started: { task: AsyncGenerator<Batch, Outcome>; first: Promise<IteratorResult<Batch, Outcome>> }[] = [];
    try {
      for (let next = 0; next < fragments.length || started.length > 0; started.shift()) {
        for (; next < fragments.length && started.length < (lanes || 1); next++) {
          const task = this.attemptUntilDone({
            fragment: fragments[next],
            concurrency: lanes || 1,
            lane: this.laneFor(next % lanes, lanes),
          });
          started.push({ task, first: task.next() });
          started[started.length - 1].first.catch(() => undefined);
        }
        for (let step = await started[0].first; !step.done; step = await started[0].task.next()) {
          yield step.value;
          this.throwIfFailed();
        }
      }
    } finally {
      if (started.length > 0) this.fail(new Cancelled());
      await Promise.allSettled(started.map(({ task }) => task.return(undefined as never)));
    }
  }

  /** Reads stored rows between stages, computing again any whose file is lost. */
  async readingStored<Result>(read: () => Result): Promise<Result> {
    const losses = new Map<TaskOutput, number>();
    for (;;) {
      try {
        return read();
      } catch (error) {
        if (!(await this.recover(error, this.runtime.writers, losses))) throw error;
      }
    }
  }

  runAgain(fragment: Fragment, destination: Destination, keepsOrder: boolean): Promise<Outcome> {
    this.totalTasks++;
    this.note(destination.nodeId, "a temporary file was lost, so the task that wrote it ran again");
    return this.finish({ fragment, destination, concurrency: 1, keepsOrder });
  }

  /** Ends the action from outside, even if its caller has left it waiting in the middle of its rows. */
  async stop(reason: Error): Promise<void> {
    this.fail(reason);
    await Promise.allSettled([...this.running].map((job) => job.batches.return(undefined as never)));
    this.close();
  }

  close(): void {
    if (!this.runtime.queries.delete(this)) return;
    this.options.signal?.removeEventListener("abort", this.onAbort);
    for (const holding of this.owned) holding.release();
    this.owned.clear();
    if (this.mayHaveFolders || this.failure) this.runtime.tidy();
    this.report(true);
  }

  throwIfFailed(): void {
    if (this.failure) throw this.failure.reason;
  }

  private fail(reason: unknown): void {
    this.failure ??= { reason };
    this.rejectStopped(reason);
    for (const job of this.running) job.cancel();
  }

  private environment(concurrency: number): Environment {
    return {
      settings: this.settings,
      startedAt: this.startedAt * 1000,
      concurrency,
      spillTag: this.runtime.spillArea.tag,
    };
  }

  private lanesFor(fragments: readonly Fragment[], staysHere = false): number {
    this.totalTasks += fragments.length;
    this.report(false);
    const work = fragments.reduce((total, fragment) => total + fragment.work, 0);
    return staysHere ? 0 : Math.min(fragments.length, workersFor(work, this.settings));
  }

  /** While the first worker starts, the calling thread takes its place, unless the settings ask for workers always. */
  private laneFor(lane: number, lanes: number): number | undefined {
    if (lanes === 0) return undefined;
    return lane === 0 && workerOf(0)?.state === "starting" && this.settings.parallelMinBytes > 0 ? undefined : lane;
  }

  private async finish(assignment: Assignment): Promise<Outcome> {
    return (await this.attemptUntilDone(assignment).next()).value as Outcome;
  }

  private async *attemptUntilDone(assignment: Assignment): AsyncGenerator<Batch, Outcome> {
    let delivered = 0;
    const losses = new Map<TaskOutput, number>();
    for (let failures = 0; ;) {
      const worker = assignment.lane === undefined ? undefined : await readyWorkerOf(assignment.lane);
      this.throwIfFailed();
      const job = this.jobFor(assignment, delivered);
      const knownWriters = new Map(this.runtime.writers);
      const running = (worker && startOnWorker(worker, job, this.runtime)) ?? this.startHere(job);
      this.running.add(running);
      try {
        let step = await running.batches.next();
        for (; !step.done; step = await running.batches.next()) {
          delivered += step.value.length;
          yield step.value;
        }
        if (step.value === undefined) this.throwIfFailed();
        this.completed(step.value);
        return step.value;
      } catch (error) {
        this.mayHaveFolders = true;
        this.throwIfFailed();
        if (!mayPass(error)) throw error;
        // Losing an input is its writer's failure, and does not count against the task that found out.
        if (await this.recover(error, knownWriters, losses)) continue;
        if (++failures >= this.settings.maxTaskFailures) throw error;
        this.note(assignment.fragment.node.id, `a task ran again after ${error.errorClass}`);
      } finally {
        this.running.delete(running);
        await running.batches.return(undefined as never);
      }
    }
  }

  /** If `error` is the loss of another task's output, has that computed again, unless another reader already has. */
  private async recover(
    error: unknown,
    writers: ReadonlyMap<string, TaskOutput>,
    losses: Map<TaskOutput, number>,
  ): Promise<boolean> {
    if (!(error instanceof LostBlock)) return false;
    const writer = writers.get(error.path) ?? this.runtime.writers.get(error.path);
    if (!writer) return false;
    const count = (losses.get(writer) ?? 0) + 1;
    if (count >= this.settings.maxTaskFailures) throw error;
    losses.set(writer, count);
    if (writer.footprint.files.includes(error.path)) await writer.recover(this);
    return true;
  }

  private jobFor({ fragment, destination, concurrency, keepsOrder = false }: Assignment, delivered: number): Job {
    return {
      attemptId: newAttemptId(),
      fragment,
      destination,
      environment: this.environment(concurrency),
      delivered,
      keepsOrder: keepsOrder || delivered > 0,
      inputReordered:
        this.runtime.writers.size > 0 && findInTree(fragment, subfragmentsOf, readsUnstableFiles) !== undefined,
    };
  }

  private startHere(job: Job): RunningJob {
    const attempt = new Attempt(job.attemptId, job.environment, this.runtime.pool);
    return { batches: runJob(job, attempt), cancel: () => (attempt.cancelled = true) };
  }

  private completed({ metrics }: Outcome): void {
    mergeMetrics(this.metrics, metrics);
    for (const { spilledBytes } of metrics.values()) this.mayHaveFolders ||= spilledBytes > 0;
    this.completedTasks++;
    this.report(false);
  }

  private report(done: boolean): void {
    const { totalTasks, completedTasks } = this;
    this.options.onProgress?.({ totalTasks, completedTasks, elapsedMilliseconds: Date.now() - this.startedAt, done });
  }
}

function readsUnstableFiles({ source, build }: Fragment): boolean {
  const parts = [source, build].flatMap((input) => (input && "parts" in input ? input.parts : []));
  return parts.some(({ reordered, blocks }) => reordered && blocks.some((block) => block.kind === "file"));
}
