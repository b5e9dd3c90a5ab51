import { gatherBatch } from "../../columnar/gather.js";
import type { KeyVector } from "../../columnar/keys.js";
import { sortKeyVectors } from "../../columnar/sort.js";
import type { Batch } from "../../columnar/vector.js";
import type { Attribute, SortOrder } from "../../plan/expression.js";
import { compileKeys } from "../expressions/compile.js";
import type { Task } from "../task.js";

/** An order, bound to an operator's input. */
export class SortKeys {
  readonly of: (batch: Batch) => KeyVector[];

  constructor(
    readonly order: readonly SortOrder[],
    inputs: readonly Attribute[],
    task: Task,
  ) {
    this.of = compileKeys(
      order.map(({ expression }) => expression),
      inputs,
      task,
    );
  }

  /** The batch's row numbers, in order. */
  rowsInOrder(batch: Batch): Int32Array {
    return sortKeyVectors(this.of(batch), this.order, batch.length);
  }

  sort(batch: Batch, limit = Infinity): Batch {
    return gatherBatch(batch, this.rowsInOrder(batch).subarray(0, Math.min(limit, batch.length)));
  }
}
