import { AnalysisException } from "../errors/exceptions.js";
import type { Expression } from "../plan/expression.js";
import { nearestNames } from "../schema/names.js";
import type { Settings } from "../settings/settings.js";
import type { FunctionDefinition } from "./definition.js";
import { numberFunctions } from "./number-functions.js";
import { textFunctions } from "./text-functions.js";

let byName: Map<string, FunctionDefinition> | undefined;

// Built on first use: definitions import this module, so they may not be loaded yet when it is.
function definitions(): Map<string, FunctionDefinition> {
  return (byName ??= new Map(
    [...numberFunctions(), ...textFunctions].flatMap((definition) =>
      [definition.name, ...(definition.aliases ?? [])].map((name) => [name, definition]),
    ),
  ));
}

/** Finds a function by its name or an alias, in any letter case. */
export function findFunction(name: string): FunctionDefinition | undefined {
  return definitions().get(name) ?? definitions().get(name.toLowerCase());
}

/** Every name and alias, operators included, in order. */
export function functionNames(): string[] {
  return [...definitions().keys()].sort();
}

/** Like `findFunction`, but an unknown name is the user's error. */
export function requireFunction(name: string): FunctionDefinition {
  const definition = findFunction(name);
  if (definition) return definition;
  const nearest = nearestNames(name, functionNames()).slice(0, 3).join(", ");
  throw new AnalysisException("UNRESOLVED_ROUTINE", `There is no function ${name}. The nearest are ${nearest}.`);
}

/** Applies a scalar function or an operator to arguments that are not yet coerced. */
export function resolveCall(name: string, args: readonly Expression[], settings: Settings): Expression {
  const definition = requireFunction(name);
  if (definition.kind === "scalar") return definition.resolve(args, settings);
  throw definition.kind === "window"
    ? new AnalysisException("WINDOW_FUNCTION_WITHOUT_OVER_CLAUSE", `${name} needs a window: add an OVER clause.`)
    : new AnalysisException("MISSING_GROUP_BY", `${name} is an aggregate, and cannot be used on single rows.`);
}
