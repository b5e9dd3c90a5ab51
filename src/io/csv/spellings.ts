import type { Options } from "../../plan/source.js";
import { choiceOption, invalidOption, textOption } from "../options.js";

// Numbers and dates as people write them, rewritten into the forms that the general parsers read.

export type DecimalMark = "." | ",";
export type DateOrder = "dayFirst" | "monthFirst";
/** How inference found a column to be written, where that is not the plain way. */
export type Spelling = DecimalMark | DateOrder;

export function givenDecimalMark(options: Options): DecimalMark | undefined {
  const mark = choiceOption(options, "decimalSeparator", [".", ","]);
  const locale = textOption(options, "locale");
  if (mark !== undefined || locale === undefined) return mark;
  try {
    return new Intl.NumberFormat(locale).format(0.5).includes(",") ? "," : ".";
  } catch {
    throw invalidOption("locale", locale, "a language tag, such as de-DE");
  }
}

const NUMBER_FORMS: Readonly<Record<DecimalMark, RegExp>> = {
  ".": /^([-+\u2212]?)(?=\.?\d)(\d*|[1-9]\d{0,2}([, '\u00a0\u202f])\d{3}(?:\3\d{3})*)(?:\.(\d*))?([eE][-+]?\d+)?$/,
  ",": /^([-+\u2212]?)(?=,?\d)(\d*|[1-9]\d{0,2}([. '\u00a0\u202f])\d{3}(?:\3\d{3})*)(?:,(\d*))?([eE][-+]?\d+)?$/,
};
/** Longer text is no number, and is kept from the patterns. */
const MAX_NUMBER_LENGTH = 2000;

/** `1.234,5` as `1234.5`, or `null` if the text is no number with that decimal mark. */
export function plainNumber(text: string, mark: DecimalMark): string | null {
  const match = text.length > MAX_NUMBER_LENGTH ? null : NUMBER_FORMS[mark].exec(text);
  if (!match) return null;
  const [, sign, whole, group, fraction, exponent = ""] = match;
  const digits = group === undefined ? whole : whole.replaceAll(group, "");
  return `${sign.replace("\u2212", "-")}${digits}${fraction === undefined ? "" : `.${fraction}`}${exponent}`;
}

const MONTHS = "january february march april may june july august september october november december".split(" ");
const TIME = String.raw`(?:,?[ T](?<hour>\d\d?)(?<rest>:\d\d(?::\d\d(?:\.\d{1,9})?)?)(?: ?(?<half>[ap])m)?)?$`;
const DATE_FORMS = [
  String.raw`^(?<year>\d{4})(?<mark>[-/.])(?<month>\d\d?)\k<mark>(?<day>\d\d?)`,
  String.raw`^(?<first>\d\d?)(?<mark>[-/.])(?<second>\d\d?)\k<mark>(?<year>\d{4})`,
  String.raw`^(?<day>\d\d?)(?<mark>[- ])(?<name>[a-z]{3,9})\k<mark>(?<year>\d{4})`,
  String.raw`^(?<name>[a-z]{3,9}) (?<day>\d\d?),? (?<year>\d{4})`,
].map((form) => new RegExp(form + TIME, "i"));

/** `31/01/2024`, `2024/01/31 9:30` or `Jan 31, 2024` in ISO's order, or `null`. The day may not exist. */
export function plainDateTime(text: string, order: DateOrder): string | null {
  const parts: Partial<Record<string, string>> | undefined = DATE_FORMS.find((form) => form.test(text))?.exec(
    text,
  )?.groups;
  if (!parts) return null;
  const { year, first, second, name, hour, rest, half } = parts;
  const named = name && MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
  const month = named ?? parts.month ?? (order === "dayFirst" ? second : first);
  const date = `${year}-${Number(month)}-${Number(parts.day ?? (order === "dayFirst" ? first : second))}`;
  if (hour === undefined) return date;
  if (half === undefined) return `${date} ${hour}${rest}`;
  return Number(hour) > 12 ? null : `${date} ${(Number(hour) % 12) + (half.toLowerCase() === "p" ? 12 : 0)}${rest}`;
}
