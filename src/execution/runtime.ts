import { CacheManager } from "./cache/cache-manager.js";
import { MemoryPool } from "./memory/pool.js";
import { SpillArea } from "./memory/spill-folders.js";
import { RetainedShuffles } from "./scheduling/retained-shuffles.js";
import type { Scheduler } from "./scheduling/scheduler.js";
import type { TaskOutput } from "./scheduling/task-output.js";

/** What a session's queries share: the memory budget, the temporary folders and the stored data. */
export class Runtime {
  readonly pool = new MemoryPool();
  readonly spillArea = new SpillArea();
  readonly caches = new CacheManager();
  readonly retainedShuffles = new RetainedShuffles();
  /** Who wrote each temporary file that outlives its task, and so can write it again. */
  readonly writers = new Map<string, TaskOutput>();
  readonly queries = new Set<Scheduler>();

  /** Why it was stopped, for an action that had begun but was still loading its code. */
  stopReason: Error | undefined;

  constructor() {
    this.pool.reclaim = (bytes) => {
      const target = this.pool.used - bytes;
      const isEnough = (): boolean => this.pool.used <= target;
      this.retainedShuffles.dropUntil(isEnough);
      this.caches.evictUntil(isEnough);
    };
  }

  /** Removes empty folders, unless a query might be about to write to one. */
  tidy(): void {
    if (this.queries.size === 0 && this.writers.size === 0) this.spillArea.tidy();
  }

  async stop(reason: Error): Promise<void> {
    this.stopReason = reason;
    await Promise.all([...this.queries].map((query) => query.stop(reason)));
    this.retainedShuffles.dropUntil(() => false);
    this.caches.close();
    this.spillArea.close();
  }
}
