import type { Batch } from "../columnar/vector.js";
import type { RunOptions } from "../execution/run-options.js";
import type { LogicalPlan } from "../plan/logical.js";
import type { ReadRequest } from "../plan/source.js";
import type { Storage } from "../plan/storage-level.js";
import type { Configuration } from "../settings/configuration.js";

/** What the local catalog needs of the engine above it. The engine passes each plan through the catalog's `current`. */
export interface Host {
  readonly configuration: Configuration;
  read(request: ReadRequest): Promise<LogicalPlan>;
  run(plan: LogicalPlan, options: RunOptions): AsyncIterable<Batch>;
  explain(plan: LogicalPlan, mode: "simple" | "extended" | "cost" | "formatted"): Promise<string>;
  /** The catalog keeps `plan` reachable for as long as it is to stay cached. */
  persist(plan: LogicalPlan, level: Storage, name: string): void;
  unpersist(plan: LogicalPlan): void;
  storageLevel(plan: LogicalPlan): Storage | undefined;
  clearCache(): void;
  /**
   * Offers each cached plan to `rewrite`. The same plan leaves its cache alone, another plan empties the cache and
   * takes it over, and none drops it.
   */
  recache(rewrite: (plan: LogicalPlan) => LogicalPlan | undefined): void;
}
