import { builderOf } from "../../columnar/builder.js";
import { readerOf } from "../../columnar/reader.js";
import { vectorBytes } from "../../columnar/size.js";
import type { Vector } from "../../columnar/vector.js";
import type { Reducer } from "../../functions/definition.js";
import type { AggregateCall } from "../../plan/expression.js";
import type { DataType } from "../../schema/data-type.js";
import type { Scalar } from "../../schema/scalar.js";

/** One aggregate's state for every group. `groups` holds each row's group. */
export interface Accumulator {
  readonly byteSize: number;
  /** Makes room for this many groups. */
  grow(count: number): void;
  update(groups: Int32Array, args: readonly Vector[]): void;
  merge(groups: Int32Array, state: readonly Vector[]): void;
  /** In the layout of the function's reducer. */
  state(start: number, end: number): Vector[];
  result(start: number, end: number): Vector;
}

export function buildVector(type: DataType, start: number, end: number, valueOf: (group: number) => Scalar): Vector {
  const builder = builderOf(type, end - start);
  for (let group = start; group < end; group++) builder.set(group - start, valueOf(group));
  return builder.finish();
}

/** What V8 takes for an array, and for each value in it. */
const ARRAY_BYTES = 56;
const VALUE_BYTES = 24;
/** Values take several times more room on the heap than in a vector. */
const BOXING_FACTOR = 3;

/** The general accumulator: it runs any aggregate's reducer, on an array of scalars for each group. */
export class ReducerAccumulator implements Accumulator {
  private readonly states: Scalar[][] = [];
  private keptBytes = 0;

  constructor(
    private readonly call: AggregateCall,
    private readonly reducer: Reducer,
    private readonly holistic: boolean,
  ) {}

  get byteSize(): number {
    return this.states.length * (ARRAY_BYTES + VALUE_BYTES * this.reducer.stateTypes.length) + this.keptBytes;
  }

  grow(count: number): void {
    while (this.states.length < count) this.states.push(this.reducer.initial());
  }

  update(groups: Int32Array, args: readonly Vector[]): void {
    this.feed(
      groups,
      args,
      this.call.args.map((arg) => arg.type),
      this.reducer.update,
    );
  }

  merge(groups: Int32Array, state: readonly Vector[]): void {
    this.feed(groups, state, this.reducer.stateTypes, this.reducer.merge);
  }

  state(start: number, end: number): Vector[] {
    return this.reducer.stateTypes.map((type, i) => buildVector(type, start, end, (group) => this.states[group][i]));
  }

  result(start: number, end: number): Vector {
    return buildVector(this.call.attribute.type, start, end, (group) => this.reducer.finish(this.states[group]));
  }

  private feed(
    groups: Int32Array,
    columns: readonly Vector[],
    types: readonly DataType[],
    step: Reducer["update"],
  ): void {
    const readers = columns.map((column, i) => readerOf(column, types[i]));
    for (let row = 0; row < groups.length; row++) {
      const values = new Array<Scalar>(readers.length);
      for (let i = 0; i < readers.length; i++) values[i] = readers[i](row);
      step(this.states[groups[row]], values);
    }
    if (this.holistic) for (const column of columns) this.keptBytes += BOXING_FACTOR * vectorBytes(column);
  }
}
