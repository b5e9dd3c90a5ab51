import type { Options } from "../plan/source.js";
import { requireText, wrongArgument } from "./arguments.js";

/** A reader's or a writer's option. `null` and `undefined` unset it. */
export type OptionValue = string | number | boolean | null | undefined;

/** Options by Spark's names, such as `{ header: true, sep: ";" }`. */
export type FileOptions = Readonly<Record<string, OptionValue>>;

/** `options` with some changed. Spark ignores the letter case of their names. */
export function withOptions(options: Options, changes: FileOptions): Options {
  const merged = new Map(Object.entries(options));
  for (const [name, value] of Object.entries(changes)) {
    if (value === null || value === undefined) merged.delete(name.toLowerCase());
    else merged.set(name.toLowerCase(), settingText(value, `The option ${name}`));
  }
  return Object.fromEntries(merged);
}

export function withOption(options: Options, name: string, value: OptionValue): Options {
  return withOptions(options, { [requireText(name, "An option's name")]: value });
}

export function settingText(value: unknown, what: string): string {
  const isPlain = typeof value === "string" || typeof value === "number" || typeof value === "boolean";
  return isPlain ? String(value) : wrongArgument(what, "a string, a number or a boolean", value);
}
