import { SparkException } from "../errors/exceptions.js";
import { heapGuard } from "../io/rows/to-rows.js";
import type { RddJob } from "./job.js";
import type { Lineage, Partition } from "./lineage.js";

export async function collectFrom<Value>(
  job: RddJob,
  partitions: readonly Partition<Value>[],
  limit = Infinity,
): Promise<Value[]> {
  const guard = heapGuard();
  const parts = await job.consume(partitions, () => {
    const kept: Value[] = [];
    const add = (values: readonly Value[]): boolean => {
      guard(values.length);
      for (const value of values) if (kept.length < limit) kept.push(value);
      return kept.length >= limit;
    };
    return { add, result: () => kept };
  });
  return ([] as Value[]).concat(...parts);
}

/** Computes one partition after another, and only as many as it needs. */
export async function take<Value>(job: RddJob, source: Lineage<Value>, count: number): Promise<Value[]> {
  let taken: Value[] = [];
  for (const partition of await job.partitionsOf(source)) {
    if (taken.length < count) taken = taken.concat(await collectFrom(job, [partition], count - taken.length));
  }
  return taken;
}

/** Each partition's values folded into one state. */
export async function foldPartitions<Value, State>(
  job: RddJob,
  source: Lineage<Value>,
  start: () => State,
  add: (state: State, value: Value) => State,
): Promise<State[]> {
  return job.consume(await job.partitionsOf(source), () => {
    let state = start();
    const addAll = (values: readonly Value[]): void => {
      for (const value of values) state = add(state, value);
    };
    return { add: addAll, result: () => state };
  });
}

export async function reduce<Value>(
  job: RddJob,
  source: Lineage<Value>,
  combine: (left: Value, right: Value) => Value,
): Promise<Value> {
  const add = (found: Value[], value: Value): Value[] => [found.length === 0 ? value : combine(found[0], value)];
  return onlyOf((await foldPartitions<Value, Value[]>(job, source, () => [], add)).flat().reduce(add, []));
}

export function onlyOf<Value>(found: readonly Value[]): Value {
  if (found.length > 0) return found[0];
  throw new SparkException("EMPTY_COLLECTION", "The RDD is empty, so this action has no value to give.");
}
