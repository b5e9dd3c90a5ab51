import type { Slider, SlidingReducer } from "../../functions/aggregates/sliding.js";
import type { AggregateFunction, Reducer } from "../../functions/definition.js";
import type { Frame, WindowCall } from "../../plan/expression.js";
import type { Scalar } from "../../schema/scalar.js";
import { frameBound, type PerRow } from "./frames.js";
import type { Operands } from "./operands.js";

/** Gives a row's arguments, or `null` if FILTER drops it. It reads forward only, and reuses the array. */
type ArgumentReader = (row: number) => readonly Scalar[] | null;

/** Aggregates the rows from `start` up to `end`. Neither may decrease from one call to the next. */
type FrameAggregator = (start: number, end: number) => Scalar;

type Strategy = (reducer: Reducer, newReader: () => ArgumentReader) => FrameAggregator;

function addRows(reducer: Reducer, state: Scalar[], argsAt: ArgumentReader, start: number, end: number): Scalar[] {
  for (let row = start; row < end; row++) {
    const args = argsAt(row);
    if (args !== null) reducer.update(state, args);
  }
  return state;
}

/** For frames that start where the partition does: one state takes each row once. */
const growing: Strategy = (reducer, newReader) => {
  const argsAt = newReader();
  let state: Scalar[] = [];
  let from = -1;
  let added = 0;
  return (start, end) => {
    if (start !== from) {
      state = reducer.initial();
      from = added = start;
    }
    addRows(reducer, state, argsAt, added, end);
    added = end;
    return reducer.finish(state);
  };
};

/** Starts afresh for each frame: for a few rows, or a state that is as large as its frame anyway. */
const repeating: Strategy = (reducer, newReader) => {
  const argsAt = newReader();
  const kept: (readonly Scalar[] | null)[] = [];
  let keptEnd = 0;
  return (start, end) => {
    while (kept.length > 0 && keptEnd - kept.length < start) kept.shift();
    for (keptEnd = Math.max(keptEnd, start); keptEnd < end; keptEnd++) kept.push(argsAt(keptEnd)?.slice() ?? null);
    const state = reducer.initial();
    for (const args of kept) if (args !== null) reducer.update(state, args);
    return reducer.finish(state);
  };
};

/** For a function that can take a row back out, such as a percentile. */
function retracting(newSlider: () => Slider): Strategy {
  return (_, newReader) => {
    const { add, remove, finish } = newSlider();
    const [entering, leaving] = [newReader(), newReader()];
    const pass = (argsAt: ArgumentReader, from: number, to: number, visit: (value: Scalar) => void): void => {
      for (let row = from; row < to; row++) {
        const value = argsAt(row)?.[0] ?? null;
        if (value !== null) visit(value);
      }
    };
    let heldStart = 0;
    let heldEnd = 0;
    return (start, end) => {
      pass(leaving, heldStart, Math.min(start, heldEnd), remove);
      pass(entering, Math.max(start, heldEnd), end, add);
      heldStart = start;
      heldEnd = end;
      return finish();
    };
  };
}

const BLOCK_ROWS = 1024;

/**
 * A queue made of two stacks, so a row costs a few merges whatever the frame's size. The frame is split at `middle`.
 * The rows after it are in one running state. For the rows before it there is a state from each row up to `middle`,
 * and when the frame's start passes the last of those, `middle` moves to the frame's end.
 *
 * Those states are kept for each block of rows, and for each row only in the first block. So even a frame that runs
 * to the end of a spilled partition needs little memory.
 */
const sliding: Strategy = (reducer, newReader) => {
  const [backArgs, blockArgs, frontArgs] = [newReader(), newReader(), newReader()];
  let back = reducer.initial();
  let backEnd = 0;
  let middle = 0;
  let blocks: Scalar[][] = [];
  let blocksStart = 0;
  let front: Scalar[][] = [];
  let frontEnd = 0;

  /** A state for each `step` rows, which also takes in all the later ones and then `rest`. */
  const suffixes = (argsAt: ArgumentReader, start: number, end: number, step: number, rest?: Scalar[]): Scalar[][] => {
    const states: Scalar[][] = [];
    for (let row = start; row < end; row += step) {
      states.push(addRows(reducer, reducer.initial(), argsAt, row, Math.min(row + step, end)));
    }
    for (let i = states.length - 1, later = rest; i >= 0; later = states[i--])
      if (later) reducer.merge(states[i], later);
    return states;
  };

  return (start, end) => {
    if (start >= end) return reducer.finish(reducer.initial());
    if (start >= middle) {
      middle = backEnd = end;
      back = reducer.initial();
      blocksStart = start + BLOCK_ROWS;
      blocks = suffixes(blockArgs, blocksStart, middle, BLOCK_ROWS);
    }
    if (start >= frontEnd) {
      const nextBlock = Math.floor((start - blocksStart) / BLOCK_ROWS) + 1;
      frontEnd = Math.min(middle, blocksStart + nextBlock * BLOCK_ROWS);
      front = suffixes(frontArgs, start, frontEnd, 1, blocks.at(nextBlock));
    }
    const older = front[front.length - (frontEnd - start)];
    if (end === middle) return reducer.finish(older);
    addRows(reducer, back, backArgs, backEnd, end);
    backEnd = end;
    const state = reducer.initial();
    reducer.merge(state, older);
    reducer.merge(state, back);
    return reducer.finish(state);
  };
};

/** Up to this many rows, adding them all again is no slower, and sums doubles in Spark's order. */
const FEW_ROWS = 8;

function strategyFor(frame: Frame, { holistic }: AggregateFunction, { slider }: SlidingReducer): Strategy {
  if (slider && (frame.start !== null || frame.end !== null)) return retracting(slider);
  if (frame.start === null) return growing;
  const isShort = frame.unit === "rows" && frame.end !== null && frame.end - frame.start < FEW_ROWS;
  return holistic || isShort ? repeating : sliding;
}

export function aggregateOverFrame(
  call: WindowCall,
  definition: AggregateFunction,
  operands: Operands,
): PerRow<Scalar> {
  const reducer = definition.reducer(call);
  const strategy = strategyFor(call.frame, definition, reducer);
  const args = call.args.map((arg) => operands.of(arg));
  const filter = call.filter && operands.of(call.filter);
  const [starts, ends] = [frameBound(call.frame, "start", operands), frameBound(call.frame, "end", operands)];
  return (segment) => {
    const aggregate = strategy(reducer, () => {
      const readers = args.map((arg) => segment.reader(arg));
      const passes = filter && segment.reader(filter);
      const values: Scalar[] = args.map(() => null);
      return (row) => {
        if (passes !== null && passes(row) !== true) return null;
        for (let i = 0; i < readers.length; i++) values[i] = readers[i](row);
        return values;
      };
    });
    const [startOf, endOf] = [starts(segment), ends(segment)];
    let lastStart = -1;
    let lastEnd = -1;
    let result: Scalar = null;
    return (row, first, limit) => {
      const start = startOf(row, first, limit);
      const end = endOf(row, first, limit);
      if (start !== lastStart || end !== lastEnd) result = aggregate((lastStart = start), (lastEnd = end));
      return result;
    };
  };
}
