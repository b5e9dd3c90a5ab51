import type { TaskContext } from "../execution/fragment.js";
import { type Chunks, type Lineage, lineage, narrowly, type Partition } from "./lineage.js";
import { samePartitioner } from "./partitioner.js";

// RDDs whose partitions are computed from their parents' with no shuffle.

const CHUNK_SIZE = 1024;

export function* chunksOf<Value>(values: Iterable<Value>): Generator<Value[]> {
  let chunk: Value[] = [];
  for (const value of values) {
    if (chunk.push(value) < CHUNK_SIZE) continue;
    yield chunk;
    chunk = [];
  }
  if (chunk.length > 0) yield chunk;
}

export async function gathered<Value>(chunks: Chunks<Value>): Promise<Value[]> {
  const values: Value[] = [];
  for await (const chunk of chunks) for (const value of chunk) values.push(value);
  return values;
}

/** Cuts `items` into `count` runs of nearly equal length, as Spark does. */
export function evenRuns<Item>(items: readonly Item[], count: number): Item[][] {
  const boundary = (run: number): number => Math.floor((run * items.length) / count);
  return Array.from({ length: count }, (_, run) => items.slice(boundary(run), boundary(run + 1)));
}

export function inTurn<Value>(partitions: readonly Partition<Value>[]): Partition<Value> {
  return async function* (context) {
    await Promise.resolve();
    for (const partition of partitions) yield* partition(context);
  };
}

export function parallelized<Value>(values: readonly Value[], partitionCount: number): Lineage<Value> {
  const partitions = evenRuns(values, partitionCount).map((run) => () => chunksOf(run));
  return lineage({
    kind: "ParallelCollectionRDD",
    operation: "parallelize",
    partitionCount,
    dependencies: [],
    prepare: () => partitions,
  });
}

export type Transform<From, To> = (input: Chunks<From>, partition: number, context: TaskContext) => Chunks<To>;

export function transformed<From, To>(
  parent: Lineage<From>,
  operation: string,
  keepsPartitioner: boolean,
  transform: Transform<From, To>,
): Lineage<To> {
  return lineage({
    kind: "MapPartitionsRDD",
    operation,
    partitionCount: parent.partitionCount,
    partitioner: keepsPartitioner ? parent.partitioner : undefined,
    dependencies: narrowly(parent),
    prepare: async (job) =>
      (await job.partitionsOf(parent)).map(
        (partition, index) => (context) => transform(offTheStack(partition, context), index, context),
      ),
  });
}

/** Waits before each read, so that a chain of any length unwinds the stack at every link. */
async function* offTheStack<Value>(
  partition: Partition<Value>,
  context: TaskContext,
): AsyncGenerator<readonly Value[]> {
  await Promise.resolve();
  for await (const chunk of partition(context)) {
    yield chunk;
    await Promise.resolve();
  }
}

/** A transform that looks at one chunk at a time. */
export function byChunk<From, To>(change: (values: readonly From[]) => Iterable<To>): Transform<From, To> {
  return async function* (input) {
    for await (const values of input) {
      const results = change(values);
      if (Array.isArray(results)) yield results as To[];
      else yield* chunksOf(results);
    }
  };
}

/** Inputs that share a partitioner keep it, partition beside partition. */
export function united<Value>(parents: readonly Lineage<Value>[]): Lineage<Value> {
  const [{ partitioner, partitionCount }] = parents;
  const isAligned = parents.every((parent) => samePartitioner(parent.partitioner, partitioner));
  return lineage({
    kind: isAligned ? "PartitionerAwareUnionRDD" : "UnionRDD",
    operation: "union",
    partitionCount: isAligned ? partitionCount : parents.reduce((total, parent) => total + parent.partitionCount, 0),
    partitioner: isAligned ? partitioner : undefined,
    dependencies: narrowly(...parents),
    async prepare(job) {
      const inputs: (readonly Partition<Value>[])[] = [];
      for (const parent of parents) inputs.push(await job.partitionsOf(parent));
      return isAligned ? inputs[0].map((_, i) => inTurn(inputs.map((input) => input[i]))) : inputs.flat();
    },
  });
}

export function coalesced<Value>(parent: Lineage<Value>, count: number): Lineage<Value> {
  const partitionCount = Math.min(count, parent.partitionCount);
  const prepare: Lineage<Value>["prepare"] = async (job) =>
    evenRuns(await job.partitionsOf(parent), partitionCount).map(inTurn);
  return lineage({
    kind: "CoalescedRDD",
    operation: "coalesce",
    partitionCount,
    dependencies: narrowly(parent),
    prepare,
  });
}

/** The right partition is computed again for each chunk of the left, so that neither has to be held. */
export function crossed<Left, Right>(left: Lineage<Left>, right: Lineage<Right>): Lineage<[Left, Right]> {
  function* pairs(lefts: readonly Left[], rights: readonly Right[]): Generator<[Left, Right]> {
    for (const first of lefts) for (const second of rights) yield [first, second];
  }
  const cross = (first: Partition<Left>, second: Partition<Right>): Partition<[Left, Right]> =>
    async function* (context) {
      for await (const lefts of first(context))
        for await (const rights of second(context)) yield* chunksOf(pairs(lefts, rights));
    };
  return lineage({
    kind: "CartesianRDD",
    operation: "cartesian",
    partitionCount: left.partitionCount * right.partitionCount,
    dependencies: narrowly(left, right),
    async prepare(job) {
      const [lefts, rights] = [await job.partitionsOf(left), await job.partitionsOf(right)];
      return lefts.flatMap((first) => rights.map((second) => cross(first, second)));
    },
  });
}
