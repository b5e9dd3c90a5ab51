import type { Expression } from "../../plan/expression.js";
import { arrayType, BOOLEAN } from "../../schema/data-type.js";
import { type Comparator, comparatorOf, type Scalar } from "../../schema/scalar.js";
import { checkOrderable } from "../coercion.js";
import { aggregate, constantOf, firstType } from "../define.js";
import type { AggregateFunction, Definition, Reducer } from "../definition.js";
import { mismatch } from "../errors.js";
import { wordByWord } from "../operators/bitwise.js";
import { firstPassing } from "./ranking.js";
import { folding } from "./sums.js";

function extreme(name: string, sign: 1 | -1): AggregateFunction {
  return aggregate({
    name,
    parameters: ["any"],
    prepare: (args) => {
      checkOrderable(name, args[0].type);
      return args;
    },
    returns: firstType,
    reducer: ({ args: [{ type }] }) => {
      const compare = comparatorOf(type);
      return folding(type, (best, value) => (sign * compare(value, best) > 0 ? value : best));
    },
  });
}

/** The state is the value and its key, and of equal keys the last wins. */
function bestReducer(args: readonly Expression[], compare: Comparator): Reducer {
  const add = (state: Scalar[], pair: readonly Scalar[]): void => {
    if (pair[1] === null || (state[1] !== null && compare(pair[1], state[1]) < 0)) return;
    state[0] = pair[0];
    state[1] = pair[1];
  };
  const stateTypes = args.map((arg) => arg.type);
  return { stateTypes, initial: () => [null, null], update: add, merge: add, finish: (state) => state[0] };
}

/** The state is the best values so far and their keys, best first. */
function severalBestReducer(args: readonly Expression[], compare: Comparator): Reducer {
  type Best = [values: Scalar[], keys: Scalar[]];
  const count = constantOf(args[2]) as number;
  const add = ([values, keys]: Best, value: Scalar, key: Scalar): void => {
    if (key === null) return;
    const position = firstPassing(keys.length, (i) => compare(key, keys[i]) > 0);
    if (position === count) return;
    values.splice(position, 0, value);
    keys.splice(position, 0, key);
    values.length = keys.length = Math.min(keys.length, count);
  };
  return {
    stateTypes: [arrayType(args[0].type), arrayType(args[1].type)],
    initial: () => [[], []],
    update: (state, row) => add(state as Best, row[0], row[1]),
    merge: (state, later) => (later as Best)[0].forEach((value, i) => add(state as Best, value, (later as Best)[1][i])),
    finish: (state) => ((state as Best)[0].length === 0 ? null : (state as Best)[0].slice()),
  };
}

const MOST_KEPT = 100_000;

/** `max_by` or `min_by`. A third argument asks for an array of that many values. */
function extremeBy(name: string, sign: 1 | -1): AggregateFunction {
  return aggregate({
    name,
    parameters: ["any", "any"],
    optional: ["int"],
    constants: [2],
    prepare: (args) => {
      checkOrderable(name, args[1].type);
      const count = args.length === 2 ? 1 : Number(constantOf(args[2]));
      if (count >= 1 && count <= MOST_KEPT) return args;
      throw mismatch("VALUE_OUT_OF_RANGE", `${name} keeps from 1 to ${MOST_KEPT} values, not ${count}.`);
    },
    returns: (args) => (args.length === 2 ? args[0].type : arrayType(args[0].type)),
    reducer: ({ args }) => {
      const compare = comparatorOf(args[1].type);
      return (args.length === 2 ? bestReducer : severalBestReducer)(args, (a, b) => sign * compare(a, b));
    },
  });
}

/** The first or last value. The state is that value and whether a row has given it. */
function positional(name: string, keeps: "first" | "last"): AggregateFunction {
  return aggregate({
    name,
    display: ([value]) => `${name}(${value})`,
    parameters: ["any"],
    optional: ["boolean"],
    constants: [1],
    returns: firstType,
    reducer: ({ args }) => {
      const ignoresNulls = constantOf(args[1]) === true;
      const take = (state: Scalar[], value: Scalar): void => {
        if (keeps === "first" && state[1]) return;
        state[0] = value;
        state[1] = true;
      };
      return {
        stateTypes: [args[0].type, BOOLEAN],
        initial: () => [null, false],
        update: (state, values) => {
          if (values[0] !== null || !ignoresNulls) take(state, values[0]);
        },
        merge: (state, later) => {
          if (later[1]) take(state, later[0]);
        },
        finish: (state) => state[0],
      };
    },
  });
}

function logical(definition: Definition, combine: (earlier: boolean, later: boolean) => boolean): AggregateFunction {
  return aggregate({
    ...definition,
    parameters: ["boolean"],
    returns: BOOLEAN,
    reducer: () => folding(BOOLEAN, combine),
  });
}

function bitwise(name: string, combine: (earlier: number, later: number) => number): AggregateFunction {
  return aggregate({
    name,
    parameters: ["integral"],
    returns: firstType,
    reducer: ({ args: [{ type }] }) =>
      type.kind === "long" ? folding(type, wordByWord(combine)) : folding(type, combine),
  });
}

export const picks: readonly AggregateFunction[] = [
  extreme("max", 1),
  extreme("min", -1),
  extremeBy("max_by", 1),
  extremeBy("min_by", -1),
  positional("first", "first"),
  positional("first_value", "first"),
  positional("any_value", "first"),
  positional("last", "last"),
  positional("last_value", "last"),
  logical({ name: "bool_and", aliases: ["every"] }, (a, b) => a && b),
  logical({ name: "bool_or", aliases: ["some", "any"] }, (a, b) => a || b),
  bitwise("bit_and", (a, b) => a & b),
  bitwise("bit_or", (a, b) => a | b),
  bitwise("bit_xor", (a, b) => a ^ b),
];
