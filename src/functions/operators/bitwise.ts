import type { Expression } from "../../plan/expression.js";
import { BYTE, INT, isIntegral } from "../../schema/data-type.js";
import { type Exact, multiplyExact, subtractExact } from "../../schema/exact.js";
import { SparkException } from "../../errors/exceptions.js";
import type { Settings } from "../../settings/settings.js";
import { firstType, scalar, shorthand } from "../define.js";
import type { ScalarFunction } from "../definition.js";
import { bitsOf, fromWords, highWord, lowWord, wrapToBits } from "../integers.js";
import { resolveCall } from "../registry.js";
import { promoteForArithmetic } from "./arithmetic.js";
import * as operand from "./operands.js";
import type { Operands } from "./operands.js";

type WordCode = (left: number, right: number) => number;

/** Applies an operation on 32 bits to integers of up to 64. */
export function wordByWord(code: WordCode): (left: Exact, right: Exact) => Exact {
  return (left, right) => fromWords(code(highWord(left), highWord(right)), code(lowWord(left), lowWord(right)));
}

function integerOperands(symbol: string, args: readonly Expression[], settings: Settings): Operands {
  const operands = promoteForArithmetic(args as Operands, settings);
  const type = operand.sharedType(symbol, operands, settings);
  if (type.kind === "void") return operand.coerceBoth(operands, INT, settings);
  if (!isIntegral(type)) throw operand.wrongOperands(symbol, "integers", operands);
  return operand.coerceBoth(operands, type, settings);
}

function bitwise(symbol: string, code: WordCode): ScalarFunction {
  return scalar({
    name: symbol,
    display: operand.infix(symbol),
    parameters: ["any", "any"],
    prepare: (args, settings) => integerOperands(symbol, args, settings),
    returns: (args, settings) => operand.sharedType(symbol, args as Operands, settings),
    canFail: false,
    compile: ({ type }) => (type.kind === "long" ? wordByWord(code) : code),
  });
}

function shift(
  name: string,
  symbol: string,
  int: WordCode,
  long: (value: Exact, by: number) => Exact,
): ScalarFunction[] {
  return [
    scalar({
      name,
      parameters: [["int", "long"], "int"],
      returns: firstType,
      canFail: false,
      compile: ({ type }) => (type.kind === "long" ? (value: Exact, by: number) => long(value, by & 63) : int),
    }),
    shorthand({
      name: symbol,
      display: operand.infix(symbol),
      parameters: ["any", "any"],
      expand: (args, settings) => resolveCall(name, args, settings),
    }),
  ];
}

function shiftLongLeft(value: Exact, by: number): Exact {
  return wrapToBits(by < 53 ? multiplyExact(value, 2 ** by) : BigInt(value) << BigInt(by), 64);
}

function shiftLongRight(value: Exact, by: number): Exact {
  return typeof value === "number" ? Math.floor(value / 2 ** by) : wrapToBits(value >> BigInt(by), 64);
}

function shiftLongUnsigned(value: Exact, by: number): Exact {
  return shiftLongRight(value < 0 ? BigInt.asUintN(64, BigInt(value)) : value, by);
}

function countBits(word: number): number {
  let count = 0;
  for (let rest = word; rest !== 0; rest &= rest - 1) count++;
  return count;
}

export const bitwiseFunctions: readonly ScalarFunction[] = [
  bitwise("&", (a, b) => a & b),
  bitwise("|", (a, b) => a | b),
  bitwise("^", (a, b) => a ^ b),
  scalar({
    name: "~",
    display: ([value]) => `~${value}`,
    parameters: ["integral"],
    returns: firstType,
    code: (value) => subtractExact(-1, value),
  }),
  ...shift("shiftleft", "<<", (value, by) => value << by, shiftLongLeft),
  ...shift("shiftright", ">>", (value, by) => value >> by, shiftLongRight),
  ...shift("shiftrightunsigned", ">>>", (value, by) => (value >>> by) | 0, shiftLongUnsigned),
  scalar({
    name: "bit_count",
    parameters: [["integral", "boolean"]],
    strict: true,
    returns: INT,
    code: (value) =>
      typeof value === "boolean" ? Number(value) : countBits(highWord(value)) + countBits(lowWord(value)),
  }),
  scalar({
    name: "bit_get",
    aliases: ["getbit"],
    parameters: ["integral", "int"],
    returns: BYTE,
    compile: ({ args }) => {
      const bits = bitsOf(args[0].type);
      return (value: Exact, position: number) => {
        if (position >= 0 && position < bits)
          return ((position < 32 ? lowWord(value) : highWord(value)) >> position) & 1;
        const message = `bit_get takes a position from 0 to ${bits - 1}, but was given ${position}.`;
        throw new SparkException("INVALID_PARAMETER_VALUE.BIT_POSITION_RANGE", message);
      };
    },
  }),
];
