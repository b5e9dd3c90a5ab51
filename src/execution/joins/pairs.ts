import { findDifferences } from "../../columnar/equal.js";
import type { KeyVector } from "../../columnar/keys.js";
import type { Batch } from "../../columnar/vector.js";

/** Candidate matches, as row numbers in a probe batch and in the build side. */
export class Pairs {
  count = 0;
  readonly probeRows: Int32Array;
  readonly buildRows: Int32Array;
  private differs: Uint8Array | undefined;

  constructor(capacity: number) {
    this.probeRows = new Int32Array(capacity);
    this.buildRows = new Int32Array(capacity);
  }

  /** `kept` holds the ascending places of the pairs that stay. */
  keep(kept: Int32Array): void {
    if (kept.length === this.count) return;
    const { probeRows, buildRows } = this;
    // @unroll
    for (let i = 0; i < kept.length; i++) {
      probeRows[i] = probeRows[kept[i]];
      buildRows[i] = buildRows[kept[i]];
    }
    this.count = kept.length;
  }

  /** Keeps the pairs whose keys are equal, or those whose keys are not. */
  keepByKeys(probeKeys: readonly KeyVector[], buildKeys: readonly KeyVector[], wanted: "equal" | "different"): void {
    const { probeRows, buildRows, count } = this;
    const differs = (this.differs ??= new Uint8Array(probeRows.length));
    const anyDiffer = findDifferences(
      { keys: probeKeys, rows: probeRows },
      { keys: buildKeys, rows: buildRows },
      count,
      differs,
    );
    if (!anyDiffer && wanted === "equal") return;
    const mark = wanted === "equal" ? 0 : 1;
    let kept = 0;
    // @unroll
    for (let i = 0; i < count; i++) {
      if (differs[i] !== mark) continue;
      probeRows[kept] = probeRows[i];
      buildRows[kept++] = buildRows[i];
    }
    this.count = kept;
  }
}

/** Finds one probe batch's candidates in bounded steps, so that a hot key cannot make a huge batch. */
export interface PairSource {
  readonly done: boolean;
  /** Whether each step's pairs come in the order of their probe rows. */
  readonly ordered: boolean;
  /** Replaces `pairs` with the next ones, perhaps none. Probe rows marked in `settled` need no more. */
  fill(pairs: Pairs, settled: Uint8Array | null): void;
}

/** A join's algorithm, bound to some build rows. */
export type Matcher = (probe: Batch) => PairSource;

const UNLIMITED = 2 ** 30;
const QUOTA_GROWTH = 4;

/**
 * A source that walks each probe row's candidates. When one match settles a row, as in a semi join, it goes over the
 * batch in passes, with a growing quota for each row, so that a row with a million candidates seldom needs ten.
 */
export abstract class RowWalk implements PairSource {
  done = false;
  readonly ordered = true;
  private row = 0;
  private quota = 1;
  /** Whether this pass has left some row with more candidates. */
  protected unfinished = false;

  constructor(protected readonly length: number) {}

  fill(pairs: Pairs, settled: Uint8Array | null): void {
    this.row = this.walk(pairs, this.row, settled ? this.quota : UNLIMITED, settled);
    if (this.row < this.length) return;
    this.done = !this.unfinished;
    this.unfinished = false;
    this.row = 0;
    this.quota = Math.min(UNLIMITED, this.quota * QUOTA_GROWTH);
  }

  /** Fills `pairs` from `row` on, and returns the row at which it ran out of room, or `length`. */
  protected abstract walk(pairs: Pairs, row: number, quota: number, settled: Uint8Array | null): number;
}

/** Each probe row matches a span of the build rows, or of `order` where that is given. It uses up `starts`. */
export class SpanPairs extends RowWalk {
  constructor(
    private readonly starts: Int32Array,
    private readonly ends: Int32Array,
    private readonly order: Int32Array | null = null,
  ) {
    super(starts.length);
  }

  protected walk(pairs: Pairs, row: number, quota: number, settled: Uint8Array | null): number {
    const { starts, ends, order, length } = this;
    const { probeRows, buildRows } = pairs;
    let count = 0;
    for (; row < length; row++) {
      if (settled !== null && settled[row] !== 0) continue;
      const end = starts[row] + Math.min(ends[row] - starts[row], quota, probeRows.length - count);
      for (let at = starts[row]; at < end; at++) {
        probeRows[count] = row;
        buildRows[count++] = order === null ? at : order[at];
      }
      if (end >= ends[row]) starts[row] = ends[row];
      else {
        starts[row] = end;
        if (count === probeRows.length) break;
        this.unfinished = true;
      }
    }
    pairs.count = count;
    return row;
  }
}

/** Every probe row with every build row. */
export function allPairs(build: Batch): Matcher {
  return (probe) => new SpanPairs(new Int32Array(probe.length), new Int32Array(probe.length).fill(build.length));
}
