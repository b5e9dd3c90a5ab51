import type { NumberProfile } from "../../schema/number-profile.js";
import type { RecordShape } from "./scanner.js";
import { type Dialect, NO_BYTE } from "./dialect.js";
import type { ColumnProfile } from "./profile.js";
import { SEPARATORS } from "./separator.js";

// Inference must see every value, but after the first rows hardly any tells it something new. These patterns match
// values that are certain not to, so that V8's compiled regular expressions can pass over whole rows. No text matches
// a pattern in two ways, which keeps a failure from backtracking.

const DAY = String.raw`(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)`;
const DATE = String.raw`\d\d\d\d-${DAY}`;
const CLOCK = String.raw`[T ](?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,9})?(?:Z|[-+](?:0\d|1[0-4])(?::[0-5]\d)?)?`;
const NOTHING = "(?!)";
const MAX_COLUMNS = 400;
const ROWS_PER_MATCH = 64;

/** The values that would leave a profile as it is. `undefined` stands for all. */
export function familiarValues(profile: ColumnProfile): string | undefined {
  switch (profile.family) {
    case "text":
      return undefined;
    case "nothing":
      return NOTHING;
    case "boolean":
      return "(?:true|false|True|False|TRUE|FALSE)";
    case "number":
      return familiarNumbers(profile);
    case "time":
      if (profile.patterns.date || profile.patterns.timestamp) return NOTHING;
      return !profile.hasClock ? DATE : `${DATE}(?:${CLOCK})${profile.hasBareDates ? "?" : ""}`;
  }
}

function familiarNumbers({ numbers, withComma, withPoint }: ColumnProfile): string {
  const all = (test: (profile: NumberProfile) => boolean): boolean => [...numbers.values()].every(test);
  let whole = String.raw`[1-9]\d{0,8}|0|1\d{9}`;
  if (all(({ beyondInt, fractional }) => beyondInt || fractional)) whole = String.raw`[1-9]\d{0,14}|0`;
  if (all(({ beyondSafe }) => beyondSafe)) whole = String.raw`[1-9]\d{0,17}|0|[1-8]\d{18}`;
  if (numbers.size === 2) return `-?(?:${whole}${withPoint === undefined ? "" : String.raw`|[1-9]\d{0,2}\.\d\d\d`})`;
  const hasMark = (numbers.has(".") ? withPoint : withComma) !== undefined && all(({ fractional }) => fractional);
  const fraction = String.raw`(?:${numbers.has(".") ? "\\." : ","}\d{1,99}(?:[eE][-+]?\d\d?)?)?`;
  return `-?(?:${whole})${hasMark ? fraction : ""}`;
}

/** Matches some whole rows of familiar values, at `lastIndex`. `undefined` for a dialect that it cannot follow. */
export function familiarRows(
  columns: readonly (string | undefined)[],
  { separator, quote, escape, comment, lineEnd, trimsLeading, trimsTrailing, maxCellLength }: Dialect,
  { trailingSeparator }: RecordShape,
): RegExp | undefined {
  const isPlain = SEPARATORS.includes(separator) && [34, 39].includes(quote) && lineEnd === NO_BYTE;
  if (!isPlain || trimsLeading || trimsTrailing || maxCellLength < Infinity || columns.length > MAX_COLUMNS)
    return undefined;
  const [between, mark, escaper] = [separator.charCodeAt(0), quote, escape].map(spelled);
  const inside = `[^${mark}${escaper}]*`;
  const text = `(?:[^${between}${mark}\\r\\n]*|${mark}${inside}(?:${escaper}${mark}${inside}){0,99}${mark})`;
  const cells = columns.map((values) => {
    if (values === undefined) return text;
    // A decimal comma between commas needs its quotes.
    const bare = separator === "," && values.includes("(?:,") ? NOTHING : values;
    return `(?:${bare}|${mark}(?:${values})?${mark}|)`;
  });
  const start = comment === NO_BYTE ? "" : `(?!${spelled(comment)})`;
  const row = `${start}${cells.join(between)}${trailingSeparator ? `${between}?` : ""}(?:\\n|\\r\\n|\\r(?!\\n))`;
  return new RegExp(`(?:${row}){1,${ROWS_PER_MATCH}}`, "y");
}

function spelled(byte: number): string {
  return `\\x${byte.toString(16).padStart(2, "0")}`;
}
