import { concat } from "../../columnar/concat.js";
import { constantVector, gather, maskRows } from "../../columnar/gather.js";
import { withRoom } from "../../columnar/scratch.js";
import { vectorBytes } from "../../columnar/size.js";
import { fixedVector, type FixedVector, type Vector } from "../../columnar/vector.js";
import type { DataType } from "../../schema/data-type.js";
import type { Accumulator } from "./accumulator.js";

/**
 * Each group's first value, NULL or not, which is what `dropDuplicates` keeps of every column. The values stay in
 * vectors, so that millions of groups put nothing on the heap.
 */
export class FirstAccumulator implements Accumulator {
  /** For each group, its value's place among the kept ones, plus one. */
  private places = new Int32Array(0);
  private kept: Vector[] = [];
  private keptRows = 0;
  private keptBytes = 0;

  constructor(private readonly type: DataType) {}

  get byteSize(): number {
    return this.places.byteLength + this.keptBytes;
  }

  grow(count: number): void {
    this.places = withRoom(this.places, count);
  }

  update(groups: Int32Array, [values]: readonly Vector[]): void {
    this.keep(groups, values, null);
  }

  merge(groups: Int32Array, [values, seen]: readonly Vector[]): void {
    this.keep(groups, values, (seen as FixedVector<Uint8Array>).values);
  }

  state(start: number, end: number): Vector[] {
    return [this.result(start, end), fixedVector(this.seen(start, end))];
  }

  result(start: number, end: number): Vector {
    if (this.keptRows === 0) return constantVector(null, this.type, end - start);
    if (this.kept.length > 1) this.kept = [concat(this.kept)];
    const values = gather(
      this.kept[0],
      this.places.subarray(start, end).map((place) => Math.max(0, place - 1)),
    );
    const seen = this.seen(start, end);
    return maskRows(values, seen.includes(0) ? seen : null);
  }

  private seen(start: number, end: number): Uint8Array {
    return new Uint8Array(this.places.subarray(start, end).map((place) => Math.min(1, place)));
  }

  private keep(groups: Int32Array, values: Vector, counts: Uint8Array | null): void {
    const { places } = this;
    const rows: number[] = [];
    for (let row = 0; row < groups.length; row++) {
      if (places[groups[row]] === 0 && (counts === null || counts[row] !== 0))
        places[groups[row]] = this.keptRows + rows.push(row);
    }
    if (rows.length === 0) return;
    // Copying lets go of the batch's dictionary.
    const added = concat([gather(values, new Int32Array(rows))]);
    this.kept.push(added);
    this.keptRows += added.length;
    this.keptBytes += vectorBytes(added);
  }
}
