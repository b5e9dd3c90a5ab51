import { fingerprintOf } from "../../optimizer/fingerprint.js";
import type { CachedRelation, LocalRelation, LogicalPlan } from "../../plan/logical.js";
import { transformPlan } from "../../plan/plan-tree.js";
import type { Storage } from "../../plan/storage-level.js";
import { CacheEntry } from "./cache-entry.js";

/** A hint is for the join above, and is no part of what is cached. */
function withoutHints(plan: LogicalPlan): LogicalPlan {
  while (plan.kind === "hint") plan = plan.children[0];
  return plan;
}

/**
 * A session's caches, found by what their plans compute. When the last frame with such a plan has been collected, the
 * rows are freed, but the wish to cache them stays, in case the plan is built again.
 */
export class CacheManager {
  private readonly byFingerprint = new Map<string, CacheEntry>();
  /** Those that a query has used and that have not been emptied since, least recently used first. */
  private readonly inUse = new Map<number, CacheEntry>();
  private readonly owned = new WeakMap<LogicalPlan, CacheEntry>();
  private readonly collected = new FinalizationRegistry<{ entry: WeakRef<CacheEntry>; owner: WeakRef<LogicalPlan> }>(
    ({ entry: handle, owner }) => {
      const entry = handle.deref();
      if (entry?.owners.delete(owner) && entry.owners.size === 0) entry.empty();
    },
  );

  /** By the `batches` of the leaf that stands for each. Only the loss of that leaf ends a checkpoint. */
  private readonly checkpoints = new WeakMap<object, { entry: CacheEntry; source: LogicalPlan }>();
  private readonly soleOwners = new FinalizationRegistry<WeakRef<CacheEntry>>((entry) => entry.deref()?.empty());
  private hasCheckpoints = false;

  get entries(): CacheEntry[] {
    return [...this.byFingerprint.values()].filter((entry) => entry.owners.size > 0);
  }

  /** As in Spark, a plan that is cached already keeps its level. */
  persist(plan: LogicalPlan, level: Storage, name: string): void {
    const fingerprint = fingerprintOf(withoutHints(plan));
    let entry = this.byFingerprint.get(fingerprint);
    if (!entry || entry.owners.size === 0)
      this.byFingerprint.set(fingerprint, (entry = new CacheEntry(level, name, this.forget)));
    this.own(entry, withoutHints(plan));
  }

  /** Makes `leaf` read what `source` gives, which is computed once. */
  checkpoint(leaf: LocalRelation, source: LogicalPlan, level: Storage): void {
    this.checkpoints.set(leaf.batches, { entry: this.entryOwnedBy(leaf.batches, level, "checkpoint"), source });
    this.hasCheckpoints = true;
  }

  /** A cache that no plan is matched to, and that is freed when `owner` has been collected. */
  entryOwnedBy(owner: object, level: Storage, name: string): CacheEntry {
    const entry = new CacheEntry(level, name, this.forget);
    this.soleOwners.register(owner, new WeakRef(entry));
    return entry;
  }

  unpersist(plan: LogicalPlan): void {
    this.find(plan)?.empty();
    if (this.byFingerprint.size > 0) this.byFingerprint.delete(fingerprintOf(withoutHints(plan)));
  }

  find(plan: LogicalPlan): CacheEntry | undefined {
    return this.byFingerprint.size === 0 ? undefined : this.byFingerprint.get(fingerprintOf(withoutHints(plan)));
  }

  byId(id: number): CacheEntry | undefined {
    return this.inUse.get(id);
  }

  /** Notes that a query is about to read the entry. */
  touch(entry: CacheEntry): void {
    this.inUse.delete(entry.id);
    this.inUse.set(entry.id, entry);
  }

  /** Replaces the largest cached subplans with stand-ins. With `below`, the root is left, since it is to be computed. */
  substitute(
    root: LogicalPlan,
    standIn: (entry: CacheEntry, original: LogicalPlan, node: LogicalPlan) => CachedRelation,
    below = false,
  ): LogicalPlan {
    if (this.byFingerprint.size === 0 && !this.hasCheckpoints) return root;
    const down = (node: LogicalPlan): LogicalPlan => {
      const checkpoint = node.kind === "local" ? this.checkpoints.get(node.batches) : undefined;
      if (checkpoint) return standIn(checkpoint.entry, checkpoint.source, node);
      const entry = node.kind === "hint" || (below && node === root) ? undefined : this.find(node);
      if (!entry) return node;
      this.own(entry, node);
      return standIn(entry, node, node);
    };
    return transformPlan(root, { down });
  }

  recache(rewrite: (plan: LogicalPlan) => LogicalPlan | undefined): void {
    for (const entry of this.entries) {
      const plans = [...entry.owners].flatMap((owner) => owner.deref() ?? []);
      const rewritten = plans.map(rewrite);
      if (rewritten.every((plan, i) => plan === plans[i])) continue;
      this.unpersist(plans[0]);
      for (const plan of rewritten) if (plan) this.persist(plan, entry.level, entry.name);
    }
  }

  evictUntil(isEnough: () => boolean): void {
    for (const entry of this.inUse.values()) if (entry.contents && !entry.isInUse) entry.evictUntil(isEnough);
  }

  clear(): void {
    for (const entry of this.byFingerprint.values()) entry.empty();
    this.byFingerprint.clear();
  }

  /** Frees everything, checkpoints too. */
  close(): void {
    this.clear();
    for (const entry of this.inUse.values()) entry.empty();
  }

  private readonly forget = (entry: CacheEntry): void => void this.inUse.delete(entry.id);

  private own(entry: CacheEntry, plan: LogicalPlan): void {
    if (this.owned.get(plan) === entry) return;
    const owner = new WeakRef(plan);
    this.owned.set(plan, entry);
    entry.owners.add(owner);
    this.collected.register(plan, { entry: new WeakRef(entry), owner });
  }
}
