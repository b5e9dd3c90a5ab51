import { type AggregateCall, type Expression, newAttribute } from "../../plan/expression.js";
import { BINARY, LONG } from "../../schema/data-type.js";
import type { Exact } from "../../schema/exact.js";
import type { Scalar } from "../../schema/scalar.js";
import { aggregate, constantOf } from "../define.js";
import type { AggregateFunction, Reducer } from "../definition.js";
import { mismatch } from "../errors.js";
import { highWord, lowWord } from "../integers.js";
import { interpret } from "../interpret.js";

// HyperLogLog with Spark's hash and register count. It gives Spark's answer except between about one and five times
// that count, where Spark corrects the estimate from tables of measurements and this uses Ertl's formula.

const DEFAULT_DEVIATION = 0.05;
const LEAST_INDEX_BITS = 4;
const MOST_INDEX_BITS = 24;
/** For each number of index bits from 4, the estimate up to which counting empty registers is the more accurate. */
const SPARSE_LIMITS = [10, 20, 40, 80, 220, 400, 900, 1800, 3100, 6500, 15_500, 20_000, 50_000, 120_000, 350_000];

function indexBits(args: readonly Expression[]): number {
  const deviation = Number(constantOf(args[1]) ?? DEFAULT_DEVIATION);
  const bits = Math.ceil((2 * Math.log(1.106 / deviation)) / Math.LN2);
  if (bits >= LEAST_INDEX_BITS && bits <= MOST_INDEX_BITS) return bits;
  throw mismatch(
    "VALUE_OUT_OF_RANGE",
    `approx_count_distinct takes a relative deviation from 0.0003 to 0.39, not ${deviation}.`,
  );
}

/** What the empty registers add to the sum in Ertl's estimate, as a share of all. */
function emptyWeight(share: number): number {
  let sum = share;
  for (let power = share * share, factor = 1; power > Number.EPSILON; power *= power, factor *= 2)
    sum += power * factor;
  return sum;
}

function estimate(registers: Uint8Array, bits: number): number {
  const count = registers.length;
  let empty = 0;
  let sum = 0;
  for (const register of registers) {
    if (register === 0) empty++;
    else sum += 2 ** -register;
  }
  const alpha = [0.673, 0.697, 0.709][bits - LEAST_INDEX_BITS] ?? 0.7213 / (1 + 1.079 / count);
  const sparse = count * Math.log(count / empty);
  if (sparse <= (SPARSE_LIMITS[bits - LEAST_INDEX_BITS] ?? 2.5 * count)) return Math.round(sparse);
  const raw = (alpha * count * count) / (sum + empty);
  return Math.round(raw >= 5 * count ? raw : (alpha * count * count) / (sum + count * emptyWeight(empty / count)));
}

function sketchReducer({ args, ansi }: AggregateCall): Reducer {
  const bits = indexBits(args);
  const value = newAttribute("value", args[0].type, false);
  const hashOf = interpret({ kind: "call", name: "xxhash64", type: LONG, nullable: false, args: [value], ansi }, [
    value,
  ]);
  const registersOf = (state: Scalar[]): Uint8Array => (state[0] ??= new Uint8Array(2 ** bits)) as Uint8Array;
  return {
    stateTypes: [BINARY],
    initial: () => [null],
    update: (state, values) => {
      if (values[0] === null) return;
      const hash = hashOf([values[0]]) as Exact;
      const high = highWord(hash);
      const zeros = high << bits !== 0 ? Math.clz32(high << bits) : 32 - bits + Math.clz32(lowWord(hash));
      const registers = registersOf(state);
      const index = high >>> (32 - bits);
      registers[index] = Math.max(registers[index], zeros + 1);
    },
    merge: (state, later) => {
      if (later[0] === null) return;
      const [registers, others] = [registersOf(state), later[0] as Uint8Array];
      for (let i = 0; i < registers.length; i++) registers[i] = Math.max(registers[i], others[i]);
    },
    finish: (state) => (state[0] === null ? 0 : estimate(state[0] as Uint8Array, bits)),
  };
}

export const approximateDistinctCount: AggregateFunction = aggregate({
  name: "approx_count_distinct",
  display: ([value]) => `approx_count_distinct(${value})`,
  parameters: ["any"],
  optional: ["double"],
  constants: [1],
  prepare: (args) => {
    indexBits(args);
    return args;
  },
  returns: LONG,
  nullable: false,
  reducer: sketchReducer,
});
