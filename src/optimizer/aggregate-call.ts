import type { AggregateFunction } from "../functions/definition.js";
import { findFunction } from "../functions/registry.js";
import { type AggregateCall, type Expression, newAttribute } from "../plan/expression.js";
import type { Settings } from "../settings/settings.js";

/** Applies one of the plain aggregates that rules build on, into a new column. */
export function aggregateCall(
  name: "first" | "sum" | "min" | "max",
  value: Expression,
  settings: Settings,
  filter: Expression | null = null,
): AggregateCall {
  const { args, type, nullable } = (findFunction(name) as AggregateFunction).resolve([value], settings);
  const attribute = newAttribute(value.kind === "attribute" ? value.name : name, type, nullable);
  return { name, args, distinct: false, filter, attribute, ansi: settings.ansi };
}
