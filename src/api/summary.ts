import { literalOf } from "../io/rows/values.js";
import { aliasSyntax, type BoundSyntax, callSyntax, type Syntax } from "../plan/syntax.js";
import { DOUBLE, isNumeric, STRING } from "../schema/data-type.js";
import { wrongArgument } from "./arguments.js";
import type { Frame } from "./frame.js";

export const DESCRIBED = ["count", "mean", "stddev", "min", "max"];
export const SUMMARIZED = ["count", "mean", "stddev", "min", "25%", "50%", "75%", "max"];

function statisticOf(name: string, column: BoundSyntax): Syntax {
  const number: Syntax =
    column.attribute.type.kind === "string" ? { kind: "cast", value: column, type: DOUBLE, try: true } : column;
  const percent = /^\d+(\.\d+)?%$/.test(name) ? parseFloat(name) : NaN;
  if (percent <= 100)
    return callSyntax("percentile_approx", number, { kind: "cast", value: literalOf(percent / 100), type: DOUBLE });
  switch (name.toLowerCase()) {
    case "count":
    case "min":
    case "max":
    case "approx_count_distinct":
      return callSyntax(name.toLowerCase(), column);
    case "count_distinct":
      return { ...callSyntax("count", column), distinct: true };
    case "mean":
      return callSyntax("avg", number);
    case "stddev":
      return callSyntax("stddev_samp", number);
    default:
      return wrongArgument(
        "A statistic",
        `${DESCRIBED.join(", ")}, count_distinct, approx_count_distinct or a percentile such as 75%`,
        name,
      );
  }
}

/** A row for each statistic, with its value as text for each numeric or string column. It reads the frame once. */
export function summarize(frame: Frame, statistics: readonly string[]): Frame {
  const columns = frame.columns.filter(
    ({ attribute }) => isNumeric(attribute.type) || attribute.type.kind === "string",
  );
  const cells = statistics.flatMap((name) => columns.map((column) => statisticOf(name, column)));
  // The count keeps this one row even where there are no cells.
  const computed = frame.aggregate(
    [...cells, callSyntax("count", literalOf(1))].map((cell, i) => aliasSyntax(cell, `cell${i}`)),
  );
  const values = computed.columns.map((value): Syntax => ({ kind: "cast", value, type: STRING }));
  const rows = statistics.map((name, row): Syntax => {
    const members = [literalOf(name), ...values.slice(row * columns.length, (row + 1) * columns.length)];
    return {
      kind: "call",
      name: "named_struct",
      args: members.flatMap((member, i) => [literalOf(`column${i}`), member]),
    };
  });
  return computed
    .select([callSyntax("inline", { kind: "call", name: "array", args: rows })])
    .apply({ kind: "toDF", names: ["summary", ...columns.map(({ attribute }) => attribute.name)] });
}
