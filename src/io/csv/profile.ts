import * as types from "../../schema/data-type.js";
import type { DataType } from "../../schema/data-type.js";
import { NumberProfile } from "../../schema/number-profile.js";
import { parseDate, parseTimestamp } from "../../schema/time/text.js";
import { quoted } from "../text/window.js";
import { type DateOrder, type DecimalMark, plainDateTime, plainNumber, type Spelling } from "./spellings.js";
import type { ValueParser, ValueRules } from "./values.js";

export interface Verdict {
  readonly type: DataType;
  readonly spelling?: Spelling;
  /** Why a column that looks typed is left as text, and what settles it. */
  readonly doubt?: string;
}

/** What the verdict on one column needs to know of the whole read. */
export interface Surroundings {
  /** Whether the separator is one that goes with decimal commas. */
  readonly allowsDecimalCommas: boolean;
  readonly hasDecimalCommas: boolean;
  readonly prefersDates: boolean;
}

/** The parsers of the options dateFormat and timestampFormat, where they are given. */
interface Patterns {
  readonly date: ValueParser | undefined;
  readonly timestamp: ValueParser | undefined;
}

type Family = "nothing" | "boolean" | "number" | "time" | "text";

const ISO_TIME =
  /^[-+]?\d{4,6}-\d\d-\d\d(?:([T ])\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)? ?(?:Z|UTC|[-+]\d\d(?::?\d\d){0,2})?)?$/;
/** A leading zero marks a code, such as a postcode, and a plus before many digits a telephone number. */
const CODE = /^([-+]?0\d|\+\d{7,}$)/;
/** `$12.50`, `12 %`, and the accountant's `(12.50)` and `12.50-`. */
const DECORATED_NUMBER = /^(-?\p{Sc} ?-?[\d.,]+|-?[\d.,]+\s?[\p{Sc}%-]|\([\d.,]+\))$/u;
const BOOLEAN_PAIRS = ["no,yes", "n,y", "f,t"];

/**
 * All that inference remembers of a column. Each way to read its values, such as day first or month first, is kept
 * until a value rules it out, so that the verdict never rests on a guess.
 */
export class ColumnProfile {
  family: Family = "nothing";
  readonly numbers = new Map<DecimalMark, NumberProfile>();
  /** The first number with a comma, and the first with a point. */
  withComma: string | undefined;
  withPoint: string | undefined;
  hasClock = false;
  hasBareDates = false;
  private hasOtherGroups = false;
  private readonly orders = new Set<DateOrder>(["dayFirst", "monthFirst"]);
  private respelled = false;
  /** The first date that the two orders read differently. */
  private twoWays: string | undefined;
  /** Values of no type. A third makes the column plain text, of which nothing more need be known. */
  readonly words = new Set<string>();

  readonly patterns: Patterns;

  constructor(private readonly rules: ValueRules) {
    const parserOf = (type: DataType): ValueParser | undefined =>
      rules.hasPattern(type) ? rules.parserOf(type) : undefined;
    this.patterns = { date: parserOf(types.DATE), timestamp: parserOf(types.TIMESTAMP) };
    for (const mark of rules.decimalMark ? [rules.decimalMark] : ([".", ","] as const))
      this.numbers.set(mark, new NumberProfile());
  }

  /** `text` is trimmed and not empty. */
  observe(text: string): void {
    if (this.words.has(text)) return;
    const isWord = this.rules.booleans.has(text.toLowerCase());
    const family = isWord ? "boolean" : (this.observeNumber(text) ?? this.observeTime(text));
    if (family !== undefined) this.family = this.family === "nothing" || this.family === family ? family : "text";
    else if (this.words.add(text).size > 2) this.family = "text";
  }

  /** Differs whenever the profile does. */
  get state(): string {
    const {
      family,
      numbers,
      withComma,
      withPoint,
      hasClock,
      hasBareDates,
      hasOtherGroups,
      orders,
      respelled,
      twoWays,
      words,
    } = this;
    const times = [hasClock, hasBareDates, orders.size, respelled, twoWays];
    return JSON.stringify([family, words.size, [...numbers], withComma, withPoint, hasOtherGroups, times]);
  }

  get hasDecimalCommas(): boolean {
    return this.family === "number" && this.withComma !== undefined && !this.numbers.has(".");
  }

  verdict(surroundings: Surroundings): Verdict {
    const words = [...this.words];
    if (words.length > 0 && words.every((word) => DECORATED_NUMBER.test(word)))
      return doubt(
        `Numbers such as ${quoted(words[0])} need regexp_replace to lose their unit or sign, and then a cast.`,
      );
    if (this.family === "text") return { type: types.STRING };
    if (this.family === "nothing") {
      const isPair = BOOLEAN_PAIRS.includes(
        words
          .map((word) => word.toLowerCase())
          .sort()
          .join(),
      );
      return isPair
        ? doubt(`If ${words.map(quoted).join(" and ")} are booleans, set trueValue and falseValue.`)
        : { type: types.STRING };
    }
    if (words.length > 0)
      return doubt(
        `It holds ${words.map(quoted).join(" and ")}. If that stands for NULL, set the option nullValue, or else mend or filter out those rows and cast it.`,
      );
    if (this.family === "boolean") return { type: types.BOOLEAN };
    return this.family === "number" ? this.numberVerdict(surroundings) : this.timeVerdict(surroundings);
  }

  private observeNumber(text: string): Family | undefined {
    const special = this.rules.specialDoubles.has(text);
    const readings = [...this.numbers.keys()].map((mark) => [mark, special ? "NaN" : plainNumber(text, mark)] as const);
    if (readings.every(([, plain]) => plain === null)) return undefined;
    for (const [mark, plain] of readings) {
      if (plain === null) this.numbers.delete(mark);
      else if (CODE.test(plain)) return "text";
      else this.numbers.get(mark)!.add(plain);
    }
    if (text.includes(",")) this.withComma ??= text;
    if (text.includes(".")) this.withPoint ??= text;
    this.hasOtherGroups ||= /[\s']/.test(text);
    return "number";
  }

  private observeTime(text: string): Family | undefined {
    const { date, timestamp } = this.patterns;
    if (date && date(text) !== null) return this.noteTime(false);
    if (timestamp && timestamp(text) !== null) return this.noteTime(true);
    const iso = ISO_TIME.exec(text);
    if (iso) {
      const hasClock = iso[1] !== undefined;
      return !(hasClock ? timestamp : date) && exists(text) ? this.noteTime(hasClock) : undefined;
    }
    const readings = [...this.orders].map((order) => [order, plainDateTime(text, order)] as const);
    const valid = readings.filter(([, plain]) => plain !== null && exists(plain));
    const hasClock = valid[0]?.[1]!.includes(":");
    if (valid.length === 0 || (hasClock ? timestamp : date)) return undefined;
    for (const reading of readings) if (!valid.includes(reading)) this.orders.delete(reading[0]);
    if (valid.length === 2 && valid[0][1] !== valid[1][1]) this.twoWays ??= text;
    this.respelled = true;
    return this.noteTime(hasClock);
  }

  private noteTime(hasClock: boolean): Family {
    this.hasClock ||= hasClock;
    this.hasBareDates ||= !hasClock;
    return "time";
  }

  private numberVerdict({ allowsDecimalCommas, hasDecimalCommas }: Surroundings): Verdict {
    const { numbers, withComma, withPoint } = this;
    const [mark] = numbers.keys();
    const type = numbers.get(mark)!.type(types.INT);
    if (this.rules.decimalMark) return { type };
    const advice = 'Set the option decimalSeparator to "," or to ".".';
    const ambiguous = withComma ?? (hasDecimalCommas && allowsDecimalCommas ? withPoint : undefined);
    if (numbers.size === 2 && ambiguous !== undefined)
      return doubt(`${quoted(ambiguous)} could be either of two numbers. ${advice}`);
    if (mark === "," && withComma !== undefined && !allowsDecimalCommas)
      return doubt(`${quoted(withComma)} may have a decimal comma. ${advice}`);
    if (withComma !== undefined) return { type, spelling: mark };
    // Without a decimal mark to go by, 192.168.100.200 and 555 123 456 are more likely codes.
    return mark === "," || (this.hasOtherGroups && withPoint === undefined) ? { type: types.STRING } : { type };
  }

  private timeVerdict({ prefersDates }: Surroundings): Verdict {
    const { date, timestamp } = this.patterns;
    const type = this.hasClock || !(prefersDates || date || timestamp) ? types.TIMESTAMP : types.DATE;
    if (this.hasClock && this.hasBareDates && (date || timestamp)) return { type: types.STRING };
    if (this.orders.size === 2 && this.twoWays !== undefined) {
      const option = this.hasClock ? "timestampFormat" : "dateFormat";
      return doubt(
        `${quoted(this.twoWays)} could have the day or the month first. Give its pattern in the option ${option}.`,
      );
    }
    return { type, spelling: this.respelled ? [...this.orders][0] : undefined };
  }
}

function doubt(reason: string): Verdict {
  return { type: types.STRING, doubt: reason };
}

function exists(iso: string): boolean {
  return (iso.includes(":") ? parseTimestamp(iso, "UTC") : parseDate(iso)) !== null;
}
