import type { Created, RangeRow, RowHint } from "../../types/creation.js";
import type { RowOfSchema } from "../../types/ddl.js";
import type { RunOptions } from "../execution/run-options.js";
import type { ArrowTable } from "../io/arrow/table.js";
import type { Relation } from "../plan/query.js";
import { Configuration } from "../settings/configuration.js";
import { requireText } from "./arguments.js";
import { SparkSessionBuilder } from "./builder.js";
import { Catalog } from "./catalog.js";
import { frameOfData, frameOfRange, frameOfTable } from "./creation.js";
import { type AnyFrame, DataFrame } from "./data-frame.js";
import { Frame } from "./frame.js";
import { parametersOf, type SqlArguments } from "./parameters.js";
import { withProgress } from "./progress.js";
import { DataFrameReader } from "./reader.js";
import { RuntimeConfig } from "./runtime-config.js";
import type { StructType } from "./schema.js";
import { SessionState } from "./session-state.js";
import { SparkContext } from "./spark-context.js";
import { UDFRegistration } from "./udf-registration.js";

let active: SparkSession | undefined;

/**
 * Where frames come from: rows in memory, files, tables and SQL. It runs them in this process, or on a Spark cluster.
 * @example
 * ```ts
 * const session = SparkSession.builder().getOrCreate();
 * await session.createDataFrame([{ id: 1, name: "Mike" }]).show();
 * ```
 */
export class SparkSession {
  /** The session's settings. */
  readonly conf: RuntimeConfig;
  /** The session's tables, views and caches. */
  readonly catalog: Catalog;

  /** Makes JavaScript functions known to SQL. */
  readonly udf: UDFRegistration;

  /** @internal */
  readonly state: SessionState;
  readonly #initial: ReadonlyMap<string, string>;
  readonly #url: string | undefined;

  /** @internal */
  constructor(settings: ReadonlyMap<string, string>, url: string | undefined) {
    const configuration = new Configuration();
    this.#initial = settings;
    this.#url = url;
    this.conf = new RuntimeConfig(configuration);
    this.configure(settings);
    this.state = new SessionState(this, configuration, url);
    this.catalog = new Catalog(this.state);
    this.udf = new UDFRegistration(this.state);
  }

  /**
   * Starts to describe a session.
   * @example
   * ```ts
   * const session = SparkSession.builder().config("spark.sql.session.timeZone", "UTC").getOrCreate();
   * ```
   */
  static builder(): SparkSessionBuilder {
    return new SparkSessionBuilder();
  }

  /**
   * The session that `getOrCreate` gives, if one is running.
   * @example
   * ```ts
   * SparkSession.getActiveSession()?.range(3);
   * ```
   */
  static getActiveSession(): SparkSession | undefined {
    return active?.state.isStopped ? undefined : active;
  }

  /**
   * Makes a session the one that `getOrCreate` gives.
   * @example
   * ```ts
   * SparkSession.setActiveSession(spark);
   * ```
   */
  static setActiveSession(session: SparkSession): void {
    active = session;
  }

  /** A new reader of files and tables. */
  get read(): DataFrameReader {
    return new DataFrameReader(this.state);
  }

  /** Where RDDs come from, on the local engine. */
  get sparkContext(): SparkContext {
    return new SparkContext(this.state);
  }

  /** A frame with no columns and no rows. */
  get emptyDataFrame(): DataFrame {
    return new DataFrame(frameOfTable(this.state, { fields: [], batches: [] }));
  }

  /**
   * Copies rows into a frame. They are objects, tuples or single values, or else an Arrow table or Arrow IPC bytes.
   *
   * Without a schema, each column's type comes from all of its values. The schema is DDL, which also gives the static
   * type, or just a list of names.
   * @example
   * ```ts
   * spark.createDataFrame([{ id: 1, salary: 26000 }]);
   * spark.createDataFrame([[1, "Mike"]], "id INT NOT NULL, name STRING");
   * spark.createDataFrame([[1, "Mike"]], ["id", "name"]);
   * ```
   */
  createDataFrame<Schema extends string | StructType>(
    data: Iterable<unknown> | ArrowTable | ArrayBuffer,
    schema: Schema,
  ): DataFrame<RowOfSchema<Schema>>;
  createDataFrame<const Names extends readonly string[] = never>(
    data: ArrowTable | Uint8Array | ArrayBuffer,
    names?: Names,
  ): DataFrame<Created<unknown, Names>>;
  createDataFrame<Given extends RowHint, const Names extends readonly string[] = never>(
    rows: Iterable<Given>,
    names?: Names,
  ): DataFrame<Created<Given, Names>>;
  createDataFrame(data: unknown, schema?: unknown): AnyFrame {
    return new DataFrame(frameOfData(this.state, data, schema));
  }

  /**
   * A frame with the one column `id`, from `start` up to `end`, which is left out. With one argument it starts at 0.
   * @example
   * ```ts
   * spark.range(5);
   * spark.range(10, 0, -2);
   * ```
   */
  range<Start extends number | bigint, End extends number | bigint = never, Step extends number | bigint = never>(
    start: Start,
    end?: End,
    step?: Step,
    partitions?: number,
  ): DataFrame<RangeRow<Start, End, Step>> {
    const bounds = end === undefined ? [0, start, step ?? 1] : [start, end, step ?? 1];
    return new DataFrame(frameOfRange(this.state, bounds, partitions));
  }

  /**
   * Runs SQL in Spark's dialect. A query gives a lazy frame; a statement that changes something runs at once.
   * Parameters fill `?` from an array or `:name` from an object, and are always values, never SQL.
   * @example
   * ```ts
   * await employees.createOrReplaceTempView("staff");
   * const seniors = await spark.sql("SELECT name FROM staff WHERE age > :age", { age: 30 });
   * ```
   */
  async sql(text: string, parameters: SqlArguments = [], options: RunOptions = {}): Promise<DataFrame> {
    const run = (watched: RunOptions): Promise<Relation> =>
      this.state.engine.sql(requireText(text, "The SQL"), parametersOf(parameters), watched);
    return new DataFrame(new Frame(this.state, await withProgress(this.state, options, run)));
  }

  /**
   * Reads a table or a view.
   * @example
   * ```ts
   * await employees.createOrReplaceTempView("staff");
   * const staff = await spark.table("staff");
   * ```
   */
  async table(name: string): Promise<DataFrame> {
    return new DataFrame(
      new Frame(this.state, await this.state.engine.catalog.table(requireText(name, "The table's name"))),
    );
  }

  /**
   * Starts another session with the settings that this one started with, and its own views and caches.
   * @example
   * ```ts
   * const other = spark.newSession();
   * await other.stop();
   * ```
   */
  newSession(): SparkSession {
    return new SparkSession(this.#initial, this.#url);
  }

  /**
   * Frees the session's caches, temporary files and threads, or its session on the server. Its frames can no longer
   * run.
   * @example
   * ```ts
   * await spark.newSession().stop();
   * ```
   */
  stop(): Promise<void> {
    return this.state.stop();
  }

  /** @internal */
  connectsTo(url: string): boolean {
    return url === this.#url;
  }

  /** @internal */
  configure(settings: ReadonlyMap<string, string>): void {
    for (const [key, value] of settings) {
      if (key !== "spark.master" || this.#url === undefined) this.conf.set(key, value);
    }
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `SparkSession[${this.#url === undefined ? "local" : "remote"}${this.state.isStopped ? ", stopped" : ""}]`;
  }
}
