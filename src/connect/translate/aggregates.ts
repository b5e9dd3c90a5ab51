import { Buffer } from "node:buffer";
import { constantOf } from "../../functions/define.js";
import { isFoldable } from "../../functions/traits.js";
import type { AggregateCall } from "../../plan/expression.js";
import { quoteName } from "../../schema/names.js";
import type { Scalar } from "../../schema/scalar.js";
import type { Expression } from "../protocol/messages.js";
import { call, extract, text } from "./build.js";
import type { Scope } from "./expressions.js";
import { ANSI, TIME_ZONE } from "./semantics.js";

/** The aggregates that do not skip NULL, unless their second argument says so. */
const SEES_NULLS = /^(first|last|(first|last|any)_value)$/;
const MAY_OVERFLOW = /^(sum|avg)$/;

/** `place` wraps the bare call, as a window does. */
export function aggregateMessage(
  aggregate: AggregateCall,
  scope: Scope,
  place = (applied: Expression): Expression => applied,
): Expression {
  const { name, distinct, filter } = aggregate;
  scope.settings.need(TIME_ZONE, aggregate.timeZone);
  if (MAY_OVERFLOW.test(name)) scope.settings.need(ANSI, aggregate.ansi);
  const applied = (args: readonly Expression[]): Expression => {
    const expression = withinGroup(aggregate, (position) => quoteName(scope.stage(args[position])));
    if (expression !== undefined) return place({ expressionString: { expression } });
    return place({ unresolvedFunction: { functionName: name, arguments: args, isDistinct: distinct } });
  };
  const args = aggregate.args.map(scope.translate);
  if (!filter) return applied(args);

  // The protocol has no FILTER clause, so the rows that fail it get NULL arguments, which aggregates skip.
  const condition = scope.translate(filter);
  const passing = (value: Expression): Expression => call("when", [condition, value]);
  if (SEES_NULLS.test(name) && constantOf(aggregate.args[1]) !== true) {
    const boxed = passing(call("named_struct", [text("value"), args[0]]));
    return extract(applied([boxed, { literal: { boolean: true } }]), text("value"));
  }
  const isData = (position: number): boolean =>
    position === 0 || !isFoldable(aggregate.args[position]) || (position === 1 && /^(min|max)_by$/.test(name));
  return applied(args.map((arg, position) => (isData(position) ? passing(arg) : arg)));
}

/** WITHIN GROUP can be sent only as SQL. It holds our own names for columns, numbers, and text in hexadecimal. */
function withinGroup(
  { name, args, distinct }: AggregateCall,
  columnAt: (position: number) => string,
): string | undefined {
  const isSet = (position: number): boolean => constantOf(args[position]) === true;
  const key = (position: number, descendingAt: number): string =>
    columnAt(position) + (isSet(descendingAt) ? " DESC" : "");
  if (name === "mode" && args.length > 2) return `mode() WITHIN GROUP (ORDER BY ${key(0, 2)})`;
  if (name === "percentile_cont" || name === "percentile_disc")
    return `${name}(${fractionsSql(constantOf(args[1])!)}) WITHIN GROUP (ORDER BY ${key(0, 2)})`;
  if ((name !== "listagg" && name !== "string_agg") || args.length <= 2) return undefined;
  const keys: string[] = [];
  for (let at = 2; at < args.length; at += 3) keys.push(`${key(at, at + 1)} NULLS ${isSet(at + 2) ? "FIRST" : "LAST"}`);
  const hex = Buffer.from((constantOf(args[1]) ?? "") as string).toString("hex");
  const values = `${distinct ? "DISTINCT " : ""}${columnAt(0)}, CAST(X'${hex}' AS ${args[0].type.kind})`;
  return `${name}(${values}) WITHIN GROUP (ORDER BY ${keys.join(", ")})`;
}

function fractionsSql(fractions: Scalar): string {
  return typeof fractions === "number" ? `${fractions}D` : `array(${(fractions as Scalar[]).map(fractionsSql).join()})`;
}
