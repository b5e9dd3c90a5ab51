import type { AggregateCall, Attribute, Expression, Named, SortOrder } from "../plan/expression.js";
import type * as logical from "../plan/logical.js";

/** How to run a query. Plain data, so a worker can receive it. Kinds are Spark's operator names. */
export type PhysicalPlan =
  | LocalTableScan
  | Range
  | FileScan
  | InMemoryTableScan
  | RDDScan
  | QueryStage
  | Project
  | Filter
  | Expand
  | Generate
  | Sample
  | MapPartitions
  | Window
  | HashAggregate
  | Sort
  | TakeOrderedAndProject
  | Limit
  | Union
  | Coalesce
  | Exchange
  | BroadcastExchange
  | ReusedExchange
  | Join;

/** How rows are spread over partitions. `hash` is Spark's: Murmur3 of the keys, modulo the count. */
export type Partitioning =
  | { readonly kind: "single" }
  | { readonly kind: "hash"; readonly keys: readonly Expression[]; readonly count: number }
  | { readonly kind: "range"; readonly order: readonly SortOrder[]; readonly count: number }
  | { readonly kind: "roundRobin"; readonly count: number };

/** What is known of rows that are already stored. */
export interface Arrangement {
  /** Every one of these holds. None means that nothing is known. */
  readonly partitionings: readonly Partitioning[];
  /** The order within each partition. */
  readonly ordering: readonly SortOrder[];
}

interface Node<Kind extends string> {
  readonly kind: Kind;
  /** Unique in the process, and kept when a node is copied with other children. Metrics are filed under it. */
  readonly id: number;
  readonly children: readonly PhysicalPlan[];
  readonly output: readonly Attribute[];
  /** The size of the output in bytes, by Spark's rules. */
  readonly estimatedBytes: number;
}

type Like<Logical, Kind extends string> = Node<Kind> & Omit<Logical, "kind" | "children">;

export type LocalTableScan = Like<logical.LocalRelation, "LocalTableScan">;
export type Range = Like<logical.Range, "Range">;
export type RDDScan = Like<logical.RddRelation, "RDDScan">;
export type Project = Like<logical.Project, "Project">;
export type Filter = Like<logical.Filter, "Filter">;
export type Expand = Like<logical.Expand, "Expand">;
export type Generate = Like<logical.Generate, "Generate">;
export type Sample = Like<logical.Sample, "Sample">;
export type MapPartitions = Like<logical.MapRows, "MapPartitions">;
/** Needs its input clustered by `partitionBy`, and sorted by that (ascending, nulls first) and then `orderBy`. */
export type Window = Like<logical.Window, "Window">;
/** Its partitions are its children's, one after another. */
export type Union = Node<"Union">;

export interface FileScan extends Like<logical.FileRelation, "FileScan"> {
  /** Conditions on `output` that may be used to skip data. A `Filter` above still applies them. */
  readonly filters: readonly Expression[];
  /** Whether to give exactly one partition per bucket, because an operator above relies on it. */
  readonly bucketed: boolean;
}

export interface InMemoryTableScan extends Node<"InMemoryTableScan"> {
  readonly cacheId: number;
  readonly columns: readonly number[];
  /** In terms of `output`. */
  readonly arrangement: Arrangement;
}

/** A subplan that adaptive execution has already run. Planning treats it as a leaf. */
export interface QueryStage extends Node<"QueryStage"> {
  readonly plan: PhysicalPlan;
  readonly arrangement: Arrangement;
}

/**
 * `complete` takes rows and gives results. `partial` takes rows and gives the keys, then each aggregate's state
 * columns, and may give a group more than once. `final` takes those columns by position and gives results; its keys
 * pass through. No aggregate is `distinct`: the planner rewrites those.
 */
export interface HashAggregate extends Node<"HashAggregate"> {
  readonly mode: "partial" | "final" | "complete";
  readonly keys: readonly Named[];
  readonly aggregates: readonly AggregateCall[];
}

/** Sorts each partition, stably. A global sort has a range or single `Exchange` below it. */
export interface Sort extends Node<"Sort"> {
  readonly order: readonly SortOrder[];
  readonly global: boolean;
}

/** The first rows in an order, from any number of partitions, as one partition. */
export interface TakeOrderedAndProject extends Node<"TakeOrderedAndProject"> {
  readonly order: readonly SortOrder[];
  readonly count: number;
  readonly offset: number;
}

/** A `GlobalLimit` reads its child's partitions in order and stops early. It needs no exchange, and gives one partition. */
export interface Limit extends Node<"LocalLimit" | "GlobalLimit"> {
  readonly count: number;
  readonly offset: number;
}

export interface Coalesce extends Node<"Coalesce"> {
  readonly count: number;
}

/** Exchanges with equal `fingerprint`s give the same rows, column for column. Planning sets it last. */
interface Reusable {
  readonly fingerprint?: string;
}

export interface Exchange extends Node<"Exchange">, Reusable {
  readonly partitioning: Partitioning;
  /** Spark's names. Only with `REPARTITION_BY_NUM` is the partition count the user's own, which may not be merged. */
  readonly origin: "ENSURE_REQUIREMENTS" | "REPARTITION_BY_COL" | "REPARTITION_BY_NUM" | "REBALANCE_PARTITIONS";
}

/** Collects its child for every task of the join above, which builds its hash table from it. */
export interface BroadcastExchange extends Node<"BroadcastExchange">, Reusable {}

/** Reads what an equal exchange elsewhere in the plan wrote, under its own attributes. */
export interface ReusedExchange extends Node<"ReusedExchange"> {
  /** The exchange that this node replaced. It runs only if its twin has not. */
  readonly exchange: Exchange | BroadcastExchange;
}

/** One equality of a join. The two sides have the same type. */
export interface JoinKey {
  readonly left: Expression;
  readonly right: Expression;
  readonly nullSafe: boolean;
}

/**
 * `output` may be any of the columns that the join type gives, in any order: only those are gathered.
 * A broadcast join's build child is a `BroadcastExchange`. A `SortMergeJoin` needs both children sorted by their keys,
 * ascending with nulls first. Only its inner join keeps that order.
 */
export interface Join extends Node<
  "BroadcastHashJoin" | "ShuffledHashJoin" | "SortMergeJoin" | "CartesianProduct" | "BroadcastNestedLoopJoin"
> {
  readonly joinType: logical.JoinType;
  /** Empty for the two loop joins. */
  readonly keys: readonly JoinKey[];
  readonly residual: Expression | null;
  readonly marker?: Attribute;
  /** Always `right` for a sort-merge join and a cartesian product, where `explain` does not show it. */
  readonly buildSide: "left" | "right";
  /** For NOT IN on one key, as an anti `BroadcastHashJoin`: a NULL on either side counts as a match. */
  readonly nullAware?: boolean;
  /** Whether it was added at run time, to spare an aggregate the groups that a join above would drop. */
  readonly filtersGroups?: boolean;
  /** A realistic guess at each side's rows, from which adaptive execution picks the side to measure first. */
  readonly likelyRows?: { readonly left: number; readonly right: number };
  /** Whether a hint chose the strategy, so that adaptive execution must keep it. */
  readonly hinted: boolean;
  /** Why this strategy, and what was ruled out. `explain` prints each on a `#` line. */
  readonly reasons: readonly string[];
}

/** What one operator did in a run, summed over its tasks. */
export interface OperatorMetrics {
  rows: number;
  /** Its own time, without its children's. */
  milliseconds: number;
  peakBytes: number;
  spilledBytes: number;
  /** Decisions made while running, such as merged partitions. `explain` prints each on a `#` line. */
  notes: string[];
}

/** A plan as it ran, with metrics by node id. */
export interface FinishedPlan {
  readonly plan: PhysicalPlan;
  readonly metrics: ReadonlyMap<number, OperatorMetrics>;
}
