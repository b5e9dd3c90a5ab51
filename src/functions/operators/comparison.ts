import type { Expression } from "../../plan/expression.js";
import { BOOLEAN, type DataType, DOUBLE, isFloating, isNested, isNumeric } from "../../schema/data-type.js";
import type { Exact } from "../../schema/exact.js";
import { comparatorOf, compareStrings, type Scalar } from "../../schema/scalar.js";
import type { Settings } from "../../settings/settings.js";
import { isInterval } from "../cast/rules.js";
import { checkOrderable, junctionOf, widerDecimal, withFieldNamesOfFirst } from "../coercion.js";
import { scalar, shorthand } from "../define.js";
import type { ScalarCode, ScalarFunction } from "../definition.js";
import { resolveCall } from "../registry.js";
import * as operand from "./operands.js";
import type { Operands } from "./operands.js";

function promoteLegacy(operands: Operands, isEquality: boolean, settings: Settings): Operands {
  const other = operand.typeBesideString(operands);
  if (other && other.kind !== "void" && !isNested(other) && !isInterval(other)) {
    return operand.coerceBoth(operands, other.kind === "decimal" ? DOUBLE : other, settings);
  }
  const number = operands.find(({ type }) => isNumeric(type));
  const hasBoolean = operands.some(({ type }) => type.kind === "boolean");
  return isEquality && number && hasBoolean ? operand.coerceBoth(operands, number.type, settings) : operands;
}

function coerceComparison(symbol: string, args: readonly Expression[], settings: Settings): Operands {
  const given = withFieldNamesOfFirst(args, settings) as Operands;
  const promoted = settings.ansi
    ? operand.promoteAnsiString(given, settings)
    : promoteLegacy(given, symbol === "=" || symbol === "<=>", settings);
  const operands = operand.promoteBesideDecimal(promoted, settings);
  const [{ type: left }, { type: right }] = operands;
  const bothDecimal = left.kind === "decimal" && right.kind === "decimal";
  const type = bothDecimal ? widerDecimal(left, right) : operand.sharedType(symbol, operands, settings);
  checkOrderable(symbol, type);
  return operand.coerceBoth(operands, type, settings);
}

/** A test for each way of holding values. Each is its own function so that V8 specialises it for that one. */
interface Test {
  readonly integer: (left: Exact, right: Exact) => boolean;
  /** NaN equals itself and is the largest. */
  readonly double: (left: number, right: number) => boolean;
  readonly string: (left: string, right: string) => boolean;
  /** Reads a comparator's result, for all other types. */
  readonly order: (order: number) => boolean;
}

function testFor(type: DataType, test: Test): ScalarCode {
  if (isFloating(type)) return test.double;
  if (type.kind === "string") return test.string;
  if (!isNested(type) && type.kind !== "binary" && type.kind !== "boolean") return test.integer;
  const compare = comparatorOf(type);
  return (left: Scalar, right: Scalar) => test.order(compare(left, right));
}

function comparison(symbol: string, test: Test, aliases?: string[]): ScalarFunction {
  return scalar({
    name: symbol,
    aliases,
    display: operand.infix(symbol),
    parameters: ["any", "any"],
    prepare: (args, settings) => coerceComparison(symbol, args, settings),
    returns: BOOLEAN,
    canFail: false,
    compile: ({ args }) => testFor(args[0].type, test),
  });
}

const EQUAL: Test = {
  integer: (a, b) => a === b,
  double: (a, b) => a === b || (a !== a && b !== b),
  string: (a, b) => a === b,
  order: (order) => order === 0,
};

export const comparisons: readonly ScalarFunction[] = [
  comparison("=", EQUAL, ["=="]),
  comparison("<", {
    integer: (a, b) => a < b,
    double: (a, b) => a < b || (b !== b && a === a),
    string: (a, b) => compareStrings(a, b) < 0,
    order: (order) => order < 0,
  }),
  comparison("<=", {
    integer: (a, b) => a <= b,
    double: (a, b) => a <= b || b !== b,
    string: (a, b) => compareStrings(a, b) <= 0,
    order: (order) => order <= 0,
  }),
  comparison(">", {
    integer: (a, b) => a > b,
    double: (a, b) => a > b || (a !== a && b === b),
    string: (a, b) => compareStrings(a, b) > 0,
    order: (order) => order > 0,
  }),
  comparison(">=", {
    integer: (a, b) => a >= b,
    double: (a, b) => a >= b || a !== a,
    string: (a, b) => compareStrings(a, b) >= 0,
    order: (order) => order >= 0,
  }),
  scalar({
    name: "<=>",
    display: operand.infix("<=>"),
    parameters: ["any", "any"],
    prepare: (args, settings) => coerceComparison("<=>", args, settings),
    returns: BOOLEAN,
    nullable: false,
    takesNulls: true,
    canFail: false,
    compile: ({ args }) => {
      const equal = testFor(args[0].type, EQUAL) as (left: Scalar, right: Scalar) => boolean;
      return (left: Scalar, right: Scalar) => (left === null || right === null ? left === right : equal(left, right));
    },
  }),
  shorthand({
    name: "equal_null",
    parameters: ["any", "any"],
    expand: (args, settings) => resolveCall("<=>", args, settings),
  }),
  shorthand({
    name: "!=",
    aliases: ["<>"],
    display: ([left, right]) => `(NOT (${left} = ${right}))`,
    parameters: ["any", "any"],
    expand: (args, settings) => resolveCall("not", [resolveCall("=", args, settings)], settings),
  }),
  shorthand({
    name: "between",
    parameters: ["any", "any", "any"],
    expand: ([value, low, high], settings) =>
      junctionOf(
        "and",
        [resolveCall(">=", [value, low], settings), resolveCall("<=", [value, high], settings)],
        settings,
      ),
  }),
];
