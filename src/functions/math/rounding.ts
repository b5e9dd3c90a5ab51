import type { Call, Expression } from "../../plan/expression.js";
import * as types from "../../schema/data-type.js";
import type { DataType } from "../../schema/data-type.js";
import { decimalToDouble, doubleToDecimal, fitsPrecision, rescale, type Rounding } from "../../schema/decimal.js";
import type { Exact } from "../../schema/exact.js";
import type { Settings } from "../../settings/settings.js";
import { constantOf, scalar, showingDefaults } from "../define.js";
import type { Definition, ScalarCode, ScalarFunction } from "../definition.js";
import { arithmeticOverflow } from "../errors.js";
import { bitsOf, fitsBits, truncateToLong } from "../integers.js";
import { decimalOverflowed, overflowed } from "../operators/operation.js";
import { coerceArgument } from "../parameters.js";

/** No double has a digit this far from the point, so a larger scale changes nothing. */
const FARTHEST_SCALE = 400;

function scaleOf(args: readonly Expression[]): number {
  return Math.max(-FARTHEST_SCALE, Math.min(FARTHEST_SCALE, Number(constantOf(args[1]) ?? 0)));
}

function roundedType(args: readonly Expression[]): DataType {
  const [{ type }] = args;
  if (type.kind !== "decimal") return type;
  const wanted = scaleOf(args);
  const scale = Math.max(0, Math.min(type.scale, wanted));
  const whole = Math.max(type.precision - type.scale + 1, 1 - wanted);
  return types.decimalType(Math.min(whole + scale, types.MAX_PRECISION), scale);
}

function exactRounding(call: Call, rounding: Rounding): ScalarCode {
  const [{ type: input }] = call.args;
  const { type, name, ansi } = call;
  const from = input.kind === "decimal" ? input.scale : 0;
  const kept = Math.min(from, scaleOf(call.args));
  const round = (value: Exact): Exact => rescale(rescale(value, from, kept, rounding), kept, Math.max(kept, 0));
  if (kept >= 0) return round;
  return (value: Exact) => {
    const result = round(value);
    if (type.kind === "decimal")
      return fitsPrecision(result, type.precision) ? result : decimalOverflowed(result, type, "ansi");
    return fitsBits(result, bitsOf(type))
      ? result
      : overflowed(result, `${name}(${value})`, type, ansi ? "ansi" : "legacy");
  };
}

function roundingCanFail({ args, type, ansi }: Call): boolean {
  return scaleOf(args) < 0 && (type.kind === "decimal" || (ansi && types.isIntegral(type)));
}

function toNearest(name: string, rounding: "half_up" | "half_even"): ScalarFunction {
  return scalar({
    name,
    display: showingDefaults(name, 1, "0"),
    parameters: ["numeric"],
    optional: ["int"],
    constants: [1],
    returns: roundedType,
    nullable: true,
    canFail: roundingCanFail,
    compile: (call) => {
      if (!types.isFloating(call.type)) return exactRounding(call, rounding);
      const scale = scaleOf(call.args);
      const round = (x: number): number =>
        Number.isFinite(x) ? decimalToDouble(doubleToDecimal(x, scale, rounding), scale) : x;
      return call.type.kind === "float" ? (x: number) => Math.fround(round(x)) : round;
    },
  });
}

/** With a scale, the result is a decimal. Without one, it is a long unless the input is a decimal. */
function directedArguments(name: string, args: readonly Expression[], settings: Settings): Expression[] {
  const value = coerceArgument(
    name,
    0,
    args[0],
    args.length === 1 ? ["double", "decimal", "long"] : "decimal",
    settings,
  );
  return args.length === 1 ? [value] : [value, args[1]];
}

function directed(definition: Definition, rounding: "floor" | "ceiling"): ScalarFunction {
  return scalar({
    ...definition,
    parameters: ["any"],
    optional: ["int"],
    constants: [1],
    prepare: (args, settings) => directedArguments(definition.name, args, settings),
    returns: (args) => {
      const [{ type }] = args;
      if (type.kind === "double") return types.LONG;
      return args.length === 1 && type.kind === "decimal" && type.scale === 0 ? type : roundedType(args);
    },
    nullable: true,
    canFail: (call) => roundingCanFail(call) || (call.ansi && call.args[0].type.kind === "double"),
    compile: (call) => {
      if (call.args[0].type.kind !== "double") return exactRounding(call, rounding);
      const toLong = (whole: number): Exact => {
        if (call.ansi && Math.abs(whole) > 2 ** 63) throw arithmeticOverflow(`${call.name}(${whole})`, call.type);
        return truncateToLong(whole);
      };
      return rounding === "floor" ? (x: number) => toLong(Math.floor(x)) : (x: number) => toLong(Math.ceil(x));
    },
  });
}

function capitalisedAlone(name: string): Definition {
  return { name, display: (args) => `${args.length === 1 ? name.toUpperCase() : name}(${args.join(", ")})` };
}

export const roundingFunctions: readonly ScalarFunction[] = [
  toNearest("round", "half_up"),
  toNearest("bround", "half_even"),
  directed(capitalisedAlone("floor"), "floor"),
  directed(capitalisedAlone("ceil"), "ceiling"),
  directed({ name: "ceiling" }, "ceiling"),
];
