import { valueComparator } from "../columnar/compare.js";
import { type Batch, type BytesVector, fixedVector, type FixedVector } from "../columnar/vector.js";
import { SparkException } from "../errors/exceptions.js";
import {
  closureFragment,
  type Fragment,
  fragmentOver,
  outlineOf,
  storedFragment,
  UNLISTED,
} from "../execution/fragment.js";
import { shuffleStage } from "../execution/scheduling/stage.js";
import { describeValue } from "../io/rows/misfit.js";
import { newAttribute } from "../plan/expression.js";
import type { Sort } from "../planner/physical.js";
import { BINARY, INT } from "../schema/data-type.js";
import { decodeColumn, Decoder, Encoder, type References } from "./codec.js";
import type { RddJob } from "./job.js";
import type { Lineage, Pair, Partition } from "./lineage.js";
import { type Partitioner, samePartitioner } from "./partitioner.js";
import { RangePartitioner } from "./range-partitioner.js";

// Pairs go through the same shuffle and the same sort as a frame's rows, as these columns and then their partition.
const KEY = 0;
const VALUE = 1;
const SIDE = 2;

export function requirePair(value: unknown): Pair {
  if (Array.isArray(value) && value.length === 2) return value as unknown as Pair;
  throw new SparkException(
    "INVALID_RDD_PAIR",
    `This operation needs [key, value] pairs, but found ${describeValue(value)}.`,
  );
}

function partitionOf(partitioner: Partitioner, key: unknown): number {
  const partition = partitioner.getPartition(key);
  if (Number.isInteger(partition) && partition >= 0 && partition < partitioner.numPartitions) return partition;
  throw new SparkException(
    "INVALID_PARTITION",
    `A partitioner gave ${describeValue(partition)}, but must give a whole number below ${partitioner.numPartitions}.`,
  );
}

function encodedPairs(
  partition: Partition,
  index: number,
  side: number,
  references: References,
  partitioner?: Partitioner,
): Fragment {
  return closureFragment(index, async function* (context) {
    for await (const values of partition(context)) {
      const pairs = values.map(requirePair);
      const [keys, items] = [new Encoder(), new Encoder(references)];
      for (const [key, value] of pairs) {
        keys.add(key);
        items.add(value);
      }
      const partitions = Int32Array.from(pairs, ([key]) => (partitioner ? partitionOf(partitioner, key) : index));
      yield {
        length: pairs.length,
        columns: [
          keys.finish(),
          items.finish(),
          fixedVector(new Int32Array(pairs.length).fill(side)),
          fixedVector(partitions),
        ],
      };
    }
  });
}

/** For each of the partitioner's partitions, the fragments that read each input's pairs. */
export interface Arranged {
  readonly partitions: readonly (readonly Fragment[])[];
  readonly references: References;
}

/** Shuffles only the inputs that are not partitioned this way already. */
export async function arrange(job: RddJob, inputs: readonly Lineage[], partitioner: Partitioner): Promise<Arranged> {
  if (partitioner instanceof RangePartitioner) await partitioner.findBounds(job);
  const references: References = [];
  const sides: Fragment[][] = [];
  for (const [side, input] of inputs.entries()) {
    const moves = !samePartitioner(input.partitioner, partitioner);
    const fragments = (await job.partitionsOf(input)).map((partition, i) =>
      encodedPairs(partition, i, side, references, moves ? partitioner : undefined),
    );
    const shuffle = { partitioning: { kind: "given", count: partitioner.numPartitions }, inputs: [] } as const;
    sides.push(
      moves
        ? (await shuffleStage(job.scheduler, fragments, { nodeId: UNLISTED, shuffle })).partitions.map(storedFragment)
        : fragments,
    );
  }
  return { partitions: sides[0].map((_, i) => sides.map((fragments) => fragments[i])), references };
}

export function sortedByKey(inputs: readonly Fragment[], descending = false): Fragment {
  const output = [BINARY, BINARY, INT, INT].map((type) => newAttribute("pair", type, false));
  const common = { id: UNLISTED, output, estimatedBytes: 0 };
  const sort: Sort = {
    kind: "Sort",
    children: [outlineOf(common)],
    order: [{ expression: output[KEY], descending, nullsFirst: true }],
    global: false,
    ...common,
  };
  return fragmentOver(sort, 0, inputs);
}

export function pairsOf(fragment: Fragment, references: References): Partition<Pair> {
  return async function* ({ open }) {
    for await (const batch of open(fragment)) {
      const values = decodeColumn(batch, VALUE, references);
      yield decodeColumn(batch, KEY).map((key, row) => [key, values[row]]);
    }
  };
}

/** Folds the values of one key. `side` says which input a value came from. */
export interface Folder<State> {
  readonly start: (value: unknown, side: number) => State;
  readonly add: (state: State, value: unknown, side: number) => State;
}

/** Sorting brings each key's values together, so only one key's state is held at a time. */
export function folded<State>(
  inputs: readonly Fragment[],
  references: References,
  { start, add }: Folder<State>,
): Partition<Pair> {
  return async function* ({ open }) {
    let group: [key: unknown, state: State] | undefined;
    let previous: Batch | undefined;
    for await (const batch of open(sortedByKey(inputs))) {
      const keys = batch.columns[KEY] as BytesVector;
      const sides = (batch.columns[SIDE] as FixedVector).values;
      const [keyDecoder, valueDecoder] = [
        new Decoder(keys),
        new Decoder(batch.columns[VALUE] as BytesVector, references),
      ];
      const compare = valueComparator(keys, keys);
      const continues =
        previous !== undefined &&
        valueComparator(previous.columns[KEY] as BytesVector, keys)(previous.length - 1, 0) === 0;
      const finished: Pair[] = [];
      for (let row = 0; row < batch.length; row++) {
        if (group && (row === 0 ? continues : compare(row - 1, row) === 0))
          group[1] = add(group[1], valueDecoder.valueAt(row), sides[row]);
        else {
          if (group) finished.push(group);
          group = [keyDecoder.valueAt(row), start(valueDecoder.valueAt(row), sides[row])];
        }
      }
      previous = batch;
      yield finished;
    }
    if (group) yield [group];
  };
}
