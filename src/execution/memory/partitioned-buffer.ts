import { Arena } from "../../columnar/arena.js";
import { concatBatches, copyBatches } from "../../columnar/concat.js";
import { hashRows, partitionOfHash } from "../../columnar/hash.js";
import type { KeyVector } from "../../columnar/keys.js";
import { Scratch } from "../../columnar/scratch.js";
import type { Batch } from "../../columnar/vector.js";
import type { Task } from "../task.js";
import { type Block, readBlocks } from "./block.js";
import { BlockStore, type StoreOptions } from "./block-store.js";
import { BLOCK_ROWS, Chunker } from "./chunker.js";

/** Gives each row's partition. */
export type Partitioner = (batch: Batch) => Int32Array;

const ROWS_PER_PIECE = 2048;

/** Splits rows into partitions, keeping their order within each. It serves shuffles and operators that spill. */
export class PartitionedBuffer {
  readonly store: BlockStore;
  private readonly partitions: Block[][];
  private readonly chunker: Chunker;
  private readonly arena = new Arena();
  private readonly order = new Scratch(Int32Array);

  constructor(
    private readonly task: Task,
    count: number,
    private readonly partitioner: Partitioner,
    options: StoreOptions,
  ) {
    this.store = new BlockStore(task, options);
    this.partitions = Array.from({ length: count }, () => []);
    // What stays in memory is copied even when it is one batch, so that it lets go of any larger dictionary.
    const join = options.placement === "disk" ? concatBatches : copyBatches;
    this.chunker = new Chunker(
      task,
      (batches) => {
        this.arena.reset();
        this.scatter(join(batches, this.arena));
      },
      Math.max(BLOCK_ROWS, count * ROWS_PER_PIECE),
    );
  }

  add(batch: Batch): void {
    this.chunker.add(batch);
  }

  finish(): Block[][] {
    this.chunker.finish();
    this.arena.release();
    return this.partitions;
  }

  read(partition: number): Generator<Batch, void> {
    return readBlocks(this.finish()[partition], this.task.settings.batchSize);
  }

  release(): void {
    this.store.release();
  }

  private scatter(batch: Batch): void {
    const rows = this.order.take(batch.length);
    const bounds = countingSort(this.partitioner(batch), this.partitions.length, rows);
    this.store
      .addPieces(batch, rows, bounds, this.arena)
      .forEach((block, partition) => block && this.partitions[partition].push(block));
  }
}

/** Writes the rows to `rows` by partition, and gives where each partition starts. */
function countingSort(partitions: Int32Array, count: number, rows: Int32Array): Int32Array {
  const bounds = new Int32Array(count + 1);
  // @unroll
  for (let row = 0; row < rows.length; row++) bounds[partitions[row] + 1]++;
  for (let partition = 0; partition < count; partition++) bounds[partition + 1] += bounds[partition];
  const next = bounds.slice();
  // @unroll
  for (let row = 0; row < rows.length; row++) rows[next[partitions[row]]++] = row;
  return bounds;
}

export const SPILL_PARTITIONS = 16;

/** Files on disk for rows that a hash table has no room for. Each `level` splits what the one before kept together. */
export function spillPartitions(
  task: Task,
  keysOf: (batch: Batch) => readonly KeyVector[],
  level: number,
): PartitionedBuffer {
  const partitioner: Partitioner = (batch) => {
    const hashes = new Int32Array(batch.length);
    hashRows(keysOf(batch), batch.length, hashes);
    for (let row = 0; row < hashes.length; row++) hashes[row] = partitionOfHash(hashes[row], level, SPILL_PARTITIONS);
    return hashes;
  };
  return new PartitionedBuffer(task, SPILL_PARTITIONS, partitioner, { placement: "disk" });
}
