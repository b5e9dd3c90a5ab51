import type { Batch } from "../columnar/vector.js";
import type { Split } from "../io/scan.js";
import type { PhysicalPlan } from "../planner/physical.js";
import type { Broadcast } from "./joins/broadcast.js";
import { type Block, totalOf } from "./memory/block.js";
import type { RangeSlice } from "./operators/range.js";
import type { Scheduler } from "./scheduling/scheduler.js";
import type { Batches, Task } from "./task.js";

/** What one task stored for one partition. If a file is lost, its blocks are replaced in place. */
export interface StoredRows {
  blocks: readonly Block[];
  /** Whether computing them again might give another order. */
  reordered: boolean;
}

export interface StoredSource {
  readonly kind: "stored";
  readonly parts: readonly StoredRows[];
  /** The positions to read, if not all. */
  readonly columns?: readonly number[];
  /** Whether this is a partition of a shuffle whose partition count was not the user's own. */
  readonly mergeable?: boolean;
}

/** What a closure that computes rows can use. */
export interface TaskContext {
  readonly task: Task;
  /** Runs another fragment inside the same task. */
  readonly open: (fragment: Fragment) => AsyncIterable<Batch>;
}

/** Runs the stages that some rows need, and gives the fragments of their partitions. */
export type FragmentProvider = (scheduler: Scheduler) => Promise<readonly Fragment[]>;

export type Source =
  | StoredSource
  | { readonly kind: "range"; readonly slice: RangeSlice }
  | { readonly kind: "split"; readonly split: Split }
  | { readonly kind: "closure"; readonly rows: (context: TaskContext) => Batches };

/** The operators that compute one partition, down to where its rows come from. Plain data, so a worker can run it. */
export interface Fragment {
  /** Detached from the plan: of its children only the columns are left. */
  readonly node: PhysicalPlan;
  readonly partition: number;
  /** A join's two sides, or else the parts of one input, which are read one after another. */
  readonly inputs: readonly Fragment[];
  readonly source?: Source;
  /** A broadcast join's build side: in memory, or where it was too large for that, as it was stored. */
  readonly build?: Broadcast | StoredSource;
  /** About how many bytes it works through, which decides whether threads are worth starting. */
  readonly work: number;
}

/** Stands for a node where only its columns and its place in the metrics matter. */
export function outlineOf({
  id,
  output,
  estimatedBytes,
}: Pick<PhysicalPlan, "id" | "output" | "estimatedBytes">): PhysicalPlan {
  return { kind: "LocalTableScan", id, output, estimatedBytes, children: [], columns: [], batches: [] };
}

export function detached<Node extends PhysicalPlan>(node: Node): Node {
  return { ...node, children: node.children.map(outlineOf) };
}

export function blocksOf({ parts }: StoredSource): Block[] {
  return parts.flatMap((part) => part.blocks);
}

export function storedFragments(node: PhysicalPlan, sources: readonly StoredSource[]): Fragment[] {
  const outline = outlineOf(node);
  return sources.map((source, partition) => ({
    node: outline,
    partition,
    inputs: [],
    source,
    work: totalOf(blocksOf(source), "bytes"),
  }));
}

/** The id of a step that is no node of the plan, and whose metrics are not shown. */
export const UNLISTED = -1;
const UNLISTED_NODE = outlineOf({ id: UNLISTED, output: [], estimatedBytes: 0 });

export function storedFragment(source: StoredSource): Fragment {
  return storedFragments(UNLISTED_NODE, [source])[0];
}

/** Its rows come from a closure, so it stays on the calling thread. */
export function closureFragment(partition: number, rows: (context: TaskContext) => Batches): Fragment {
  return { node: UNLISTED_NODE, partition, inputs: [], source: { kind: "closure", rows }, work: 0 };
}

export function fragmentOver(node: PhysicalPlan, partition: number, inputs: readonly Fragment[]): Fragment {
  return { node, partition, inputs, work: inputs.reduce((total, input) => total + input.work, 0) };
}

export function subfragmentsOf(fragment: Fragment): readonly Fragment[] {
  return fragment.inputs;
}
