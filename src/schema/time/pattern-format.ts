import { civilFromDays, daysFromCivil } from "../calendar.js";
import { dayOfSeconds, secondOfDay, twoDigits } from "./micros.js";
import {
  DAY_NAMES,
  hasLetter,
  MONTH_NAMES,
  tokenize,
  unsupportedLetters,
  weekdayOf,
  type FieldToken,
  type Token,
} from "./pattern-tokens.js";
import { formatOffset, type Zone } from "./zone.js";
import { zoneNamer } from "./zone-names.js";

/** A wall-clock time taken apart once, for all the fields of a pattern. */
interface Moment {
  year: number;
  month: number;
  day: number;
  days: number;
  secondOfDay: number;
  fraction: number;
  instant: number;
  offset: number;
}

type Printer = (moment: Moment) => string;

function padded(count: number, read: (moment: Moment) => number): Printer {
  if (count === 2) return (moment) => twoDigits(read(moment));
  return (moment) => String(read(moment)).padStart(count, "0");
}

function named(names: readonly string[], count: number, read: (moment: Moment) => number): Printer {
  const shown = count === 4 ? names : names.map((name) => name.slice(0, 3));
  return (moment) => shown[read(moment)];
}

function yearPrinter(count: number, ofEra: boolean): Printer {
  return (moment) => {
    const year = ofEra && moment.year < 1 ? 1 - moment.year : moment.year;
    if (count === 2) return twoDigits(Math.abs(year) % 100);
    const digits = String(Math.abs(year));
    return (year < 0 ? "-" : count >= 4 && digits.length > count ? "+" : "") + digits.padStart(count, "0");
  };
}

/** The five widths of `X` and `x`: `+01` or `+0130`, `+0100`, `+01:00`, and the last two again with seconds. */
function offsetPrinter(count: number, zero: string | null): Printer {
  return ({ offset }) => {
    if (offset === 0 && zero !== null) return zero;
    const text = formatOffset(offset).slice(0, count >= 4 ? 9 : count === 1 && offset % 3600 === 0 ? 3 : 6);
    return count === 3 || count === 5 ? text : text.replaceAll(":", "");
  };
}

function gmtPrinter(full: boolean): Printer {
  return ({ offset }) => {
    if (offset === 0) return "GMT";
    return `GMT${full ? formatOffset(offset) : formatOffset(offset).replace(/^(.)0?(\d+)(:00$)?/, "$1$2")}`;
  };
}

function fieldPrinter({ letter, count }: FieldToken, zone: Zone, ofEra: boolean): Printer {
  const hour = (moment: Moment): number => (moment.secondOfDay / 3600) | 0;
  const quarter = (moment: Moment): number => ((moment.month + 2) / 3) | 0;
  switch (letter) {
    case "G":
      return ({ year }) => (year < 1 ? (count === 4 ? "Before Christ" : "BC") : count === 4 ? "Anno Domini" : "AD");
    case "y":
      return yearPrinter(count, ofEra);
    case "Q":
    case "q":
      if (count === 4) return (moment) => `${["1st", "2nd", "3rd", "4th"][quarter(moment) - 1]} quarter`;
      return count === 3 ? (moment) => `Q${quarter(moment)}` : padded(count, quarter);
    case "M":
    case "L":
      return count >= 3 ? named(MONTH_NAMES, count, ({ month }) => month - 1) : padded(count, ({ month }) => month);
    case "D":
      return padded(count, ({ days, year }) => days - daysFromCivil(year, 1, 0));
    case "d":
      return padded(count, ({ day }) => day);
    case "E":
      return named(DAY_NAMES, count, ({ days }) => weekdayOf(days));
    case "F":
      return padded(count, ({ day }) => ((day - 1) % 7) + 1);
    case "a":
      return (moment) => (hour(moment) < 12 ? "AM" : "PM");
    case "H":
      return padded(count, hour);
    case "k":
      return padded(count, (moment) => hour(moment) || 24);
    case "K":
      return padded(count, (moment) => hour(moment) % 12);
    case "h":
      return padded(count, (moment) => hour(moment) % 12 || 12);
    case "m":
      return padded(count, (moment) => ((moment.secondOfDay / 60) | 0) % 60);
    case "s":
      return padded(count, (moment) => moment.secondOfDay % 60);
    case "S":
      return ({ fraction }) => `${1_000_000 + fraction}000`.slice(1, count + 1);
    case "V":
      return () => zone.id;
    case "z": {
      const nameAt = zoneNamer(zone, count === 4);
      return ({ instant }) => nameAt(instant);
    }
    case "O":
      return gmtPrinter(count === 4);
    case "X":
    case "x":
      return offsetPrinter(count, letter === "X" ? "Z" : null);
    case "Z":
      return count === 4 ? gmtPrinter(true) : count === 5 ? offsetPrinter(5, "Z") : offsetPrinter(2, null);
    default:
      throw unsupportedLetters(letter.repeat(count), "are not supported. Use VV for the zone, or XXX for its offset");
  }
}

/** Prints an instant, given in seconds and microseconds, on the clocks of `zone`. */
export function compileFormat(pattern: string, zone: Zone): (instant: number, fraction: number) => string {
  const tokens = tokenize(pattern, false);
  const ofEra = hasLetter(tokens, "G");
  const printersOf = (token: Token): Printer | Printer[] => {
    if (token.kind === "optional") return token.tokens.flatMap(printersOf);
    return token.kind === "text" ? () => token.text : fieldPrinter(token, zone, ofEra);
  };
  const printers = tokens.flatMap(printersOf);
  return (instant, fraction) => {
    const offset = zone.offsetAt(instant);
    const days = dayOfSeconds(instant + offset);
    const { year, month, day } = civilFromDays(days);
    const moment = {
      year,
      month,
      day,
      days,
      secondOfDay: secondOfDay(instant + offset) | 0,
      fraction,
      instant,
      offset,
    };
    let text = "";
    for (const printer of printers) text += printer(moment);
    return text;
  };
}
