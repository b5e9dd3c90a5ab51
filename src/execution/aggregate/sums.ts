import { withRoom } from "../../columnar/scratch.js";
import {
  fixedVector,
  type FixedValues,
  type FixedVector,
  type Vector,
  type WideVector,
} from "../../columnar/vector.js";
import { readWide } from "../../columnar/wide.js";
import type { Reducer } from "../../functions/definition.js";
import { type DataType, isFloating } from "../../schema/data-type.js";
import { addExact, type Exact } from "../../schema/exact.js";
import { type Accumulator, buildVector } from "./accumulator.js";

// count, sum and avg in typed arrays. Their types and their last step, with its overflow rules, stay the reducer's.

/** Every safe integer has at most this many digits. */
const SAFE_DIGITS = 16;
const MAX_SAFE = Number.MAX_SAFE_INTEGER;

function countRows(counts: Float64Array, groups: Int32Array, validity: Uint8Array | null): void {
  if (validity === null && counts.length === 1) counts[0] += groups.length;
  else {
    // @unroll
    for (let row = 0; row < groups.length; row++) counts[groups[row]] += validity === null ? 1 : validity[row];
  }
}

function addCounts(counts: Float64Array, groups: Int32Array, more: Vector): void {
  const { values } = more as FixedVector<Float64Array>;
  // @unroll
  for (let row = 0; row < groups.length; row++) counts[groups[row]] += values[row];
}

export class CountAccumulator implements Accumulator {
  private counts = new Float64Array(0);

  get byteSize(): number {
    return this.counts.byteLength;
  }

  grow(count: number): void {
    this.counts = withRoom(this.counts, count);
  }

  update(groups: Int32Array, [values]: readonly Vector[]): void {
    countRows(this.counts, groups, values.validity);
  }

  merge(groups: Int32Array, [counts]: readonly Vector[]): void {
    addCounts(this.counts, groups, counts);
  }

  state(start: number, end: number): Vector[] {
    return [this.result(start, end)];
  }

  result(start: number, end: number): FixedVector<Float64Array> {
    return fixedVector(this.counts.subarray(start, end));
  }
}

/** Running totals. An exact one is a safe integer here, plus whatever has outgrown that, which few ever do. */
class Totals {
  values = new Float64Array(0);
  readonly carried = new Map<number, Exact>();

  constructor(private readonly type: DataType) {}

  add(groups: Int32Array, vector: Vector): void {
    const { validity } = vector;
    if (this.values.length === 1 && validity === null && vector.kind === "fixed" && this.addAll(vector.values)) return;
    if (isFloating(this.type)) addDoubles(this.values, groups, asDoubles(vector as FixedVector | WideVector), validity);
    else if (vector.kind !== "fixed") this.addWide(groups, vector as WideVector);
    else if (vector.values instanceof Float64Array) this.addSafe(groups, vector.values, validity);
    else this.addInt32(groups, vector.values as Int32Array, validity);
  }

  at(group: number): Exact {
    const carried = this.carried.get(group);
    return carried === undefined ? this.values[group] : addExact(carried, this.values[group]);
  }

  vector(start: number, end: number, validity: Uint8Array | null): Vector {
    if (this.carried.size === 0) return fixedVector(this.values.subarray(start, end), validity);
    return buildVector(this.type, start, end, (group) => (validity?.[group - start] === 0 ? null : this.at(group)));
  }

  /** With one group, the total stays in a register. It gives up if an exact total may have left the safe integers. */
  private addAll(added: FixedValues): boolean {
    const [total, largest] =
      added instanceof Float64Array ? sumFloat64(this.values[0], added) : sumInt32(this.values[0], added as Int32Array);
    if (largest > MAX_SAFE && !isFloating(this.type)) return false;
    this.values[0] = total;
    return true;
  }

  private addSafe(groups: Int32Array, added: Float64Array, validity: Uint8Array | null): void {
    const totals = this.values;
    // @unroll
    for (let row = 0; row < groups.length; row++) {
      if (validity !== null && validity[row] === 0) continue;
      const total = totals[groups[row]] + added[row];
      if (Math.abs(total) <= MAX_SAFE) totals[groups[row]] = total;
      else this.carry(groups[row], added[row]);
    }
  }

  private addInt32(groups: Int32Array, added: Int32Array, validity: Uint8Array | null): void {
    const totals = this.values;
    // @unroll
    for (let row = 0; row < groups.length; row++) {
      if (validity !== null && validity[row] === 0) continue;
      const total = totals[groups[row]] + added[row];
      if (Math.abs(total) <= MAX_SAFE) totals[groups[row]] = total;
      else this.carry(groups[row], added[row]);
    }
  }

  private addWide(groups: Int32Array, { words, validity }: WideVector): void {
    for (let row = 0; row < groups.length; row++)
      if (validity?.[row] !== 0) this.carry(groups[row], readWide(words, row));
  }

  private carry(group: number, added: Exact): void {
    this.carried.set(group, addExact(this.at(group), added));
    this.values[group] = 0;
  }
}

/** The total, and a bound on every step on the way to it. */
function sumFloat64(start: number, values: Float64Array): [total: number, largest: number] {
  let total = start;
  let largest = Math.abs(start);
  // @unroll
  for (let row = 0; row < values.length; row++) {
    total += values[row];
    largest += Math.abs(values[row]);
  }
  return [total, largest];
}

function sumInt32(start: number, values: Int32Array): [total: number, largest: number] {
  let total = start;
  // @unroll
  for (let row = 0; row < values.length; row++) total += values[row];
  return [total, Math.abs(start) + values.length * 2 ** 31];
}

function asDoubles(vector: FixedVector | WideVector): Float64Array {
  if (vector.kind === "wide")
    return Float64Array.from({ length: vector.length }, (_, row) => Number(readWide(vector.words, row)));
  return vector.values instanceof Float64Array ? vector.values : new Float64Array(vector.values);
}

function addDoubles(totals: Float64Array, groups: Int32Array, added: Float64Array, validity: Uint8Array | null): void {
  // @unroll
  for (let row = 0; row < groups.length; row++)
    if (validity === null || validity[row] !== 0) totals[groups[row]] += added[row];
}

/** What a `Map` entry and its bigint take. */
const CARRY_BYTES = 80;

export class SumAccumulator implements Accumulator {
  private readonly totals: Totals;
  /** Which groups have had a value. */
  private seen = new Uint8Array(0);
  /** While no value has been NULL or filtered out, every group has had one, so only new groups need marking. */
  private allSeenBelow: number | undefined = 0;
  private size = 0;

  constructor(
    private readonly type: DataType,
    private readonly reducer: Reducer,
    everyRowCounts: boolean,
  ) {
    this.totals = new Totals(reducer.stateTypes[0]);
    if (!everyRowCounts) this.allSeenBelow = undefined;
  }

  get byteSize(): number {
    return this.totals.values.byteLength + this.totals.carried.size * CARRY_BYTES + this.seen.length;
  }

  grow(count: number): void {
    this.size = count;
    this.totals.values = withRoom(this.totals.values, count);
    this.seen = withRoom(this.seen, count);
  }

  update(groups: Int32Array, [vector]: readonly Vector[]): void {
    this.totals.add(groups, vector);
    const { seen } = this;
    const { validity } = vector;
    if (this.allSeenBelow !== undefined && validity === null) {
      seen.fill(1, this.allSeenBelow, (this.allSeenBelow = this.size));
      return;
    }
    this.allSeenBelow = undefined;
    for (let row = 0; row < groups.length; row++) if (validity === null || validity[row] !== 0) seen[groups[row]] = 1;
  }

  merge(groups: Int32Array, state: readonly Vector[]): void {
    this.update(groups, state);
  }

  state(start: number, end: number): Vector[] {
    const seen = this.seen.subarray(start, end);
    return [this.totals.vector(start, end, seen.includes(0) ? seen : null)];
  }

  result(start: number, end: number): Vector {
    const mayOverflow =
      this.totals.carried.size > 0 || (this.type.kind === "decimal" && this.type.precision < SAFE_DIGITS);
    if (!mayOverflow) return this.state(start, end)[0];
    return buildVector(this.type, start, end, (group) =>
      this.reducer.finish([this.seen[group] ? this.totals.at(group) : null]),
    );
  }
}

export class AverageAccumulator implements Accumulator {
  private readonly totals: Totals;
  private readonly counts = new CountAccumulator();

  constructor(
    private readonly type: DataType,
    private readonly reducer: Reducer,
  ) {
    this.totals = new Totals(reducer.stateTypes[0]);
  }

  get byteSize(): number {
    return this.totals.values.byteLength + this.totals.carried.size * CARRY_BYTES + this.counts.byteSize;
  }

  grow(count: number): void {
    this.totals.values = withRoom(this.totals.values, count);
    this.counts.grow(count);
  }

  update(groups: Int32Array, args: readonly Vector[]): void {
    this.totals.add(groups, args[0]);
    this.counts.update(groups, args);
  }

  merge(groups: Int32Array, [totals, counts]: readonly Vector[]): void {
    this.totals.add(groups, totals);
    this.counts.merge(groups, [counts]);
  }

  state(start: number, end: number): Vector[] {
    return [this.totals.vector(start, end, null), this.counts.result(start, end)];
  }

  result(start: number, end: number): Vector {
    const counts = this.counts.result(start, end).values;
    return buildVector(this.type, start, end, (group) =>
      this.reducer.finish([this.totals.at(group), counts[group - start]]),
    );
  }
}
