import { firstWhere, rowComparator } from "../columnar/compare.js";
import { NumberSearch } from "../columnar/number-search.js";
import type { KeyVector } from "../columnar/keys.js";
import { hashPartitions } from "../columnar/murmur3.js";
import type { FixedVector } from "../columnar/vector.js";
import type { Attribute } from "../plan/expression.js";
import type { Partitioning } from "../planner/physical.js";
import { compileProjection } from "./expressions/compile.js";
import type { Partitioner } from "./memory/partitioned-buffer.js";
import { SortKeys } from "./sort/sort-keys.js";
import type { Task } from "./task.js";

/** How a shuffle splits its input. */
export interface Shuffle {
  /** `given` takes each row's partition from its last column. */
  readonly partitioning: Exclude<Partitioning, { kind: "single" }> | { readonly kind: "given"; readonly count: number };
  readonly inputs: readonly Attribute[];
  /** For a range: the last key of each partition but the last, in order. */
  readonly bounds?: readonly KeyVector[];
}

export function partitionerFor({ partitioning, inputs, bounds }: Shuffle, task: Task): Partitioner {
  const { count } = partitioning;
  switch (partitioning.kind) {
    case "given":
      return ({ columns }) => (columns[columns.length - 1] as FixedVector<Int32Array>).values;
    case "hash": {
      const keysOf = compileProjection(partitioning.keys, inputs, task);
      const types = partitioning.keys.map((key) => key.type);
      return (batch) => hashPartitions(keysOf(batch).columns, types, batch.length, count);
    }
    case "roundRobin": {
      let next = task.partition % count;
      return ({ length }) => {
        const partitions = new Int32Array(length);
        for (let row = 0; row < length; row++, next = next + 1 === count ? 0 : next + 1) partitions[row] = next;
        return partitions;
      };
    }
    case "range": {
      const keys = new SortKeys(partitioning.order, inputs, task);
      return (batch) => {
        const columns = keys.of(batch);
        const partitions = new Int32Array(batch.length);
        const [targets, sorted] = [columns, bounds!].map((some) =>
          some.length === 1 ? ascendingNumbers(some[0], keys.order[0].descending) : undefined,
        );
        if (targets && sorted && !sorted.includes(NaN) && !(keys.order[0].descending && targets.includes(NaN))) {
          new NumberSearch(sorted).find(targets, false, partitions);
          return partitions;
        }
        const compare = rowComparator(columns, bounds!, keys.order);
        let row = 0;
        const reaches = (bound: number): boolean => compare(row, bound) <= 0;
        for (; row < batch.length; row++) partitions[row] = firstWhere(0, bounds![0].length, reaches);
        return partitions;
      };
    }
  }
}

/** A key as doubles that ascend in its order, unless it has NULLs or is no plain number. */
function ascendingNumbers(key: KeyVector, descending: boolean): Float64Array | undefined {
  if (key.kind !== "fixed" || key.validity !== null) return undefined;
  if (!descending && key.values instanceof Float64Array) return key.values;
  const numbers = new Float64Array(key.values);
  if (descending) for (let row = 0; row < numbers.length; row++) numbers[row] = -numbers[row];
  return numbers;
}
