import { concatBatches } from "../../columnar/concat.js";
import { gatherBatch } from "../../columnar/gather.js";
import { batchBytes } from "../../columnar/size.js";
import { ASCENDING, sortRows } from "../../columnar/sort.js";
import type { Batch } from "../../columnar/vector.js";
import type { Field } from "../../schema/data-type.js";
import type { FileEncoder } from "../format.js";

/** Holds a file's rows back until it is finished, to write them in order. */
export class SortedEncoder implements FileEncoder {
  bufferedBytes = 0;
  private readonly batches: Batch[] = [];

  constructor(
    private readonly encoder: FileEncoder,
    private readonly fields: readonly Field[],
    private readonly columns: readonly number[],
    private readonly batchSize: number,
  ) {}

  write(batch: Batch): void {
    this.batches.push(batch);
    this.bufferedBytes += batchBytes(batch);
  }

  async finish(): Promise<void> {
    const all = concatBatches(this.batches.splice(0));
    const keys = this.columns.map((column) => ({
      ...ASCENDING,
      vector: all.columns[column],
      type: this.fields[column].type,
    }));
    const order = sortRows(keys, all.length);
    for (let start = 0; start < all.length; start += this.batchSize)
      await this.encoder.write(gatherBatch(all, order.subarray(start, start + this.batchSize)));
    await this.encoder.finish();
  }
}
