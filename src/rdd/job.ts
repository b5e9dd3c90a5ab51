import type { LocalEngine } from "../engine/local-engine.js";
import { fillCaches } from "../engine/planning.js";
import { pauseIfDue } from "../execution/attempt.js";
import { storePartitions, whileHeld } from "../execution/cache/fill.js";
import { closureFragment, type Fragment, storedFragment, UNLISTED } from "../execution/fragment.js";
import { QueryRun } from "../execution/query-run.js";
import type { RunOptions } from "../execution/run-options.js";
import { Scheduler } from "../execution/scheduling/scheduler.js";
import { NO_ROWS } from "../execution/task.js";
import type { LogicalPlan } from "../plan/logical.js";
import { ensureRequirements } from "../planner/ensure-requirements.js";
import { decodeColumn, Encoder, type References } from "./codec.js";
import type { Lineage, Partition } from "./lineage.js";

/** Takes a partition's values and gives what an action wants of them. It starts afresh if its task is retried. */
export type Consumer<Value, Result> = () => {
  /** Returning true stops the partition early. */
  readonly add: (values: readonly Value[]) => boolean | void | Promise<void>;
  readonly result: () => Result;
};

/** One action on an RDD. Its tasks run closures, so they stay on the calling thread. */
export class RddJob {
  private readonly prepared = new Map<Lineage, readonly Partition[]>();

  constructor(
    readonly engine: LocalEngine,
    readonly scheduler: Scheduler,
  ) {}

  static async run<Result>(
    engine: LocalEngine,
    options: RunOptions,
    action: (job: RddJob) => Promise<Result>,
  ): Promise<Result> {
    const scheduler = new Scheduler(engine.runtime, engine.settings, options);
    try {
      return await action(new RddJob(engine, scheduler));
    } finally {
      scheduler.close();
    }
  }

  async partitionsOf<Value>(source: Lineage<Value>): Promise<readonly Partition<Value>[]> {
    // Going on in a later turn keeps a long lineage off the stack.
    await pauseIfDue();
    if (!this.prepared.has(source))
      this.prepared.set(source, source.cache ? await this.cached(source, source.cache) : await source.prepare(this));
    return this.prepared.get(source) as readonly Partition<Value>[];
  }

  /** A frame's partitions, which are the same each time. */
  async fragmentsOf(plan: LogicalPlan): Promise<readonly Fragment[]> {
    const { scheduler } = this;
    const { physical } = await fillCaches(plan, scheduler);
    const run = new QueryRun(scheduler, { repeatAs: scheduler.settings });
    return run.partitionsOf(ensureRequirements(physical, scheduler.settings));
  }

  /** Runs a task for each of the partitions, and gives their results. */
  async consume<Value, Result>(
    partitions: readonly Partition<Value>[],
    start: Consumer<Value, Result>,
  ): Promise<Result[]> {
    const results: Result[] = [];
    const fragments = partitions.map((partition, i) =>
      closureFragment(i, async function* (context) {
        const { add, result } = start();
        for await (const values of partition(context)) {
          if ((await add(values)) === true) break;
          yield NO_ROWS;
        }
        results[i] = result();
      }),
    );
    await this.scheduler.store(fragments, { nodeId: UNLISTED });
    return results;
  }

  private async cached(source: Lineage, { entry, references }: NonNullable<Lineage["cache"]>): Promise<Partition[]> {
    let fresh: readonly Partition[] | undefined;
    const computed = async (): Promise<readonly Partition[]> => (fresh ??= await source.prepare(this));
    await whileHeld(entry, this.scheduler, async () =>
      storePartitions(
        entry,
        encoded(await computed(), references),
        { isRepeatable: true, recompute: recomputer(this.engine, new WeakRef(source), references) },
        this.scheduler,
      ),
    );
    if (!entry.isWhole) await computed();
    return entry.contents!.partitions.map((output, i): Partition => {
      if (!output) return fresh![i];
      return async function* ({ open }) {
        for await (const batch of open(storedFragment({ kind: "stored", parts: output.partitions })))
          yield decodeColumn(batch, 0, references);
      };
    });
  }
}

function encoded(partitions: readonly Partition[], references: References): Fragment[] {
  return partitions.map((partition, i) =>
    closureFragment(i, async function* (context) {
      for await (const values of partition(context)) {
        yield {
          length: values.length,
          columns: [values.reduce<Encoder>((encoder, value) => encoder.add(value), new Encoder(references)).finish()],
        };
      }
    }),
  );
}

/** The cache must not keep its own RDD alive, or it would never be freed. */
function recomputer(
  engine: LocalEngine,
  handle: WeakRef<Lineage>,
  references: References,
): (scheduler: Scheduler) => Promise<readonly Fragment[]> {
  return async (scheduler) => encoded(await handle.deref()!.prepare(new RddJob(engine, scheduler)), references);
}
