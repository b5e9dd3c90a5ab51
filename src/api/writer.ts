import type * as Check from "../../types/check.js";
import type { Untyped } from "../../types/rows.js";
import { AnalysisException } from "../errors/exceptions.js";
import type { RunOptions } from "../execution/run-options.js";
import type { Options, SaveMode, WriteRequest } from "../plan/source.js";
import { pathOf, requireNames, requireText, requireWhole, wrongArgument } from "./arguments.js";
import type { Frame } from "./frame.js";
import { type FileOptions, type OptionValue, withOption, withOptions } from "./options.js";
import { withProgress } from "./progress.js";

/** A format's options, such as `{ header: true }`, and those of any action. */
export type WriteOptions = RunOptions & Readonly<Record<string, OptionValue | RunOptions[keyof RunOptions]>>;

const MODES = new Map<string, SaveMode>([
  ["errorifexists", "errorifexists"],
  ["error", "errorifexists"],
  ["default", "errorifexists"],
  ["append", "append"],
  ["overwrite", "overwrite"],
  ["ignore", "ignore"],
]);

/**
 * Writes a frame to files or to a table. Get one from `df.write`. A path becomes a folder of files, as in Spark, unless
 * the option `singleFile` is on. A write that fails leaves the old data whole.
 * @example
 * ```ts
 * await employees.write.mode("overwrite").partitionBy("gender").parquet("out/employees");
 * ```
 */
export class DataFrameWriter<Row = Untyped> {
  readonly #frame: Frame;
  #format: string | undefined;
  #mode: SaveMode | undefined;
  #options: Options = {};
  #partitionBy: readonly string[] = [];
  #buckets: { readonly count: number; readonly columns: readonly string[] } | undefined;
  #sortColumns: readonly string[] = [];

  /** @internal */
  constructor(frame: Frame) {
    this.#frame = frame;
  }

  /**
   * Says what to do where the target exists: fail, which is the default, add to it, replace it, or do nothing.
   * @example
   * ```ts
   * await employees.write.mode("append").json("out/log");
   * ```
   */
  mode(mode: "errorifexists" | "error" | "append" | "overwrite" | "ignore" | (string & {})): this {
    this.#mode =
      MODES.get(String(mode).toLowerCase()) ??
      wrongArgument("The mode", "errorifexists, append, overwrite or ignore", mode);
    return this;
  }

  /**
   * Sets the format that {@link save} writes, which is Parquet unless set.
   * @example
   * ```ts
   * await employees.write.format("json").save("out/formatted");
   * ```
   */
  format(name: "csv" | "json" | "parquet" | "arrow" | "text" | (string & {})): this {
    this.#format = requireText(name, "The format").toLowerCase();
    return this;
  }

  /**
   * Sets an option, by Spark's name for it.
   * @example
   * ```ts
   * await employees.write.option("singleFile", true).csv("out/employees.csv");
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
   * await employees.write.options({ header: true, sep: ";" }).csv("out/semicolons");
   * ```
   */
  options(options: FileOptions): this {
    this.#options = withOptions(this.#options, options);
    return this;
  }

  /**
   * Puts the rows in a folder `column=value` for each value of these columns, so that a filter on them skips files.
   * @example
   * ```ts
   * await employees.write.partitionBy("gender").parquet("out/by-gender");
   * ```
   */
  partitionBy<const Names extends readonly string[]>(...columns: Check.NameLists<Row, Names>): this {
    this.#partitionBy = requireNames(columns);
    return this;
  }

  /**
   * Spreads a table's rows over buckets by these columns. Tables bucketed alike join with no exchange.
   * @example
   * ```ts
   * await employees.write.bucketBy(4, "id").saveAsTable("bucketed");
   * ```
   */
  bucketBy<const Names extends readonly string[]>(count: number, ...columns: Check.NameLists<Row, Names>): this {
    this.#buckets = { count: requireWhole(count, "The number of buckets", 1), columns: requireNames(columns) };
    return this;
  }

  /**
   * Sorts each bucket by these columns.
   * @example
   * ```ts
   * await employees.write.bucketBy(4, "id").sortBy("id").saveAsTable("sorted");
   * ```
   */
  sortBy<const Names extends readonly string[]>(...columns: Check.NameLists<Row, Names>): this {
    this.#sortColumns = requireNames(columns);
    return this;
  }

  /**
   * Writes in the format that {@link format} set, to `path` or else to the option `path`.
   * @example
   * ```ts
   * await employees.write.format("csv").save("out/saved", { header: true });
   * ```
   */
  async save(path?: string | URL, options: WriteOptions = {}): Promise<void> {
    const { path: optionPath, ...rest } = this.#options;
    await this.#write({ kind: "path", path: pathOf(path ?? optionPath) }, rest, options);
  }

  /**
   * Writes CSV. For a file that a spreadsheet will open, see the option `escapeFormulas`.
   * @example
   * ```ts
   * await employees.write.csv("out/csv", { header: true });
   * ```
   */
  csv(path: string | URL, options?: WriteOptions): Promise<void> {
    return this.format("csv").save(path, options);
  }

  /**
   * Writes JSON, with an object on each line.
   * @example
   * ```ts
   * await employees.write.json("out/json");
   * ```
   */
  json(path: string | URL, options?: WriteOptions): Promise<void> {
    return this.format("json").save(path, options);
  }

  /**
   * Writes Parquet.
   * @example
   * ```ts
   * await employees.write.parquet("out/parquet");
   * ```
   */
  parquet(path: string | URL, options?: WriteOptions): Promise<void> {
    return this.format("parquet").save(path, options);
  }

  /**
   * Writes Arrow IPC.
   * @example
   * ```ts
   * await employees.write.arrow("out/arrow");
   * ```
   */
  arrow(path: string | URL, options?: WriteOptions): Promise<void> {
    return this.format("arrow").save(path, options);
  }

  /**
   * Writes the frame's one string column as lines of text.
   * @example
   * ```ts
   * await employees.select("name").write.text("out/names");
   * ```
   */
  text(path: string | URL, options?: WriteOptions): Promise<void> {
    return this.format("text").save(path, options);
  }

  /**
   * Writes a table under `spark.sql.warehouse.dir`, where it outlives the process. Appending matches columns by name.
   * @example
   * ```ts
   * await employees.write.mode("overwrite").saveAsTable("people");
   * ```
   */
  async saveAsTable(name: string, options: WriteOptions = {}): Promise<void> {
    await this.#write({ kind: "saveAsTable", name: requireText(name, "The table's name") }, this.#options, options);
  }

  /**
   * Adds the rows to a table that exists, matching columns by position. The mode `overwrite` replaces its rows.
   * @example
   * ```ts
   * await salaries.write.saveAsTable("pay");
   * await salaries.write.insertInto("pay");
   * ```
   */
  async insertInto(name: string, options: WriteOptions = {}): Promise<void> {
    await this.#write({ kind: "insertInto", name: requireText(name, "The table's name") }, this.#options, options);
  }

  #write(
    target: WriteRequest["target"],
    earlier: Options,
    { signal, onProgress, ...more }: WriteOptions,
  ): Promise<void> {
    if (!this.#buckets && this.#sortColumns.length > 0) {
      throw new AnalysisException("SORT_BY_WITHOUT_BUCKETING", "sortBy sorts buckets, so it needs bucketBy.");
    }
    const request: WriteRequest = {
      target,
      format: this.#format,
      mode: this.#mode,
      options: withOptions(earlier, more as FileOptions),
      partitionBy: this.#partitionBy,
      bucketing: this.#buckets && { ...this.#buckets, sortColumns: this.#sortColumns },
    };
    const frame = this.#frame;
    return withProgress(frame.session, { signal, onProgress }, (watched) => frame.execution.write(request, watched));
  }
}
