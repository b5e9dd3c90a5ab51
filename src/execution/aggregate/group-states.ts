import { Arena } from "../../columnar/arena.js";
import { gatherBatch, gatherInt32 } from "../../columnar/gather.js";
import { Scratch } from "../../columnar/scratch.js";
import { slice } from "../../columnar/slice.js";
import { allRows, type Batch, layoutOf, type Vector } from "../../columnar/vector.js";
import { constantOf } from "../../functions/define.js";
import type { AggregateFunction, Reducer } from "../../functions/definition.js";
import { findFunction } from "../../functions/registry.js";
import type { AggregateCall } from "../../plan/expression.js";
import type { HashAggregate } from "../../planner/physical.js";
import { isFloating, isNested } from "../../schema/data-type.js";
import { compileProjection, compileSelector } from "../expressions/compile.js";
import type { Task } from "../task.js";
import { type Accumulator, ReducerAccumulator } from "./accumulator.js";
import { BytesExtremeAccumulator } from "./bytes-extremes.js";
import { DirectGroups } from "./direct-groups.js";
import { ExtremeAccumulator } from "./extremes.js";
import { FirstAccumulator } from "./first.js";
import { GroupTable } from "./group-table.js";
import { AverageAccumulator, CountAccumulator, SumAccumulator } from "./sums.js";

/** What a batch holds: input rows, or the keys and then the states that an earlier aggregate gave. */
export type Contents = "rows" | "states";

const SAMPLED_ROWS = 256;

type Feeder = (accumulator: Accumulator, groups: Int32Array, batch: Batch) => void;

/** An aggregate node's expressions and reducers, compiled once for all the tables that a task may need. */
export class Aggregation {
  readonly reducers: readonly Reducer[];
  readonly groups = new Scratch(Int32Array);
  /** For one aggregate's arguments at a time, which no accumulator keeps. */
  private readonly arena = new Arena();
  private rowKeys: ((batch: Batch) => Batch) | undefined;
  private rowFeeders: readonly Feeder[] | undefined;

  constructor(
    readonly node: HashAggregate,
    readonly task: Task,
  ) {
    this.reducers = node.aggregates.map((call) => definitionOf(call).reducer(call));
  }

  keysOf(batch: Batch, contents: Contents): readonly Vector[] {
    const { node, task } = this;
    if (contents === "states") return batch.columns.slice(0, node.keys.length);
    return (this.rowKeys ??= compileProjection(
      node.keys.map((key) => key.expression),
      node.children[0].output,
      task,
    ))(batch).columns;
  }

  newAccumulators(): Accumulator[] {
    return this.node.aggregates.map((call, i) => accumulatorFor(call, this.reducers[i]));
  }

  feed(accumulators: readonly Accumulator[], groups: Int32Array, batch: Batch, contents: Contents): void {
    if (contents === "rows") {
      this.rowFeeders ??= this.node.aggregates.map((call) => this.feederFor(call));
      return this.rowFeeders.forEach((feed, i) => {
        this.arena.reset();
        feed(accumulators[i], groups, batch);
      });
    }
    let column = this.node.keys.length;
    accumulators.forEach((accumulator, i) =>
      accumulator.merge(groups, batch.columns.slice(column, (column += this.reducers[i].stateTypes.length))),
    );
  }

  /** States in which every row is a group of its own. */
  ungrouped(batch: Batch): Batch {
    const accumulators = this.newAccumulators();
    for (const accumulator of accumulators) accumulator.grow(batch.length);
    this.feed(accumulators, allRows(batch.length), batch, "rows");
    return {
      length: batch.length,
      columns: [
        ...this.keysOf(batch, "rows"),
        ...accumulators.flatMap((accumulator) => accumulator.state(0, batch.length)),
      ],
    };
  }

  private feederFor({ args, filter }: AggregateCall): Feeder {
    const inputs = this.node.children[0].output;
    const project = compileProjection(args, inputs, this.task);
    const argumentsOf = (batch: Batch): Batch => project(batch, this.arena);
    if (filter === null) return (accumulator, groups, batch) => accumulator.update(groups, argumentsOf(batch).columns);
    const select = compileSelector(filter, inputs, this.task);
    return (accumulator, groups, batch) => {
      const rows = select(batch);
      if (rows.length > 0) accumulator.update(gatherInt32(groups, rows), argumentsOf(gatherBatch(batch, rows)).columns);
    };
  }
}

function definitionOf(call: AggregateCall): AggregateFunction {
  return findFunction(call.name) as AggregateFunction;
}

function accumulatorFor(call: AggregateCall, reducer: Reducer): Accumulator {
  const { name, holistic = false } = definitionOf(call);
  const { type } = call.attribute;
  const layout = layoutOf(type);
  const isTotal = isFloating(type) || type.kind === "long" || type.kind === "decimal";
  if (name === "count" && call.args.length === 1) return new CountAccumulator();
  if (name === "sum" && isTotal) return new SumAccumulator(type, reducer, call.filter === null);
  if (name === "avg" && isTotal) return new AverageAccumulator(type, reducer);
  const keepsNulls = call.args.length === 1 || constantOf(call.args[1]) === false;
  if (["first", "first_value", "any_value"].includes(name) && keepsNulls) return new FirstAccumulator(type);
  const isExtreme = name === "min" || name === "max";
  const sign = name === "max" ? 1 : -1;
  if (isExtreme && layout === "bytes") return new BytesExtremeAccumulator(sign);
  const general = new ReducerAccumulator(call, reducer, holistic);
  return isExtreme && !isNested(type) ? new ExtremeAccumulator(type, sign, general) : general;
}

/** The groups that one hash table holds, with their aggregates' states. */
export class GroupStates {
  private readonly table: GroupTable | undefined;
  private readonly direct: DirectGroups | undefined;
  private readonly accumulators: readonly Accumulator[];

  constructor(
    private readonly aggregation: Aggregation,
    likelyGroups = 0,
  ) {
    const { node, task } = aggregation;
    this.accumulators = aggregation.newAccumulators();
    if (node.keys.length === 0) for (const accumulator of this.accumulators) accumulator.grow(1);
    else {
      this.table = new GroupTable(
        node.keys.map((key) => key.attribute.type),
        likelyGroups,
      );
      this.direct = new DirectGroups(this.table, task.limits.cap / 4);
    }
  }

  get size(): number {
    return this.table?.size ?? 1;
  }

  get byteSize(): number {
    return [this.table, this.direct, ...this.accumulators].reduce((total, part) => total + (part?.byteSize ?? 0), 0);
  }

  add(batch: Batch, contents: Contents): void {
    // With no keys nothing writes to this, so every row stays in group 0.
    const groups = this.aggregation.groups.take(batch.length);
    this.direct?.assign(this.aggregation.keysOf(batch, contents), groups);
    for (const accumulator of this.accumulators) accumulator.grow(this.size);
    this.aggregation.feed(this.accumulators, groups, batch, contents);
  }

  /** Whether the last `length` rows that were added went only to recent groups, as rows that come sorted by key do. */
  hasMovedOn(length: number): boolean {
    const groups = this.aggregation.groups.take(length);
    const step = Math.ceil(length / SAMPLED_ROWS);
    for (let row = 0; row < length; row += step) if (groups[row] < this.size - 2 * length) return false;
    return true;
  }

  /** Gives every group's keys with its states or its results. Nothing may be added afterwards. */
  *finish(what: "states" | "results"): Generator<Batch, void> {
    const keys = this.table?.finish() ?? [];
    const { batchSize } = this.aggregation.task.settings;
    for (let start = 0; start < this.size; start += batchSize) {
      const end = Math.min(this.size, start + batchSize);
      const values = this.accumulators.flatMap((accumulator) =>
        what === "states" ? accumulator.state(start, end) : [accumulator.result(start, end)],
      );
      yield { length: end - start, columns: [...keys.map((key) => slice(key, start, end)), ...values] };
    }
  }
}
