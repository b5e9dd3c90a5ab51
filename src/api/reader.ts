import type { RowOfSchema } from "../../types/ddl.js";
import type { Untyped } from "../../types/rows.js";
import { relationOf } from "../analyzer/relation.js";
import { isRecord } from "../io/rows/records.js";
import type { Options, ReadRequest } from "../plan/source.js";
import type { Field } from "../schema/data-type.js";
import { pathOf, requireText, wrongArgument } from "./arguments.js";
import { type AnyFrame, DataFrame } from "./data-frame.js";
import { Frame } from "./frame.js";
import { type FileOptions, type OptionValue, withOption, withOptions } from "./options.js";
import { StructType } from "./schema.js";
import type { SessionState } from "./session-state.js";

/** A file, a folder or a glob; or a file's contents, as bytes or as a browser's `File`. */
export type Source = string | URL | Uint8Array | ArrayBuffer | Blob;

/** Any number of sources or lists of them, and then perhaps options. */
export type ReadArguments =
  (Source | readonly Source[])[] | [...sources: (Source | readonly Source[])[], options: FileOptions];

/**
 * Reads files and tables. Get one from `spark.read`. Reading finds the files and their schema; the rows are read by
 * each action.
 * @example
 * ```ts
 * const airports = await spark.read.option("header", true).csv("airports.csv");
 * ```
 */
export class DataFrameReader<Row = Untyped> {
  readonly #session: SessionState;
  #format = "parquet";
  #fields: readonly Field[] | undefined;
  #options: Options = {};

  /** @internal */
  constructor(session: SessionState) {
    this.#session = session;
  }

  /**
   * Sets the format that {@link load} reads, which is Parquet unless set.
   * @example
   * ```ts
   * await spark.read.format("json").load("events.json");
   * ```
   */
  format(name: "csv" | "json" | "parquet" | "arrow" | "text" | (string & {})): this {
    this.#format = requireText(name, "The format").toLowerCase();
    return this;
  }

  /**
   * Sets the schema, so that none is inferred. A DDL literal also types the frame.
   * @example
   * ```ts
   * await spark.read.schema("iata STRING, name STRING").csv("airports.csv", { header: true });
   * ```
   */
  schema<Schema extends string | StructType>(schema: Schema): DataFrameReader<RowOfSchema<Schema>> {
    this.#fields = StructType.fieldsOf(schema);
    return this as never;
  }

  /**
   * Sets an option, by Spark's name for it.
   * @example
   * ```ts
   * await spark.read.option("header", true).option("inferSchema", true).csv("airports.csv");
   * ```
   */
  option(name: string, value: OptionValue): this {
    this.#options = withOption(this.#options, name, value);
    return this;
  }

  /**
   * Sets several options.
   * @example
   * ```ts
   * await spark.read.options({ header: true, sep: "," }).csv("airports.csv");
   * ```
   */
  options(options: FileOptions): this {
    this.#options = withOptions(this.#options, options);
    return this;
  }

  /**
   * Reads in the format that {@link format} set.
   * @example
   * ```ts
   * await spark.read.format("csv").load("airports.csv", { header: true });
   * ```
   */
  async load(...sources: ReadArguments): Promise<DataFrame<Row>> {
    const last = sources.at(-1);
    const hasOptions = isRecord(last) && inputOf(last) === undefined;
    const { path, ...options } = hasOptions ? withOptions(this.#options, last) : this.#options;
    const given = [...(path === undefined ? [] : [path]), ...(hasOptions ? sources.slice(0, -1) : sources).flat()];
    const inputs = given.map(
      (source) => inputOf(source) ?? wrongArgument("A source", "a path, bytes or a File", source),
    );
    const plan = await this.#session.engine.read({ format: this.#format, inputs, schema: this.#fields, options });
    return new DataFrame(new Frame(this.#session, relationOf(plan)));
  }

  /**
   * Reads CSV. Every column is a string unless `inferSchema` is on or a schema is set.
   * @example
   * ```ts
   * await spark.read.csv("airports.csv", { header: true, inferSchema: true });
   * ```
   */
  csv(...sources: ReadArguments): Promise<DataFrame<Row>> {
    return this.format("csv").load(...sources);
  }

  /**
   * Reads JSON, with an object on each line or in one array.
   * @example
   * ```ts
   * await spark.read.json("events.json");
   * ```
   */
  json(...sources: ReadArguments): Promise<DataFrame<Row>> {
    return this.format("json").load(...sources);
  }

  /**
   * Reads Parquet. Folders named `key=value` become columns.
   * @example
   * ```ts
   * await spark.read.parquet("visits");
   * ```
   */
  parquet(...sources: ReadArguments): Promise<DataFrame<Row>> {
    return this.format("parquet").load(...sources);
  }

  /**
   * Reads Arrow IPC, as a file or a stream.
   * @example
   * ```ts
   * await spark.read.arrow(await employees.toArrow());
   * ```
   */
  arrow(...sources: ReadArguments): Promise<DataFrame<Row>> {
    return this.format("arrow").load(...sources);
  }

  /**
   * Reads each line of text into the column `value`.
   * @example
   * ```ts
   * await spark.read.text("airports.csv");
   * ```
   */
  text(...sources: ReadArguments): Promise<DataFrame<Untyped extends Row ? { value: string | null } : Row>> {
    return this.format("text").load(...sources) as Promise<AnyFrame>;
  }

  /**
   * Reads a table or a view, as `spark.table` does.
   * @example
   * ```ts
   * await employees.createOrReplaceTempView("staff");
   * await spark.read.table("staff");
   * ```
   */
  async table(name: string): Promise<DataFrame<Row>> {
    const table = await this.#session.owner.table(name);
    return (this.#fields ? table.to(new StructType(this.#fields)) : table) as AnyFrame;
  }
}

function inputOf(source: unknown): ReadRequest["inputs"][number] | undefined {
  if (source instanceof URL) return pathOf(source);
  if (source instanceof ArrayBuffer) return new Uint8Array(source);
  return typeof source === "string" || source instanceof Uint8Array || source instanceof Blob ? source : undefined;
}
