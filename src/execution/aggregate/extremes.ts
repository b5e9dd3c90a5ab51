import { valueComparator } from "../../columnar/compare.js";
import { gather, gatherInt32 } from "../../columnar/gather.js";
import { withRoom } from "../../columnar/scratch.js";
import {
  type BytesVector,
  fixedVector,
  type FixedVector,
  layoutOf,
  sequence,
  type Vector,
} from "../../columnar/vector.js";
import type { DataType } from "../../schema/data-type.js";
import { type Accumulator, ReducerAccumulator } from "./accumulator.js";

/**
 * `min` or `max` in a typed array. Precondition: the values are in fixed vectors. At the first wide one, the state
 * moves to `general`, which does all the work from then on.
 */
export class ExtremeAccumulator implements Accumulator {
  /** Negated for `min`, so that one loop serves both. */
  private best = new Float64Array(0);
  private seen = new Uint8Array(0);
  private size = 0;
  private isGeneral = false;

  constructor(
    private readonly type: DataType,
    private readonly sign: 1 | -1,
    private readonly general: Accumulator,
  ) {}

  get byteSize(): number {
    return this.best.byteLength + this.seen.length + this.general.byteSize;
  }

  grow(count: number): void {
    if (this.isGeneral) return this.general.grow(count);
    this.best = withRoom(this.best, count).fill(-Infinity, this.size, count);
    this.size = count;
    this.seen = withRoom(this.seen, count);
  }

  update(groups: Int32Array, [vector]: readonly Vector[]): void {
    if (vector.kind !== "fixed" && !this.isGeneral) {
      this.general.grow(this.size);
      this.general.merge(sequence(this.size), this.state(0, this.size));
      this.isGeneral = true;
    }
    if (this.isGeneral) return this.general.update(groups, [vector]);
    const { values, validity } = vector as FixedVector;
    keepBest(
      this.best,
      this.seen,
      this.sign,
      groups,
      values instanceof Float64Array ? values : new Float64Array(values),
      validity,
    );
  }

  merge(groups: Int32Array, state: readonly Vector[]): void {
    this.update(groups, state);
  }

  state(start: number, end: number): Vector[] {
    return [this.result(start, end)];
  }

  result(start: number, end: number): Vector {
    if (this.isGeneral) return this.general.result(start, end);
    const values = this.best.slice(start, end);
    const seen = this.seen.subarray(start, end);
    for (let i = 0; i < values.length; i++) values[i] = seen[i] === 0 ? 0 : values[i] * this.sign;
    const layout = layoutOf(this.type);
    const typed = layout === "int32" ? new Int32Array(values) : layout === "uint8" ? new Uint8Array(values) : values;
    return fixedVector(typed, seen.includes(0) ? seen : null);
  }
}

function keepBest(
  best: Float64Array,
  seen: Uint8Array,
  sign: number,
  groups: Int32Array,
  values: Float64Array,
  validity: Uint8Array | null,
): void {
  // @unroll
  for (let row = 0; row < groups.length; row++) {
    if (validity !== null && validity[row] === 0) continue;
    const group = groups[row];
    const value = values[row] * sign;
    if (!(value < best[group])) {
      // NaN is the largest value: it always wins a max, and any number beats it in a min.
      const isNaNCase = sign > 0 ? value !== value : best[group] !== best[group];
      if (seen[group] === 0 || value > best[group] || isNaNCase) best[group] = value;
      seen[group] = 1;
    }
  }
}

/** `min` or `max` of strings. With few groups, only each group's best row of a batch, found on the bytes, is decoded. */
export class BytesExtremeAccumulator extends ReducerAccumulator {
  override update(groups: Int32Array, args: readonly Vector[]): void {
    if (this.states.length * 4 > groups.length) return super.update(groups, args);
    const vector = args[0] as BytesVector;
    const { codes, validity } = vector;
    const compare = valueComparator(vector, vector);
    const sign = this.call.name === "max" ? 1 : -1;
    const bestRows = new Int32Array(this.states.length).fill(-1);
    for (let row = 0; row < groups.length; row++) {
      if (validity !== null && validity[row] === 0) continue;
      const best = bestRows[groups[row]];
      if (best < 0 || (codes[row] !== codes[best] && sign * compare(row, best) > 0)) bestRows[groups[row]] = row;
    }
    const rows = bestRows.filter((row) => row >= 0);
    if (rows.length > 0) super.update(gatherInt32(groups, rows), [gather(vector, rows)]);
  }
}
