import { encodeUtf8 } from "../../columnar/dictionary.js";
import { bitsOf, fitsBits } from "../../functions/integers.js";
import { patternOption, timeParserOf } from "../../functions/time-formats.js";
import type { Options } from "../../plan/source.js";
import { type DataType, isNumeric } from "../../schema/data-type.js";
import { parseDecimal } from "../../schema/decimal.js";
import { type Exact, toExact } from "../../schema/exact.js";
import { parseDouble } from "../../schema/float-text.js";
import { parseInterval } from "../../schema/time/interval.js";
import { optionMap, textOption } from "../options.js";
import { MODE_ADVICE } from "../text/malformed.js";
import { type DecimalMark, givenDecimalMark, plainDateTime, plainNumber, type Spelling } from "./spellings.js";

/** Reads trimmed text as a value of a fixed width, with booleans as 0 and 1. `null` is text that does not fit. */
export type ValueParser = (text: string) => Exact | null;

/** What a read's options say about the spelling of values. */
export class ValueRules {
  readonly nullValue: Uint8Array | undefined;
  readonly emptyValue: string;
  readonly decimalMark: DecimalMark | undefined;
  /** `NaN` and the infinities. */
  readonly specialDoubles: ReadonlyMap<string, number>;
  /** In lower case. */
  readonly booleans: ReadonlyMap<string, number>;

  constructor(
    readonly options: Options,
    private readonly sessionZone: () => string,
  ) {
    const option = (name: string, fallback: string): string => textOption(options, name) ?? fallback;
    const nullValue = textOption(options, "nullValue");
    this.nullValue = nullValue === undefined ? undefined : encodeUtf8(nullValue);
    this.emptyValue = option("emptyValue", "");
    this.decimalMark = givenDecimalMark(options);
    this.specialDoubles = new Map([
      ...["NaN", "nan", option("nanValue", "NaN")].map((word) => [word, NaN] as const),
      ...["Infinity", "inf", "Inf", option("positiveInf", "Inf")].map((word) => [word, Infinity] as const),
      ...["-Infinity", "-inf", "-Inf", option("negativeInf", "-Inf")].map((word) => [word, -Infinity] as const),
    ]);
    this.booleans = new Map([
      ...["true", option("trueValue", "true")].map((word) => [word.toLowerCase(), 1] as const),
      ...["false", option("falseValue", "false")].map((word) => [word.toLowerCase(), 0] as const),
    ]);
  }

  get timeZone(): string {
    return textOption(this.options, "timeZone") ?? this.sessionZone();
  }

  hasPattern(type: DataType): boolean {
    return textOption(this.options, patternOption(type)) !== undefined;
  }

  parserOf(type: DataType, spelling?: Spelling): ValueParser {
    if (isNumeric(type))
      return this.numberParser(type, spelling === "." || spelling === "," ? spelling : this.decimalMark);
    if (type.kind === "boolean") return (text) => this.booleans.get(text.toLowerCase()) ?? null;
    if (type.kind === "year_month_interval" || type.kind === "day_time_interval")
      return (text) => parseInterval(text, type);
    const parse = timeParserOf(type, optionMap(this.options), this.sessionZone);
    if (spelling !== "dayFirst" && spelling !== "monthFirst") return parse;
    return (text) => parse(plainDateTime(text, spelling) ?? text);
  }

  /** Says which option would make `text` readable, if one might. */
  adviceFor(text: string, type: DataType): string {
    if (isNullWord(text)) return `If it stands for NULL, set the option nullValue. ${MODE_ADVICE}`;
    if (type.kind === "boolean") return `The options trueValue and falseValue name other words. ${MODE_ADVICE}`;
    if (type.kind === "date" || type.kind === "timestamp" || type.kind === "timestamp_ntz")
      return `Give its pattern in the option ${patternOption(type)}. ${MODE_ADVICE}`;
    if (!isNumeric(type) || !text.includes(",")) return MODE_ADVICE;
    return `Set the option decimalSeparator to "," for a decimal comma, or to "." for commas between thousands. ${MODE_ADVICE}`;
  }

  private numberParser(type: DataType, mark: DecimalMark | undefined): ValueParser {
    const plain = (text: string): string => {
      // Unless the mark is known, 1,234 could be either of two numbers, and 1,234.5 only one.
      if (mark === undefined && text.includes(",") && !text.includes(".")) return "";
      return plainNumber(text, mark ?? ".") ?? "";
    };
    if (type.kind === "decimal") return (text) => parseDecimal(plain(text), type.precision, type.scale);
    if (type.kind === "double" || type.kind === "float")
      return (text) => this.specialDoubles.get(text) ?? parseDouble(plain(text) || (/\d/.test(text) ? "" : text));
    const bits = bitsOf(type);
    return (text) => {
      // pandas writes a column of integers as 12.0 once it has a NULL.
      const digits = /^([-+]?\d{1,40})(\.0*)?$/.exec(plain(text))?.[1];
      const value = digits === undefined ? null : toExact(BigInt(digits));
      return value !== null && fitsBits(value, bits) ? value : null;
    };
  }
}

function isNullWord(text: string): boolean {
  return /^(#?n\/?a|null|nil|none|\\N|[-?.])$/i.test(text);
}
