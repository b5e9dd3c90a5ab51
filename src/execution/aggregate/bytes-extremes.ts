import { valueComparator } from "../../columnar/compare.js";
import { DictionaryBuilder } from "../../columnar/dictionary.js";
import { withRoom } from "../../columnar/scratch.js";
import { type BytesVector, bytesVector, type Vector } from "../../columnar/vector.js";
import type { Accumulator } from "./accumulator.js";

/** Values that have been beaten are cleared out once they outnumber the groups, and this many. */
const MIN_BEATEN = 64;

/** `min` or `max` of strings or binaries, compared and kept as bytes. */
export class BytesExtremeAccumulator implements Accumulator {
  private entries = withEmptyEntry();
  /** Each group's best entry, or zero if it has had no value. */
  private codes = new Int32Array(0);
  /** During an update, each group's best row of the batch plus one, or zero if none beats its entry. */
  private bestRows = new Int32Array(0);
  private size = 0;

  constructor(private readonly sign: 1 | -1) {}

  get byteSize(): number {
    return this.entries.byteSize + this.codes.byteLength + this.bestRows.byteLength;
  }

  grow(count: number): void {
    this.codes = withRoom(this.codes, count);
    this.bestRows = withRoom(this.bestRows, count);
    this.size = count;
  }

  update(groups: Int32Array, [column]: readonly Vector[]): void {
    const vector = column as BytesVector;
    const { codes, bestRows, sign } = this;
    const { validity } = vector;
    const withRow = valueComparator(vector, vector);
    const withKept = valueComparator(vector, bytesVector(codes, this.entries.view()));
    for (let row = 0; row < groups.length; row++) {
      if (validity !== null && validity[row] === 0) continue;
      const group = groups[row];
      const best = bestRows[group] - 1;
      const wins =
        best >= 0
          ? vector.codes[row] !== vector.codes[best] && sign * withRow(row, best) > 0
          : codes[group] === 0 || sign * withKept(row, group) > 0;
      if (wins) bestRows[group] = row + 1;
    }
    this.keepBestRows(groups, vector);
    if (this.entries.count > 2 * this.size + MIN_BEATEN) this.clearBeaten();
  }

  merge(groups: Int32Array, state: readonly Vector[]): void {
    this.update(groups, state);
  }

  state(start: number, end: number): Vector[] {
    return [this.result(start, end)];
  }

  result(start: number, end: number): Vector {
    const codes = this.codes.slice(start, end);
    const validity = codes.includes(0) ? Uint8Array.from(codes, Math.sign) : null;
    return bytesVector(codes, this.entries.view(), validity);
  }

  private keepBestRows(groups: Int32Array, { codes, dictionary: { offsets, bytes } }: BytesVector): void {
    const { bestRows } = this;
    for (let row = 0; row < groups.length; row++) {
      const group = groups[row];
      if (bestRows[group] !== row + 1) continue;
      this.codes[group] = this.entries.addBytes(bytes, offsets[codes[row]], offsets[codes[row] + 1]);
      bestRows[group] = 0;
    }
  }

  private clearBeaten(): void {
    const { codes } = this;
    const { offsets, bytes } = this.entries.view();
    const entries = (this.entries = withEmptyEntry());
    for (let group = 0; group < this.size; group++) {
      const code = codes[group];
      if (code !== 0) codes[group] = entries.addBytes(bytes, offsets[code], offsets[code + 1]);
    }
  }
}

function withEmptyEntry(): DictionaryBuilder {
  const entries = new DictionaryBuilder();
  entries.addString("");
  return entries;
}
