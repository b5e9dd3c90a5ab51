import type { Options } from "../../plan/source.js";
import { flagOption, invalidOption, textOption, wholeNumberOption } from "../options.js";
import { lineSeparatorOf } from "../text/output.js";

/** Stands for a character that is not in use. */
export const NO_BYTE = -1;

/** How a CSV file marks its cells and records. Characters are bytes. Plain data. */
export interface Dialect {
  readonly separator: string;
  readonly quote: number;
  /** Makes the quote after it a plain character, in a quoted cell. It is the quote itself in RFC 4180. */
  readonly escape: number;
  readonly comment: number;
  /** `NO_BYTE` for LF, CRLF and CR. */
  readonly lineEnd: number;
  readonly trimsLeading: boolean;
  readonly trimsTrailing: boolean;
  /** In characters. */
  readonly maxCellLength: number;
}

const DOUBLE_QUOTE = 34;
const SPELLED_OUT: Readonly<Record<string, string>> = { t: "\t", b: "\b", f: "\f", "\\": "\\", '"': '"', "'": "'" };

export function givenSeparator(options: Options): string | undefined {
  const given = textOption(options, "sep") ?? textOption(options, "delimiter");
  // As in Spark, the two characters `\t` mean a tab.
  const separator = given?.replace(/\\([tbf\\"'])/g, (_, letter: string) => SPELLED_OUT[letter]);
  if (separator === undefined || /^[^\r\n]+$/.test(separator)) return separator;
  throw invalidOption("sep", separator, "one or more characters, and no line break");
}

export function dialectOf(options: Options, separator: string): Dialect {
  const quote = byteOption(options, "quote") ?? DOUBLE_QUOTE;
  const escape = byteOption(options, "escape") ?? NO_BYTE;
  if (separator.includes(String.fromCharCode(quote)))
    throw invalidOption("sep", separator, "other characters than the quote");
  const maxCellLength = wholeNumberOption(options, "maxCharsPerColumn", -1) ?? -1;
  return {
    separator,
    quote,
    escape: escape === NO_BYTE ? quote : escape,
    comment: byteOption(options, "comment") ?? NO_BYTE,
    lineEnd: /^(\r?\n|\r)$/.test(lineSeparatorOf(options) ?? "\n") ? NO_BYTE : byteOption(options, "lineSep")!,
    trimsLeading: flagOption(options, "ignoreLeadingWhiteSpace") ?? false,
    trimsTrailing: flagOption(options, "ignoreTrailingWhiteSpace") ?? false,
    maxCellLength: maxCellLength < 0 ? Infinity : maxCellLength,
  };
}

function byteOption(options: Options, name: string): number | undefined {
  const value = textOption(options, name);
  if (value === undefined) return undefined;
  if (value === "" || value === "\0") return NO_BYTE;
  if (value.length === 1 && value.charCodeAt(0) < 0x80 && !/[\r\n]/.test(value)) return value.charCodeAt(0);
  throw invalidOption(name, value, "one ASCII character");
}
