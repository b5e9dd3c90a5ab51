import { fingerprintOf } from "../optimizer/fingerprint.js";
import type { LogicalPlan } from "../plan/logical.js";
import type { Storage } from "../plan/storage-level.js";

interface CacheChange {
  readonly plan: LogicalPlan;
  /** `undefined` drops the cache. */
  readonly level: Storage | undefined;
}

/** What this session has asked the server to cache. `persist` is synchronous, so changes wait for the next request. */
export class CachedPlans {
  readonly unsent: CacheChange[] = [];
  private readonly cached = new Map<string, CacheChange>();

  persist(plan: LogicalPlan, level: Storage): void {
    if (this.levelOf(plan)) return;
    this.cached.set(fingerprintOf(plan), { plan, level });
    this.unsent.push({ plan, level });
  }

  unpersist(plan: LogicalPlan): void {
    this.forget(plan);
    this.unsent.push({ plan, level: undefined });
  }

  levelOf(plan: LogicalPlan): Storage | undefined {
    return this.cached.size === 0 ? undefined : this.cached.get(fingerprintOf(plan))?.level;
  }

  plans(): LogicalPlan[] {
    return Array.from(this.cached.values(), ({ plan }) => plan);
  }

  /** Notes that the server does not hold a plan. */
  forget(plan: LogicalPlan): void {
    this.cached.delete(fingerprintOf(plan));
  }
}
