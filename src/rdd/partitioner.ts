import { AnalysisException } from "../errors/exceptions.js";
import { spellKey } from "./codec.js";

/**
 * Decides which partition each key belongs in. Two RDDs with equal partitioners join without a shuffle.
 * @example
 * ```ts
 * const byParity: Partitioner = { numPartitions: 2, getPartition: (key) => Number(key) % 2 };
 * ```
 */
export interface Partitioner {
  readonly numPartitions: number;
  /** A whole number from 0 up to `numPartitions`, the same for equal keys. */
  getPartition(key: unknown): number;
  /** Whether `other` puts every key where this does. Without it, a partitioner equals only itself. */
  equals?(other: Partitioner): boolean;
}

export function samePartitioner(left: Partitioner | undefined, right: Partitioner | undefined): boolean {
  return left !== undefined && right !== undefined && (left === right || (left.equals?.(right) ?? false));
}

const bits = new DataView(new ArrayBuffer(8));

/** Java's `hashCode` for integers, doubles, strings and booleans, so that Spark's examples fill the same partitions. */
function hashCode(key: unknown): number {
  if (key === null || key === undefined) return 0;
  if (typeof key === "boolean") return key ? 1231 : 1237;
  if (typeof key === "number" && (key | 0) === key) return key | 0;
  if (typeof key === "number" || typeof key === "bigint") {
    if (typeof key === "bigint" || Number.isSafeInteger(key)) bits.setBigInt64(0, BigInt(key));
    else if (Number.isNaN(key)) return 0x7ff80000;
    else bits.setFloat64(0, key);
    return bits.getInt32(0) ^ bits.getInt32(4);
  }
  const text = typeof key === "string" ? key : spellKey(key);
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) | 0;
  return hash;
}

/**
 * Spreads keys by their hash.
 * @example
 * ```ts
 * spark.sparkContext.parallelize<[string, number]>([["a", 1]]).partitionBy(new HashPartitioner(4));
 * ```
 */
export class HashPartitioner implements Partitioner {
  constructor(readonly numPartitions: number) {
    if (Number.isSafeInteger(numPartitions) && numPartitions >= 1) return;
    throw new AnalysisException(
      "INVALID_PARAMETER_VALUE",
      `The number of partitions must be a whole number of at least 1, but is ${numPartitions}.`,
    );
  }

  /**
   * The partition of a key.
   * @example
   * ```ts
   * new HashPartitioner(3).getPartition(7); // 1
   * ```
   */
  getPartition(key: unknown): number {
    return ((hashCode(key) % this.numPartitions) + this.numPartitions) % this.numPartitions;
  }

  /**
   * Whether the other also hashes, into as many partitions.
   * @example
   * ```ts
   * new HashPartitioner(3).equals(new HashPartitioner(3)); // true
   * ```
   */
  equals(other: Partitioner): boolean {
    return other instanceof HashPartitioner && other.numPartitions === this.numPartitions;
  }
}

/** An existing partitioner is kept unless another input has ten times its partitions, as in Spark. */
export function defaultPartitioner(
  inputs: readonly { partitioner?: Partitioner; partitionCount: number }[],
  parallelism: number | undefined,
): Partitioner {
  const most = Math.max(...inputs.map((input) => input.partitionCount));
  const [largest] = inputs
    .flatMap((input) => input.partitioner ?? [])
    .sort((a, b) => b.numPartitions - a.numPartitions);
  const wanted = parallelism ?? most;
  return largest && (most < largest.numPartitions * 10 || wanted <= largest.numPartitions)
    ? largest
    : new HashPartitioner(wanted);
}
