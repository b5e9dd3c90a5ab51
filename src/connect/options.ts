import type { Options } from "../plan/source.js";

export function optionEntries(options: Options): { key: string; value: string }[] {
  return Object.entries(options).map(([key, value]) => ({ key, value }));
}

/** In our CSV a quote is escaped by doubling it, where Spark's default is a backslash. */
export function withOurQuoting(options: Options): Options {
  return { escape: options.quote || '"', ...options };
}
