import type { Expression } from "../plan/expression.js";
import * as types from "../schema/data-type.js";
import type { DataType } from "../schema/data-type.js";
import type { Exact } from "../schema/exact.js";
import type { Scalar } from "../schema/scalar.js";
import type { Settings } from "../settings/settings.js";
import { asDecimal, isDatetime } from "./cast/rules.js";
import { coerceTo } from "./coercion.js";
import { sqlName, unexpectedType } from "./errors.js";

/** The families of types that a parameter can ask for, and the scalar that each hands to the code. */
interface Families {
  any: NonNullable<Scalar>;
  boolean: boolean;
  int: number;
  long: Exact;
  double: number;
  decimal: Exact;
  integral: Exact;
  numeric: Exact;
  string: string;
  binary: Uint8Array;
  date: number;
  timestamp: Exact;
  timestamp_ntz: Exact;
  year_month_interval: number;
  day_time_interval: Exact;
  array: readonly Scalar[];
  map: readonly (readonly [Scalar, Scalar])[];
  struct: readonly Scalar[];
  lambda: (...values: Scalar[]) => Scalar;
}

type Choice = keyof Families | DataType;

/** A family, one exact type, or a list of them. An argument that fits none is cast to the first that it can be. */
export type Parameter = Choice | readonly Choice[];

export type ValueOf<P> = P extends readonly (infer Each)[]
  ? ValueOf<Each>
  : P extends keyof Families
    ? Families[P]
    : P extends { kind: infer Kind extends keyof Families }
      ? Families[Kind]
      : NonNullable<Scalar>;

function accepts(choice: Choice, type: DataType): boolean {
  if (typeof choice !== "string") return types.sameType(choice, type);
  if (choice === "numeric") return types.isNumeric(type);
  if (choice === "integral") return types.isIntegral(type);
  return choice === "any" || choice === "lambda" || choice === type.kind;
}

/** The member of a family that NULL, and usually a string, becomes. */
function defaultMember(choice: Choice): DataType | undefined {
  if (typeof choice !== "string") return choice;
  switch (choice) {
    case "numeric":
      return types.DOUBLE;
    case "integral":
      return types.INT;
    case "long":
      return types.LONG;
    case "decimal":
      return types.decimalType(types.MAX_PRECISION, 18);
    case "year_month_interval":
      return types.intervalType("year", "month");
    case "day_time_interval":
      return types.intervalType("day", "second");
    case "array":
      return types.arrayType(types.VOID);
    case "map":
      return types.mapType(types.VOID, types.VOID);
    case "any":
    case "lambda":
    case "struct":
      return undefined;
    default:
      return { kind: choice };
  }
}

function implicitTarget(from: DataType, choice: Choice, ansi: boolean): DataType | undefined {
  const to = defaultMember(choice);
  if (to === undefined || from.kind === "void") return to;
  if (choice === "integral") return undefined;
  if (types.isNumeric(from) && choice === "decimal") return asDecimal(from);
  if (from.kind === "array" && to.kind === "array" && choice !== "array") {
    if (accepts(to.element, from.element)) return from;
    const element = implicitTarget(from.element, to.element, ansi);
    return element && types.arrayType(element);
  }
  if (types.isNested(from) || types.isNested(to)) return undefined;
  if (from.kind === "string") {
    const allowed = types.isNumeric(to) || isDatetime(to) || to.kind === "binary" || (ansi && to.kind === "boolean");
    return allowed ? to : undefined;
  }
  const alike = (types.isNumeric(from) && types.isNumeric(to)) || (isDatetime(from) && isDatetime(to));
  return alike || to.kind === "string" ? to : undefined;
}

/** Spark's implicit cast of one argument. With `strict`, only an untyped NULL is cast. */
export function coerceArgument(
  name: string,
  position: number,
  arg: Expression,
  parameter: Parameter,
  settings: Settings,
  strict = false,
): Expression {
  const choices = [parameter].flat();
  if (choices.includes("lambda") !== (arg.kind === "lambda")) {
    throw unexpectedType(name, position, arg.kind === "lambda" ? "a value and not a lambda" : "a lambda", arg);
  }
  if (choices.some((choice) => accepts(choice, arg.type))) return arg;
  for (const choice of strict && arg.type.kind !== "void" ? [] : choices) {
    const target = implicitTarget(arg.type, choice, settings.ansi);
    if (target) return coerceTo(arg, target, settings);
  }
  const names = choices.map((choice) => (typeof choice === "string" ? choice.toUpperCase() : sqlName(choice)));
  throw unexpectedType(name, position, names.join(" or "), arg);
}
