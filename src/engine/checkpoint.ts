import type { RunOptions } from "../execution/run-options.js";
import { Scheduler } from "../execution/scheduling/scheduler.js";
import type { LogicalPlan } from "../plan/logical.js";
import { localRelation } from "../plan/nodes.js";
import type { LocalEngine } from "./local-engine.js";
import { fillCaches } from "./planning.js";

/** Stores a frame's rows, on disk or for a local checkpoint in memory first, and gives a plan that only reads them. */
export async function checkpoint(
  engine: LocalEngine,
  plan: LogicalPlan,
  { eager, local }: { readonly eager: boolean; readonly local: boolean },
  options: RunOptions,
): Promise<LogicalPlan> {
  const { runtime, settings, catalog } = engine;
  const level = { useDisk: true, useMemory: local, useOffHeap: false, deserialized: local, replication: 1 };
  // The leaf stands for the rows: it is equal to no other plan, and every copy of it shares its `batches`.
  const leaf = { ...localRelation(plan.output, []), output: plan.output };
  runtime.caches.checkpoint(leaf, catalog.current(plan), level);
  if (!eager) return leaf;
  const scheduler = new Scheduler(runtime, settings, options);
  try {
    await fillCaches(leaf, scheduler);
  } finally {
    scheduler.close();
  }
  return leaf;
}
