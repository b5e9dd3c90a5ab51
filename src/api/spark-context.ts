import type { LocalEngine } from "../engine/local-engine.js";
import { rowsOf } from "../rdd/frames.js";
import { byChunk, parallelized, transformed } from "../rdd/narrow.js";
import { pathOf, requireWhole, wrongArgument } from "./arguments.js";
import { RDD } from "./rdd.js";
import type { SessionState } from "./session-state.js";

/** RDDs run closures, which only the local engine can. */
export function localEngineOf(session: SessionState): LocalEngine {
  session.requireLocal("An RDD");
  return session.engine as LocalEngine;
}

export function configuredParallelism({ configuration }: SessionState): number | undefined {
  const text = configuration.get("spark.default.parallelism");
  return text === undefined ? undefined : requireWhole(Number(text), "spark.default.parallelism", 1);
}

/**
 * Where RDDs come from. They hold plain JavaScript values, and serve to port Spark's core examples.
 * @example
 * ```ts
 * await spark.sparkContext.parallelize([1, 2, 3]).map((n) => n * 2).collect();
 * ```
 */
export class SparkContext {
  readonly #session: SessionState;

  /** @internal */
  constructor(session: SessionState) {
    localEngineOf(session);
    this.#session = session;
  }

  /** `spark.default.parallelism`, or else the number of threads. */
  get defaultParallelism(): number {
    return configuredParallelism(this.#session) ?? this.#session.settings.threads;
  }

  /**
   * An RDD of these values, cut into `slices` partitions.
   * @example
   * ```ts
   * spark.sparkContext.parallelize(["a", "b", "c"], 2);
   * ```
   */
  parallelize<Value>(values: Iterable<Value>, slices: number = this.defaultParallelism): RDD<Value> {
    if (typeof values?.[Symbol.iterator] !== "function")
      wrongArgument("The data", "an array or another iterable", values);
    return new RDD(this.#session, parallelized([...values], requireWhole(slices, "The number of slices", 1)));
  }

  /**
   * The same as {@link parallelize}.
   * @example
   * ```ts
   * spark.sparkContext.makeRDD<[string, number]>([["zhangsan", 300]], 3);
   * ```
   */
  makeRDD<Value>(values: Iterable<Value>, slices?: number): RDD<Value> {
    return this.parallelize(values, slices);
  }

  /**
   * The lines of a file, a folder or a glob. Nothing is read before an action.
   * @example
   * ```ts
   * spark.sparkContext.textFile("README.md").flatMap((line) => line.split(" "));
   * ```
   */
  textFile(path: string | URL, partitions: number = Math.min(this.defaultParallelism, 2)): RDD<string> {
    const request = { format: "text", inputs: [pathOf(path)], schema: undefined, options: {} };
    const rows = rowsOf("textFile", requireWhole(partitions, "The number of partitions", 1), (engine) =>
      engine.read(request),
    );
    return new RDD(
      this.#session,
      transformed(
        rows,
        "textFile",
        false,
        byChunk((lines) => lines.map((line) => (line as { value: string }).value)),
      ),
    );
  }
}
