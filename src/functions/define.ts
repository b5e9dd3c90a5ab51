import { SparkException } from "../errors/exceptions.js";
import type { Call, Expression } from "../plan/expression.js";
import { type DataType, isNested } from "../schema/data-type.js";
import type { Scalar } from "../schema/scalar.js";
import type { Settings } from "../settings/settings.js";
import type { AggregateFunction, Definition, ScalarCode, ScalarFunction, Signature, TaskInfo } from "./definition.js";
import { checkArgumentCount, mismatch, unexpectedType } from "./errors.js";
import { constantValue } from "./interpret.js";
import { coerceArgument, type Parameter, type ValueOf } from "./parameters.js";
import { isFoldable } from "./traits.js";

type Arguments = readonly Expression[];
type Parameters = readonly Parameter[];

/** What a function of any kind takes and gives. */
export interface Declaration<
  Required extends Parameters = Parameters,
  Optional extends Parameters = Parameters,
  Rest extends Parameter = Parameter,
> extends Definition {
  readonly parameters?: Required;
  readonly optional?: Optional;
  /** The type of any number of further arguments. */
  readonly rest?: Rest;
  /** Whether arguments must already have their types, with no implicit cast. */
  readonly strict?: boolean;
  /** Whether an untyped NULL is refused for an array or a map. */
  readonly typedCollections?: boolean;
  /** The positions of arguments that must be constants. */
  readonly constants?: readonly number[];
  /** Checks or changes the arguments further, after the implicit casts. */
  readonly prepare?: (args: Arguments, settings: Settings) => Arguments;
  readonly returns: DataType | ((args: Arguments, settings: Settings) => DataType);
  /** By default, a scalar function is nullable when an argument is, and an aggregate always. */
  readonly nullable?: boolean | ((args: Arguments, settings: Settings) => boolean);
  /** Whether the call needs `timeZone`. */
  readonly zoned?: boolean | ((args: Arguments) => boolean);
}

type Values<List extends Parameters, Null> = { [Position in keyof List]: ValueOf<List[Position]> | Null };

type Code<Required extends Parameters, Optional extends Parameters, Rest, Null> = (
  ...values: [...Values<Required, Null>, ...Partial<Values<Optional, Null>>, ...(ValueOf<Rest> | Null)[]]
) => Scalar;

type Behaviour = Pick<ScalarFunction, "lambdaParameters" | "nondeterministic" | "perQuery" | "canFail">;

type Implementation<Typed> =
  | { readonly code: Typed }
  /** For code that depends on the argument types, a constant, `ansi` or `timeZone`. It annotates its own parameters. */
  | { readonly compile: (call: Call, task: TaskInfo) => ScalarCode };

/** Checks the number of arguments and applies Spark's implicit casts. */
export function coerceArguments(
  declaration: Omit<Declaration, "returns">,
  args: Arguments,
  settings: Settings,
): Arguments {
  const { name, parameters = [], optional = [], rest, strict, constants = [], prepare } = declaration;
  const listed = [...parameters, ...optional];
  checkArgumentCount(name, args, parameters.length, rest ? Infinity : listed.length);
  const coerced = args.map((arg, i) => coerceArgument(name, i, arg, listed[i] ?? rest, settings, strict));
  const untyped = args.findIndex((arg, i) => arg.type.kind === "void" && isNested(coerced[i].type));
  if (declaration.typedCollections && untyped >= 0)
    throw unexpectedType(name, untyped, "a collection with a type", args[untyped]);
  for (const position of constants) {
    if (position < args.length && !isFoldable(coerced[position])) {
      throw mismatch("NON_FOLDABLE_INPUT", `Argument ${position + 1} of ${name} must be a constant.`);
    }
  }
  return prepare ? prepare(coerced, settings) : coerced;
}

export function signatureOf(declaration: Declaration, given: Arguments, settings: Settings): Signature {
  const { returns, nullable, zoned } = declaration;
  const args = coerceArguments(declaration, given, settings);
  return {
    args,
    type: typeof returns === "function" ? returns(args, settings) : returns,
    nullable: typeof nullable === "function" ? nullable(args, settings) : (nullable ?? args.some((a) => a.nullable)),
    zoned: typeof zoned === "function" ? zoned(args) : zoned,
  };
}

/** A call whose arguments are already coerced. */
export function callOf(name: string, { args, type, nullable, zoned }: Signature, settings: Settings): Call {
  const call = { kind: "call", type, nullable, args, name, ansi: settings.ansi } as const;
  return zoned ? Object.assign(call, { timeZone: settings.timeZone }) : call;
}

/**
 * Declares a scalar function. Plain `code` is taken never to throw, and `compile` to throw, unless `canFail` says
 * otherwise. An optional argument that was left out arrives as `undefined`.
 *
 * @example
 * scalar({ name: "repeat", parameters: ["string", "int"], returns: STRING, code: (text, n) => text.repeat(n) });
 */
export function scalar<
  const Required extends Parameters = [],
  const Optional extends Parameters = [],
  const Rest extends Parameter = never,
  TakesNulls extends boolean = false,
>(
  declaration: Declaration<Required, Optional, Rest> &
    Behaviour & { readonly takesNulls?: TakesNulls } & Implementation<
      Code<Required, Optional, Rest, TakesNulls extends true ? null : never>
    >,
): ScalarFunction {
  return {
    canFail: "compile" in declaration,
    ...declaration,
    compile: "compile" in declaration ? declaration.compile : () => declaration.code as unknown as ScalarCode,
    kind: "scalar",
    resolve: (args, settings) => callOf(declaration.name, signatureOf(declaration, args, settings), settings),
  };
}

export function aggregate(
  declaration: Declaration & Pick<AggregateFunction, "reducer" | "holistic">,
): AggregateFunction {
  return {
    ...declaration,
    kind: "aggregate",
    resolve: (args, settings) => signatureOf({ nullable: true, ...declaration }, args, settings),
  };
}

/** Declares a function that stands for another expression, as `nvl` stands for a `coalesce`. */
export function shorthand(
  declaration: Omit<Declaration, "returns"> & { readonly expand: ScalarFunction["resolve"] },
): ScalarFunction {
  const { name, aliases, display, expand } = declaration;
  return {
    kind: "scalar",
    name,
    aliases,
    display,
    resolve: (args, settings) => expand(coerceArguments(declaration, args, settings), settings),
    compile: () => {
      throw new SparkException("INTERNAL_ERROR", `This is a bug in flintframe: ${name} was not expanded.`);
    },
  };
}

/** An argument's value if it is the same in every row, else `undefined`. */
export function constantOf(arg: Expression | undefined): Scalar | undefined {
  if (arg?.kind === "literal") return arg.value;
  return arg && isFoldable(arg) ? constantValue(arg) : undefined;
}

/** For `returns`: the type of the first argument. */
export function firstType(args: Arguments): DataType {
  return args[0].type;
}

/** For `canFail`. */
export function inAnsiMode(call: Call): boolean {
  return call.ansi;
}

/** For `display`: Spark shows the arguments that were left out, so `round(x)` is named `round(x, 0)`. */
export function showingDefaults(name: string, required: number, ...defaults: string[]): Definition["display"] {
  return (args) => `${name}(${[...args, ...defaults.slice(args.length - required)].join(", ")})`;
}

/** For a function whose column Spark names in capitals, as `SQRT(x)`. */
export function capitalised(name: string): Definition {
  return { name, display: (args) => `${name.toUpperCase()}(${args.join(", ")})` };
}

/** Wraps code for a `try_` function: NULL where it would throw at run time. */
export function orNull(code: ScalarCode): ScalarCode {
  return (...values) => {
    try {
      return code(...values);
    } catch (error) {
      if (error instanceof SparkException) return null;
      throw error;
    }
  };
}
