import { castTo } from "../../functions/cast/index.js";
import { mismatch } from "../../functions/errors.js";
import { constantValue } from "../../functions/interpret.js";
import { resolveCall } from "../../functions/registry.js";
import { type Expression, literal, newAttribute } from "../../plan/expression.js";
import { INT, intervalType, LONG, TIMESTAMP_NTZ } from "../../schema/data-type.js";
import type { Context } from "../context.js";
import { extractPath, structOf } from "./fields.js";

/** `window(time, length, slide, start)`. A row without a time is in no window, and with a slide, a row is in several. */
export function resolveTimeWindow(args: readonly Expression[], context: Context): Expression {
  const { grouping, steps, environment } = context;
  const { settings } = environment;
  const call = (name: string, ...operands: Expression[]): Expression => resolveCall(name, operands, settings);
  const micros = (duration: Expression): number =>
    (constantValue(call("window", literal(0, TIMESTAMP_NTZ), duration)) as number[])[1];
  // Above an aggregation the call repeats a key, for which the rows have been filtered and copied already.
  const isKey = grouping !== undefined && grouping.keys.length > 0;
  const [length, slide] = args.length > 2 ? [micros(args[1]), micros(args[2])] : [0, 0];
  if (length === slide) {
    const window = call("window", ...args);
    if (!isKey) steps.push({ kind: "filter", condition: call("isnotnull", args[0]) });
    return window;
  }
  if (slide > length)
    throw mismatch("PARAMETER_CONSTRAINT_VIOLATION", "A window cannot slide by more than its length.");
  const key = grouping?.timeWindow;
  if (key) return key;

  const latest = extractPath(call("window", args[0], args[2], ...args.slice(2)), ["start"], settings);
  const earlier = newAttribute("slides", INT, false);
  const collection = call("sequence", literal(0, INT), literal(Math.ceil(length / slide) - 1, INT));
  steps.push({ kind: "generate", generator: "explode", collection, outer: false, generated: [earlier] });
  // Spark counts windows in microseconds, whereas adding an interval of days would follow the clock in the zone.
  const isInstant = latest.type.kind === "timestamp";
  const plus = (time: Expression, amount: Expression): Expression =>
    isInstant
      ? call("timestamp_micros", call("+", call("unix_micros", time), amount))
      : call("+", time, call("*", literal(1, intervalType("second")), amount));
  const start = plus(latest, call("*", earlier, literal(-slide, LONG)));
  const end = plus(start, literal(length, LONG));
  steps.push({ kind: "filter", condition: call("<", castTo(args[0], end.type, settings), end) });
  return structOf(
    [
      ["start", start],
      ["end", end],
    ],
    settings,
  );
}
