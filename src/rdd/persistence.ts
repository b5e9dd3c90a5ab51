import type { CacheManager } from "../execution/cache/cache-manager.js";
import type { Storage } from "../plan/storage-level.js";
import type { Lineage } from "./lineage.js";

export function persist(source: Lineage, level: Storage, caches: CacheManager): void {
  if (level.useMemory || level.useDisk)
    source.cache ??= { entry: caches.entryOwnedBy(source, level, source.operation), references: [] };
}

export function unpersist(source: Lineage): void {
  source.cache?.entry.empty();
  source.cache = undefined;
}
