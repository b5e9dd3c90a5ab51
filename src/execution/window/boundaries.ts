import { findDifferences } from "../../columnar/equal.js";
import type { KeyVector } from "../../columnar/keys.js";
import { allRows, type Batch } from "../../columnar/vector.js";
import type { Attribute, Expression } from "../../plan/expression.js";
import { compileKeys } from "../expressions/compile.js";
import type { Task } from "../task.js";

/** Marks with 1 each row whose keys differ from those of the row before it, which may be in the batch before. */
export function keyChanges(
  expressions: readonly Expression[],
  inputs: readonly Attribute[],
  task: Task,
): (batch: Batch) => Uint8Array {
  const keysOf = compileKeys(expressions, inputs, task);
  let previous: { keys: KeyVector[]; rows: Int32Array } | undefined;
  return (batch) => {
    const keys = keysOf(batch);
    const rows = allRows(batch.length);
    const changes = new Uint8Array(batch.length);
    if (previous) findDifferences(previous, { keys, rows }, 1, changes);
    findDifferences({ keys, rows }, { keys, rows: rows.subarray(1) }, batch.length - 1, changes.subarray(1));
    previous = { keys, rows: rows.subarray(batch.length - 1) };
    return changes;
  };
}
