import { constantOf } from "../../functions/define.js";
import { findFunction } from "../../functions/registry.js";
import type { Call } from "../../plan/expression.js";
import type { StructType } from "../../schema/data-type.js";
import type { Exact } from "../../schema/exact.js";
import type { Expression } from "../protocol/messages.js";
import { call, cast, extract, text } from "./build.js";
import { repeatsFieldName, withNumberedFields } from "./types.js";

/** Our functions for arithmetic on dates, timestamps and intervals: Spark's operator, and its form that gives NULL. */
const TIME_ARITHMETIC = new Map([
  ["time_plus", ["+", "try_add"]],
  ["date_add", ["date_add", "try_add"]],
  ["time_minus", ["-", "try_subtract"]],
  ["date_sub", ["date_sub", "try_subtract"]],
  ["interval_times", ["*", "try_multiply"]],
  ["interval_divide", ["/", "try_divide"]],
]);

/** Whether `spark.sql.ansi.enabled` may change what a call does. */
export function dependsOnAnsi(node: Call): boolean {
  const definition = findFunction(node.name);
  if (definition?.kind !== "scalar") return false;
  const { canFail = true } = definition;
  return typeof canFail === "boolean" ? canFail : canFail({ ...node, ansi: true });
}

/** Most calls have Spark's name and arguments. These are the rest. */
export function callMessage(node: Call, args: readonly Expression[]): Expression {
  switch (node.name) {
    case "get_item":
      return extract(args[0], args[1]);
    case "get_field":
      return fieldMessage(node, args[0]);
    case "try call":
      return call(TIME_ARITHMETIC.get(constantOf(node.args[0]) as string)![1], args.slice(1));
    case "arrays_zip":
      // The server names the fields after columns, whose names are not the user's.
      return cast(call(node.name, args), node.type);
    case "window": {
      // Spark takes its durations only as bare literals.
      const durations = node.args.slice(1).map((arg) => constantOf(arg) as string | Exact);
      const texts = durations.map((value) => text(typeof value === "string" ? value : `${value} microseconds`));
      return call(node.name, [args[0], ...texts]);
    }
    case "window_time":
      // Spark's own needs a mark that the column loses when it is renamed.
      return call("-", [extract(args[0], text("end")), { literal: { dayTimeInterval: 1 } }]);
    default:
      return call(TIME_ARITHMETIC.get(node.name)?.[0] ?? node.name, args);
  }
}

/** We find a field by its position, and the server only by its name. */
function fieldMessage(node: Call, holder: Expression): Expression {
  const { type } = node.args[0];
  const struct = (type.kind === "array" ? type.element : type) as StructType;
  const position = constantOf(node.args[1]) as number;
  if (!repeatsFieldName(struct)) return extract(holder, text(struct.fields[position].name));
  return cast(extract(cast(holder, withNumberedFields(type)), text(String(position))), node.type);
}
