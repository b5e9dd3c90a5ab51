import type { Allocator } from "../../columnar/allocate.js";
import { gatherBatch } from "../../columnar/gather.js";
import { selectColumns } from "../../columnar/slice.js";
import type { Batch } from "../../columnar/vector.js";
import type { Expand, Filter, MapPartitions, Project } from "../../planner/physical.js";
import { compileProjection, compileSelector, positionsOf } from "../expressions/compile.js";
import type { Batches, Task } from "../task.js";

// Operators that look at one batch at a time and keep nothing.

export async function* projectRows(node: Project, input: Batches, task: Task): AsyncGenerator<Batch, void> {
  const project = compileProjection(
    node.items.map((item) => item.expression),
    node.children[0].output,
    task,
  );
  for await (const batch of input) yield project(batch, task.output);
}

/** Gathers only `node.output`, which may leave out columns that just the condition reads. */
export async function* filterRows(node: Filter, input: Batches, task: Task): AsyncGenerator<Batch, void> {
  const select = compileSelector(node.condition, node.children[0].output, task);
  const positions = positionsOf(node.output, node.children[0].output);
  for await (const batch of input) yield keepRows(selectColumns(batch, positions), select(batch), task.output);
}

/** `rows` must ascend without repeats. */
export function keepRows(batch: Batch, rows: Int32Array, memory?: Allocator): Batch {
  return rows.length === batch.length ? batch : gatherBatch(batch, rows, memory);
}

export async function* expandRows(node: Expand, input: Batches, task: Task): AsyncGenerator<Batch, void> {
  const projections = node.projections.map((expressions) =>
    compileProjection(expressions, node.children[0].output, task),
  );
  for await (const batch of input) for (const project of projections) yield project(batch, task.output);
}

export async function* mapRows(node: MapPartitions, input: Batches): AsyncGenerator<Batch, void> {
  for await (const batch of input) yield* node.apply(batch);
}
