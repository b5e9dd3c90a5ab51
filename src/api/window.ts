import type { ColumnOrName, NeedsOf } from "../../types/recipe.js";
import { literalOf } from "../io/rows/values.js";
import type { FrameBound, WindowSyntax } from "../plan/syntax.js";
import { wrongArgument } from "./arguments.js";
import { itemsSyntax } from "./items.js";

/**
 * Which rows a window function sees. Start one from {@link Window}, and pass it to `Column.over`.
 * @example
 * ```ts
 * const byAge = Window.partitionBy("gender").orderBy("age");
 * employees.withColumn("youngerOrSame", count("*").over(byAge));
 * ```
 */
export class WindowSpec<Needs = unknown> {
  /** @hidden */
  declare readonly $needs: Needs;

  /** @internal */
  readonly syntax: WindowSyntax;

  /** @internal */
  constructor(syntax: WindowSyntax) {
    this.syntax = syntax;
  }

  /**
   * Keeps rows with different values of these columns in different windows.
   * @example
   * ```ts
   * Window.orderBy("age").partitionBy("gender");
   * ```
   */
  partitionBy<Keys extends ColumnOrName[]>(...columns: Keys): WindowSpec<Needs | NeedsOf<Keys[number]>> {
    return new WindowSpec({ ...this.syntax, partitionBy: itemsSyntax(columns) });
  }

  /**
   * Orders each window. With an order and no frame, a row sees those up to itself and its ties.
   * @example
   * ```ts
   * Window.partitionBy("gender").orderBy(desc("age"), "id");
   * ```
   */
  orderBy<Keys extends ColumnOrName[]>(...columns: Keys): WindowSpec<Needs | NeedsOf<Keys[number]>> {
    return new WindowSpec({ ...this.syntax, orderBy: itemsSyntax(columns) });
  }

  /**
   * Lets a row see those from `start` to `end` places away, both included. Earlier rows are negative.
   * @example
   * ```ts
   * Window.orderBy("id").rowsBetween(-1, 1);
   * ```
   */
  rowsBetween(start: number, end: number): WindowSpec<Needs> {
    return new WindowSpec({ ...this.syntax, frame: { unit: "rows", start: boundOf(start, -1), end: boundOf(end, 1) } });
  }

  /**
   * Lets a row see those whose order key differs from its own by `start` to `end`, both included.
   * @example
   * ```ts
   * Window.orderBy("age").rangeBetween(-5, Window.currentRow);
   * ```
   */
  rangeBetween(start: number, end: number): WindowSpec<Needs> {
    return new WindowSpec({
      ...this.syntax,
      frame: { unit: "range", start: boundOf(start, -1), end: boundOf(end, 1) },
    });
  }
}

function boundOf(offset: number, outward: 1 | -1): FrameBound {
  if (typeof offset !== "number" || Number.isNaN(offset)) wrongArgument("A frame's bound", "a number", offset);
  if (offset * outward >= Number.MAX_SAFE_INTEGER) return "unbounded";
  return offset === 0 ? "current" : literalOf(offset);
}

class WindowStart extends WindowSpec<never> {
  /** The first row of the window, as a frame's start. */
  readonly unboundedPreceding: number = -Infinity;
  /** The last row of the window, as a frame's end. */
  readonly unboundedFollowing: number = Infinity;
  /** The row itself, or in a range its ties too. */
  readonly currentRow: number = 0;
}

/**
 * The window of all rows, from which others are built, and the constants for a frame's bounds.
 * @example
 * ```ts
 * const soFar = Window.orderBy("id").rowsBetween(Window.unboundedPreceding, Window.currentRow);
 * salaries.withColumn("total", sum("salary").over(soFar));
 * ```
 */
export const Window: WindowStart = new WindowStart({ partitionBy: [], orderBy: [] });
