import type { Expression } from "../../plan/expression.js";
import { BOOLEAN } from "../../schema/data-type.js";
import { comparatorOf, type Scalar } from "../../schema/scalar.js";
import { checkOrderable } from "../coercion.js";
import { aggregate, constantOf, firstType } from "../define.js";
import type { AggregateFunction, Definition } from "../definition.js";
import { wordByWord } from "../operators/bitwise.js";
import { folding } from "./sums.js";

/** For `prepare`: the argument at `position` must have an order. */
export function orderableAt(name: string, position: number): (args: readonly Expression[]) => readonly Expression[] {
  return (args) => {
    checkOrderable(name, args[position].type);
    return args;
  };
}

function extreme(name: string, sign: 1 | -1): AggregateFunction {
  return aggregate({
    name,
    parameters: ["any"],
    prepare: orderableAt(name, 0),
    returns: firstType,
    reducer: ({ args: [{ type }] }) => {
      const compare = comparatorOf(type);
      return folding(type, (best, value) => (sign * compare(value, best) > 0 ? value : best));
    },
  });
}

/** `max_by` or `min_by`. The state is the value and its key, and of equal keys the last wins. */
function extremeBy(name: string, sign: 1 | -1): AggregateFunction {
  return aggregate({
    name,
    parameters: ["any", "any"],
    prepare: orderableAt(name, 1),
    returns: firstType,
    reducer: ({ args }) => {
      const compare = comparatorOf(args[1].type);
      const add = (state: Scalar[], pair: readonly Scalar[]): void => {
        if (pair[1] === null || (state[1] !== null && sign * compare(pair[1], state[1]) < 0)) return;
        state[0] = pair[0];
        state[1] = pair[1];
      };
      const stateTypes = args.map((arg) => arg.type);
      return { stateTypes, initial: () => [null, null], update: add, merge: add, finish: (state) => state[0] };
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
