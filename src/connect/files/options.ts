import { AnalysisException } from "../../errors/exceptions.js";
import { textOption } from "../../io/options.js";
import type { Options } from "../../plan/source.js";

/** Spark ignores an option that it does not know, which for these would change the result in silence. */
const LOCAL_ONLY = ["bom", "decimalSeparator", "escapeFormulas", "singleFile", "skipEmptyRows", "skipRows"];

export function refuseLocalOptions(options: Options): void {
  const name = LOCAL_ONLY.find((each) => !/^(false|0|\.)$/i.test(textOption(options, each) ?? "false"));
  if (name === undefined) return;
  throw new AnalysisException("UNSUPPORTED_CONNECT_FEATURE", `The option ${name} is flintframe's own. Spark lacks it.`);
}

export function optionEntries(options: Options): { key: string; value: string }[] {
  return Object.entries(options).map(([key, value]) => ({ key, value }));
}

/** In our CSV a quote is escaped by doubling it, where Spark's default is a backslash. */
export function withOurQuoting(options: Options): Options {
  return { escape: options.quote || '"', ...options };
}
