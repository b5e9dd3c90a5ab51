import type { CacheEntry } from "../execution/cache/cache-entry.js";
import type { TaskContext } from "../execution/fragment.js";
import type { References } from "./codec.js";
import type { RddJob } from "./job.js";
import type { Partitioner } from "./partitioner.js";

/** A partition's values, a short array at a time, since waiting for each one alone would be slow. */
export type Chunks<Value = unknown> = AsyncIterable<readonly Value[]> | Iterable<readonly Value[]>;

/** Computes one partition, inside a task. It is called again if the task is retried. */
export type Partition<Value = unknown> = (context: TaskContext) => Chunks<Value>;

export type Pair = readonly [key: unknown, value: unknown];

export interface Dependency {
  readonly parent: Lineage;
  readonly shuffles: boolean;
}

/** How an RDD is computed from those before it. */
export interface Lineage<Value = unknown> {
  readonly id: number;
  /** Spark's name for this kind of RDD, and the call that made it. */
  readonly kind: string;
  readonly operation: string;
  readonly partitionCount: number;
  readonly partitioner?: Partitioner;
  readonly dependencies: readonly Dependency[];
  /** Runs the stages that must come first. */
  readonly prepare: (job: RddJob) => Promise<readonly Partition<Value>[]> | readonly Partition<Value>[];
  cache?: { readonly entry: CacheEntry; readonly references: References };
}

let nextId = 0;

export function lineage<Value>(description: Omit<Lineage<Value>, "id">): Lineage<Value> {
  return { id: nextId++, ...description };
}

export function narrowly(...parents: readonly Lineage[]): Dependency[] {
  return parents.map((parent) => ({ parent, shuffles: false }));
}

/** The lineage as Spark prints it, with `+-` where a shuffle starts. */
export function debugString(root: Lineage): string {
  const lines: string[] = [];
  const stack = [{ node: root, indent: "", mark: "" as string | undefined }];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { node, indent, mark } = next;
    const opening = mark === undefined ? " |  " : `${mark}(${node.partitionCount}) `;
    lines.push(`${indent}${opening}${node.kind}[${node.id}] at ${node.operation}${node.cache ? " [cached]" : ""}`);
    const inside = mark ? `${indent}   ` : indent;
    for (const { parent, shuffles } of [...node.dependencies].reverse())
      stack.push({ node: parent, indent: inside, mark: shuffles ? " +-" : undefined });
  }
  return lines.join("\n");
}
