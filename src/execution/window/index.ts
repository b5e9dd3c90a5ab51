import { builderOf } from "../../columnar/builder.js";
import { sliceBatch } from "../../columnar/slice.js";
import type { Batch, Vector } from "../../columnar/vector.js";
import { requireFunction } from "../../functions/registry.js";
import type { WindowCall } from "../../plan/expression.js";
import type { Window } from "../../planner/physical.js";
import type { DataType } from "../../schema/data-type.js";
import type { Scalar } from "../../schema/scalar.js";
import type { Task } from "../task.js";
import { aggregateOverFrame } from "./aggregation.js";
import { keyChanges } from "./boundaries.js";
import type { PerRow } from "./frames.js";
import { Operands } from "./operands.js";
import { POSITIONAL } from "./positions.js";
import { Segment } from "./segment.js";

function planCall(call: WindowCall, operands: Operands): PerRow<Scalar> {
  const definition = requireFunction(call.name);
  if (definition.kind === "aggregate") return aggregateOverFrame(call, definition, operands);
  return POSITIONAL[definition.name](call, operands);
}

/** Gives one call's results for a segment, so many rows at a time. */
function resultsOf(plan: PerRow<Scalar>, type: DataType, segment: Segment): (length: number) => Vector {
  const valueAt = plan(segment);
  const { partitionEnds } = segment;
  let row = 0;
  let first = 0;
  let partition = 0;
  return (length) => {
    const builder = builderOf(type, length);
    for (let i = 0; i < length; i++, row++) {
      if (row === partitionEnds[partition]) first = partitionEnds[partition++];
      builder.set(i, valueAt(row, first, partitionEnds[partition]));
    }
    return builder.finish();
  };
}

/** Adds a column for each call. The input is sorted by the partition keys and then the order keys. */
export async function* windowRows(node: Window, input: AsyncIterable<Batch>, task: Task): AsyncIterable<Batch> {
  const inputs = node.children[0].output;
  const operands = new Operands(node.orderBy, inputs, task);
  const plans = node.calls.map((call) => planCall(call, operands));
  const partitionStartsIn = keyChanges(node.partitionBy, inputs, task);

  function* withResults(segment: Segment): Generator<Batch> {
    const results = plans.map((plan, i) => resultsOf(plan, node.calls[i].attribute.type, segment));
    for (const { length, columns } of segment.input()) {
      yield { length, columns: [...columns, ...results.map((next) => next(length))] };
    }
  }

  let segment = new Segment(task);
  try {
    for await (const batch of input) {
      const computed = operands.evaluate(batch);
      const starts = partitionStartsIn(batch);
      // The batch's last partition may go on in the next batch, so it opens the next segment.
      const open = starts.lastIndexOf(1);
      if (open >= 0) {
        for (let row = 0; row <= open; row++) if (starts[row] === 1) segment.partitionEnds.push(segment.length + row);
        segment.add(sliceBatch(batch, 0, open), sliceBatch(computed, 0, open));
        yield* withResults(segment);
        segment.release();
        segment = new Segment(task);
      }
      segment.add(sliceBatch(batch, Math.max(open, 0)), sliceBatch(computed, Math.max(open, 0)));
    }
    segment.partitionEnds.push(segment.length);
    yield* withResults(segment);
  } finally {
    segment.release();
  }
}
