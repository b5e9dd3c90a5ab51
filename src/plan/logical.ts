import type { Batch } from "../columnar/vector.js";
import type { AggregateCall, Attribute, Expression, Named, SortOrder, WindowCall } from "./expression.js";
import type { FileSource } from "./source.js";

/** An analysed query: immutable, with every name resolved and every type known. Build nodes with `nodes.ts`. */
export type LogicalPlan =
  | LocalRelation
  | Range
  | FileRelation
  | CachedRelation
  | RemoteRelation
  | RddRelation
  | Project
  | Filter
  | Join
  | Aggregate
  | Deduplicate
  | Expand
  | Generate
  | Window
  | Sort
  | Limit
  | Union
  | SetOperation
  | Repartition
  | Sample
  | MapRows
  | Hint;

interface Node {
  readonly children: readonly LogicalPlan[];
  readonly output: readonly Attribute[];
}

/** A leaf that can give any of its source's columns. Pruning narrows `output` and `columns` together. */
interface Scan extends Node {
  /** For each output, its position in the source. */
  readonly columns: readonly number[];
}

export interface LocalRelation extends Scan {
  readonly kind: "local";
  /** The array's identity stands for the data when plans are compared. */
  readonly batches: readonly Batch[];
}

export interface Range extends Node {
  readonly kind: "range";
  readonly start: bigint;
  readonly end: bigint;
  readonly step: bigint;
  readonly partitions: number | undefined;
}

export interface FileRelation extends Scan {
  readonly kind: "file";
  readonly source: FileSource;
}

/** Stands in for a subplan that is cached. Only the local engine makes these, just before it optimizes. */
export interface CachedRelation extends Scan {
  readonly kind: "cached";
  readonly cacheId: number;
  /** The subplan, whose output `columns` refers to. It is not a child: rules leave it alone. */
  readonly original: LogicalPlan;
  /** The real size of each of the subplan's columns, once the cache is filled. */
  readonly measured: { readonly rows: number; readonly columnBytes: readonly number[] } | undefined;
}

/** Something that only the server can evaluate: SQL text, a table, files on its disks. */
export interface RemoteRelation extends Node {
  readonly kind: "remote";
  readonly relation: unknown;
}

/** An RDD's values as rows. Their number is not known. */
export interface RddRelation extends Node {
  readonly kind: "rdd";
  /** Gives the partitions. Only execution knows its real type. */
  readonly provider: (scheduler: never) => unknown;
}

export interface Project extends Node {
  readonly kind: "project";
  readonly items: readonly Named[];
}

export interface Filter extends Node {
  readonly kind: "filter";
  readonly condition: Expression;
}

/**
 * The last two come from subqueries. `single` is a left join that fails if a row has two matches.
 * `existence` gives the left columns and `marker`, which says whether the row has a match.
 */
export type JoinType = "inner" | "cross" | "left" | "right" | "full" | "semi" | "anti" | "single" | "existence";

export type JoinHint = "broadcast" | "merge" | "shuffle_hash" | "shuffle_replicate_nl";

export interface Join extends Node {
  readonly kind: "join";
  readonly joinType: JoinType;
  readonly condition: Expression | null;
  readonly marker?: Attribute;
  /** Filled by the optimizer from the `hint` nodes below. */
  readonly leftHint?: JoinHint;
  readonly rightHint?: JoinHint;
}

/** Gives the keys, then the aggregates. Arithmetic on them is a `project` above. No keys means exactly one row. */
export interface Aggregate extends Node {
  readonly kind: "aggregate";
  readonly keys: readonly Named[];
  readonly aggregates: readonly AggregateCall[];
}

/** Keeps one whole row for each distinct value of `keys`. */
export interface Deduplicate extends Node {
  readonly kind: "deduplicate";
  readonly keys: readonly Attribute[];
}

/** Gives each input row once per projection: grouping sets and `unpivot`. */
export interface Expand extends Node {
  readonly kind: "expand";
  readonly projections: readonly (readonly Expression[])[];
}

/** Gives `kept`, then the position if asked for, then the element's columns, for each element of `collection`. */
export interface Generate extends Node {
  readonly kind: "generate";
  readonly collection: Expression;
  /** `explode` gives an array's element or a map's key and value; `inline` gives a struct element's fields. */
  readonly generator: "explode" | "posexplode" | "inline";
  /** Whether an empty or NULL collection gives one row of NULLs. */
  readonly outer: boolean;
  readonly kept: readonly Attribute[];
  readonly generated: readonly Attribute[];
}

/** Gives the input's columns, then one for each call. */
export interface Window extends Node {
  readonly kind: "window";
  readonly partitionBy: readonly Expression[];
  readonly orderBy: readonly SortOrder[];
  readonly calls: readonly WindowCall[];
}

export interface Sort extends Node {
  readonly kind: "sort";
  readonly order: readonly SortOrder[];
  /** False sorts each partition on its own. */
  readonly global: boolean;
}

export interface Limit extends Node {
  readonly kind: "limit";
  /** `Infinity` for an offset alone. */
  readonly count: number;
  readonly offset: number;
  /** False limits each partition on its own, which is how a limit is pushed down. */
  readonly global: boolean;
}

/** Two or more children with the same types by position. Its output attributes are its own. */
export interface Union extends Node {
  readonly kind: "union";
}

/** Two children with the same types by position. Its output attributes are the left child's. */
export interface SetOperation extends Node {
  readonly kind: "intersect" | "except";
  readonly all: boolean;
}

export interface Repartition extends Node {
  readonly kind: "repartition";
  readonly method: "hash" | "range" | "roundRobin" | "coalesce" | "rebalance";
  readonly count: number | undefined;
  /** Directions matter to `range` only. */
  readonly keys: readonly SortOrder[];
}

/** Keeps rows whose random draw falls from `lower` up to `upper`, so that `randomSplit`'s parts never overlap. */
export interface Sample extends Node {
  readonly kind: "sample";
  readonly lower: number;
  readonly upper: number;
  readonly withReplacement: boolean;
  readonly seed: number;
}

/** A user's function over whole rows (`map`, `flatMap`), wrapped to take and give batches. */
export interface MapRows extends Node {
  readonly kind: "mapRows";
  readonly name: string;
  readonly apply: (batch: Batch) => Iterable<Batch>;
}

/** Asks the nearest join above for a strategy. Partitioning hints become `repartition` nodes instead. */
export interface Hint extends Node {
  readonly kind: "hint";
  readonly hint: JoinHint;
}
