import type { Allocator } from "../../columnar/allocate.js";
import { concatBatches } from "../../columnar/concat.js";
import { selectColumns, splitBatch } from "../../columnar/slice.js";
import type { Batch, Vector } from "../../columnar/vector.js";
import { type PackedVector, unpack } from "./packing.js";
import { type FileBlock, readFileBlock } from "./spill-file.js";

/** Stored rows. Plain data, so any thread can read them. */
export type Block = MemoryBlock | FileBlock;

export interface MemoryBlock {
  readonly kind: "memory";
  readonly rows: number;
  readonly bytes: number;
  readonly columns: readonly (Vector | PackedVector)[];
}

export function memoryBlock({ length, columns }: Batch, bytes: number): MemoryBlock {
  return { kind: "memory", rows: length, bytes, columns };
}

export function totalOf(blocks: readonly Block[], measure: "rows" | "bytes"): number {
  return blocks.reduce((total, block) => total + block[measure], 0);
}

/** The columns at `positions`, or all of them. */
export function readBlock(block: Block, positions?: readonly number[]): Batch {
  if (block.kind === "file") return positions ? selectColumns(readFileBlock(block), positions) : readFileBlock(block);
  const columns = positions?.map((position) => block.columns[position]) ?? block.columns;
  return {
    length: block.rows,
    columns: columns.map((column) => (column.kind === "packed" ? unpack(column, block.rows) : column)),
  };
}

/** Reads blocks in order, cutting large ones and joining small ones, so that batches have about `batchSize` rows. */
export function* readBlocks(
  blocks: readonly Block[],
  batchSize: number,
  positions?: readonly number[],
  memory?: Allocator,
): Generator<Batch, void> {
  let small: Batch[] = [];
  let rows = 0;
  for (const block of blocks) {
    const isSmall = block.rows * 4 < batchSize;
    if (rows > 0 && (!isSmall || rows + block.rows > batchSize)) {
      yield concatBatches(small, memory);
      [small, rows] = [[], 0];
    }
    if (!isSmall) yield* splitBatch(readBlock(block, positions), batchSize);
    else if (block.rows > 0) {
      small.push(readBlock(block, positions));
      rows += block.rows;
    }
  }
  if (rows > 0) yield concatBatches(small, memory);
}
