import { rowComparator } from "../../columnar/compare.js";
import { copyBatches } from "../../columnar/concat.js";
import { gatherBatch } from "../../columnar/gather.js";
import type { KeyVector } from "../../columnar/keys.js";
import { Scratch } from "../../columnar/scratch.js";
import { batchBytes } from "../../columnar/size.js";
import { allRows, type Batch } from "../../columnar/vector.js";
import type { TakeOrderedAndProject } from "../../planner/physical.js";
import { Cursor } from "../cursor.js";
import { limitRows } from "../operators/limit.js";
import type { Batches, Task } from "../task.js";
import { sortRows } from "./external-sort.js";
import { SortKeys } from "./sort-keys.js";

export function takeOrdered(node: TakeOrderedAndProject, input: Batches, task: Task): Batches {
  return limitRows(node, firstInOrder(node, input, task));
}

/** Keeps the best rows so far, and lets in only rows that beat the worst of them, which soon few do. */
async function* firstInOrder(node: TakeOrderedAndProject, input: Batches, task: Task): AsyncGenerator<Batch, void> {
  const inputs = node.children[0].output;
  const wanted = node.count + node.offset;
  const keys = new SortKeys(node.order, inputs, task);
  const scratch = new Scratch(Int32Array);
  const reservation = task.reserve();
  const cursor = new Cursor(input);
  let held: Batch[] = [];
  let heldRows = 0;
  let bestKeys: KeyVector[] | undefined;

  function contenders(batch: Batch, best: readonly KeyVector[]): Batch {
    const columns = keys.of(batch);
    const compare = rowComparator(columns, best, node.order);
    const rows = scratch.take(batch.length);
    const candidates = notPlainlyWorse(columns[0], best[0], node.order[0].descending, rows);
    let count = 0;
    for (let i = 0; i < candidates.length; i++)
      if (compare(candidates[i], wanted - 1) < 0) rows[count++] = candidates[i];
    return gatherBatch(batch, rows.subarray(0, count));
  }

  try {
    for (let next = await cursor.next(); next; next = await cursor.next()) {
      const batch = bestKeys ? contenders(next, bestKeys) : next;
      if (batch.length === 0) continue;
      held.push(batch);
      heldRows += batch.length;
      if (heldRows >= 2 * wanted) {
        held = [keys.sort(copyBatches(held), wanted)];
        heldRows = wanted;
        bestKeys = keys.of(held[0]);
        reservation.resize(2 * batchBytes(held[0]));
      } else if (
        !reservation.tryResize(reservation.bytes + 2 * batchBytes(batch)) &&
        heldRows > task.settings.batchSize
      ) {
        for (const kept of held.splice(0).reverse()) cursor.putBack(kept);
        reservation.release();
        return yield* sortRows(node.order, inputs, cursor.rest(), task);
      }
    }
    if (held.length > 0) yield keys.sort(copyBatches(held), wanted);
  } finally {
    reservation.release();
    await cursor.close();
  }
}

/** A first sieve, where the first key is a number and never NULL: it drops the rows that lose on that key alone. */
function notPlainlyWorse(key: KeyVector, best: KeyVector, descending: boolean, rows: Int32Array): Int32Array {
  if (key.kind !== "fixed" || best.kind !== "fixed" || key.validity || best.validity) return allRows(key.length);
  const { values } = key;
  const sign = descending ? -1 : 1;
  const worst = best.values[best.length - 1] * sign;
  let count = 0;
  // @unroll
  for (let row = 0; row < values.length; row++) if (!(values[row] * sign > worst)) rows[count++] = row;
  return rows.subarray(0, count);
}
