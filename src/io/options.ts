import { AnalysisException } from "../errors/exceptions.js";
import type { Options } from "../plan/source.js";

/** The value of an option, by its name as the docs spell it. */
export function textOption(options: Options, name: string): string | undefined {
  const key = name.toLowerCase();
  return Object.hasOwn(options, key) ? options[key] : undefined;
}

export function flagOption(options: Options, name: string): boolean | undefined {
  const choice = choiceOption(options, name, ["true", "false"]);
  return choice === undefined ? undefined : choice === "true";
}

export function choiceOption<const Choice extends string>(
  options: Options,
  name: string,
  choices: readonly Choice[],
): Choice | undefined {
  const value = textOption(options, name);
  if (value === undefined) return undefined;
  const choice = choices.find((known) => known.toLowerCase() === value.trim().toLowerCase());
  if (choice !== undefined) return choice;
  throw invalidOption(name, value, `one of ${choices.join(", ")}`);
}

export function wholeNumberOption(options: Options, name: string, least = 0): number | undefined {
  const value = textOption(options, name);
  if (value === undefined) return undefined;
  if (/^-?\d{1,15}$/.test(value.trim()) && Number(value) >= least) return Number(value);
  throw invalidOption(name, value, `a whole number, ${least} or more`);
}

export function invalidOption(name: string, value: string, expected: string): AnalysisException {
  return new AnalysisException(
    "INVALID_OPTIONS.INVALID_VALUE",
    `The option ${name} cannot be ${JSON.stringify(value)}. It takes ${expected}.`,
  );
}

/** The form in which the code that SQL functions share takes options. */
export function optionMap(options: Options): ReadonlyMap<string, string> {
  return new Map(Object.entries(options));
}
