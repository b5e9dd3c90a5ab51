import { withRoom } from "../../columnar/scratch.js";
import { fixedVector, type FixedVector, layoutOf, sequence, type Vector } from "../../columnar/vector.js";
import type { DataType } from "../../schema/data-type.js";
import type { Accumulator } from "./accumulator.js";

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
