import { constantVector, gather, gatherBatch, maskRows } from "../../columnar/gather.js";
import { selectColumns } from "../../columnar/slice.js";
import { type Batch, fixedVector, type ListVector, type Vector } from "../../columnar/vector.js";
import type { Generate } from "../../planner/physical.js";
import { compileExpression, positionsOf } from "../expressions/compile.js";
import type { Batches, Task } from "../task.js";

/** Some of a batch's elements: the row and the position of each. A position of -1 pads an empty collection. */
interface Elements {
  readonly rows: Int32Array;
  readonly positions: Int32Array;
}

export async function* generateRows(node: Generate, input: Batches, task: Task): AsyncGenerator<Batch, void> {
  const evaluate = compileExpression(node.collection, node.children[0].output, task);
  const kept = positionsOf(node.kept, node.children[0].output);
  for await (const batch of input) {
    const lists = evaluate(batch) as ListVector;
    for (const elements of elementsOf(lists, node.outer, task.settings.batchSize)) {
      const { length, columns } = gatherBatch(selectColumns(batch, kept), elements.rows);
      yield { length, columns: [...columns, ...generatedColumns(node, lists, elements)] };
    }
  }
}

function* elementsOf({ length, offsets, validity }: ListVector, outer: boolean, limit: number): Generator<Elements> {
  const capacity = Math.min(limit, offsets[length] - offsets[0] + length);
  const rows = new Int32Array(capacity);
  const positions = new Int32Array(capacity);
  let count = 0;
  for (let row = 0; row < length; row++) {
    const size = validity?.[row] === 0 ? 0 : offsets[row + 1] - offsets[row];
    for (let position = size === 0 && outer ? -1 : 0; position < size; position++) {
      rows[count] = row;
      positions[count++] = position;
      if (count < capacity) continue;
      yield { rows, positions };
      count = 0;
    }
  }
  if (count > 0) yield { rows: rows.subarray(0, count), positions: positions.subarray(0, count) };
}

function generatedColumns(node: Generate, { items, offsets }: ListVector, { rows, positions }: Elements): Vector[] {
  if (items.length === 0) return node.generated.map(({ type }) => constantVector(null, type, rows.length));
  const validity = positions.includes(-1) ? Uint8Array.from(positions, (position) => Number(position >= 0)) : null;
  const elements = maskRows(
    gather(
      items,
      positions.map((position, i) => (position < 0 ? 0 : offsets[rows[i]] + position)),
    ),
    validity,
  );
  const spreads = elements.kind === "struct" && (node.generator === "inline" || node.collection.type.kind === "map");
  const columns = spreads ? elements.fields.map((field) => maskRows(field, elements.validity)) : [elements];
  return node.generator === "posexplode" ? [fixedVector(positions.slice(), validity), ...columns] : columns;
}
