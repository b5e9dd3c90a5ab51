import type { AggregateCall, Expression } from "../../plan/expression.js";
import { arrayType, containsType, type DataType, LONG, structType } from "../../schema/data-type.js";
import { type Comparator, comparatorOf, identityOf, type Scalar } from "../../schema/scalar.js";
import { checkOrderable } from "../coercion.js";
import { aggregate, constantOf, firstType } from "../define.js";
import type { AggregateFunction, Reducer } from "../definition.js";
import { mismatch } from "../errors.js";
import { coerceArgument } from "../parameters.js";
import { type SlidingReducer, tallySlider } from "./sliding.js";

export function appendAll<Item>(list: Item[], more: readonly Item[]): void {
  for (const item of more) list.push(item);
}

/** Keeps an item for each row whose first argument is not NULL. */
export function collecting<Item extends Scalar>(
  itemType: DataType,
  itemOf: (args: readonly Scalar[]) => Item,
  finish: (items: readonly Item[]) => Scalar,
): Reducer {
  return {
    stateTypes: [arrayType(itemType)],
    initial: () => [[]],
    update: (state, args) => {
      if (args[0] !== null) (state[0] as Item[]).push(itemOf(args));
    },
    merge: (state, later) => appendAll(state[0] as Item[], later[0] as Item[]),
    finish: (state) => finish(state[0] as Item[]),
  };
}

/** Up to this many values, a search is faster than a Map, and most groups are that small. */
const SEARCHED_LENGTH = 8;
/** A state holds only scalars, so the index of a long list lives beside it, and is rebuilt after a shuffle. */
const indexes = new WeakMap<Scalar[], Map<unknown, number>>();

/** Where `value` is in a list of distinct values. A new value is appended. */
function positionIn(list: Scalar[], value: Scalar): number {
  if (list.length <= SEARCHED_LENGTH && typeof value !== "object" && value === value) {
    const found = list.indexOf(value);
    return found >= 0 ? found : list.push(value) - 1;
  }
  let index = indexes.get(list);
  if (!index) indexes.set(list, (index = new Map<unknown, number>()));
  while (index.size < list.length) index.set(identityOf(list[index.size]), index.size);
  return index.get(identityOf(value)) ?? list.push(value) - 1;
}

function setReducer({ args: [{ type }] }: AggregateCall): SlidingReducer {
  return {
    slider: () => tallySlider((values) => values),
    stateTypes: [arrayType(type)],
    initial: () => [[]],
    update: (state, args) => {
      if (args[0] !== null) positionIn(state[0] as Scalar[], args[0]);
    },
    merge: (state, later) => {
      for (const value of later[0] as Scalar[]) positionIn(state[0] as Scalar[], value);
    },
    finish: (state) => (state[0] as Scalar[]).slice(),
  };
}

/** Of values that are equally common it gives the lowest, or with a third argument of true, the highest. */
function modeReducer({ args }: AggregateCall): SlidingReducer {
  type Tally = [values: Scalar[], counts: number[]];
  const compare = comparatorOf(args[0].type);
  const sign = constantOf(args[2]) === true ? -1 : 1;
  const add = ([values, counts]: Tally, value: Scalar, count: number): void => {
    const position = positionIn(values, value);
    counts[position] = (counts[position] ?? 0) + count;
  };
  const mostCommon = (values: Scalar[], counts: number[]): Scalar => {
    let best = 0;
    for (let i = 1; i < values.length; i++) {
      if ((counts[best] - counts[i] || sign * compare(values[i], values[best])) < 0) best = i;
    }
    return values[best] ?? null;
  };
  return {
    stateTypes: [arrayType(args[0].type), arrayType(LONG)],
    initial: () => [[], []],
    update: (state, values) => {
      if (values[0] !== null) add(state as Tally, values[0], 1);
    },
    merge: (state, later) => {
      const [values, counts] = later as Tally;
      values.forEach((value, i) => add(state as Tally, value, counts[i]));
    },
    finish: (state) => mostCommon(...(state as Tally)),
    slider: () => tallySlider(mostCommon),
  };
}

/** After `listagg`'s value and delimiter, each sort key comes as three arguments: key, descending, nulls first. */
function sortKeyPositions(args: readonly Expression[]): number[] {
  return args.flatMap((_, position) => (position % 3 === 2 ? [position] : []));
}

function keyComparator(args: readonly Expression[], position: number): Comparator {
  const compare = comparatorOf(args[position].type);
  const sign = constantOf(args[position + 1]) === true ? -1 : 1;
  const nullSign = constantOf(args[position + 2]) === true ? -1 : 1;
  return (a, b) =>
    a === null || b === null ? nullSign * (Number(a === null) - Number(b === null)) : sign * compare(a, b);
}

function joinBytes(parts: readonly Uint8Array[], delimiter: Uint8Array): Uint8Array {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length + delimiter.length, 0));
  let end = 0;
  for (const part of parts) {
    joined.set(part, end);
    joined.set(delimiter, end + part.length);
    end += part.length + delimiter.length;
  }
  return joined.slice(0, end - delimiter.length);
}

function listaggReducer({ args }: AggregateCall): Reducer {
  const delimiter = constantOf(args[1]);
  const join = (values: readonly Scalar[]): Scalar => {
    if (values.length === 0) return null;
    if (args[0].type.kind === "string") return values.join((delimiter as string | null) ?? "");
    return joinBytes(values as Uint8Array[], (delimiter as Uint8Array | null) ?? new Uint8Array());
  };
  const keys = sortKeyPositions(args);
  if (keys.length === 0) return collecting(args[0].type, (values) => values[0], join);
  const kept = [0, ...keys];
  const comparators = keys.map((position) => keyComparator(args, position));
  const compare = (a: Scalar[], b: Scalar[]): number =>
    comparators.reduce((order, byKey, i) => order || byKey(a[i + 1], b[i + 1]), 0);
  return collecting(
    structType(kept.map((position) => ({ name: `_${position}`, type: args[position].type, nullable: true }))),
    (values) => kept.map((position) => values[position]),
    (rows) => join([...rows].sort(compare).map((row) => row[0])),
  );
}

function listagg(name: string): AggregateFunction {
  return aggregate({
    name,
    display: ([value, delimiter = "NULL"]) => `${name}(${value}, ${delimiter})`,
    parameters: [["string", "binary"]],
    optional: ["any"],
    rest: "any",
    constants: [1],
    prepare: (args, settings) => {
      for (const position of sortKeyPositions(args)) checkOrderable(name, args[position].type);
      if (args.length === 1) return args;
      const delimiter = coerceArgument(name, 1, args[1], ["string", "binary"], settings);
      if (args[1].type.kind !== "void" && delimiter.type.kind !== args[0].type.kind) {
        throw mismatch(
          "DATA_DIFF_TYPES",
          `The values and the delimiter of ${name} must both be strings or both binary.`,
        );
      }
      return [args[0], delimiter, ...args.slice(2)];
    },
    returns: firstType,
    holistic: true,
    reducer: listaggReducer,
  });
}

function checkHasEquality(name: string, args: readonly Expression[]): readonly Expression[] {
  if (!containsType(args[0].type, ({ kind }) => kind === "map")) return args;
  throw mismatch("UNSUPPORTED_INPUT_TYPE", `${name} cannot tell whether two maps are equal.`);
}

const COLLECTION = {
  parameters: ["any"],
  returns: ([{ type }]: readonly Expression[]) => arrayType(type, false),
  nullable: false,
  holistic: true,
} as const;

export const collections: readonly AggregateFunction[] = [
  aggregate({
    ...COLLECTION,
    name: "collect_list",
    aliases: ["array_agg"],
    display: ([value]) => `collect_list(${value})`,
    reducer: ({ args }) =>
      collecting(
        args[0].type,
        (values) => values[0],
        (items) => items.slice(),
      ),
  }),
  aggregate({
    ...COLLECTION,
    name: "collect_set",
    prepare: (args) => checkHasEquality("collect_set", args),
    reducer: setReducer,
  }),
  aggregate({
    name: "mode",
    display: ([value]) => `mode(${value})`,
    parameters: ["any"],
    optional: ["boolean", "boolean"],
    constants: [1, 2],
    returns: firstType,
    holistic: true,
    reducer: modeReducer,
  }),
  listagg("listagg"),
  listagg("string_agg"),
];
