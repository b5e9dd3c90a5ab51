import { castTo } from "../../functions/cast/index.js";
import type { Expression, Frame, SortOrder } from "../../plan/expression.js";
import { type DataType, sameType } from "../../schema/data-type.js";
import { type Comparator, comparatorOf } from "../../schema/scalar.js";
import type { Operands } from "./operands.js";
import type { ForwardReader, Segment } from "./segment.js";

/**
 * Something worked out for each row of a segment in turn, given the rows from `first` up to `limit` of its partition.
 * It is made anew for each segment, and may rely on seeing every row once, in order.
 */
export type PerRow<Result> = (segment: Segment) => (row: number, first: number, limit: number) => Result;

/** The rows that have the current row's order keys. */
export class Peers {
  start = 0;
  end = 0;
  /** Counts the partition's groups of peers, from 1. */
  number = 0;

  constructor(private readonly startsGroup: ForwardReader) {}

  moveTo(row: number, first: number, limit: number): this {
    if (row < this.end) return this;
    this.number = row === first ? 1 : this.number + 1;
    this.start = row;
    this.end = row + 1;
    while (this.end < limit && !this.startsGroup(this.end)) this.end++;
    return this;
  }
}

function orderComparator({ descending, nullsFirst }: SortOrder, type: DataType): Comparator {
  const compare = comparatorOf(type);
  return (left, right) => {
    if (left !== null && right !== null) return descending ? compare(right, left) : compare(left, right);
    return (Number(left === null) - Number(right === null)) * (nullsFirst ? -1 : 1);
  };
}

/** A bound that is a value of the order key. It only moves forward, so a partition costs one pass. */
function valueBound(bound: Expression, side: "start" | "end", operands: Operands): PerRow<number> {
  const [order] = operands.orderBy;
  const { expression } = order;
  const key = operands.of(
    sameType(expression.type, bound.type) ? expression : castTo(expression, bound.type, operands.task.settings),
  );
  const target = operands.of(bound);
  const compare = orderComparator(order, bound.type);
  const passes = side === "start" ? (order: number) => order < 0 : (order: number) => order <= 0;
  return (segment) => {
    const [keyAt, targetAt] = [segment.reader(key), segment.reader(target)];
    let position = 0;
    return (row, first, limit) => {
      const value = targetAt(row);
      position = Math.max(position, first);
      while (position < limit && passes(compare(keyAt(position), value))) position++;
      return position;
    };
  };
}

/** The first row of each frame, or the row after its last. Neither ever decreases, but they may cross. */
export function frameBound(frame: Frame, side: "start" | "end", operands: Operands): PerRow<number> {
  const bound = frame[side];
  if (bound === null) return () => (side === "start" ? (_, first) => first : (_, __, limit) => limit);
  if (typeof bound === "number") {
    const offset = side === "start" ? bound : bound + 1;
    return () => (row, first, limit) => Math.max(first, Math.min(limit, row + offset));
  }
  if (bound !== "current") return valueBound(bound, side, operands);
  const peerStarts = operands.peerStarts();
  return (segment) => {
    const peers = new Peers(segment.reader(peerStarts));
    return side === "start"
      ? (row, first, limit) => peers.moveTo(row, first, limit).start
      : (row, first, limit) => peers.moveTo(row, first, limit).end;
  };
}
