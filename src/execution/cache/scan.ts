import { assert } from "../../errors/assert.js";
import type { InMemoryTableScan } from "../../planner/physical.js";
import { type Fragment, fragmentOver, storedFragments } from "../fragment.js";
import { QueryRun } from "../query-run.js";
import type { Scheduler } from "../scheduling/scheduler.js";
import type { Contents } from "./cache-entry.js";

/** The fragments that compute a cache's partitions afresh, cut as they were when it was filled. */
export function recomputing(
  { plan, settings }: Pick<Contents, "plan" | "settings">,
  scheduler: Scheduler,
): Promise<readonly Fragment[]> {
  return new QueryRun(scheduler, { repeatAs: settings }).partitionsOf(plan);
}

/** Reads the partitions that are stored, and computes those that are not. */
export async function cachedFragments(node: InMemoryTableScan, scheduler: Scheduler): Promise<Fragment[]> {
  const entry = scheduler.runtime.caches.byId(node.cacheId);
  assert(entry?.contents, "a cache to be filled before it is read");
  const { partitions, isRepeatable } = entry.contents;
  const stored = storedFragments(
    node,
    partitions.map((output) => ({ kind: "stored", parts: output?.partitions ?? [], columns: node.columns })),
  );
  if (entry.isWhole) return stored;
  scheduler.note(
    node.id,
    `${partitions.length - entry.stored.length} of ${partitions.length} partitions were not in the cache, and were computed again`,
  );
  const fresh = await recomputing(entry.contents, scheduler);
  return fresh.map((fragment, i) => (isRepeatable && partitions[i] ? stored[i] : fragmentOver(node, i, [fragment])));
}
