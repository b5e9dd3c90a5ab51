import { type Expression, literal } from "../plan/expression.js";
import { type DataType, DOUBLE, INT } from "../schema/data-type.js";
import { capitalised, constantOf, type Declaration, firstType, signatureOf } from "./define.js";
import type { Definition, WindowFunction } from "./definition.js";
import { mismatch } from "./errors.js";

import { coerceArgument } from "./parameters.js";

function windowFunction(declaration: Declaration): WindowFunction {
  return { ...declaration, kind: "window", resolve: (args, settings) => signatureOf(declaration, args, settings) };
}

function ranking(definition: Definition, returns: DataType): WindowFunction {
  return windowFunction({ ...definition, returns, nullable: false });
}

function checkPositive(name: string, what: string, arg: Expression): void {
  if (Number(constantOf(arg)) <= 0)
    throw mismatch("VALUE_OUT_OF_RANGE", `The ${what} given to ${name} must be 1 or more.`);
}

/** Its arguments are the value, the offset, the default and whether NULLs are skipped. */
function shifting(name: "lag" | "lead"): WindowFunction {
  return windowFunction({
    name,
    display: ([value, offset = "1", fallback = "NULL"]) => `${name}(${value}, ${offset}, ${fallback})`,
    parameters: ["any"],
    optional: ["int", "any", "boolean"],
    constants: [1, 3],
    prepare: ([value, offset = literal(1, INT), fallback = literal(null, value.type), ...rest], settings) => [
      value,
      offset,
      coerceArgument(name, 2, fallback, value.type, settings),
      ...rest,
    ],
    returns: firstType,
    nullable: ([value, , fallback]) => value.nullable || fallback.nullable,
  });
}

/** The Window operator computes these, since each depends on the row's place in its partition. */
export const windowFunctions: readonly WindowFunction[] = [
  ranking({ name: "row_number" }, INT),
  ranking(capitalised("rank"), INT),
  ranking(capitalised("dense_rank"), INT),
  ranking(capitalised("percent_rank"), DOUBLE),
  ranking({ name: "cume_dist" }, DOUBLE),
  windowFunction({
    name: "ntile",
    optional: ["int"],
    strict: true,
    constants: [0],
    prepare: ([buckets = literal(1, INT)]) => {
      checkPositive("ntile", "number of buckets", buckets);
      return [buckets];
    },
    returns: INT,
    nullable: false,
  }),
  shifting("lag"),
  shifting("lead"),
  windowFunction({
    name: "nth_value",
    display: ([value, offset, skips]) => `nth_value(${value}, ${offset})${skips === "true" ? " ignore nulls" : ""}`,
    parameters: ["any", "int"],
    optional: ["boolean"],
    constants: [1, 2],
    prepare: (args) => {
      checkPositive("nth_value", "offset", args[1]);
      return args;
    },
    returns: firstType,
    nullable: true,
  }),
];
