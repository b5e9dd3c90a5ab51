import type { CacheEntry } from "../execution/cache/cache-entry.js";
import type { CacheManager } from "../execution/cache/cache-manager.js";
import { ensureFilled } from "../execution/cache/fill.js";
import type { Scheduler } from "../execution/scheduling/scheduler.js";
import { optimize } from "../optimizer/optimize.js";
import type { CachedRelation, LogicalPlan } from "../plan/logical.js";
import { findPlan, transformPlan } from "../plan/plan-tree.js";
import { arrangementOfPlan, renameArrangement } from "../planner/arrangement.js";
import { ensureRequirements } from "../planner/ensure-requirements.js";
import type { Arrangement, PhysicalPlan } from "../planner/physical.js";
import { selectOperators } from "../planner/select-operators.js";
import type { Settings } from "../settings/settings.js";

/** A query with its operators chosen, but not yet its exchanges. */
export interface Planned {
  readonly optimized: LogicalPlan;
  readonly physical: PhysicalPlan;
}

/** A plan in which stand-ins have replaced the cached subplans, and the cache of each. */
interface Substituted {
  readonly plan: LogicalPlan;
  readonly entries: ReadonlyMap<number, CacheEntry>;
}

function substituted(analyzed: LogicalPlan, caches: CacheManager, below: boolean): Substituted {
  const entries = new Map<number, CacheEntry>();
  const standIn = (entry: CacheEntry, original: LogicalPlan, { output }: LogicalPlan): CachedRelation => {
    entries.set(entry.id, entry);
    return {
      kind: "cached",
      children: [],
      output,
      columns: output.map((_, i) => i),
      cacheId: entry.id,
      original,
      measured: undefined,
    };
  };
  return { plan: caches.substitute(analyzed, standIn, below), entries };
}

function finish({ plan, entries }: Substituted, caches: CacheManager, settings: Settings): Planned {
  const withSizes = (node: LogicalPlan): LogicalPlan =>
    node.kind === "cached" ? { ...node, measured: entries.get(node.cacheId)!.measured } : node;
  const optimized = optimize(entries.size === 0 ? plan : transformPlan(plan, { up: withSizes }), settings);
  function arrangementOf({ cacheId, original }: CachedRelation): Arrangement {
    const filled = entries.get(cacheId)!.contents?.plan;
    const stored =
      filled ?? ensureRequirements(finish(substituted(original, caches, true), caches, settings).physical, settings);
    return renameArrangement(arrangementOfPlan(stored), stored.output, original.output);
  }
  return { optimized, physical: selectOperators(optimized, settings, arrangementOf) };
}

/** Plans a query without running anything. */
export function planQuery(analyzed: LogicalPlan, caches: CacheManager, settings: Settings): Planned {
  return finish(substituted(analyzed, caches, false), caches, settings);
}

/** Fills the caches that a query reads, and then plans it with their real sizes and partitioning. */
export async function fillCaches(analyzed: LogicalPlan, scheduler: Scheduler, below = false): Promise<Planned> {
  const { runtime, settings } = scheduler;
  const query = substituted(analyzed, runtime.caches, below);
  const standIns = new Map<number, CachedRelation>();
  if (query.entries.size > 0)
    findPlan(query.plan, (node) => void (node.kind === "cached" && standIns.set(node.cacheId, node)));
  for (const { cacheId, original } of standIns.values()) {
    await ensureFilled(
      query.entries.get(cacheId)!,
      original,
      async () => (await fillCaches(original, scheduler, true)).physical,
      scheduler,
    );
  }
  return finish(query, runtime.caches, settings);
}
