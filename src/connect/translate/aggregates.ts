import { assert } from "../../errors/assert.js";
import { findFunction } from "../../functions/registry.js";
import { isFoldable } from "../../functions/traits.js";
import type { AggregateCall, Frame, WindowCall } from "../../plan/expression.js";
import type { Window } from "../../plan/logical.js";
import type * as wire from "../protocol/messages.js";
import { call, extract, integer, text } from "./build.js";
import type { Scope } from "./expressions.js";
import { ANSI, TIME_ZONE } from "./semantics.js";

/** The aggregates to which a row with a NULL argument is still a row, unless their second argument says otherwise. */
const SEE_NULLS = ["first", "last", "any_value"];
const MAY_OVERFLOW = ["sum", "avg"];

type Placement = (applied: wire.Expression) => wire.Expression;

/** `place` wraps the bare call, as a window does. */
export function aggregateMessage(
  aggregate: AggregateCall,
  scope: Scope,
  place: Placement = (applied) => applied,
): wire.Expression {
  const { name, distinct, filter } = aggregate;
  scope.settings.need(TIME_ZONE, aggregate.timeZone);
  if (MAY_OVERFLOW.includes(name)) scope.settings.need(ANSI, aggregate.ansi);
  const applied = (args: readonly wire.Expression[]): wire.Expression =>
    place({ unresolvedFunction: { functionName: name, arguments: args, isDistinct: distinct } });
  const args = name === "count" && aggregate.args.length === 0 ? [integer(1)] : aggregate.args.map(scope.translate);
  if (!filter) return applied(args);

  // The protocol has no FILTER clause, so the rows that fail it get NULL arguments, which aggregates skip.
  const condition = scope.translate(filter);
  const passing = (value: wire.Expression): wire.Expression => call("when", [condition, value]);
  const skipsNulls = aggregate.args[1]?.kind === "literal" && aggregate.args[1].value === true;
  if (SEE_NULLS.includes(name) && !skipsNulls) {
    const boxed = passing(call("named_struct", [text("value"), args[0]]));
    return extract(applied([boxed, { literal: { boolean: true } }]), text("value"));
  }
  const isData = (position: number): boolean =>
    position === 0 || !isFoldable(aggregate.args[position]) || (position === 1 && /^(min|max)_by$/.test(name));
  return applied(args.map((arg, position) => (isData(position) ? passing(arg) : arg)));
}

export function windowMessage(window: Window, windowCall: WindowCall, scope: Scope): wire.Expression {
  const { name, frame } = windowCall;
  // Ranks and offsets bring their own frame, and Spark refuses any other.
  const framed = findFunction(name)?.kind !== "window" || name === "nth_value";
  const frameSpec = {
    frameType: frame.unit === "rows" ? "row" : "range",
    lower: boundary(frame.start, scope),
    upper: boundary(frame.end, scope),
  } as const;
  return aggregateMessage(windowCall, scope, (windowFunction) => ({
    window: {
      windowFunction,
      partitionSpec: window.partitionBy.map(scope.translate),
      orderSpec: window.orderBy.map(scope.sortOrder),
      frameSpec: framed ? frameSpec : undefined,
    },
  }));
}

function boundary(bound: Frame["start"], scope: Scope): wire.FrameBoundary {
  if (bound === null) return { unbounded: true };
  if (bound === "current" || bound === 0) return { currentRow: true };
  if (typeof bound === "number") return { value: integer(bound) };
  assert(bound.args.length === 2, "a range's bound to be its key and an offset");
  return { value: scope.translate(bound.args[1]) };
}
