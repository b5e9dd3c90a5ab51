// Builds the aggregations that GroupedData stands for.
import { AnalysisException } from "../errors/exceptions.js";
import type { RunOptions } from "../execution/run-options.js";
import { isRecord } from "../io/rows/records.js";
import { scalarsOf } from "../columnar/reader.js";
import { literal } from "../plan/expression.js";
import type { GroupBy } from "../plan/query.js";
import { aliasSyntax, callSyntax, columnSyntax, type Syntax } from "../plan/syntax.js";
import { isNumeric, typeName } from "../schema/data-type.js";
import { collectBatches, limited } from "./actions.js";
import { requireNames, requireText } from "./arguments.js";
import { Column } from "./column.js";
import type { Frame } from "./frame.js";
import { itemSyntax } from "./items.js";

export interface Grouping {
  readonly frame: Frame;
  readonly keys: readonly Syntax[];
  readonly sets?: GroupBy["sets"];
  /** Without values, they are found by running a query. */
  readonly pivot?: {
    readonly column: Syntax;
    readonly values: readonly Syntax[] | undefined;
    readonly options: RunOptions;
  };
}

const MAX_PIVOT_VALUES = "spark.sql.pivotMaxValues";

const SPELLINGS = new Map([
  ["average", "avg"],
  ["mean", "avg"],
  ["std", "stddev"],
  ["size", "count"],
]);

/** Columns, and objects that give a function's name for each column's. */
export function aggregatesOf(items: readonly unknown[]): Syntax[] {
  return items.flat().flatMap((item) => {
    if (item instanceof Column || !isRecord(item)) return itemSyntax(item);
    return Object.entries(item).map(([column, given]) => {
      const name = requireText(given, `The function for ${column}`).toLowerCase();
      return callSyntax(SPELLINGS.get(name) ?? name, columnSyntax(column));
    });
  });
}

/** One function over each of the named columns, or else over every numeric one. */
export function overNumbers(frame: Frame, name: string, columns: readonly unknown[]): Syntax[] {
  if (columns.length === 0) {
    return frame.columns.filter(({ attribute }) => isNumeric(attribute.type)).map((column) => callSyntax(name, column));
  }
  const items = requireNames(columns).map(columnSyntax);
  const other = frame.select(items).fields.find(({ type }) => !isNumeric(type));
  if (!other) return items.map((item) => callSyntax(name, item));
  throw new AnalysisException(
    "DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE",
    `${name}() after groupBy takes numeric columns, and \`${other.name}\` is ${typeName(other.type)}. Use agg(${name}(...)).`,
  );
}

export function aggregate(
  { frame, keys, sets, pivot }: Grouping,
  aggregates: readonly Syntax[],
): Frame | Promise<Frame> {
  if (!pivot) return frame.apply({ kind: "groupBy", keys, sets, aggregates });
  const spread = (values: readonly Syntax[]): Frame =>
    frame.apply({ kind: "pivot", keys, column: pivot.column, values, aggregates });
  return pivot.values ? spread(pivot.values) : distinctValues(frame, pivot.column, pivot.options).then(spread);
}

/** The column's values, ascending, as literals. */
export async function distinctValues(frame: Frame, column: Syntax, options: RunOptions): Promise<Syntax[]> {
  const most = Number(frame.session.configuration.get(MAX_PIVOT_VALUES) ?? 10_000);
  const distinct = limited(frame.select([aliasSyntax(column, "value")]).apply({ kind: "distinct" }), most + 1);
  const sorted = distinct.apply({ kind: "sort", order: distinct.columns, global: true });
  const [{ type }] = sorted.fields;
  const values = (await collectBatches(sorted, options)).flatMap((batch) => scalarsOf(batch.columns[0], type));
  if (values.length <= most) return values.map((value) => literal(value, type));
  throw new AnalysisException(
    "PIVOT_TOO_MANY_VALUES",
    `The column has over ${most} distinct values, and each would become a column. List those you want, or raise ${MAX_PIVOT_VALUES}.`,
  );
}
