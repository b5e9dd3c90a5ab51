import { Arena, keptBatch } from "../../columnar/arena.js";
import { batchBytes } from "../../columnar/size.js";
import { type Batch, type BytesVector, entryCount } from "../../columnar/vector.js";
import type { Task } from "../task.js";

/** Enough rows that a block's own overhead is nothing, and few enough that copying one stays in the cache. */
export const BLOCK_ROWS = 65_536;
const MAX_BYTES = 64 * 2 ** 20;

/**
 * Collects batches until they are worth handling together, within a small part of the task's memory. They may be
 * borrowed, and so are those that `handle` gets.
 */
export class Chunker {
  private batches: Batch[] = [];
  private readonly arena = new Arena();
  private rows = 0;
  private bytes = 0;
  private readonly maxBytes: number;

  constructor(
    task: Task,
    private readonly handle: (batches: readonly Batch[]) => void,
    private readonly maxRows = BLOCK_ROWS,
  ) {
    this.maxBytes = Math.min(MAX_BYTES, task.limits.cap / 4);
  }

  add(batch: Batch): void {
    if (batch.length === 0) return;
    if (this.maxRows === BLOCK_ROWS && this.endsSharedDictionary(batch)) this.flush();
    this.batches.push(keptBatch(batch, this.arena));
    this.rows += batch.length;
    this.bytes += batchBytes(batch);
    if (this.rows >= this.maxRows || this.bytes >= this.maxBytes) this.flush();
  }

  /** Blocks that end where a file's dictionary does can share it, and with it all the work that is cached on it. */
  private endsSharedDictionary({ columns }: Batch): boolean {
    if (this.rows < BLOCK_ROWS / 4) return false;
    return this.batches[this.batches.length - 1].columns.some(
      (last, i) =>
        last.kind === "bytes" &&
        last.dictionary !== (columns[i] as BytesVector).dictionary &&
        last.dictionary === (this.batches[0].columns[i] as BytesVector).dictionary &&
        entryCount(last.dictionary) < this.rows,
    );
  }

  /** Handles what is left, and lets go of the working memory. */
  finish(): void {
    this.flush();
    this.arena.release();
  }

  flush(): void {
    const { batches } = this;
    [this.batches, this.rows, this.bytes] = [[], 0, 0];
    if (batches.length > 0) this.handle(batches);
    this.arena.reset();
  }
}
