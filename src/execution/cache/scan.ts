import { assert } from "../../errors/assert.js";
import type { InMemoryTableScan } from "../../planner/physical.js";
import { type Fragment, fragmentOver, storedFragments } from "../fragment.js";
import type { Scheduler } from "../scheduling/scheduler.js";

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
  const fresh = await entry.contents.recompute(scheduler);
  return fresh.map((fragment, i) => (isRepeatable && partitions[i] ? stored[i] : fragmentOver(node, i, [fragment])));
}
