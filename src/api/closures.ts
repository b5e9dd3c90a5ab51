// Wraps users' functions to take and give what the engine holds. They are called, never parsed.
import type { Batch } from "../columnar/vector.js";
import { SparkException } from "../errors/exceptions.js";
import { tableFromRows } from "../io/rows/from-rows.js";
import { Misfit } from "../io/rows/misfit.js";
import { recordMaker } from "../io/rows/records.js";
import { objectReader } from "../io/rows/to-rows.js";
import { fromScalar, toScalar } from "../io/rows/values.js";
import type { Syntax, UdfSyntax } from "../plan/syntax.js";
import { BOOLEAN, type DataType, type Field } from "../schema/data-type.js";
import type { Scalar } from "../schema/scalar.js";
import type { Settings } from "../settings/settings.js";
import { requireFunction } from "./arguments.js";
import type { Frame } from "./frame.js";

export type UserFunction = (...values: never[]) => unknown;

export function failureOf(name: string, cause: unknown): SparkException {
  const reason = cause instanceof Error ? `${cause.name}: ${cause.message}` : String(cause);
  return new SparkException("FAILED_EXECUTE_UDF", `The function given to ${name} threw ${reason}`, { cause });
}

/** Not `FAILED_EXECUTE_UDF`, since trying again would not help. */
function badResult(name: string, problem: string, cause?: unknown): SparkException {
  return new SparkException("INVALID_UDF_RESULT", `The function given to ${name} ${problem}`, { cause });
}

function guarded(name: string, run: UserFunction): (...values: unknown[]) => unknown {
  requireFunction(run, `The first argument of ${name}`);
  return (...values) => {
    let result: unknown;
    try {
      result = run(...(values as never[]));
    } catch (cause) {
      throw failureOf(name, cause);
    }
    if (!(result instanceof Promise)) return result;
    // The error below is the one to report, and an unhandled rejection would end the process.
    result.catch(() => {});
    throw badResult(name, "returned a Promise, but must be synchronous.");
  };
}

export interface UdfDefinition {
  readonly name: string;
  readonly run: UserFunction;
  readonly type: DataType;
  readonly deterministic: boolean;
}

export function udfSyntax({ name, run, type, deterministic }: UdfDefinition, args: readonly Syntax[]): UdfSyntax {
  const call = guarded("udf", run);
  const bind = (types: readonly DataType[], settings: Settings): ((...values: Scalar[]) => Scalar) => {
    const readers = types.map((each) => fromScalar(each));
    const convert = toScalar(type, () => settings.timeZone);
    return (...values) => {
      const result = call(...readers.map((read, i) => read(values[i])));
      try {
        return convert(result);
      } catch (cause) {
        throw cause instanceof Misfit ? badResult("udf", `returned a wrong value: ${cause.message}`, cause) : cause;
      }
    };
  };
  return { kind: "udf", name, args, type, nullable: true, deterministic, bind };
}

export function filterRows(frame: Frame, test: UserFunction): Frame {
  frame.session.requireLocal("filter with a function");
  const call = guarded("filter", test);
  const readers = frame.fields.map(({ name, type }) => fromScalar(type, name));
  const makeRecord = recordMaker(frame.fields.map(({ name }) => name));
  const invoke = (...values: Scalar[]): Scalar => Boolean(call(makeRecord((i) => readers[i](values[i]))));
  const condition: UdfSyntax = {
    kind: "udf",
    name: test.name || "filter",
    args: frame.columns,
    type: BOOLEAN,
    nullable: false,
    deterministic: true,
    bind: () => invoke,
  };
  return frame.apply({ kind: "filter", condition });
}

export function mapRows(frame: Frame, name: "map" | "flatMap", change: UserFunction, fields: readonly Field[]): Frame {
  frame.session.requireLocal(name);
  const { settings } = frame.session;
  const call = guarded(name, change);
  // A generator's body runs while it is iterated, so that must be guarded too.
  const listOf = guarded(name, (results: Iterable<unknown>) => Array.from(results));
  const read = objectReader(frame.fields, settings);

  function resultsOf(row: object): readonly unknown[] {
    const result = call(row);
    if (name === "map") return [result];
    if (Array.isArray(result)) return result;
    if (typeof result === "object" && result !== null && Symbol.iterator in result) return listOf(result) as unknown[];
    throw badResult(name, "must return an array or another iterable of rows.");
  }

  function batchesOf(results: readonly unknown[]): readonly Batch[] {
    try {
      return tableFromRows(results, fields, settings).batches;
    } catch (cause) {
      throw badResult(name, `returned rows that do not fit its schema: ${(cause as Error).message}`, cause);
    }
  }

  function* apply(batch: Batch): Iterable<Batch> {
    let results: unknown[] = [];
    for (const row of read(batch)) {
      for (const result of resultsOf(row)) {
        if (results.push(result) < settings.batchSize) continue;
        yield* batchesOf(results);
        results = [];
      }
    }
    yield* batchesOf(results);
  }

  return frame.apply({ kind: "mapRows", name, fields, apply });
}
