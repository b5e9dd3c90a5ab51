import type { Allocator } from "../columnar/allocate.js";
import { Arena, keptBatch } from "../columnar/arena.js";
import { selectColumns, splitBatch } from "../columnar/slice.js";
import type { Batch } from "../columnar/vector.js";
import { readSplit } from "../io/scan.js";
import type { FileScan, Join, OperatorMetrics } from "../planner/physical.js";
import { aggregateRows } from "./aggregate/hash-aggregate.js";
import { type Attempt, Cancelled, pauseIfDue } from "./attempt.js";
import { Cursor } from "./cursor.js";
import { blocksOf, type Fragment, type Source, type StoredSource, type TaskContext } from "./fragment.js";
import { broadcastHashJoin } from "./joins/broadcast-hash.js";
import { broadcastNestedLoopJoin } from "./joins/broadcast-nested-loop.js";
import { cartesianProduct } from "./joins/cartesian.js";
import { Joiner } from "./joins/joiner.js";
import { shuffledHashJoin } from "./joins/shuffled-hash.js";
import { sortMergeJoin } from "./joins/sort-merge.js";
import { readBlocks, totalOf } from "./memory/block.js";
import { generateRows } from "./operators/generate.js";
import { limitRows } from "./operators/limit.js";
import { rangeRows } from "./operators/range.js";
import { expandRows, filterRows, mapRows, projectRows } from "./operators/row-wise.js";
import { sampleRows } from "./operators/sample.js";
import { sortRows } from "./sort/external-sort.js";
import { takeOrdered } from "./sort/top-k.js";
import { type Batches, Task } from "./task.js";
import { windowRows } from "./window/index.js";

/** Asking for a batch calls down through every operator, so at this interval the stack is left to unwind. */
const STACK_DEPTH = 64;

/** Who asks for a fragment's rows. */
interface Reader {
  readonly metrics?: OperatorMetrics;
  readonly depth: number;
  /** Whether it is done with each batch when it asks for the next, so that the batch's memory can be used again. */
  readonly borrows: boolean;
}

function borrowsInput({ node, build }: Fragment): boolean {
  const probesTable = build !== undefined && !("parts" in build);
  return probesTable || node.kind === "Filter" || node.kind === "Project" || node.kind === "HashAggregate";
}

/** Runs a fragment's operators. Between any two it measures, drops empty batches, cuts long ones and checks for a stop. */
export async function* runFragment(fragment: Fragment, attempt: Attempt, reader: Reader): AsyncGenerator<Batch, void> {
  const { metrics: parent, depth } = reader;
  const arena = reader.borrows ? new Arena() : undefined;
  const task = new Task(attempt, fragment.node.id, fragment.partition, arena);
  const { metrics, settings } = task;
  const borrows = borrowsInput(fragment);
  const open = (input: Fragment): AsyncIterable<Batch> =>
    runFragment(input, attempt, { metrics, depth: depth + 1, borrows });
  const cursor = new Cursor(
    fragment.source ? sourceRows(fragment, fragment.source, { task, open }) : operatorRows(fragment, open, task),
  );
  try {
    for (;;) {
      if (depth % STACK_DEPTH === 0) await Promise.resolve();
      const started = performance.now();
      arena?.reset();
      const given = await cursor.next();
      // Columns that the operator borrowed may have passed straight through it.
      const batch = given && borrows && !arena ? keptBatch(given) : given;
      const now = performance.now();
      metrics.milliseconds += now - started;
      if (parent) parent.milliseconds -= now - started;
      if (!batch) return;
      const pause = pauseIfDue(now);
      if (pause) await pause;
      if (attempt.cancelled) throw new Cancelled();
      metrics.rows += batch.length;
      if (batch.length > settings.batchSize) yield* splitBatch(batch, settings.batchSize);
      else if (batch.length > 0) yield batch;
    }
  } finally {
    await cursor.close();
  }
}

function storedRows(source: StoredSource, task: Task, memory?: Allocator): Batches {
  return readBlocks(blocksOf(source), task.settings.batchSize, source.columns, memory);
}

function storedRowCount(fragments: readonly Fragment[]): number {
  const blocks = fragments.flatMap(({ source }) => (source?.kind === "stored" ? blocksOf(source) : []));
  return totalOf(blocks, "rows");
}

function sourceRows({ node }: Fragment, source: Source, context: TaskContext): Batches {
  const { task } = context;
  switch (source.kind) {
    case "closure":
      return source.rows(context);
    case "stored":
      return storedRows(source, task, task.output);
    case "range":
      return rangeRows(source.slice, node.output.length > 0, task.settings.batchSize);
    case "split":
      return fileRows(node as FileScan, source, task);
  }
}

async function* fileRows(
  scan: FileScan,
  { split }: Extract<Source, { kind: "split" }>,
  task: Task,
): AsyncGenerator<Batch, void> {
  for (const part of split.parts) {
    task.inputFile = part.file.path;
    yield* readSplit(scan, { ...split, parts: [part] }, task.settings);
  }
}

type Opener = TaskContext["open"];

async function* inTurn(inputs: readonly Fragment[], open: Opener): AsyncGenerator<Batch, void> {
  for (const input of inputs) yield* open(input);
}

async function* selecting(columns: readonly number[], input: Batches): AsyncGenerator<Batch, void> {
  for await (const batch of input) yield selectColumns(batch, columns);
}

function operatorRows(fragment: Fragment, open: Opener, task: Task): Batches {
  const { node, inputs } = fragment;
  const input = inputs.length === 1 ? open(inputs[0]) : inTurn(inputs, open);
  switch (node.kind) {
    case "Project":
      return projectRows(node, input, task);
    case "Filter":
      return filterRows(node, input, task);
    case "Expand":
      return expandRows(node, input, task);
    case "Generate":
      return generateRows(node, input, task);
    case "Sample":
      return sampleRows(node, input, task);
    case "MapPartitions":
      return mapRows(node, input);
    case "Window":
      return windowRows(node, input, task);
    case "HashAggregate":
      return aggregateRows(node, input, task, storedRowCount(inputs));
    case "Sort":
      return sortRows(node.order, node.output, input, task);
    case "TakeOrderedAndProject":
      return takeOrdered(node, input, task);
    case "LocalLimit":
    case "GlobalLimit":
      return limitRows(node, input);
    case "BroadcastHashJoin":
    case "BroadcastNestedLoopJoin":
      return broadcastJoinRows(node, input, fragment.build!, task);
    case "ShuffledHashJoin": {
      const [left, right] = inputs.map(open);
      return node.buildSide === "right"
        ? shuffledHashJoin(new Joiner(node, task), left, right)
        : shuffledHashJoin(new Joiner(node, task), right, left);
    }
    case "SortMergeJoin":
      return sortMergeJoin(new Joiner(node, task), open(inputs[0]), open(inputs[1]));
    case "CartesianProduct":
      return cartesianProduct(new Joiner(node, task), open(inputs[0]), open(inputs[1]));
    case "InMemoryTableScan":
      // A partition that the cache had no room for is computed in its place.
      return selecting(node.columns, input);
    case "Union":
    case "Coalesce":
    case "LocalTableScan":
    case "Range":
    case "FileScan":
    case "RDDScan":
    case "QueryStage":
    case "Exchange":
    case "BroadcastExchange":
    case "ReusedExchange":
      return input;
  }
}

function broadcastJoinRows(node: Join, probe: Batches, build: NonNullable<Fragment["build"]>, task: Task): Batches {
  const join = node.kind === "BroadcastHashJoin" ? broadcastHashJoin : broadcastNestedLoopJoin;
  return join(new Joiner(node, task), probe, "parts" in build ? () => storedRows(build, task) : build);
}
