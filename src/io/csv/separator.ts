import { AnalysisException } from "../../errors/exceptions.js";
import { warnOnce } from "../../platform/warn.js";
import { isPartFile } from "../listing/names.js";
import { PAST_LIMIT, TextFault, type TextWindow } from "../text/window.js";
import { type SampleRow, titleRowCount, usualWidth } from "./sample.js";

export const SEPARATORS = [",", ";", "\t", "|"];

interface Reading {
  readonly separator: string;
  readonly width: number;
  /** The share of the sampled rows that have that width and no stray quotes. */
  readonly regularity: number;
}

export interface Expectation {
  readonly header: boolean;
  /** The number of columns in the user's schema. */
  readonly width: number | undefined;
}

/** The separator under which the first rows are most regular. Where none divides them, it is the comma. */
export function detectSeparator(
  window: TextWindow,
  sample: (separator: string) => SampleRow[],
  expected: Expectation,
): string {
  if (expected.width === 1 && !expected.header) return ",";
  const text = window.bytes.subarray(window.position, window.end);
  const present = SEPARATORS.filter((separator) => text.includes(separator.charCodeAt(0)));
  if (present.every((separator) => separator === ",")) return ",";
  const readings = present.flatMap((separator) => readingOf(separator, sample, expected) ?? []);
  const best = Math.max(...readings.map(({ regularity }) => regularity));
  let choices = readings.filter(({ regularity }) => regularity === best);
  const { path } = window.file;
  const preferences: ((reading: Reading) => boolean)[] = [
    ({ width }) => width === expected.width,
    ({ separator }) => separator === "\t" && /\.(tsv|tab)(\.gz)?$/i.test(path),
    ({ separator }) => separator === "," && isPartFile(path),
  ];
  for (const prefers of preferences) if (choices.some(prefers)) choices = choices.filter(prefers);
  if (choices.length <= 1) return choices[0]?.separator ?? ",";
  const doubt = `${path} could be separated by ${choices.map(({ separator }) => JSON.stringify(separator)).join(" or by ")}.`;
  if (expected.width === undefined || choices[0].separator !== ",")
    throw new AnalysisException("AMBIGUOUS_CSV_SEPARATOR", `${doubt} Name the separator in the option sep.`);
  warnOnce(`${doubt} It is read with commas, as in Spark. The option sep settles it.`);
  return ",";
}

function readingOf(
  separator: string,
  sample: (separator: string) => SampleRow[],
  expected: Expectation,
): Reading | undefined {
  let rows: SampleRow[];
  try {
    rows = sample(separator);
  } catch (error) {
    if (error instanceof TextFault && error.errorClass !== PAST_LIMIT) return undefined;
    throw error;
  }
  const titles = expected.header ? titleRowCount(rows) : 0;
  const width = titles > 0 ? usualWidth(rows) : (rows[0]?.cells.length ?? 0);
  const regular = rows.filter(({ cells, strayQuotes }) => cells.length === width && !strayQuotes).length;
  // In a file of one column, a value may well hold a separator. Only a regular table under it makes the first line a title.
  if (titles > 0 && (expected.width === 1 || regular < rows.length - titles - 1)) return undefined;
  if (width < 2 || (!expected.header && separator !== "," && regular * 2 <= rows.length)) return undefined;
  return { separator, width, regularity: regular / rows.length };
}
