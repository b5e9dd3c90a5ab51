import type { AggregateCall, Expression } from "../../plan/expression.js";
import * as types from "../../schema/data-type.js";
import type { DataType } from "../../schema/data-type.js";
import { divideExact, doubleToDecimal, fitsPrecision, rescale } from "../../schema/decimal.js";
import { addExact, type Exact } from "../../schema/exact.js";
import type { Scalar } from "../../schema/scalar.js";
import { isInterval } from "../cast/rules.js";
import { aggregate } from "../define.js";
import type { AggregateFunction, Reducer } from "../definition.js";
import { arithmeticOverflow } from "../errors.js";
import { bitsOf, fitsBits } from "../integers.js";
import { type Mode, overflowed } from "../operators/operation.js";

export const MEASURE = ["numeric", "year_month_interval", "day_time_interval"] as const;
/** The digits that a double holds exactly. */
const DOUBLE_DIGITS = 15;

/** Counts the rows whose arguments pass `test`. */
export function counter(test: (args: readonly Scalar[]) => boolean): Reducer {
  return {
    stateTypes: [types.LONG],
    initial: () => [0],
    update: (state, args) => {
      if (test(args)) (state[0] as number)++;
    },
    merge: (state, later) => {
      (state[0] as number) += later[0] as number;
    },
    finish: (state) => state[0],
  };
}

/** Combines the values that are not NULL, two at a time, in a state of one value. */
export function folding<Value extends Scalar>(
  stateType: DataType,
  combine: (earlier: Value, later: Value) => Scalar,
  finish: (result: Value) => Scalar = (result) => result,
): Reducer {
  const add = (state: Scalar[], values: readonly Scalar[]): void => {
    const value = values[0] as Value;
    if (value !== null) state[0] = state[0] === null ? value : combine(state[0] as Value, value);
  };
  return {
    stateTypes: [stateType],
    initial: () => [null],
    update: add,
    merge: add,
    finish: (state) => (state[0] === null ? null : finish(state[0] as Value)),
  };
}

function modeOf({ name, ansi }: AggregateCall): Mode {
  return name.startsWith("try_") ? "try" : ansi ? "ansi" : "legacy";
}

function widened({ precision, scale }: types.DecimalType, moreDigits: number, moreScale: number): DataType {
  const bounded = (digits: number): number => Math.min(digits, types.MAX_PRECISION);
  return types.decimalType(bounded(precision + moreDigits), bounded(scale + moreScale));
}

function sumType([{ type }]: readonly Expression[]): DataType {
  if (type.kind === "decimal") return widened(type, 10, 0);
  if (type.kind === "long" || isInterval(type)) return type;
  return types.isIntegral(type) ? types.LONG : types.DOUBLE;
}

/** Exact sums grow without bound in the state, so the answer does not depend on the order of the rows. */
function checked(value: Exact, type: DataType, call: AggregateCall): Exact | null {
  if (type.kind !== "decimal") {
    return fitsBits(value, bitsOf(type)) ? value : overflowed(value, `The sum ${value}`, type, modeOf(call));
  }
  if (fitsPrecision(value, type.precision)) return value;
  if (modeOf(call) === "ansi") throw arithmeticOverflow(`The ${call.name}`, type);
  return null;
}

function sumReducer(call: AggregateCall): Reducer {
  const { type } = call.attribute;
  if (type.kind === "double")
    return folding<number>(
      type,
      (a, b) => a + b,
      (sum) => sum + 0,
    );
  return folding(isInterval(type) ? types.LONG : type, addExact, (sum: Exact) => checked(sum, type, call));
}

function averageType([{ type }]: readonly Expression[]): DataType {
  if (type.kind === "decimal") return widened(type, 4, 4);
  return isInterval(type) ? widestInterval(type) : types.DOUBLE;
}

export function widestInterval(type: types.IntervalType): DataType {
  return type.kind === "year_month_interval"
    ? types.intervalType("year", "month")
    : types.intervalType("day", "second");
}

function exactAverage(call: AggregateCall, sum: Exact, count: number): Scalar {
  const [{ type: input }] = call.args;
  const { type } = call.attribute;
  if (input.kind !== "decimal" || type.kind !== "decimal") {
    return checked(sum, type, call) === null ? null : divideExact(sum, count);
  }
  // Spark averages narrow decimals as doubles, which can tip a tie the other way.
  if (type.precision <= DOUBLE_DIGITS) return doubleToDecimal(Number(sum) / count / 10 ** input.scale, type.scale);
  return checked(divideExact(rescale(sum, input.scale, type.scale), count), type, call);
}

function averageReducer(call: AggregateCall): Reducer {
  const [{ type: input }] = call.args;
  const isDouble = call.attribute.type.kind === "double";
  const exactType = types.decimalType(types.MAX_PRECISION, input.kind === "decimal" ? input.scale : 0);
  const add = (state: Scalar[], sum: Exact, count: number): void => {
    state[0] = isDouble ? (state[0] as number) + Number(sum) : addExact(state[0] as Exact, sum);
    (state[1] as number) += count;
  };
  return {
    stateTypes: [isDouble ? types.DOUBLE : exactType, types.LONG],
    initial: () => [0, 0],
    update: (state, args) => {
      if (args[0] !== null) add(state, args[0] as Exact, 1);
    },
    merge: (state, later) => add(state, later[0] as Exact, later[1] as number),
    finish: (state) => {
      const count = state[1] as number;
      if (count === 0) return null;
      return isDouble ? (state[0] as number) / count : exactAverage(call, state[0] as Exact, count);
    },
  };
}

export const sums: readonly AggregateFunction[] = [
  aggregate({
    name: "count",
    parameters: ["any"],
    rest: "any",
    returns: types.LONG,
    nullable: false,
    reducer: () => counter((args) => !args.includes(null)),
  }),
  aggregate({
    name: "count_if",
    parameters: ["boolean"],
    returns: types.LONG,
    nullable: false,
    reducer: () => counter((args) => args[0] === true),
  }),
  aggregate({ name: "sum", parameters: [MEASURE], returns: sumType, reducer: sumReducer }),
  aggregate({ name: "try_sum", parameters: [MEASURE], returns: sumType, reducer: sumReducer }),
  aggregate({ name: "avg", aliases: ["mean"], parameters: [MEASURE], returns: averageType, reducer: averageReducer }),
  aggregate({ name: "try_avg", parameters: [MEASURE], returns: averageType, reducer: averageReducer }),
  aggregate({
    name: "product",
    parameters: ["double"],
    returns: types.DOUBLE,
    reducer: () => folding<number>(types.DOUBLE, (a, b) => a * b),
  }),
];
