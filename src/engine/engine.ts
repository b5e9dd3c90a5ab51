import type { Relation } from "../analyzer/relation.js";
import type { Catalog } from "../catalog/catalog.js";
import type { Batch } from "../columnar/vector.js";
import type { ExplainMode } from "../display/explain.js";
import type { RunOptions } from "../execution/run-options.js";
import type { Literal } from "../plan/expression.js";
import type { LogicalPlan } from "../plan/logical.js";
import type { ReadRequest, WriteRequest } from "../plan/source.js";
import type { Storage } from "../plan/storage-level.js";

export type { ExplainMode };

export type SqlParameters = readonly Literal[] | ReadonlyMap<string, Literal>;

/** One frame's runs. It remembers the last, so that `explain` can show it and the next can reuse its shuffles. */
export interface Execution {
  /**
   * Runs the frame, or `derived`: a plan built on it for one action, such as its count or its first rows.
   * Leaving the loop early stops the work and releases everything.
   */
  batches(options: RunOptions, derived?: LogicalPlan): AsyncIterable<Batch>;
  write(request: WriteRequest, options: RunOptions): Promise<void>;
  explain(mode: ExplainMode): Promise<string>;
  /** The plan as an SVG drawing. */
  draw(): Promise<string>;
}

export interface CachedFrame {
  /** The table's or view's name, or else a line that describes the plan. */
  readonly name: string;
  readonly level: Storage;
  readonly partitions: number;
  readonly cachedPartitions: number;
  readonly memoryBytes: number;
  readonly diskBytes: number;
}

/** Runs analysed plans: in this process, or on a cluster. All that the API asks of either is here. */
export interface Engine {
  readonly remote: boolean;
  readonly catalog: Catalog;
  execution(plan: LogicalPlan): Execution;
  read(request: ReadRequest): Promise<LogicalPlan>;
  /** Runs a statement that changes something at once; a query stays lazy. */
  sql(text: string, parameters: SqlParameters, options: RunOptions): Promise<Relation>;
  /** Returns at once. The cache lasts until it is dropped, or until `plan` can no longer be reached. */
  persist(plan: LogicalPlan, level: Storage): void;
  unpersist(plan: LogicalPlan): void;
  storageLevel(plan: LogicalPlan): Storage | undefined;
  listCached(): Promise<CachedFrame[]>;
  /** Gives a plan with the same output attributes that reads the stored rows and has no lineage. */
  checkpoint(
    plan: LogicalPlan,
    how: { readonly eager: boolean; readonly local: boolean },
    options: RunOptions,
  ): Promise<LogicalPlan>;
  stop(): Promise<void>;
}
