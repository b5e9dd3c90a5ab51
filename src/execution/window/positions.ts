import { constantOf } from "../../functions/define.js";
import type { WindowCall } from "../../plan/expression.js";
import type { Scalar } from "../../schema/scalar.js";
import { frameBound, Peers, type PerRow } from "./frames.js";
import type { Operands } from "./operands.js";
import type { ForwardReader, Operand, Segment } from "./segment.js";

type Planner = (call: WindowCall, operands: Operands) => PerRow<Scalar>;

function ranking(rankOf: (peers: Peers, first: number, limit: number) => number): Planner {
  return (_, operands) => {
    const peerStarts = operands.peerStarts();
    return (segment) => {
      const peers = new Peers(segment.reader(peerStarts));
      return (row, first, limit) => rankOf(peers.moveTo(row, first, limit), first, limit);
    };
  };
}

/** When the rows do not divide evenly, the first buckets get one more. */
function ntile({ args }: WindowCall): PerRow<Scalar> {
  const buckets = constantOf(args[0]) as number;
  return () => (row, first, limit) => {
    const size = Math.floor((limit - first) / buckets);
    const larger = (limit - first) % buckets;
    const index = row - first;
    return 1 + Math.floor(index < larger * (size + 1) ? index / (size + 1) : (index - larger) / size);
  };
}

/** Finds values by their distance from a row, where NULLs may or may not count as steps. */
class Seeker {
  private readonly valueAt: ForwardReader;
  private readonly countedValueAt: ForwardReader;
  /** Of the rows before `counted`, this many are not NULL. */
  private before = 0;
  private counted = 0;
  /** The row at `position` is the last of this many that are not NULL. */
  private found = 0;
  private position = -1;

  constructor(
    private readonly segment: Segment,
    operand: Operand,
    private readonly skipsNulls: boolean,
  ) {
    this.valueAt = segment.reader(operand);
    this.countedValueAt = segment.reader(operand);
  }

  /** The value that is `steps` on from the first at or after `row`, if it lies from `first` up to `limit`. */
  seek(row: number, steps: number, first: number, limit: number): Scalar | undefined {
    const position = this.skipsNulls ? this.positionSkippingNulls(row, steps) : row + steps;
    return position >= first && position < limit ? this.valueAt(position) : undefined;
  }

  private positionSkippingNulls(row: number, steps: number): number {
    for (; this.counted < row; this.counted++) if (this.countedValueAt(this.counted) !== null) this.before++;
    const wanted = this.before + steps + 1;
    while (this.found < wanted && this.position + 1 < this.segment.length) {
      if (this.valueAt(++this.position) !== null) this.found++;
    }
    return this.found === wanted ? this.position : -1;
  }
}

function shifting(direction: 1 | -1): Planner {
  return ({ args }, operands) => {
    const [value, fallback] = [operands.of(args[0]), operands.of(args[2])];
    const offset = direction * Number(constantOf(args[1]));
    const skipsNulls = constantOf(args[3]) === true && offset !== 0;
    const ahead = offset > 0 ? 1 : 0;
    return (segment) => {
      const seeker = new Seeker(segment, value, skipsNulls);
      const fallbackAt = segment.reader(fallback);
      return (row, first, limit) => {
        const found = seeker.seek(row + ahead, offset - ahead, first, limit);
        return found === undefined ? fallbackAt(row) : found;
      };
    };
  };
}

function nthValue({ args, frame }: WindowCall, operands: Operands): PerRow<Scalar> {
  const value = operands.of(args[0]);
  const steps = (constantOf(args[1]) as number) - 1;
  const [starts, ends] = [frameBound(frame, "start", operands), frameBound(frame, "end", operands)];
  return (segment) => {
    const seeker = new Seeker(segment, value, constantOf(args[2]) === true);
    const [startOf, endOf] = [starts(segment), ends(segment)];
    return (row, first, limit) =>
      seeker.seek(startOf(row, first, limit), steps, first, endOf(row, first, limit)) ?? null;
  };
}

/** The functions that depend on a row's place in its partition, by name. */
export const POSITIONAL: Readonly<Record<string, Planner>> = {
  row_number: () => () => (row, first) => row - first + 1,
  rank: ranking((peers, first) => peers.start - first + 1),
  dense_rank: ranking((peers) => peers.number),
  percent_rank: ranking((peers, first, limit) => (peers.start - first) / Math.max(1, limit - first - 1)),
  cume_dist: ranking((peers, first, limit) => (peers.end - first) / (limit - first)),
  ntile,
  lag: shifting(-1),
  lead: shifting(1),
  nth_value: nthValue,
};
