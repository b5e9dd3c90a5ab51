import { AnalysisException, SparkException } from "../../errors/exceptions.js";
import { type Expression, literal } from "../../plan/expression.js";
import { type DataType, DOUBLE, FLOAT, LONG, STRING } from "../../schema/data-type.js";
import { addExact, type Exact } from "../../schema/exact.js";
import type { Settings } from "../../settings/settings.js";
import { castTo } from "../cast/index.js";
import { commonType } from "../coercion.js";
import { constantOf, type Declaration, scalar, shorthand } from "../define.js";
import type { ScalarCode, ScalarFunction } from "../definition.js";
import { isFoldable } from "../traits.js";
import { resolveCall } from "../registry.js";
import { XorShiftRandom } from "./xor-shift.js";

/** Its last argument is a seed. One that is left out is chosen now, so a retried task repeats its numbers. */
function seeded(
  declaration: Pick<Declaration, "name" | "aliases" | "display" | "parameters" | "constants">,
  returns: DataType,
  compile: (random: XorShiftRandom) => ScalarCode,
): ScalarFunction {
  const { name, parameters = [] } = declaration;
  return scalar({
    ...declaration,
    optional: [["int", "long"]],
    strict: parameters.length === 0,
    prepare: (args) => {
      const seed = args.at(parameters.length) ?? literal(Math.floor(Math.random() * 2 ** 53), LONG);
      if (isFoldable(seed)) return [...args.slice(0, parameters.length), seed];
      throw new AnalysisException("SEED_EXPRESSION_IS_UNFOLDABLE", `The seed given to ${name} must be a constant.`);
    },
    returns,
    nullable: false,
    takesNulls: true,
    nondeterministic: true,
    canFail: parameters.length > 0,
    compile: ({ args }, task) => {
      const seed = (constantOf(args.at(-1)) ?? 0) as Exact;
      return compile(new XorShiftRandom(addExact(seed, task.partition)));
    },
  });
}

const ALPHANUMERIC = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

function randomText(random: XorShiftRandom, length: number): string {
  if (length < 0) throw new SparkException("INVALID_PARAMETER_VALUE.LENGTH", `randstr was given the length ${length}.`);
  let text = "";
  while (text.length < length) text += ALPHANUMERIC[Math.abs(random.nextInt() % ALPHANUMERIC.length)];
  return text;
}

function randomUuid(random: XorShiftRandom): string {
  const word = (mask = -1, bits = 0): string =>
    (((random.nextInt() & mask) | bits) >>> 0).toString(16).padStart(8, "0");
  const [version, variant] = [word(~0xf000, 0x4000), word(0x3fffffff, 0x80000000)];
  return `${word()}-${version.slice(0, 4)}-${version.slice(4)}-${variant.slice(0, 4)}-${variant.slice(4)}${word()}`;
}

function uniformType(min: DataType, max: DataType, settings: Settings): DataType {
  const kinds = [min.kind, max.kind];
  return kinds.includes("float") && !kinds.includes("double") ? FLOAT : commonType([min, max], settings)!;
}

export const randomFunctions: readonly ScalarFunction[] = [
  seeded(
    { name: "rand", aliases: ["random"], display: ([seed = ""]) => `rand(${seed})` },
    DOUBLE,
    (random) => () => random.nextDouble(),
  ),
  seeded({ name: "randn" }, DOUBLE, (random) => () => random.nextGaussian()),
  seeded({ name: "uuid" }, STRING, (random) => () => randomUuid(random)),
  seeded(
    { name: "randstr", parameters: ["int"], constants: [0] },
    STRING,
    (random) => (length: number | null) => randomText(random, length ?? 0),
  ),
  shorthand({
    name: "uniform",
    parameters: ["numeric", "numeric"],
    optional: ["any"],
    constants: [0, 1],
    expand: ([min, max, ...seed], settings) => {
      const apply = (name: string, ...args: Expression[]): Expression => resolveCall(name, args, settings);
      const [low, high] = [castTo(min, DOUBLE, settings), castTo(max, DOUBLE, settings)];
      const value = apply("+", low, apply("*", apply("-", high, low), apply("rand", ...seed)));
      return castTo(value, uniformType(min.type, max.type, settings), settings);
    },
  }),
];
