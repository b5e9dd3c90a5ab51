import { type Call, type Expression, literal } from "../../plan/expression.js";
import * as types from "../../schema/data-type.js";
import type { DataType } from "../../schema/data-type.js";
import type { Exact } from "../../schema/exact.js";
import type { Scalar } from "../../schema/scalar.js";
import type { Settings } from "../../settings/settings.js";
import { isDatetime, isInterval } from "../cast/rules.js";
import { coerceTo } from "../coercion.js";
import { callOf, firstType, orNull, scalar, shorthand } from "../define.js";
import type { Definition, ScalarCode, ScalarFunction } from "../definition.js";
import { checkArgumentCount } from "../errors.js";
import { bitsOf, fitsBits, negateExact } from "../integers.js";
import { findFunction, resolveCall } from "../registry.js";
import { resolveTimeArithmetic } from "../time/arithmetic.js";
import { ADD, MULTIPLY, SUBTRACT } from "./add-multiply.js";
import { DIVIDE, INTEGRAL_DIVIDE, POSITIVE_REMAINDER, REMAINDER } from "./divide.js";
import * as operand from "./operands.js";
import type { Operands } from "./operands.js";
import { decimalResult, type Mode, type Operation, overflowed } from "./operation.js";

/** Applies the rules for strings and decimals, which come before the search for a shared type. */
export function promoteForArithmetic(operands: Operands, settings: Settings): Operands {
  if (settings.ansi) return operand.promoteBesideDecimal(operand.promoteAnsiString(operands, settings), settings);
  const promote = (side: Expression): Expression =>
    side.type.kind === "string" ? coerceTo(side, types.DOUBLE, settings) : side;
  return operand.promoteBesideDecimal([promote(operands[0]), promote(operands[1])], settings);
}

function operandType({ symbol }: Operation, operands: Operands, settings: Settings): DataType {
  const shared = operand.sharedType(symbol, operands, settings);
  if (symbol === "div") {
    if (shared.kind === "long" || shared.kind === "decimal" || isInterval(shared)) return shared;
    if (types.isIntegral(shared) || shared.kind === "void") return types.LONG;
    throw operand.wrongOperands(symbol, "integers, decimals or intervals", operands);
  }
  if (isInterval(shared) && (symbol === "+" || symbol === "-")) return shared;
  if (!types.isNumeric(shared) && shared.kind !== "void") throw operand.wrongOperands(symbol, "numbers", operands);
  return shared.kind === "void" || (symbol === "/" && operands[0].type.kind !== "decimal") ? types.DOUBLE : shared;
}

function resolveNumeric(name: string, operation: Operation, given: Operands, settings: Settings): Call {
  let args = promoteForArithmetic(given, settings);
  let type = args[0].type;
  if (args.some((arg) => arg.type.kind !== "decimal")) {
    type = operandType(operation, args, settings);
    args = operand.coerceBoth(args, type, settings);
  }
  const [{ type: left }, { type: right }] = args;
  if (operation.symbol === "div") type = type.kind === "long" ? type : types.LONG;
  else if (left.kind === "decimal" && right.kind === "decimal") type = decimalResult(operation.digits(left, right));
  const mayGiveNull = operation.divides || isTry(name) || (type.kind === "decimal" && !settings.ansi);
  return callOf(name, { args, type, nullable: mayGiveNull || args.some((arg) => arg.nullable) }, settings);
}

function isTry(name: string): boolean {
  return name.startsWith("try_");
}

function modeOf({ name, ansi }: Call): Mode {
  return isTry(name) ? "try" : ansi ? "ansi" : "legacy";
}

function operationCanFail({ symbol, divides }: Operation, call: Call): boolean {
  const { type, args } = call;
  if (modeOf(call) !== "ansi") return modeOf(call) === "legacy" && isInterval(type);
  const divisor = args[1].kind === "literal" ? args[1].value : 0;
  if (divides && (divisor === 0 || (symbol === "div" && (divisor === -1 || args[0].type.kind === "decimal"))))
    return true;
  if (type.kind === "decimal") return symbol === "pmod" || (symbol !== "%" && type.precision === types.MAX_PRECISION);
  return !divides && !types.isFloating(type);
}

/** Runs another function, named by the first argument, and gives NULL where that throws. */
const tryCall: ScalarFunction = {
  kind: "scalar",
  name: "try call",
  canFail: false,
  resolve: ([inner], settings) => {
    if (inner.kind !== "call") return inner;
    const args = [literal(inner.name, types.STRING), ...inner.args];
    return { ...inner, name: tryCall.name, args, nullable: true, ansi: settings.ansi };
  },
  compile: (call, task) => {
    const [first, ...args] = call.args;
    const name = first.kind === "literal" ? (first.value as string) : "";
    const code = orNull((findFunction(name) as ScalarFunction).compile({ ...call, name, args, ansi: true }, task));
    return (_: Scalar, ...values: never[]) => code(...values);
  },
};

function resolveTemporal({ symbol }: Operation, [left, right]: Operands, settings: Settings): Expression | undefined {
  if (symbol === "%" || symbol === "pmod" || symbol === "div") return undefined;
  if (![left, right].some(({ type }) => isDatetime(type) || isInterval(type))) return undefined;
  return resolveTimeArithmetic(symbol, left, right, settings);
}

function binary(operation: Operation, definition: Definition): ScalarFunction {
  const { name } = definition;
  return {
    ...definition,
    kind: "scalar",
    canFail: (call) => operationCanFail(operation, call),
    resolve: (args, settings) => {
      checkArgumentCount(name, args, 2);
      const temporal = resolveTemporal(operation, args as Operands, settings);
      const resolved = temporal ?? resolveNumeric(name, operation, args as Operands, settings);
      if (!isTry(name) || resolved.kind !== "call") return resolved;
      // A string that is no number or date gives NULL too.
      const lenient = (arg: Expression): Expression =>
        arg.kind === "cast" && !args.includes(arg) ? { ...arg, mode: "try", args: arg.args.map(lenient) } : arg;
      const call = { ...resolved, args: resolved.args.map(lenient) };
      return temporal ? tryCall.resolve([call], settings) : call;
    },
    compile: (call) => operation.compile(call, modeOf(call)),
  };
}

function operator(operation: Operation): ScalarFunction {
  return binary(operation, { name: operation.symbol, display: operand.infix(operation.symbol) });
}

const SIGNED = ["numeric", "year_month_interval", "day_time_interval"] as const;

function negationCanFail({ type, ansi }: Call): boolean {
  return isInterval(type) || (ansi && types.isIntegral(type));
}

function integerNegation(call: Call): (value: Exact) => Exact | null {
  const { name, type } = call;
  if (type.kind === "decimal") return negateExact;
  const bits = bitsOf(type);
  return (value) => {
    const negated = negateExact(value);
    return fitsBits(negated, bits) ? negated : overflowed(negated, `${name}(${value})`, type, modeOf(call));
  };
}

export const arithmetic: readonly ScalarFunction[] = [
  ...[ADD, SUBTRACT, MULTIPLY, DIVIDE, REMAINDER, INTEGRAL_DIVIDE].map(operator),
  binary(POSITIVE_REMAINDER, { name: "pmod" }),
  binary(ADD, { name: "try_add" }),
  binary(SUBTRACT, { name: "try_subtract" }),
  binary(MULTIPLY, { name: "try_multiply" }),
  binary(DIVIDE, { name: "try_divide" }),
  binary(REMAINDER, { name: "try_mod" }),
  tryCall,
  shorthand({ name: "mod", parameters: ["any", "any"], expand: (args, settings) => resolveCall("%", args, settings) }),
  shorthand({
    name: "prefix -",
    display: ([value]) => `(- ${value})`,
    parameters: ["any"],
    expand: (args, settings) => resolveCall("negative", args, settings),
  }),
  scalar({
    name: "negative",
    parameters: [SIGNED],
    returns: firstType,
    canFail: negationCanFail,
    compile: (call): ScalarCode => (types.isFloating(call.type) ? (value: number) => -value : integerNegation(call)),
  }),
  shorthand({
    name: "positive",
    display: ([value]) => `(+ ${value})`,
    parameters: [SIGNED],
    expand: ([value]) => value,
  }),
  scalar({
    name: "abs",
    parameters: [SIGNED],
    returns: firstType,
    canFail: negationCanFail,
    compile: (call): ScalarCode => {
      if (types.isFloating(call.type)) return (value: number) => Math.abs(value);
      const negate = integerNegation(call);
      return (value: Exact) => (value < 0 ? negate(value) : value);
    },
  }),
];
