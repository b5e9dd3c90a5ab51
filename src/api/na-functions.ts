import type * as Check from "../../types/check.js";
import type { Filled, FillValue, NamesHint, Replaced, Replacements, WithoutMissing } from "../../types/missing.js";
import type { NoScope, Untyped } from "../../types/rows.js";
import { type AnyFrame, DataFrame } from "./data-frame.js";
import type { Frame } from "./frame.js";
import { dropMissing, fillMissing, replaceValues } from "./missing-values.js";

/**
 * Drops, fills and replaces missing values: NULL, and NaN too. Get it from `df.na`.
 * @example
 * ```ts
 * employees.na.fill({ name: "unknown" }).na.drop();
 * ```
 */
export class DataFrameNaFunctions<Row = Untyped, Scope = NoScope> {
  readonly #frame: Frame;

  /** @internal */
  constructor(frame: Frame) {
    this.#frame = frame;
  }

  /**
   * Drops the rows that lack `"any"` value, which is the default, or `"all"` of them, or that have fewer than a number
   * of values. A list of names limits the columns that count.
   * @example
   * ```ts
   * employees.na.drop(["name"]);
   * employees.na.drop("all", ["name", "gender"]);
   * ```
   */
  drop<const Rule extends "any" | "all" | number | NamesHint = "any", const Names extends NamesHint = never>(
    rule?: (Rule & (string | number)) | Check.NameList<Row, Rule>,
    columns?: Check.NameList<Row, Names>,
  ): DataFrame<WithoutMissing<Row, Rule, Names>, Scope>;
  drop(rule: unknown = "any", columns?: unknown): AnyFrame {
    return new DataFrame(
      Array.isArray(rule) ? dropMissing(this.#frame, "any", rule) : dropMissing(this.#frame, rule, columns),
    );
  }

  /**
   * Puts a value where one is missing. A number fills the numeric columns, a string the string columns and a boolean
   * the boolean ones, or those of them that are listed. An object gives a value for each column that it names.
   * @example
   * ```ts
   * employees.na.fill("unknown", ["name"]);
   * sales.na.fill({ units: 0, region: "none" });
   * ```
   */
  fill<Value extends FillValue | Readonly<Record<string, FillValue | Date>>, const Names extends NamesHint = never>(
    value: Check.FillArgument<Row, Value>,
    columns?: Check.NameList<Row, Names>,
  ): DataFrame<Filled<Row, Value, Names>, Scope> {
    return new DataFrame(fillMissing(this.#frame, value, columns));
  }

  /**
   * Replaces some values with others, or with NULL, in one column, in a list of them, or with `"*"` in all. A pair
   * applies to the columns of its kind: numeric, string or boolean.
   * @example
   * ```ts
   * employees.na.replace("gender", { Male: "M", Female: "F" });
   * sales.na.replace(["units"], new Map([[0, null]]));
   * ```
   */
  replace<const Names extends string | NamesHint, Pairs extends Replacements>(
    columns: "*" | Check.WholeName<Row, Names> | Check.NameList<Row, Names>,
    replacements: Pairs,
  ): DataFrame<Replaced<Row, Names, Pairs>, Scope> {
    return new DataFrame(replaceValues(this.#frame, columns, replacements));
  }
}
