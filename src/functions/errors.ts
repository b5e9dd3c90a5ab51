import { AnalysisException, SparkException } from "../errors/exceptions.js";
import type { Expression } from "../plan/expression.js";
import { type DataType, typeName } from "../schema/data-type.js";

/** How to get a result where ANSI mode throws. */
export const WITHOUT_ANSI = "set spark.sql.ansi.enabled to false";

export function sqlName(type: DataType): string {
  return typeName(type).toUpperCase();
}

/** An argument as a message names it: its type, and its column if it is one. */
export function describeArgument(arg: Expression): string {
  return arg.kind === "attribute" ? `\`${arg.name}\` (${sqlName(arg.type)})` : sqlName(arg.type);
}

/** `subclass` is Spark's, such as `DATA_DIFF_TYPES` or `VALUE_OUT_OF_RANGE`. */
export function mismatch(subclass: string, message: string): AnalysisException {
  return new AnalysisException(`DATATYPE_MISMATCH.${subclass}`, message);
}

/** `position` counts from 0, and `expected` reads like "a STRING or an ARRAY". */
export function unexpectedType(name: string, position: number, expected: string, arg: Expression): AnalysisException {
  return mismatch(
    "UNEXPECTED_INPUT_TYPE",
    `Argument ${position + 1} of ${name} must be ${expected}, but is ${describeArgument(arg)}.`,
  );
}

export function checkArgumentCount(name: string, args: readonly Expression[], least: number, most = least): void {
  if (args.length >= least && args.length <= most) return;
  const range = most === Infinity ? `at least ${least}` : least === most ? `${least}` : `${least} to ${most}`;
  throw new AnalysisException(
    "WRONG_NUM_ARGS.WITHOUT_SUGGESTION",
    `${name} takes ${range} argument${range.endsWith("1") ? "" : "s"}, but was given ${args.length}.`,
  );
}

export function arithmeticOverflow(operation: string, type: DataType): SparkException {
  return new SparkException(
    "ARITHMETIC_OVERFLOW",
    `${operation} overflows ${sqlName(type)}. Cast to a wider type, use a try_ function, or ${WITHOUT_ANSI}.`,
  );
}
