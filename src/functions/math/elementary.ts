import { literal } from "../../plan/expression.js";
import { DOUBLE, LONG } from "../../schema/data-type.js";
import { addExact, type Exact, multiplyExact } from "../../schema/exact.js";
import { capitalised, scalar, shorthand } from "../define.js";
import type { Definition, ScalarFunction } from "../definition.js";
import { unexpectedType } from "../errors.js";
import { truncateToLong } from "../integers.js";

function unary(definition: Definition, code: (x: number) => number | null): ScalarFunction {
  return scalar({ ...definition, parameters: ["double"], returns: DOUBLE, nullable: true, code });
}

function binary(definition: Definition, code: (x: number, y: number) => number): ScalarFunction {
  return scalar({ ...definition, parameters: ["double", "double"], returns: DOUBLE, code });
}

function constant(name: string, value: number): ScalarFunction {
  return shorthand({ ...capitalised(name), expand: () => literal(value, DOUBLE) });
}

function roundHalfEven(x: number): number {
  const nearest = Math.round(x);
  return nearest - x === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest;
}

const LARGEST_FACTORIAL = 20;

function factorial(n: number): Exact {
  return n <= 1 ? 1 : multiplyExact(n, factorial(n - 1));
}

function widthBucket(value: number, from: number, to: number, count: Exact): Exact | null {
  const buckets = Number(count);
  if (buckets <= 0 || buckets >= 2 ** 63 || Number.isNaN(value) || from === to) return null;
  if (!Number.isFinite(from) || !Number.isFinite(to)) return null;
  if (from < to ? value < from : value > from) return 0;
  if (from < to ? value >= to : value <= to) return addExact(count, 1);
  return addExact(truncateToLong((buckets * (value - from)) / (to - from)), 1);
}

const SAME_IN_JAVASCRIPT = [
  ...(["sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh"] as const),
  ...(["exp", "expm1", "sqrt", "cbrt"] as const),
];

const SPAN = ["double", "year_month_interval", "day_time_interval"] as const;

export const elementaryFunctions: readonly ScalarFunction[] = [
  ...SAME_IN_JAVASCRIPT.map((name) => unary(capitalised(name), Math[name].bind(Math))),
  unary(capitalised("cot"), (x) => 1 / Math.tan(x)),
  unary(capitalised("sec"), (x) => 1 / Math.cos(x)),
  unary(capitalised("csc"), (x) => 1 / Math.sin(x)),
  unary(capitalised("degrees"), (x) => x * (180 / Math.PI)),
  unary(capitalised("radians"), (x) => x * (Math.PI / 180)),
  ...[capitalised("signum"), { name: "sign" }].map((definition) =>
    scalar({ ...definition, parameters: [SPAN], returns: DOUBLE, nullable: true, code: (x) => Math.sign(Number(x)) }),
  ),
  unary({ name: "rint" }, roundHalfEven),
  unary({ name: "ln" }, (x) => (x <= 0 ? null : Math.log(x))),
  unary(capitalised("log10"), (x) => (x <= 0 ? null : Math.log10(x))),
  unary(capitalised("log2"), (x) => (x <= 0 ? null : Math.log(x) / Math.LN2)),
  unary(capitalised("log1p"), (x) => (x <= -1 ? null : Math.log1p(x))),
  scalar({
    name: "log",
    display: (args) => `LOG(${args.length === 1 ? "E(), " : ""}${args.join(", ")})`,
    parameters: ["double"],
    optional: ["double"],
    prepare: (args) => (args.length === 1 ? [literal(Math.E, DOUBLE), ...args] : args),
    returns: DOUBLE,
    nullable: true,
    code: (base, x) => (base <= 0 || x! <= 0 ? null : Math.log(x!) / Math.log(base)),
  }),
  binary(capitalised("power"), Math.pow),
  binary({ name: "pow" }, Math.pow),
  binary(capitalised("hypot"), Math.hypot),
  // Adding zero turns -0 into 0, as Spark does here.
  binary(capitalised("atan2"), (y, x) => Math.atan2(y + 0, x + 0)),
  constant("e", Math.E),
  constant("pi", Math.PI),
  scalar({
    name: "factorial",
    parameters: ["int"],
    returns: LONG,
    nullable: true,
    code: (n) => (n < 0 || n > LARGEST_FACTORIAL ? null : factorial(n)),
  }),
  scalar({
    name: "width_bucket",
    parameters: [SPAN, SPAN, SPAN, "long"],
    prepare: (args) => {
      const odd = args.slice(0, 3).findIndex(({ type }) => type.kind !== args[0].type.kind);
      if (odd >= 0) throw unexpectedType("width_bucket", odd, "of the first argument's type", args[odd]);
      return args;
    },
    returns: LONG,
    nullable: true,
    code: (value, from, to, count) => widthBucket(Number(value), Number(from), Number(to), count),
  }),
];
