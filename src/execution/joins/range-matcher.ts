import { firstWhere, valueComparator } from "../../columnar/compare.js";
import { gather } from "../../columnar/gather.js";
import type { KeyVector } from "../../columnar/keys.js";
import { NumberSearch } from "../../columnar/number-search.js";
import { ASCENDING, sortKeyVectors } from "../../columnar/sort.js";
import type { Batch } from "../../columnar/vector.js";
import { otherSide, type Side } from "../../optimizer/join-keys.js";
import type { Expression } from "../../plan/expression.js";
import { compileKeys } from "../expressions/compile.js";
import type { MatcherFactory } from "./build-chunks.js";
import { comparisonsAmong, mirrored } from "./comparisons.js";
import type { Joiner } from "./joiner.js";
import { type Pairs, RowWalk, SpanPairs } from "./pairs.js";
import { inputsOf } from "./sides.js";

/** A comparison, read as a bound that a probe row puts on the build rows. */
interface Bound {
  readonly isUpper: boolean;
  readonly isStrict: boolean;
  readonly operand: Expression;
  readonly buildValues: (batch: Batch) => KeyVector;
  readonly probeValues: (batch: Batch) => KeyVector;
}

/**
 * Precondition: a condition compares the sides with `<`, `<=`, `>` or `>=`. The build rows are sorted by its operand,
 * and a binary search finds each probe row's span. A bound from the other direction narrows that.
 */
export function rangeMatcher({ node, task }: Joiner, conditions: readonly Expression[]): MatcherFactory | undefined {
  const bounds = comparisonsAmong(conditions, node).flatMap((comparison): Bound[] => {
    const operator = node.buildSide === "left" ? comparison.operator : mirrored(comparison.operator);
    if (operator === "=" || operator === "<=>") return [];
    const valuesOf = (side: Side): ((batch: Batch) => KeyVector) => {
      const keysOf = compileKeys([comparison[side]], inputsOf(node, side), task);
      return (batch) => keysOf(batch)[0];
    };
    const [buildValues, probeValues] = [valuesOf(node.buildSide), valuesOf(otherSide(node.buildSide))];
    return [
      {
        isUpper: operator[0] === "<",
        isStrict: operator.length === 1,
        operand: comparison[node.buildSide],
        buildValues,
        probeValues,
      },
    ];
  });
  if (bounds.length === 0) return undefined;
  task.note("matched by sorting the build side and searching it for each row's range");
  const upper = bounds.find((bound) => bound.isUpper);
  const lower = bounds.find((bound) => !bound.isUpper);

  return (build) => {
    const sorted = new SortedColumn((upper ?? lower!).buildValues(build));
    const isOneColumn =
      upper?.operand.kind === "attribute" &&
      lower?.operand.kind === "attribute" &&
      upper.operand.id === lower.operand.id;
    if (!upper || !lower || isOneColumn) {
      return (probe) =>
        new SpanPairs(sorted.cuts(lower, probe, 0), sorted.cuts(upper, probe, sorted.rows.length), sorted.rows);
    }
    const second = new SortedColumn(lower.buildValues(build));
    const ranks = new MaximumTree(sorted.rows, second.ranks(build.length));
    return (probe) => new IntervalPairs(sorted.rows, ranks, sorted.cuts(upper, probe, 0), second.cuts(lower, probe, 0));
  };
}

/** The build rows whose operand is not NULL, in its order. */
class SortedColumn {
  readonly rows: Int32Array;
  private readonly values: KeyVector;
  /** The values again, where plain `<` orders them, which makes the search several times faster. */
  private readonly numbers: NumberSearch | undefined;

  constructor(column: KeyVector) {
    const order = sortKeyVectors([column], [ASCENDING], column.length);
    this.rows = order.subarray(firstWhere(0, order.length, (place) => column.validity?.[order[place]] !== 0));
    this.values = gather(column, this.rows) as KeyVector;
    const numbers = this.values.kind === "fixed" ? new Float64Array(this.values.values) : undefined;
    this.numbers = numbers && !Number.isNaN(numbers.at(-1)) ? new NumberSearch(numbers) : undefined;
  }

  /** Each build row's place in the order, or -1. */
  ranks(length: number): Int32Array {
    const ranks = new Int32Array(length).fill(-1);
    this.rows.forEach((row, place) => (ranks[row] = place));
    return ranks;
  }

  /** For each probe row, the place at which `bound` starts or stops holding. With no bound, it is `unbounded`. */
  cuts(bound: Bound | undefined, probe: Batch, unbounded: number): Int32Array {
    const cuts = new Int32Array(probe.length);
    if (!bound) return cuts.fill(unbounded);
    const targets = bound.probeValues(probe);
    const afterEquals = bound.isUpper !== bound.isStrict;
    if (this.numbers && targets.kind === "fixed")
      this.numbers.find(new Float64Array(targets.values), afterEquals, cuts);
    else {
      const compare = valueComparator(this.values, targets);
      const least = afterEquals ? 1 : 0;
      for (let row = 0; row < cuts.length; row++)
        cuts[row] = firstWhere(0, this.rows.length, (place) => compare(place, row) >= least);
    }
    const { validity } = targets;
    if (validity)
      for (let row = 0; row < cuts.length; row++)
        if (validity[row] === 0) cuts[row] = bound.isUpper ? 0 : this.rows.length;
    return cuts;
  }
}

/** A binary tree over a list of numbers, in which each node holds the largest below it. */
class MaximumTree {
  private readonly leaves: number;
  private readonly nodes: Int32Array;
  /** The largest number up to each place, which ends most searches at once. */
  private readonly runningMaximum: Int32Array;

  constructor(rows: Int32Array, valueByRow: Int32Array) {
    const leaves = (this.leaves = 2 ** Math.ceil(Math.log2(rows.length + 1)));
    const nodes = (this.nodes = new Int32Array(2 * leaves).fill(-1));
    let largest = -1;
    this.runningMaximum = rows.map(
      (row, place) => (largest = Math.max(largest, (nodes[leaves + place] = valueByRow[row]))),
    );
    for (let node = leaves - 1; node > 0; node--) nodes[node] = Math.max(nodes[2 * node], nodes[2 * node + 1]);
  }

  /** The last place before `end` whose number is at least `least`, or -1. */
  lastAtLeast(end: number, least: number): number {
    if (end <= 0 || this.runningMaximum[end - 1] < least) return -1;
    const { nodes, leaves } = this;
    let node = leaves + end - 1;
    while (nodes[node] < least) {
      while ((node & 1) === 0) node >>= 1;
      node--;
    }
    while (node < leaves) node = nodes[2 * node + 1] >= least ? 2 * node + 1 : 2 * node;
    return node - leaves;
  }
}

/** For bounds on two columns, as with `point BETWEEN start AND end`. It skips the intervals that end too soon. */
class IntervalPairs extends RowWalk {
  constructor(
    private readonly rows: Int32Array,
    private readonly ranks: MaximumTree,
    private readonly ends: Int32Array,
    private readonly leastRanks: Int32Array,
  ) {
    super(ends.length);
  }

  protected walk(pairs: Pairs, row: number, quota: number, settled: Uint8Array | null): number {
    const { rows, ranks, ends, leastRanks } = this;
    const { probeRows, buildRows } = pairs;
    let count = 0;
    for (; row < ends.length; row++) {
      if (settled !== null && settled[row] !== 0) continue;
      const limit = Math.min(probeRows.length, count + quota);
      let place = ranks.lastAtLeast(ends[row], leastRanks[row]);
      for (; place >= 0 && count < limit; place = ranks.lastAtLeast(place, leastRanks[row])) {
        probeRows[count] = row;
        buildRows[count++] = rows[place];
      }
      ends[row] = place + 1;
      if (place < 0) continue;
      if (count === probeRows.length) break;
      this.unfinished = true;
    }
    pairs.count = count;
    return row;
  }
}
