import type { Batch } from "../columnar/vector.js";
import type { Batches } from "./task.js";

/** Reads batches one at a time, for operators that follow two inputs. Close it in a `finally`. */
export class Cursor {
  private readonly iterator: AsyncIterator<Batch> | Iterator<Batch>;
  private readonly returned: Batch[] = [];

  constructor(batches: Batches) {
    this.iterator = Symbol.asyncIterator in batches ? batches[Symbol.asyncIterator]() : batches[Symbol.iterator]();
  }

  async next(): Promise<Batch | undefined> {
    if (this.returned.length > 0) return this.returned.pop();
    const step = await this.iterator.next();
    return step.done ? undefined : step.value;
  }

  /** Makes a batch, unless it is empty, the next to be read. */
  putBack(batch: Batch): void {
    if (batch.length > 0) this.returned.push(batch);
  }

  async isAtEnd(): Promise<boolean> {
    const batch = await this.next();
    if (batch) this.putBack(batch);
    return batch === undefined;
  }

  async *rest(): AsyncGenerator<Batch, void> {
    for (let batch = await this.next(); batch; batch = await this.next()) yield batch;
  }

  async close(): Promise<void> {
    await this.iterator.return?.();
  }
}
