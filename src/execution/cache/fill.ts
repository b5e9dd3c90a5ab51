import { isDeterministic } from "../../functions/traits.js";
import type { LogicalPlan } from "../../plan/logical.js";
import { expressionsOf, findPlan } from "../../plan/plan-tree.js";
import { findPhysical } from "../../planner/physical-tree.js";
import type { PhysicalPlan } from "../../planner/physical.js";
import { adapt } from "../adaptive.js";
import type { Destination } from "../job.js";
import { storageLimits } from "../memory/reservation.js";
import { SpillFile } from "../memory/spill-file.js";
import { spillFolders } from "../memory/spill-folders.js";
import { QueryRun } from "../query-run.js";
import { UNLISTED } from "../scheduling/exchanges.js";
import { newAttemptId, type Scheduler } from "../scheduling/scheduler.js";
import type { Lineage } from "../scheduling/task-output.js";
import type { CacheEntry, Contents } from "./cache-entry.js";
import { recomputing } from "./scan.js";

/** Gives a cached plan's operators, once the caches that it reads in turn are filled. */
export type Planner = () => Promise<PhysicalPlan>;

/** Fills the cache if it is not yet, once, however many actions ask together, and holds it until the action ends. */
export async function ensureFilled(
  entry: CacheEntry,
  original: LogicalPlan,
  plan: Planner,
  scheduler: Scheduler,
): Promise<void> {
  scheduler.owned.add({ release: entry.hold() });
  scheduler.runtime.caches.touch(entry);
  // If the action that was filling it fails or is cancelled, the next takes over.
  while (entry.filling) await Promise.race([entry.filling.catch(() => undefined), scheduler.stopped]);
  if (entry.isWhole || (entry.contents && entry.hasOtherReaders)) return;
  await (entry.filling = fill(entry, original, plan, scheduler).finally(() => (entry.filling = undefined)));
}

async function fill(entry: CacheEntry, original: LogicalPlan, planner: Planner, scheduler: Scheduler): Promise<void> {
  const { runtime, settings } = scheduler;
  const earlier = entry.contents?.isRepeatable ? entry.contents : undefined;
  const run = new QueryRun(scheduler, { repeatAs: earlier?.settings ?? settings });
  const plan = earlier?.plan ?? (await adapt(await planner(), run));
  const fragments = await run.partitionsOf(plan);
  const contents: Contents = earlier ?? {
    plan,
    settings,
    partitions: fragments.map(() => undefined),
    isRepeatable: isRepeatable(original, plan),
    newFile: fileMaker(settings.localDirectories, runtime.spillArea.tag),
  };
  if (!earlier) for (const output of entry.stored) output.release();
  entry.contents = earlier;

  const { useMemory, useDisk } = entry.level;
  const destination: Destination = {
    nodeId: UNLISTED,
    placement: !useMemory ? "disk" : useDisk ? undefined : "memory",
    packAs: plan.output.map(({ type }) => type),
  };
  const missing = fragments.flatMap((_, i) => (contents.partitions[i] ? [] : [i]));
  // A worker cannot evict older caches when it runs short, so room is made beforehand.
  const { ceiling } = storageLimits(settings.memoryBudget);
  if (useMemory)
    runtime.pool.hasRoom(
      Math.min(
        ceiling,
        plan.estimatedBytes,
        missing.reduce((total, i) => total + fragments[i].work, 0),
      ),
      ceiling,
    );

  const outputs = await scheduler.store(
    missing.map((i) => fragments[i]),
    destination,
  );
  outputs.forEach((output, at) => {
    if (!output) return;
    scheduler.owned.delete(output);
    output.lineage = lineageOf(entry, contents, missing[at], destination);
    contents.partitions[missing[at]] = output;
  });
  entry.contents = contents;
}

// These closures outlive the action, so they are made where they cannot capture its data.

function fileMaker(localDirectories: readonly string[], tag: string): () => SpillFile {
  return () => new SpillFile(spillFolders(localDirectories, tag), String(newAttemptId()));
}

function lineageOf(entry: CacheEntry, contents: Contents, partition: number, destination: Destination): Lineage {
  return {
    destination,
    async fragment(scheduler) {
      if (contents.isRepeatable) return (await recomputing(contents, scheduler))[partition];
      entry.empty();
      return undefined;
    },
  };
}

/** Not if it draws random numbers, keeps whichever rows come first, or reads another cache, which may be gone by then. */
function isRepeatable(original: LogicalPlan, plan: PhysicalPlan): boolean {
  const dependsOnOrder = (node: LogicalPlan): boolean =>
    node.kind === "limit" ||
    node.kind === "sample" ||
    (node.kind === "repartition" && node.method !== "coalesce" && node.keys.length === 0) ||
    !expressionsOf(node).every(isDeterministic);
  const readsCache = (node: PhysicalPlan): boolean =>
    node.kind === "InMemoryTableScan" ||
    (node.kind === "QueryStage" && findPhysical(node.plan, readsCache) !== undefined);
  return !findPlan(original, dependsOnOrder) && !findPhysical(plan, readsCache);
}
