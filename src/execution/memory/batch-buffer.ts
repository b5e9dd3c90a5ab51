import type { Batch } from "../../columnar/vector.js";
import type { Task } from "../task.js";
import { type Block, readBlocks } from "./block.js";
import { BlockStore, type StoreOptions } from "./block-store.js";
import { Chunker } from "./chunker.js";

/** Any number of rows, in order: in memory while the budget allows, and on disk after that. */
export class BatchBuffer {
  rows = 0;
  readonly store: BlockStore;
  private readonly blocks: Block[] = [];
  private readonly chunker: Chunker;

  constructor(
    private readonly task: Task,
    options?: StoreOptions,
  ) {
    this.store = new BlockStore(task, options);
    this.chunker = new Chunker(task, (batches) => this.blocks.push(this.store.add(batches)));
  }

  add(batch: Batch): void {
    this.rows += batch.length;
    this.chunker.add(batch);
  }

  finish(): Block[] {
    this.chunker.flush();
    return this.blocks;
  }

  /** Reads what has been added, from the start. Any number of readers may be under way at once. */
  read(): Generator<Batch> {
    return readBlocks(this.finish(), this.task.settings.batchSize);
  }

  /** Call it in a `finally`. */
  release(): void {
    this.store.release();
  }
}
