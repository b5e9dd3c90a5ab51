// Plain JavaScript has no compiler to refuse a wrong argument, so the API does.
import { AnalysisException } from "../errors/exceptions.js";
import { describeValue } from "../io/rows/misfit.js";
import { requireBuiltin } from "../platform/builtins.js";

/** `what` starts a sentence: "An alias". */
export function wrongArgument(what: string, expected: string, given: unknown): never {
  const found = given instanceof Promise ? "a Promise. An await may be missing" : describeValue(given);
  throw new AnalysisException("INVALID_PARAMETER_VALUE", `${what} must be ${expected}, but is ${found}.`);
}

export function requireText(value: unknown, what: string): string {
  return typeof value === "string" ? value : wrongArgument(what, "a string", value);
}

export function requireWhole(value: unknown, what: string, least: number): number {
  if (typeof value === "number" && Number.isSafeInteger(value) && value >= least) return value;
  return wrongArgument(what, `a whole number of at least ${least}`, value);
}

export function requireFunction<Given>(value: Given, what: string): Given {
  return typeof value === "function" ? value : wrongArgument(what, "a function", value);
}

/** Unlike `Array.isArray`, it leaves a read-only array its item type. */
export function isList(value: unknown): boolean {
  return Array.isArray(value);
}

/** Names given one by one, as in Scala, or in one array, as in Python. */
export function requireNames(names: readonly unknown[]): string[] {
  return names.flat().map((name) => requireText(name, "A column's name"));
}

export function pathOf(path: unknown): string {
  if (!(path instanceof URL)) return requireText(path, "The path");
  return path.protocol === "file:" ? requireBuiltin("url", "A file URL").fileURLToPath(path) : path.href;
}
