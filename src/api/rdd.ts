import type { RowOfSchema } from "../../types/ddl.js";
import { relationOf } from "../analyzer/relation.js";
import type { RunOptions } from "../execution/run-options.js";
import { collectFrom, foldPartitions, onlyOf, reduce, take } from "../rdd/actions.js";
import { copyOf, identityOfKey, spellKey } from "../rdd/codec.js";
import { planOf, rowsOf } from "../rdd/frames.js";
import type { RddJob } from "../rdd/job.js";
import { partitionCountOf } from "../rdd/partition-count.js";
import { debugString, type Lineage } from "../rdd/lineage.js";
import { byChunk, chunksOf, coalesced, crossed, gathered, transformed, united } from "../rdd/narrow.js";
import { defaultPartitioner, HashPartitioner, type Partitioner, samePartitioner } from "../rdd/partitioner.js";
import { persist, unpersist } from "../rdd/persistence.js";
import { requirePair } from "../rdd/shuffle.js";
import { cogrouped, combined, type Combiner, joined, partitioned, sorted } from "../rdd/wide.js";
import { requireFunction, requireWhole, wrongArgument } from "./arguments.js";
import { failureOf, guarded } from "./closures.js";
import { DataFrame } from "./data-frame.js";
import { Frame } from "./frame.js";
import { withProgress } from "./progress.js";
import { StructType } from "./schema.js";
import type { SessionState } from "./session-state.js";
import { configuredParallelism, localEngineOf } from "./spark-context.js";
import { requireLevel, StorageLevel } from "./storage-level.js";

/** A partitioner, or a number of partitions to hash into. */
type Partitions = number | Partitioner;

function guard<Run extends (...values: never[]) => unknown>(name: string, run: Run): Run {
  return guarded(name, run) as unknown as Run;
}

/** A generator's body runs while it is iterated, so that must be guarded too. */
function* guardedItems<Item>(name: string, items: Iterable<Item>): Generator<Item> {
  try {
    yield* items;
  } catch (cause) {
    throw failureOf(name, cause);
  }
}

export function rddOf<Row>({ session, relation: { plan } }: Frame): RDD<Row> {
  return new RDD(
    session,
    rowsOf("rdd", partitionCountOf(plan, localEngineOf(session).settings), () => plan) as Lineage<Row>,
  );
}

/**
 * A lazy, partitioned collection of plain JavaScript values. Keys compare by value, tuples and objects included.
 * Its functions run on the calling thread of a local session; for speed, use a DataFrame.
 * @example
 * ```ts
 * const words = spark.sparkContext.parallelize(["a", "b", "a"]);
 * await words.keyBy((word) => word).mapValues(() => 1).reduceByKey((a, b) => a + b).collect();
 * ```
 */
export class RDD<out Value> {
  readonly #session: SessionState;
  /** @internal */
  readonly lineage: Lineage<Value>;

  /** @internal */
  constructor(session: SessionState, lineage: Lineage<Value>) {
    this.#session = session;
    this.lineage = lineage;
  }

  /** How the keys are spread over the partitions, if that is known. */
  get partitioner(): Partitioner | undefined {
    return this.lineage.partitioner;
  }

  /**
   * Changes each value.
   * @example
   * ```ts
   * spark.sparkContext.parallelize([1, 2, 3]).map((n) => n * 2);
   * ```
   */
  map<Result>(change: (value: Value) => Result): RDD<Result> {
    const call = guard("map", change);
    return this.#byChunk("map", false, (values) => values.map((value) => call(value)));
  }

  /**
   * Changes each value into any number of them.
   * @example
   * ```ts
   * spark.sparkContext.parallelize([1, 2, 3]).flatMap((n) => [n, -n]);
   * ```
   */
  flatMap<Result>(change: (value: Value) => Iterable<Result>): RDD<Result> {
    const call = guard("flatMap", change);
    return this.#byChunk("flatMap", false, function* (values) {
      for (const value of values) yield* guardedItems("flatMap", call(value));
    });
  }

  /**
   * Keeps the values that pass.
   * @example
   * ```ts
   * spark.sparkContext.parallelize([1, 2, 3]).filter((n) => n > 1);
   * ```
   */
  filter<Kept extends Value>(test: (value: Value) => value is Kept): RDD<Kept>;
  filter(test: (value: Value) => unknown): RDD<Value>;
  filter(test: (value: Value) => unknown): RDD<Value> {
    const call = guard("filter", test);
    return this.#byChunk("filter", true, (values) => values.filter((value) => call(value)));
  }

  /**
   * Changes each partition as a whole. Its values are held in memory meanwhile.
   * @example
   * ```ts
   * spark.sparkContext.parallelize([1, 2, 3]).mapPartitions((values) => [values.length]);
   * ```
   */
  mapPartitions<Result>(change: (values: Value[]) => Iterable<Result>, preservesPartitioning = false): RDD<Result> {
    const call = guard("mapPartitions", change);
    return this.#whole("mapPartitions", preservesPartitioning, (_, values) => call(values));
  }

  /**
   * Like {@link mapPartitions}, with the partition's number.
   * @example
   * ```ts
   * spark.sparkContext.parallelize([1, 2, 3]).mapPartitionsWithIndex((index, values) => values.map((n) => [index, n]));
   * ```
   */
  mapPartitionsWithIndex<Result>(
    change: (index: number, values: Value[]) => Iterable<Result>,
    preservesPartitioning = false,
  ): RDD<Result> {
    return this.#whole("mapPartitionsWithIndex", preservesPartitioning, guard("mapPartitionsWithIndex", change));
  }

  /**
   * Each partition as one array.
   * @example
   * ```ts
   * spark.sparkContext.parallelize([1, 2, 3]).glom();
   * ```
   */
  glom(): RDD<Value[]> {
    return this.#whole("glom", false, (_, values) => [values]);
  }

  /**
   * Pairs each value with a key.
   * @example
   * ```ts
   * spark.sparkContext.parallelize([1, 2, 3]).keyBy((n) => n % 2);
   * ```
   */
  keyBy<Key>(keyOf: (value: Value) => Key): RDD<[Key, Value]> {
    const call = guard("keyBy", keyOf);
    return this.#byChunk("keyBy", false, (values) => values.map((value): [Key, Value] => [call(value), value]));
  }

  /**
   * Gathers the values that have the same key.
   * @example
   * ```ts
   * spark.sparkContext.parallelize([1, 2, 3]).groupBy((n) => n % 2);
   * ```
   */
  groupBy<Key>(keyOf: (value: Value) => Key, partitions?: Partitions): RDD<[Key, Value[]]> {
    return this.keyBy(keyOf).groupByKey(partitions);
  }

  /**
   * Sorts by a key.
   * @example
   * ```ts
   * spark.sparkContext.parallelize([1, 2, 3]).sortBy((n) => -n);
   * ```
   */
  sortBy(keyOf: (value: Value) => unknown, ascending = true, partitions?: number): RDD<Value> {
    return this.keyBy(keyOf).sortByKey(ascending, partitions).values();
  }

  /**
   * The values of both, with repeats kept.
   * @example
   * ```ts
   * spark.sparkContext.parallelize([1, 2, 3]).union(spark.sparkContext.parallelize([4]));
   * ```
   */
  union<Other>(other: RDD<Other>): RDD<Value | Other> {
    return this.#derive(united<Value | Other>([this.lineage, this.#lineageOf(other)]));
  }

  /**
   * Every value with every value of the other.
   * @example
   * ```ts
   * spark.sparkContext.parallelize([1, 2, 3]).cartesian(spark.sparkContext.parallelize(["a", "b"]));
   * ```
   */
  cartesian<Other>(other: RDD<Other>): RDD<[Value, Other]> {
    return this.#derive(crossed(this.lineage, this.#lineageOf(other)));
  }

  /**
   * Each value once, compared by value.
   * @example
   * ```ts
   * spark.sparkContext.parallelize([1, 2, 3]).distinct();
   * ```
   */
  distinct(partitions: number = this.getNumPartitions()): RDD<Value> {
    return this.map((value): [Value, null] => [value, null])
      .reduceByKey(() => null, partitions)
      .keys();
  }

  /**
   * Joins neighbouring partitions, with no shuffle.
   * @example
   * ```ts
   * spark.sparkContext.parallelize([1, 2, 3]).coalesce(1);
   * ```
   */
  coalesce(partitions: number): RDD<Value> {
    return this.#derive(coalesced(this.lineage, requireWhole(partitions, "The number of partitions", 1)));
  }

  /**
   * Deals the values out evenly.
   * @example
   * ```ts
   * spark.sparkContext.parallelize([1, 2, 3]).repartition(2);
   * ```
   */
  repartition(partitions: number): RDD<Value> {
    const numbered = transformed(this.lineage, "repartition", false, (input, first, context) =>
      byChunk((values: readonly Value[]) => values.map((value) => [first++, value]))(input, first, context),
    );
    return this.#derive<[number, Value]>(
      partitioned(numbered, new HashPartitioner(partitions), "repartition"),
    ).values();
  }

  /**
   * The pairs' keys.
   * @example
   * ```ts
   * const pairs = spark.sparkContext.parallelize<[string, number]>([["a", 1], ["a", 2]]);
   * pairs.keys();
   * ```
   */
  keys<Key, Item>(this: RDD<readonly [Key, Item]>): RDD<Key> {
    return this.#byChunk("keys", false, (pairs) => pairs.map((pair) => requirePair(pair)[0] as Key));
  }

  /**
   * The pairs' values.
   * @example
   * ```ts
   * const pairs = spark.sparkContext.parallelize<[string, number]>([["a", 1], ["a", 2]]);
   * pairs.values();
   * ```
   */
  values<Key, Item>(this: RDD<readonly [Key, Item]>): RDD<Item> {
    return this.#byChunk("values", false, (pairs) => pairs.map((pair) => requirePair(pair)[1] as Item));
  }

  /**
   * Changes each pair's value, and keeps the partitioner.
   * @example
   * ```ts
   * const pairs = spark.sparkContext.parallelize<[string, number]>([["a", 1], ["a", 2]]);
   * pairs.mapValues((n) => n * 2);
   * ```
   */
  mapValues<Key, Item, Result>(this: RDD<readonly [Key, Item]>, change: (item: Item) => Result): RDD<[Key, Result]> {
    const call = guard("mapValues", change);
    return this.#byChunk("mapValues", true, (pairs) =>
      pairs.map((pair): [Key, Result] => [pair[0], call(requirePair(pair)[1] as Item)]),
    );
  }

  /**
   * Changes each pair's value into any number of them, and keeps the partitioner.
   * @example
   * ```ts
   * const pairs = spark.sparkContext.parallelize<[string, number]>([["a", 1], ["a", 2]]);
   * pairs.flatMapValues((n) => [n, -n]);
   * ```
   */
  flatMapValues<Key, Item, Result>(
    this: RDD<readonly [Key, Item]>,
    change: (item: Item) => Iterable<Result>,
  ): RDD<[Key, Result]> {
    return this.mapValues(change).#byChunk("flatMapValues", true, function* (pairs): Generator<[Key, Result]> {
      for (const [key, results] of pairs)
        for (const result of guardedItems("flatMapValues", results)) yield [key, result];
    });
  }

  /**
   * Moves each pair to its key's partition, unless it is there already.
   * @example
   * ```ts
   * const pairs = spark.sparkContext.parallelize<[string, number]>([["a", 1], ["a", 2]]);
   * pairs.partitionBy(new HashPartitioner(4));
   * ```
   */
  partitionBy<Key, Item>(this: RDD<readonly [Key, Item]>, partitions: Partitions): RDD<[Key, Item]> {
    const partitioner = this.#partitioner(partitions);
    return this.#derive(
      samePartitioner(this.partitioner, partitioner) ? this.lineage : partitioned(this.lineage, partitioner),
    );
  }

  /**
   * Folds each key's values into a state: within each partition first, then across them.
   * @example
   * ```ts
   * const pairs = spark.sparkContext.parallelize<[string, number]>([["a", 1], ["a", 2]]);
   * pairs.combineByKey((n) => [n], (list, n) => [...list, n], (a, b) => [...a, ...b]);
   * ```
   */
  combineByKey<Key, Item, State>(
    this: RDD<readonly [Key, Item]>,
    create: (item: Item) => State,
    add: (state: State, item: Item) => State,
    merge: (left: State, right: State) => State,
    partitions?: Partitions,
  ): RDD<[Key, State]> {
    return this.#combine("combineByKey", guard("combineByKey", create), add, merge, partitions);
  }

  /**
   * Combines each key's values with an associative function.
   * @example
   * ```ts
   * const pairs = spark.sparkContext.parallelize<[string, number]>([["a", 1], ["a", 2]]);
   * pairs.reduceByKey((a, b) => a + b);
   * ```
   */
  reduceByKey<Key, Item>(
    this: RDD<readonly [Key, Item]>,
    combine: (left: Item, right: Item) => Item,
    partitions?: Partitions,
  ): RDD<[Key, Item]> {
    return this.#combine("reduceByKey", (item: Item) => item, combine, combine, partitions);
  }

  /**
   * Folds each key's values, starting from a copy of `zero` in each partition.
   * @example
   * ```ts
   * const pairs = spark.sparkContext.parallelize<[string, number]>([["a", 1], ["a", 2]]);
   * pairs.aggregateByKey(0, (most, n) => Math.max(most, n), (a, b) => a + b);
   * ```
   */
  aggregateByKey<Key, Item, State>(
    this: RDD<readonly [Key, Item]>,
    zero: State,
    add: (state: State, item: Item) => State,
    merge: (left: State, right: State) => State,
    partitions?: Partitions,
  ): RDD<[Key, State]> {
    const [start, call] = [copyOf(zero), guard("aggregateByKey", add)];
    return this.#combine("aggregateByKey", (item: Item) => call(copyOf(start), item), add, merge, partitions);
  }

  /**
   * Gathers each key's values in an array.
   * @example
   * ```ts
   * const pairs = spark.sparkContext.parallelize<[string, number]>([["a", 1], ["a", 2]]);
   * pairs.groupByKey();
   * ```
   */
  groupByKey<Key, Item>(this: RDD<readonly [Key, Item]>, partitions?: Partitions): RDD<[Key, Item[]]> {
    return this.#derive<[Key, [Item[]]]>(
      cogrouped([this.lineage], this.#partitioner(partitions), "groupByKey"),
    ).mapValues(([items]) => items);
  }

  /**
   * Sorts by key: numbers by size, strings by code point, tuples by their first difference.
   * @example
   * ```ts
   * const pairs = spark.sparkContext.parallelize<[string, number]>([["a", 1], ["a", 2]]);
   * pairs.sortByKey(false);
   * ```
   */
  sortByKey<Key, Item>(
    this: RDD<readonly [Key, Item]>,
    ascending = true,
    partitions: number = this.getNumPartitions(),
  ): RDD<[Key, Item]> {
    return this.#derive(sorted(this.lineage, ascending, requireWhole(partitions, "The number of partitions", 1)));
  }

  /**
   * For each key, its values here and its values in the other.
   * @example
   * ```ts
   * const pairs = spark.sparkContext.parallelize<[string, number]>([["a", 1], ["a", 2]]);
   * pairs.cogroup(pairs);
   * ```
   */
  cogroup<Key, Item, Other>(
    this: RDD<readonly [Key, Item]>,
    other: RDD<readonly [Key, Other]>,
    partitions?: Partitions,
  ): RDD<[Key, [Item[], Other[]]]> {
    return this.#derive(
      cogrouped([this.lineage, this.#lineageOf(other)], this.#partitioner(partitions, other), "cogroup"),
    );
  }

  /**
   * Pairs the values that have the same key. Only a side that is not partitioned right is shuffled.
   * @example
   * ```ts
   * const pairs = spark.sparkContext.parallelize<[string, number]>([["a", 1], ["a", 2]]);
   * pairs.join(pairs);
   * ```
   */
  join<Key, Item, Other>(
    this: RDD<readonly [Key, Item]>,
    other: RDD<readonly [Key, Other]>,
    partitions?: Partitions,
  ): RDD<[Key, [Item, Other]]> {
    return this.#join("join", other, partitions, { left: false, right: false });
  }

  /**
   * Like {@link join}, but keeps keys that the other lacks, with `null`.
   * @example
   * ```ts
   * const pairs = spark.sparkContext.parallelize<[string, number]>([["a", 1], ["a", 2]]);
   * pairs.leftOuterJoin(pairs);
   * ```
   */
  leftOuterJoin<Key, Item, Other>(
    this: RDD<readonly [Key, Item]>,
    other: RDD<readonly [Key, Other]>,
    partitions?: Partitions,
  ): RDD<[Key, [Item, Other | null]]> {
    return this.#join("leftOuterJoin", other, partitions, { left: true, right: false });
  }

  /**
   * Like {@link join}, but keeps keys that only the other has, with `null`.
   * @example
   * ```ts
   * const pairs = spark.sparkContext.parallelize<[string, number]>([["a", 1], ["a", 2]]);
   * pairs.rightOuterJoin(pairs);
   * ```
   */
  rightOuterJoin<Key, Item, Other>(
    this: RDD<readonly [Key, Item]>,
    other: RDD<readonly [Key, Other]>,
    partitions?: Partitions,
  ): RDD<[Key, [Item | null, Other]]> {
    return this.#join("rightOuterJoin", other, partitions, { left: false, right: true });
  }

  /**
   * Like {@link join}, but keeps every key, with `null` for a missing side.
   * @example
   * ```ts
   * const pairs = spark.sparkContext.parallelize<[string, number]>([["a", 1], ["a", 2]]);
   * pairs.fullOuterJoin(pairs);
   * ```
   */
  fullOuterJoin<Key, Item, Other>(
    this: RDD<readonly [Key, Item]>,
    other: RDD<readonly [Key, Other]>,
    partitions?: Partitions,
  ): RDD<[Key, [Item | null, Other | null]]> {
    return this.#join("fullOuterJoin", other, partitions, { left: true, right: true });
  }

  /**
   * Keeps the values in memory once an action has computed them, as far as they fit.
   * @example
   * ```ts
   * spark.sparkContext.parallelize([1, 2, 3]).cache();
   * ```
   */
  cache(): this {
    return this.persist();
  }

  /**
   * Keeps the values at a storage level.
   * @example
   * ```ts
   * spark.sparkContext.parallelize([1, 2, 3]).persist(StorageLevel.DISK_ONLY);
   * ```
   */
  persist(level: StorageLevel | keyof typeof StorageLevel = StorageLevel.MEMORY_ONLY): this {
    persist(this.lineage, requireLevel(level), localEngineOf(this.#session).runtime.caches);
    return this;
  }

  /**
   * Frees the kept values.
   * @example
   * ```ts
   * spark.sparkContext.parallelize([1, 2, 3]).cache().unpersist();
   * ```
   */
  unpersist(): this {
    unpersist(this.lineage);
    return this;
  }

  /**
   * The number of partitions.
   * @example
   * ```ts
   * spark.sparkContext.parallelize([1, 2, 3]).getNumPartitions();
   * ```
   */
  getNumPartitions(): number {
    return this.lineage.partitionCount;
  }

  /**
   * The lineage, with `+-` where a shuffle starts.
   * @example
   * ```ts
   * spark.sparkContext.parallelize([1, 2, 3]).distinct().toDebugString();
   * ```
   */
  toDebugString(): string {
    return debugString(this.lineage);
  }

  /**
   * A frame of these objects, tuples or single values. It stays lazy.
   * @example
   * ```ts
   * const pairs = spark.sparkContext.parallelize<[string, number]>([["a", 1], ["a", 2]]);
   * pairs.toDF("name STRING, total INT");
   * ```
   */
  toDF<Schema extends string | StructType>(schema: Schema): DataFrame<RowOfSchema<Schema>> {
    return new DataFrame(
      new Frame(
        this.#session,
        relationOf(planOf(this.lineage, StructType.fieldsOf(schema), localEngineOf(this.#session))),
      ),
    );
  }

  /**
   * All the values, partition after partition.
   * @example
   * ```ts
   * await spark.sparkContext.parallelize([1, 2, 3]).collect();
   * ```
   */
  collect(options: RunOptions = {}): Promise<Value[]> {
    return this.#run(options, async (job) => collectFrom(job, await job.partitionsOf(this.lineage)));
  }

  /**
   * The first values.
   * @example
   * ```ts
   * await spark.sparkContext.parallelize([1, 2, 3]).take(2);
   * ```
   */
  take(count: number, options: RunOptions = {}): Promise<Value[]> {
    return this.#run(options, (job) => take(job, this.lineage, requireWhole(count, "The number of values", 0)));
  }

  /**
   * The first value. An empty RDD is an error.
   * @example
   * ```ts
   * await spark.sparkContext.parallelize([1, 2, 3]).first();
   * ```
   */
  async first(options: RunOptions = {}): Promise<Value> {
    return onlyOf(await this.take(1, options));
  }

  /**
   * The smallest values, in order.
   * @example
   * ```ts
   * await spark.sparkContext.parallelize([1, 2, 3]).takeOrdered(2);
   * ```
   */
  takeOrdered(count: number, options: RunOptions = {}): Promise<Value[]> {
    return this.sortBy((value) => value, true, 1).take(count, options);
  }

  /**
   * The largest values, largest first.
   * @example
   * ```ts
   * await spark.sparkContext.parallelize([1, 2, 3]).top(2);
   * ```
   */
  top(count: number, options: RunOptions = {}): Promise<Value[]> {
    return this.sortBy((value) => value, false, 1).take(count, options);
  }

  /**
   * Whether there are no values.
   * @example
   * ```ts
   * await spark.sparkContext.parallelize([1, 2, 3]).isEmpty();
   * ```
   */
  async isEmpty(options: RunOptions = {}): Promise<boolean> {
    return (await this.take(1, options)).length === 0;
  }

  /**
   * The number of values.
   * @example
   * ```ts
   * await spark.sparkContext.parallelize([1, 2, 3]).count();
   * ```
   */
  count(options: RunOptions = {}): Promise<number> {
    return this.aggregate(
      0,
      (count) => count + 1,
      (a, b) => a + b,
      options,
    );
  }

  /**
   * The sum of an RDD of numbers.
   * @example
   * ```ts
   * await spark.sparkContext.parallelize([1, 2, 3]).sum();
   * ```
   */
  sum(this: RDD<number>, options: RunOptions = {}): Promise<number> {
    return this.fold(0, (a, b) => a + b, options);
  }

  /**
   * Combines all values with an associative function. An empty RDD is an error.
   * @example
   * ```ts
   * await spark.sparkContext.parallelize([1, 2, 3]).reduce((a, b) => a * b);
   * ```
   */
  reduce(combine: (left: Value, right: Value) => Value, options: RunOptions = {}): Promise<Value> {
    return this.#run(options, (job) => reduce(job, this.lineage, guard("reduce", combine)));
  }

  /**
   * Like {@link reduce}, but each partition and the final step start from a copy of `zero`.
   * @example
   * ```ts
   * await spark.sparkContext.parallelize([1, 2, 3]).fold(0, (a, b) => a + b);
   * ```
   */
  fold(zero: Value, combine: (left: Value, right: Value) => Value, options: RunOptions = {}): Promise<Value> {
    return this.aggregate(zero, combine, combine, options);
  }

  /**
   * Folds each partition with `add`, and their results with `merge`, each from a copy of `zero`.
   * @example
   * ```ts
   * await spark.sparkContext.parallelize([1, 2, 3]).aggregate("", (text, n) => text + n, (a, b) => a + b);
   * ```
   */
  aggregate<State>(
    zero: State,
    add: (state: State, value: Value) => State,
    merge: (left: State, right: State) => State,
    options: RunOptions = {},
  ): Promise<State> {
    return this.#run(options, async (job) => {
      const [states, call] = [
        await foldPartitions(job, this.lineage, () => copyOf(zero), guard("aggregate", add)),
        guard("aggregate", merge),
      ];
      return states.reduce((total, state) => call(total, state), copyOf(zero));
    });
  }

  /**
   * Calls a function with each value, waiting for it if it gives a promise. A retried task calls it again.
   * @example
   * ```ts
   * await spark.sparkContext.parallelize([1, 2, 3]).foreach((n) => console.log(n));
   * ```
   */
  async foreach(visit: (value: Value) => unknown, options: RunOptions = {}): Promise<void> {
    requireFunction(visit, "The first argument of foreach");
    async function add(values: readonly Value[]): Promise<void> {
      try {
        for (const value of values) await visit(value);
      } catch (cause) {
        throw failureOf("foreach", cause);
      }
    }
    await this.#run(options, async (job) =>
      job.consume(await job.partitionsOf(this.lineage), () => ({ add, result: () => undefined })),
    );
  }

  /**
   * How often each value occurs.
   * @example
   * ```ts
   * await spark.sparkContext.parallelize([1, 2, 3]).countByValue();
   * ```
   */
  countByValue(options: RunOptions = {}): Promise<Map<Value, number>> {
    return this.map((value): [Value, number] => [value, 1])
      .reduceByKey((a, b) => a + b)
      .collectAsMap(options);
  }

  /**
   * How many pairs each key has.
   * @example
   * ```ts
   * const pairs = spark.sparkContext.parallelize<[string, number]>([["a", 1], ["a", 2]]);
   * await pairs.countByKey();
   * ```
   */
  countByKey<Key, Item>(this: RDD<readonly [Key, Item]>, options: RunOptions = {}): Promise<Map<Key, number>> {
    return this.keys().countByValue(options);
  }

  /**
   * The pairs as a `Map`, in which a key's last value wins.
   * @example
   * ```ts
   * const pairs = spark.sparkContext.parallelize<[string, number]>([["a", 1], ["a", 2]]);
   * await pairs.collectAsMap();
   * ```
   */
  async collectAsMap<Key, Item>(this: RDD<readonly [Key, Item]>, options: RunOptions = {}): Promise<Map<Key, Item>> {
    const pairs = (await this.collect(options)).map((pair) => [identityOfKey(requirePair(pair)[0]), pair] as const);
    return new Map(new Map(pairs).values());
  }

  /**
   * The values of one key.
   * @example
   * ```ts
   * const pairs = spark.sparkContext.parallelize<[string, number]>([["a", 1], ["a", 2]]);
   * await pairs.lookup("a");
   * ```
   */
  lookup<Key, Item>(this: RDD<readonly [Key, Item]>, key: Key, options: RunOptions = {}): Promise<Item[]> {
    const wanted = spellKey(key);
    return this.filter(([other]) => spellKey(other) === wanted)
      .values()
      .collect(options);
  }

  /**
   * Writes each value as a line of text, into a folder that must not exist yet.
   * @example
   * ```ts
   * const save = () => spark.sparkContext.parallelize([1, 2, 3]).saveAsTextFile("numbers");
   * ```
   */
  saveAsTextFile(path: string | URL, options: RunOptions = {}): Promise<void> {
    return this.map((value) => [String(value)])
      .toDF("value STRING")
      .write.text(path, { ...options });
  }

  #derive<Result>(lineage: Lineage): RDD<Result> {
    return new RDD(this.#session, lineage as Lineage<Result>);
  }

  #byChunk<Result>(
    name: string,
    keepsPartitioner: boolean,
    change: (values: readonly Value[]) => Iterable<Result>,
  ): RDD<Result> {
    return this.#derive(transformed(this.lineage, name, keepsPartitioner, byChunk(change)));
  }

  #whole<Result>(
    name: string,
    keepsPartitioner: boolean,
    change: (index: number, values: Value[]) => Iterable<Result>,
  ): RDD<Result> {
    return this.#derive(
      transformed(this.lineage, name, keepsPartitioner, async function* (input, index) {
        yield* chunksOf(guardedItems(name, change(index, await gathered(input))));
      }),
    );
  }

  #combine<Result>(
    name: string,
    create: (item: never) => unknown,
    add: (state: never, item: never) => unknown,
    merge: (left: never, right: never) => unknown,
    partitions?: Partitions,
  ): RDD<Result> {
    const combiner = { create, add: guard(name, add), merge: guard(name, merge) } as Combiner;
    return this.#derive(combined(this.lineage, this.#partitioner(partitions), name, combiner));
  }

  #join<Result>(
    name: string,
    other: RDD<unknown>,
    partitions: Partitions | undefined,
    keeps: { left: boolean; right: boolean },
  ): RDD<Result> {
    return this.#derive(
      joined(this.lineage, this.#lineageOf(other), this.#partitioner(partitions, other), name, keeps),
    );
  }

  #lineageOf<Other>(other: RDD<Other>): Lineage<Other> {
    return other instanceof RDD && other.#session === this.#session
      ? other.lineage
      : wrongArgument("The other side", "an RDD of the same session", other);
  }

  #partitioner(partitions: Partitions | undefined, ...others: RDD<unknown>[]): Partitioner {
    if (partitions === undefined)
      return defaultPartitioner(
        [this, ...others].map((rdd) => rdd.lineage),
        configuredParallelism(this.#session),
      );
    if (typeof partitions === "number") return new HashPartitioner(partitions);
    requireWhole(partitions.numPartitions, "A partitioner's numPartitions", 1);
    return partitions;
  }

  #run<Result>(options: RunOptions, action: (job: RddJob) => Promise<Result>): Promise<Result> {
    return withProgress(this.#session, options, async (watched) => {
      const engine = localEngineOf(this.#session);
      return (await import("../rdd/job.js")).RddJob.run(engine, watched, action);
    });
  }
}
