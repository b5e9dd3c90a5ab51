import { isSharedVector } from "../../columnar/allocate.js";
import { batchBytes } from "../../columnar/size.js";
import type { Batch } from "../../columnar/vector.js";
import type { Task } from "../task.js";
import { type Block, memoryBlock, readBlocks } from "./block.js";
import { BlockStore, type StoreOptions } from "./block-store.js";
import { Chunker } from "./chunker.js";

/** Shorter batches are worth joining even if they need not be copied. */
const BORROWED_ROWS = 4096;

/** Any number of rows, in order: in memory while the budget allows, and on disk after that. */
export class BatchBuffer {
  rows = 0;
  readonly store: BlockStore;
  private readonly blocks: Block[] = [];
  private readonly chunker: Chunker;
  private readonly borrows: boolean;

  constructor(
    private readonly task: Task,
    options?: StoreOptions,
  ) {
    this.borrows = options?.borrows ?? false;
    this.store = new BlockStore(task, options);
    this.chunker = new Chunker(task, (batches) => this.blocks.push(this.store.add(batches)));
  }

  add(batch: Batch): void {
    this.rows += batch.length;
    if (!this.borrows || batch.length < BORROWED_ROWS || !batch.columns.every(isSharedVector))
      return this.chunker.add(batch);
    this.chunker.flush();
    this.blocks.push(memoryBlock(batch, batchBytes(batch)));
  }

  finish(): Block[] {
    this.chunker.finish();
    return this.blocks;
  }

  /** Reads what has been added, from the start. Any number of readers may be under way at once. */
  read(): Generator<Batch, void> {
    return readBlocks(this.finish(), this.task.settings.batchSize);
  }

  /** Call it in a `finally`. */
  release(): void {
    this.store.release();
  }
}
