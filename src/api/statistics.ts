// Builds and runs the queries behind `df.stat`.
import { AnalysisException } from "../errors/exceptions.js";
import type { RunOptions } from "../execution/run-options.js";
import { literalOf } from "../io/rows/values.js";
import { literal } from "../plan/expression.js";
import { aliasSyntax, callSyntax, columnSyntax, STAR, type Syntax } from "../plan/syntax.js";
import { arrayType, DOUBLE, isNumeric, STRING, typeName } from "../schema/data-type.js";
import { quoteName } from "../schema/names.js";
import { collectArrays } from "./actions.js";
import { isList, requireNames, wrongArgument } from "./arguments.js";
import type { Frame } from "./frame.js";
import { distinctValues } from "./grouping.js";
import { fillMissing } from "./missing-values.js";
import { seedOf } from "./partitioning.js";

const MOST_ACCURATE = 2 ** 31 - 1;

function asDoubles(frame: Frame, columns: readonly Syntax[]): Syntax[] {
  const other = frame.select(columns).fields.find(({ type }) => !isNumeric(type));
  if (!other) return columns.map((value) => ({ kind: "cast", value, type: DOUBLE }));
  throw new AnalysisException(
    "DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE",
    `This statistic needs numeric columns, and ${quoteName(other.name)} is ${typeName(other.type)}.`,
  );
}

function withZeros(frame: Frame, columns: readonly Syntax[]): Syntax[] {
  return asDoubles(frame, columns).map((value) => callSyntax("coalesce", value, literal(0, DOUBLE)));
}

async function computeAll(frame: Frame, aggregates: readonly Syntax[], options: RunOptions): Promise<unknown[]> {
  return (await collectArrays(frame, options, frame.aggregate(aggregates)))[0];
}

/** From its parts, since `corr` itself fails on a constant column in ANSI mode. */
export async function correlation(frame: Frame, columns: readonly Syntax[], options: RunOptions): Promise<number> {
  const [x, y] = withZeros(frame, columns);
  const parts = [callSyntax("covar_pop", x, y), callSyntax("var_pop", x), callSyntax("var_pop", y)];
  const [together, first, second] = (await computeAll(frame, parts, options)).map(Number);
  return together / Math.sqrt(first * second);
}

export async function covariance(frame: Frame, columns: readonly Syntax[], options: RunOptions): Promise<number> {
  const [value] = await computeAll(frame, [callSyntax("covar_samp", ...withZeros(frame, columns))], options);
  return Number(value);
}

export async function quantiles(
  frame: Frame,
  columns: readonly Syntax[],
  probabilities: readonly number[],
  relativeError: number,
  options: RunOptions,
): Promise<number[][]> {
  if (!isList(probabilities) || !probabilities.every((each) => each >= 0 && each <= 1)) {
    wrongArgument("The probabilities", "an array of numbers from 0 to 1", probabilities);
  }
  if (!(relativeError >= 0)) wrongArgument("The relative error", "at least 0", relativeError);
  const accuracy = literalOf(Math.max(1, Math.min(MOST_ACCURATE, Math.ceil(1 / relativeError))));
  const aggregates = asDoubles(frame, columns).map((value) =>
    callSyntax(
      "percentile_approx",
      callSyntax("nanvl", value, literal(null, DOUBLE)),
      literal([...probabilities], arrayType(DOUBLE, false)),
      accuracy,
    ),
  );
  return (await computeAll(frame, aggregates, options)).map((values) => (values as number[] | null) ?? []);
}

export async function crossTable(frame: Frame, names: readonly unknown[], options: RunOptions): Promise<Frame> {
  const [first, second] = requireNames(names);
  const label = (name: string): Syntax =>
    callSyntax("coalesce", { kind: "cast", value: columnSyntax(name), type: STRING }, literalOf("null"));
  const values = await distinctValues(frame, label(second), options);
  const keys = [aliasSyntax(label(first), `${first}_${second}`)];
  const counts = frame.apply({
    kind: "pivot",
    keys,
    column: label(second),
    values,
    aggregates: [callSyntax("count", STAR)],
  });
  return fillMissing(counts, 0, undefined);
}

export function stratifiedSample(frame: Frame, column: Syntax, fractions: object, seed: number | undefined): Frame {
  // An object's keys are text, so there the column is compared as text.
  const [stratum, pairs]: [Syntax, [unknown, unknown][]] =
    fractions instanceof Map
      ? [column, [...fractions]]
      : [{ kind: "cast", value: column, type: STRING }, Object.entries(fractions)];
  const branches = pairs.map(([value, fraction]): [Syntax, Syntax] => {
    if (typeof fraction !== "number" || !(fraction >= 0 && fraction <= 1))
      wrongArgument("A fraction", "from 0 to 1", fraction);
    return [callSyntax("<=>", stratum, literalOf(value)), literal(fraction, DOUBLE)];
  });
  const none = literal(0, DOUBLE);
  const wanted: Syntax = branches.length === 0 ? none : { kind: "case", branches, otherwise: none };
  return frame.apply({
    kind: "filter",
    condition: callSyntax("<", callSyntax("rand", literalOf(seedOf(seed))), wanted),
  });
}
