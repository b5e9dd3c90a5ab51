import type * as Check from "../../types/check.js";
import type { ColumnOrName } from "../../types/recipe.js";
import type { NoScope, Untyped } from "../../types/rows.js";
import type { RunOptions } from "../execution/run-options.js";
import { DataFrame } from "./data-frame.js";
import type { Frame } from "./frame.js";
import { itemSyntax } from "./items.js";
import { correlation, covariance, crossTable, quantiles, stratifiedSample } from "./statistics.js";

/**
 * Statistics over a frame's columns. Get it from `df.stat`.
 * @example
 * ```ts
 * await sales.stat.corr("units", "weight");
 * ```
 */
export class DataFrameStatFunctions<Row = Untyped, Scope = NoScope> {
  readonly #frame: Frame;

  /** @internal */
  constructor(frame: Frame) {
    this.#frame = frame;
  }

  /**
   * Pearson's correlation of two numeric columns, or NaN where it has no value. As in Spark, NULL counts as 0 here,
   * while the function `corr` skips it.
   * @example
   * ```ts
   * await sales.stat.corr("units", "weight");
   * ```
   */
  async corr<First extends string, Second extends string>(
    first: Check.NumericName<Row, Scope, First>,
    second: Check.NumericName<Row, Scope, Second>,
    options: RunOptions = {},
  ): Promise<number> {
    return correlation(this.#frame, [itemSyntax(first), itemSyntax(second)], options);
  }

  /**
   * The sample covariance of two numeric columns. As in Spark, NULL counts as 0 here.
   * @example
   * ```ts
   * await sales.stat.cov("units", "weight");
   * ```
   */
  async cov<First extends string, Second extends string>(
    first: Check.NumericName<Row, Scope, First>,
    second: Check.NumericName<Row, Scope, Second>,
    options: RunOptions = {},
  ): Promise<number> {
    return covariance(this.#frame, [itemSyntax(first), itemSyntax(second)], options);
  }

  /**
   * A numeric column's values at these probabilities, each within `relativeError` of its rank. NULL and NaN are
   * skipped, and a column with no values gives none. A list of columns gives a list for each.
   * @example
   * ```ts
   * const [lower, median, upper] = await sales.stat.approxQuantile("weight", [0.25, 0.5, 0.75], 0.01);
   * ```
   */
  approxQuantile<Name extends string>(
    column: Check.NumericName<Row, Scope, Name>,
    probabilities: readonly number[],
    relativeError: number,
    options?: RunOptions,
  ): Promise<number[]>;
  approxQuantile<Name extends string>(
    columns: readonly Check.NumericName<Row, Scope, Name>[],
    probabilities: readonly number[],
    relativeError: number,
    options?: RunOptions,
  ): Promise<number[][]>;
  async approxQuantile(
    columns: unknown,
    probabilities: readonly number[],
    relativeError: number,
    options: RunOptions = {},
  ): Promise<number[] | number[][]> {
    const found = await quantiles(this.#frame, [columns].flat().map(itemSyntax), probabilities, relativeError, options);
    return Array.isArray(columns) ? found : found[0];
  }

  /**
   * Counts each pair of values of two columns, with a row for each of the first and a column for each of the second.
   * @example
   * ```ts
   * await (await sales.stat.crosstab("region", "product")).show();
   * ```
   */
  async crosstab<First extends string, Second extends string>(
    first: Check.Argument<Row, Scope, First>,
    second: Check.Argument<Row, Scope, Second>,
    options: RunOptions = {},
  ): Promise<DataFrame> {
    return new DataFrame(await crossTable(this.#frame, [first, second], options));
  }

  /**
   * Samples each value of a column at its own fraction. A value that is not listed is left out.
   * @example
   * ```ts
   * sales.stat.sampleBy("region", { north: 0.5, south: 1 }, 42);
   * ```
   */
  sampleBy<Item extends ColumnOrName>(
    column: Check.Argument<Row, Scope, Item>,
    fractions: Readonly<Record<string, number>> | ReadonlyMap<unknown, number>,
    seed?: number,
  ): DataFrame<Row, Scope> {
    return new DataFrame(stratifiedSample(this.#frame, itemSyntax(column), fractions, seed));
  }
}
