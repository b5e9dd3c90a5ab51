import type { Fragment } from "../execution/fragment.js";
import { identityOfKey, type References } from "./codec.js";
import { type Lineage, lineage, type Pair, type Partition } from "./lineage.js";
import { byChunk, chunksOf, type Transform, transformed } from "./narrow.js";
import { type Partitioner, samePartitioner } from "./partitioner.js";
import { RangePartitioner } from "./range-partitioner.js";
import { arrange, folded, type Folder, pairsOf, requirePair, sortedByKey } from "./shuffle.js";

// RDDs that bring equal keys together, and so may need a shuffle.

type Reader = (inputs: readonly Fragment[], references: References) => Partition<Pair>;

function arranged(
  operation: string,
  inputs: readonly Lineage[],
  partitioner: Partitioner,
  read: Reader,
): Lineage<Pair> {
  const dependencies = inputs.map((parent) => ({
    parent,
    shuffles: !samePartitioner(parent.partitioner, partitioner),
  }));
  return lineage({
    kind: inputs.length > 1 ? "CoGroupedRDD" : dependencies[0].shuffles ? "ShuffledRDD" : "MapPartitionsRDD",
    operation,
    partitionCount: partitioner.numPartitions,
    partitioner,
    dependencies,
    async prepare(job) {
      const { partitions, references } = await arrange(job, inputs, partitioner);
      return partitions.map((fragments) => read(fragments, references));
    },
  });
}

export function partitioned(parent: Lineage, partitioner: Partitioner, operation = "partitionBy"): Lineage<Pair> {
  return arranged(operation, [parent], partitioner, ([input], references) => pairsOf(input, references));
}

export function sorted(parent: Lineage, ascending: boolean, count: number): Lineage<Pair> {
  const partitioner = new RangePartitioner(count, parent, ascending);
  return arranged("sortByKey", [parent], partitioner, (inputs, references) =>
    pairsOf(sortedByKey(inputs, !ascending), references),
  );
}

/** For each key, a list of its values from each input. */
export function cogrouped(inputs: readonly Lineage[], partitioner: Partitioner, operation: string): Lineage<Pair> {
  const add: Folder<unknown[][]>["add"] = (lists, value, side) => (lists[side].push(value), lists);
  const start: Folder<unknown[][]>["start"] = (value, side) =>
    add(
      inputs.map(() => []),
      value,
      side,
    );
  return arranged(operation, inputs, partitioner, (fragments, references) =>
    folded(fragments, references, { start, add }),
  );
}

/** `keeps` says for each side whether its keys stay when the other side lacks them. */
export function joined(
  left: Lineage,
  right: Lineage,
  partitioner: Partitioner,
  operation: string,
  keeps: { left: boolean; right: boolean },
): Lineage<Pair> {
  function* combinations(groups: readonly Pair[]): Generator<Pair> {
    for (const [key, lists] of groups) {
      const [lefts, rights] = lists as unknown[][];
      for (const first of lefts.length === 0 && keeps.right ? [null] : lefts) {
        for (const second of rights.length === 0 && keeps.left ? [null] : rights) yield [key, [first, second]];
      }
    }
  }
  return transformed(cogrouped([left, right], partitioner, operation), operation, true, byChunk(combinations));
}

export interface Combiner {
  readonly create: (value: unknown) => unknown;
  readonly add: (state: unknown, value: unknown) => unknown;
  readonly merge: (state: unknown, other: unknown) => unknown;
}

/** A guess at what a key and its state take on the heap. */
const BYTES_PER_KEY = 256;
const MAX_HELD_KEYS = 2 ** 20;

/** Combines within each partition first, so that the shuffle carries a key once rather than once for each value. */
function combining({ create, add }: Combiner): Transform<unknown, Pair> {
  return async function* (input, _, { task }) {
    const most = Math.min(MAX_HELD_KEYS, task.limits.cap / BYTES_PER_KEY);
    const reservation = task.reserve();
    const held = new Map<unknown, [unknown, unknown]>();
    try {
      for await (const values of input) {
        for (const [key, value] of values.map(requirePair)) {
          const identity = identityOfKey(key);
          const pair = held.get(identity);
          if (pair) pair[1] = add(pair[1], value);
          else held.set(identity, [key, create(value)]);
        }
        reservation.resize(held.size * BYTES_PER_KEY);
        yield* held.size > most ? chunksOf(held.values()) : [[]];
        if (held.size > most) held.clear();
      }
      yield* chunksOf(held.values());
    } finally {
      reservation.release();
    }
  };
}

export function combined(
  parent: Lineage,
  partitioner: Partitioner,
  operation: string,
  combiner: Combiner,
): Lineage<Pair> {
  const { create, add, merge } = combiner;
  if (samePartitioner(parent.partitioner, partitioner)) {
    return arranged(operation, [parent], partitioner, (inputs, references) =>
      folded(inputs, references, { start: (value) => create(value), add: (state, value) => add(state, value) }),
    );
  }
  const states = transformed(parent, operation, false, combining(combiner));
  const result = arranged(operation, [states], partitioner, (inputs, references) =>
    folded(inputs, references, { start: (state) => state, add: (state, other) => merge(state, other) }),
  );
  return { ...result, dependencies: [{ parent, shuffles: true }] };
}
