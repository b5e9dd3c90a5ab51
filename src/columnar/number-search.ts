/** Steps within a line of the cache cost less than the misses that more buckets would bring. */
const NUMBERS_PER_BUCKET = 4;

/**
 * Finds places in sorted numbers, none of which is NaN. The numbers' range is cut into even buckets, and a binary search
 * starts at its target's bucket and spans the fullest one. So evenly spread numbers take a few steps, however many.
 */
export class NumberSearch {
  private readonly least: number;
  private readonly bucketsPerUnit: number;
  /** Where the search starts for each bucket. */
  private readonly starts: Int32Array;
  private readonly span: number;

  constructor(private readonly sorted: Float64Array) {
    const { length } = sorted;
    const last = Math.ceil(length / NUMBERS_PER_BUCKET);
    const bucketsPerUnit = last / (sorted[length - 1] - sorted[0]);
    const isSpread = bucketsPerUnit > 0 && bucketsPerUnit < Infinity;
    [this.least, this.bucketsPerUnit] = isSpread ? [sorted[0], bucketsPerUnit] : [0, 0];
    const starts = (this.starts = new Int32Array(last + 1));
    for (const value of sorted) starts[bucketOf(value, this.least, this.bucketsPerUnit, isSpread ? last : 0)]++;
    this.span = starts.reduce((most, count) => Math.max(most, count));
    for (let bucket = 0, before = 0; bucket <= last; bucket++) {
      const count = starts[bucket];
      starts[bucket] = Math.min(before, length - this.span);
      before += count;
    }
  }

  /**
   * Writes to `cuts` how many numbers come before each target. All the searches take each step together, with no
   * branch, so that the processor overlaps their cache misses.
   */
  find(targets: Float64Array, afterEquals: boolean, cuts: Int32Array): void {
    const { sorted, starts, least, bucketsPerUnit } = this;
    const last = starts.length - 1;
    // @unroll
    for (let i = 0; i < cuts.length; i++) cuts[i] = starts[bucketOf(targets[i], least, bucketsPerUnit, last)];
    for (let size = this.span; size > 0; size = size === 1 ? 0 : size - (size >> 1)) {
      const step = size === 1 ? 1 : size >> 1;
      // Written with negations so that NaN, the largest value, goes past everything.
      if (afterEquals) {
        // @unroll
        for (let i = 0; i < cuts.length; i++) cuts[i] += step & -+!(sorted[cuts[i] + step - 1] > targets[i]);
      } else {
        // @unroll
        for (let i = 0; i < cuts.length; i++) cuts[i] += step & -+!(sorted[cuts[i] + step - 1] >= targets[i]);
      }
    }
  }
}

/** A larger value never gets an earlier bucket, whatever the rounding. */
function bucketOf(value: number, least: number, bucketsPerUnit: number, last: number): number {
  const place = (value - least) * bucketsPerUnit;
  return place < last ? (place > 0 ? place | 0 : 0) : last;
}
