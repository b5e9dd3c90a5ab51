/** Below this many rows, clearing a histogram costs more than moving rows one by one. */
const INSERTION_ROWS = 40;
/** Wide digits mean fewer passes, and pay once a run is much longer than their histogram. */
const WIDE_DIGIT_ROWS = 4096;
const WIDE_DIGIT_BITS = 11;
const NARROW_DIGIT_BITS = 8;

/** Sorts runs of `rows` by the unsigned words at the same places in `words`, stably, moving both. */
export class RadixSorter {
  readonly words: Int32Array;
  private spareWords = new Int32Array(0);
  private spareRows = new Int32Array(0);
  private histogram: Int32Array | undefined;

  constructor(readonly rows: Int32Array) {
    this.words = new Int32Array(rows.length);
  }

  sort(start: number, end: number): void {
    if (end - start <= INSERTION_ROWS) return insertionSort(this.words, this.rows, start, end);
    const varying = varyingBitsUnlessSorted(this.words, start, end);
    if (varying === 0) return;
    const length = end - start;
    if (this.spareRows.length < length)
      [this.spareWords, this.spareRows] = [new Int32Array(length), new Int32Array(length)];
    const own = [this.words.subarray(start, end), this.rows.subarray(start, end)];
    let from = own;
    let to: Int32Array[] = [this.spareWords.subarray(0, length), this.spareRows.subarray(0, length)];
    const digitBits = length >= WIDE_DIGIT_ROWS ? WIDE_DIGIT_BITS : NARROW_DIGIT_BITS;
    const histogram = (this.histogram ??= new Int32Array(1 << WIDE_DIGIT_BITS)).subarray(0, 1 << digitBits);
    for (let shift = 31 - Math.clz32(varying & -varying); shift < 32; shift += digitBits) {
      if (((varying >>> shift) & (histogram.length - 1)) === 0) continue;
      scatter(from[0], from[1], to[0], to[1], shift, histogram);
      [from, to] = [to, from];
    }
    if (from !== own) own.forEach((array, i) => array.set(from[i]));
  }
}

function insertionSort(words: Int32Array, rows: Int32Array, start: number, end: number): void {
  for (let i = start + 1; i < end; i++) {
    const word = words[i];
    const row = rows[i];
    let at = i;
    for (; at > start && words[at - 1] >>> 0 > word >>> 0; at--) {
      words[at] = words[at - 1];
      rows[at] = rows[at - 1];
    }
    words[at] = word;
    rows[at] = row;
  }
}

function varyingBitsUnlessSorted(words: Int32Array, start: number, end: number): number {
  let at = start + 1;
  while (at < end && words[at - 1] >>> 0 <= words[at] >>> 0) at++;
  if (at === end) return 0;
  let varying = 0;
  // @unroll
  for (let i = start + 1; i < end; i++) varying |= words[i] ^ words[start];
  return varying;
}

function scatter(
  words: Int32Array,
  rows: Int32Array,
  toWords: Int32Array,
  toRows: Int32Array,
  shift: number,
  histogram: Int32Array,
): void {
  const mask = histogram.length - 1;
  histogram.fill(0);
  // @unroll
  for (let i = 0; i < words.length; i++) histogram[(words[i] >>> shift) & mask]++;
  for (let digit = 0, total = 0; digit <= mask; digit++) {
    const count = histogram[digit];
    histogram[digit] = total;
    total += count;
  }
  // @unroll
  for (let i = 0; i < words.length; i++) {
    const at = histogram[(words[i] >>> shift) & mask]++;
    toWords[at] = words[i];
    toRows[at] = rows[i];
  }
}
