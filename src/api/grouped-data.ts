import type * as Check from "../../types/check.js";
import type { Aggregated, AggregateItem, CountItem, Pivoted, Shortcut } from "../../types/group.js";
import type { ColumnOrName } from "../../types/recipe.js";
import type { NoScope, Untyped } from "../../types/rows.js";
import { AnalysisException } from "../errors/exceptions.js";
import type { RunOptions } from "../execution/run-options.js";
import { isRecord } from "../io/rows/records.js";
import { aliasSyntax, callSyntax, STAR, type Syntax } from "../plan/syntax.js";
import { wrongArgument } from "./arguments.js";
import { operandSyntax } from "./column.js";
import { DataFrame } from "./data-frame.js";
import { aggregate, aggregatesOf, type Grouping, overNumbers } from "./grouping.js";
import { itemSyntax } from "./items.js";

/**
 * Rows in groups, waiting for their aggregates. Get one from `groupBy`, `rollup` or `cube`. Each method gives the keys
 * and then the aggregates. After a `pivot` without values, it gives a promise of that frame.
 * @example
 * ```ts
 * employees.groupBy("gender").agg(avg("age").alias("age"), count("*").alias("people"));
 * ```
 */
export class RelationalGroupedDataset<Row = Untyped, Scope = NoScope, Keys = ColumnOrName[], Mode = "groupBy"> {
  readonly #grouping: Grouping;

  /** @internal */
  constructor(grouping: Grouping) {
    this.#grouping = grouping;
  }

  /**
   * Computes aggregates for each group. An object gives a function's name for each column's.
   * @example
   * ```ts
   * employees.groupBy("gender").agg(max("age"), countDistinct("name").alias("names"));
   * employees.groupBy("gender").agg({ age: "max" });
   * ```
   */
  agg<const Items extends readonly AggregateItem[]>(
    ...aggregates: Check.AggregateArguments<Row, Scope, Items>
  ): Aggregated<Row, Scope, Keys, Mode, Items> {
    return this.#aggregate(aggregatesOf(aggregates));
  }

  /**
   * Counts each group's rows, in the column `count`.
   * @example
   * ```ts
   * employees.groupBy("gender").count();
   * ```
   */
  count(): Aggregated<Row, Scope, Keys, Mode, [CountItem]> {
    return this.#aggregate([aliasSyntax(callSyntax("count", STAR), "count")]);
  }

  /**
   * Sums these numeric columns, or without names all of them.
   * @example
   * ```ts
   * employees.groupBy("gender").sum("age");
   * ```
   */
  sum<const Names extends readonly string[]>(
    ...columns: Check.NumericNames<Row, Scope, Names>
  ): Aggregated<Row, Scope, Keys, Mode, [Shortcut<"sum", Names>]> {
    return this.#aggregate(overNumbers(this.#grouping.frame, "sum", columns));
  }

  /**
   * Averages these numeric columns, or without names all of them.
   * @example
   * ```ts
   * employees.groupBy("gender").avg("age");
   * ```
   */
  avg<const Names extends readonly string[]>(
    ...columns: Check.NumericNames<Row, Scope, Names>
  ): Aggregated<Row, Scope, Keys, Mode, [Shortcut<"avg", Names>]> {
    return this.#aggregate(overNumbers(this.#grouping.frame, "avg", columns));
  }

  /**
   * The same as {@link avg}: averages these numeric columns, or without names all of them.
   * @example
   * ```ts
   * employees.groupBy("gender").mean("age");
   * ```
   */
  mean<const Names extends readonly string[]>(
    ...columns: Check.NumericNames<Row, Scope, Names>
  ): Aggregated<Row, Scope, Keys, Mode, [Shortcut<"avg", Names>]> {
    return this.#aggregate(overNumbers(this.#grouping.frame, "avg", columns));
  }

  /**
   * Finds the least value of these numeric columns, or without names all of them.
   * @example
   * ```ts
   * employees.groupBy("gender").min("age");
   * ```
   */
  min<const Names extends readonly string[]>(
    ...columns: Check.NumericNames<Row, Scope, Names>
  ): Aggregated<Row, Scope, Keys, Mode, [Shortcut<"min", Names>]> {
    return this.#aggregate(overNumbers(this.#grouping.frame, "min", columns));
  }

  /**
   * Finds the greatest value of these numeric columns, or without names all of them.
   * @example
   * ```ts
   * employees.groupBy("gender").max("age");
   * ```
   */
  max<const Names extends readonly string[]>(
    ...columns: Check.NumericNames<Row, Scope, Names>
  ): Aggregated<Row, Scope, Keys, Mode, [Shortcut<"max", Names>]> {
    return this.#aggregate(overNumbers(this.#grouping.frame, "max", columns));
  }

  /**
   * Makes a column of each of these values, to hold its aggregates. Without values they are found by running a query,
   * so the aggregate that follows returns a promise.
   * That query's options may stand in their place.
   * @example
   * ```ts
   * sales.groupBy("region").pivot("yr", [2023, 2024]).sum("units");
   * await sales.groupBy("region").pivot("product").sum("units");
   * ```
   */
  pivot<Item extends ColumnOrName, const Values extends readonly unknown[] | RunOptions | undefined = undefined>(
    column: Check.Argument<Row, Scope, Item>,
    values?: Values,
  ): RelationalGroupedDataset<Row, Scope, Keys, Pivoted<Values extends readonly unknown[] ? Values : undefined>> {
    if (this.#grouping.sets || this.#grouping.pivot) {
      throw new AnalysisException(
        "UNSUPPORTED_FEATURE.PIVOT_AFTER_GROUP_BY",
        "pivot must come right after groupBy, and only once.",
      );
    }
    if (values !== undefined && !Array.isArray(values) && (!isRecord(values) || Symbol.iterator in values)) {
      wrongArgument("The values of pivot", "an array", values);
    }
    const listed = Array.isArray(values) ? values.map(operandSyntax) : undefined;
    const pivot = { column: itemSyntax(column), values: listed, options: listed ? {} : ((values ?? {}) as RunOptions) };
    return new RelationalGroupedDataset({ ...this.#grouping, pivot });
  }

  #aggregate(aggregates: readonly Syntax[]): never {
    const result = aggregate(this.#grouping, aggregates);
    return (result instanceof Promise ? result.then((frame) => new DataFrame(frame)) : new DataFrame(result)) as never;
  }
}
