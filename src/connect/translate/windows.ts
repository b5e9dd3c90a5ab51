import { findFunction } from "../../functions/registry.js";
import type { Frame, WindowCall } from "../../plan/expression.js";
import type { Window } from "../../plan/logical.js";
import type { Expression, FrameBoundary } from "../protocol/messages.js";
import { aggregateMessage } from "./aggregates.js";
import { integer } from "./build.js";
import type { Scope } from "./expressions.js";

export function windowMessage(window: Window, windowCall: WindowCall, scope: Scope): Expression {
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

function boundary(bound: Frame["start"], scope: Scope): FrameBoundary {
  if (bound === null) return { unbounded: true };
  if (bound === "current" || bound === 0) return { currentRow: true };
  if (typeof bound === "number") return { value: integer(bound) };
  // A range's bound is its key moved by an offset, perhaps inside a cast, and Spark wants the offset.
  const moved = bound.kind === "cast" ? bound.args[0] : bound;
  return { value: scope.translate(moved.args[1]) };
}
