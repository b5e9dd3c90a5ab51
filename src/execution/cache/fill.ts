import { isDeterministic } from "../../functions/traits.js";
import type { LogicalPlan } from "../../plan/logical.js";
import { expressionsOf, findPlan } from "../../plan/plan-tree.js";
import { findPhysical } from "../../planner/physical-tree.js";
import type { PhysicalPlan } from "../../planner/physical.js";
import type { Settings } from "../../settings/settings.js";
import { adapt } from "../adaptive/adapt.js";
import { type Fragment, type FragmentProvider, UNLISTED } from "../fragment.js";
import type { Destination } from "../job.js";
import { storageLimits } from "../memory/reservation.js";
import { SpillFile } from "../memory/spill-file.js";
import { spillFolders } from "../memory/spill-folders.js";
import { QueryRun } from "../query-run.js";
import { newAttemptId, type Scheduler } from "../scheduling/scheduler.js";
import type { Lineage } from "../scheduling/task-output.js";
import type { CacheEntry, Contents, Origin } from "./cache-entry.js";

/** Gives a cached plan's operators, once the caches that it reads in turn are filled. */
export type Planner = () => Promise<PhysicalPlan>;

/** Holds the cache until the action ends, and calls `fill` if it is needed: once, however many actions ask together. */
export async function whileHeld(entry: CacheEntry, scheduler: Scheduler, fill: () => Promise<void>): Promise<void> {
  scheduler.owned.add({ release: entry.hold() });
  scheduler.runtime.caches.touch(entry);
  // If the action that was filling it fails or is cancelled, the next takes over.
  while (entry.filling) await Promise.race([entry.filling.catch(() => undefined), scheduler.stopped]);
  const room = (): number => scheduler.settings.memoryBudget - scheduler.runtime.pool.used;
  if (entry.isWhole || (entry.contents && (entry.hasOtherReaders || room() <= entry.roomAfterFill))) return;
  await (entry.filling = fill().finally(() => (entry.filling = undefined)));
  entry.roomAfterFill = room();
}

export function ensureFilled(
  entry: CacheEntry,
  original: LogicalPlan,
  planner: Planner,
  scheduler: Scheduler,
): Promise<void> {
  return whileHeld(entry, scheduler, async () => {
    if (entry.contents?.isRepeatable)
      return storePartitions(entry, await entry.contents.recompute(scheduler), entry.contents, scheduler);
    const run = new QueryRun(scheduler, { repeatAs: scheduler.settings });
    const plan = await adapt(await planner(), run);
    const origin = {
      plan,
      recompute: recomputer(plan, scheduler.settings),
      isRepeatable: isRepeatable(original, plan),
    };
    return storePartitions(entry, await run.partitionsOf(plan), origin, scheduler);
  });
}

/** Stores the partitions that the cache lacks. It has none of the new ones until all have been computed. */
export async function storePartitions(
  entry: CacheEntry,
  fragments: readonly Fragment[],
  origin: Origin,
  scheduler: Scheduler,
): Promise<void> {
  const { runtime, settings } = scheduler;
  const earlier = entry.contents?.isRepeatable ? entry.contents : undefined;
  const contents: Contents = earlier ?? {
    partitions: fragments.map(() => undefined),
    newFile: fileMaker(settings.localDirectories, runtime.spillArea.tag),
    ...origin,
  };
  if (!earlier) for (const output of entry.stored) output.release();
  entry.contents = earlier;

  const { useMemory, useDisk } = entry.level;
  const placement = !useMemory ? "disk" : useDisk ? undefined : "memory";
  const destination: Destination = { nodeId: UNLISTED, placement, packAs: origin.plan?.output.map(({ type }) => type) };
  const missing = fragments.flatMap((_, i) => (contents.partitions[i] ? [] : [i]));
  // A worker cannot evict older caches when it runs short, so room is made beforehand.
  const { ceiling } = storageLimits(settings.memoryBudget);
  const work = missing.reduce((total, i) => total + fragments[i].work, 0);
  if (useMemory) runtime.pool.hasRoom(Math.min(ceiling, origin.plan?.estimatedBytes ?? 0, work), ceiling);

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

function recomputer(plan: PhysicalPlan, repeatAs: Settings): FragmentProvider {
  return (scheduler) => new QueryRun(scheduler, { repeatAs }).partitionsOf(plan);
}

function fileMaker(localDirectories: readonly string[], tag: string): () => SpillFile {
  return () => new SpillFile(spillFolders(localDirectories, tag), String(newAttemptId()));
}

function lineageOf(entry: CacheEntry, contents: Contents, partition: number, destination: Destination): Lineage {
  return {
    destination,
    async fragment(scheduler) {
      if (contents.isRepeatable) return (await contents.recompute(scheduler))[partition];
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
