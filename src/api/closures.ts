// Wraps users' functions to take and give what the engine holds. They are called, never parsed.
import type { Batch } from "../columnar/vector.js";
import { SparkException } from "../errors/exceptions.js";
import { tableFromRows } from "../io/rows/from-rows.js";
import { Misfit } from "../io/rows/misfit.js";
import { recordMaker } from "../io/rows/records.js";
import { objectReader } from "../io/rows/to-rows.js";
import { fromScalar, toScalar } from "../io/rows/values.js";
import type { Syntax, UdfSyntax } from "../plan/syntax.js";
import { BOOLEAN, containsType, type DataType, type Field, structType } from "../schema/data-type.js";
import { ddlOf, schemaDdl } from "../schema/ddl.js";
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

export function guarded(name: string, run: UserFunction): (...values: unknown[]) => unknown {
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

const wrappers = new WeakMap<UserFunction, Map<string, unknown>>();

/** Plans compare functions by identity, so a plan that is built again finds its cache only with the same wrapper. */
function wrapperOf<Wrapper>(run: UserFunction, purpose: readonly unknown[], wrap: () => Wrapper): Wrapper {
  const known = wrappers.get(run) ?? new Map<string, unknown>();
  const key = JSON.stringify(purpose);
  if (!known.has(key)) wrappers.set(run, known.set(key, wrap()));
  return known.get(key) as Wrapper;
}

/** The zone matters only to timestamps that come back as text. */
function zoneFor(type: DataType, settings: Settings): string {
  return containsType(type, ({ kind }) => kind === "timestamp") ? settings.timeZone : "UTC";
}

function scalarCode(
  { run, type }: UdfDefinition,
  types: readonly DataType[],
  zone: string,
): (...values: Scalar[]) => Scalar {
  const call = guarded("udf", run);
  const readers = types.map((each) => fromScalar(each));
  const convert = toScalar(type, () => zone);
  return (...values) => {
    const result = call(...readers.map((read, i) => read(values[i])));
    try {
      return convert(result);
    } catch (cause) {
      throw cause instanceof Misfit ? badResult("udf", `returned a wrong value: ${cause.message}`, cause) : cause;
    }
  };
}

export function udfSyntax(definition: UdfDefinition, args: readonly Syntax[]): UdfSyntax {
  const { name, run, type, deterministic } = definition;
  const bind: UdfSyntax["bind"] = (types, settings) => {
    const zone = zoneFor(type, settings);
    return wrapperOf(run, ["udf", [type, ...types].map(ddlOf), zone], () => scalarCode(definition, types, zone));
  };
  return { kind: "udf", name, args, type, nullable: true, deterministic, bind };
}

function rowTest(test: UserFunction, fields: readonly Field[]): (...values: Scalar[]) => Scalar {
  const call = guarded("filter", test);
  const readers = fields.map(({ name, type }) => fromScalar(type, name));
  const makeRecord = recordMaker(fields.map(({ name }) => name));
  return (...values) => Boolean(call(makeRecord((i) => readers[i](values[i]))));
}

export function filterRows(frame: Frame, test: UserFunction): Frame {
  frame.session.requireLocal("filter with a function");
  const invoke = wrapperOf(test, ["filter", schemaDdl(frame.fields)], () => rowTest(test, frame.fields));
  const name = test.name || "filter";
  return frame.apply({
    kind: "filter",
    condition: {
      kind: "udf",
      name,
      args: frame.columns,
      type: BOOLEAN,
      nullable: false,
      deterministic: true,
      bind: () => invoke,
    },
  });
}

export function mapRows(frame: Frame, name: "map" | "flatMap", change: UserFunction, fields: readonly Field[]): Frame {
  frame.session.requireLocal(name);
  requireFunction(change, `The first argument of ${name}`);
  const { settings } = frame.session;
  const purpose = [
    name,
    schemaDdl(frame.fields),
    schemaDdl(fields),
    zoneFor(structType(fields), settings),
    settings.codegen,
    settings.batchSize,
  ];
  const apply = wrapperOf(change, purpose, () => batchMapper(name, change, frame.fields, fields, settings));
  return frame.apply({ kind: "mapRows", name, fields, apply });
}

function batchMapper(
  name: string,
  change: UserFunction,
  input: readonly Field[],
  fields: readonly Field[],
  settings: Settings,
): (batch: Batch) => Iterable<Batch> {
  const call = guarded(name, change);
  // A generator's body runs while it is iterated, so that must be guarded too.
  const listOf = guarded(name, (results: Iterable<unknown>) => Array.from(results));
  const read = objectReader(input, settings);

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

  return function* (batch: Batch): Iterable<Batch> {
    let results: unknown[] = [];
    for (const row of read(batch)) {
      for (const result of resultsOf(row)) {
        if (results.push(result) < settings.batchSize) continue;
        yield* batchesOf(results);
        results = [];
      }
    }
    yield* batchesOf(results);
  };
}
