import { civilFromDays, daysFromCivil, daysInMonth } from "../calendar.js";
import { hasLetter, MONTH_NAMES, tokenize, unsupportedLetters, type FieldToken, type Token } from "./pattern-tokens.js";
import { findZone, type Zone } from "./zone.js";
import { zoneOfName } from "./zone-names.js";

/** What a text said. Where it names both an offset and a zone, the offset decides. */
export interface Parsed {
  readonly days: number;
  readonly secondOfDay: number;
  readonly fraction: number;
  readonly offset: number | null;
  readonly zone: Zone | null;
}

const [ERA, YEAR, MONTH, DAY, DAY_OF_YEAR, HALF, HOUR, HOUR_OF_HALF, MINUTE, SECOND, FRACTION, OFFSET, SLOTS] = [
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12,
];
const UNSET = -(2 ** 30);
const FAILED = -1;

interface State {
  slots: Int32Array;
  zone: Zone | null;
}

/** Reads from `at`, and gives the position after what it read. */
type Step = (text: string, at: number, state: State) => number;

/** A field that stands twice in a pattern must agree with itself. */
function store({ slots }: State, slot: number, value: number, end: number): number {
  if (slots[slot] !== UNSET && slots[slot] !== value) return FAILED;
  slots[slot] = value;
  return end;
}

function digitsAt(text: string, at: number, most: number): number {
  let count = 0;
  while (count < most && (text.charCodeAt(at + count) - 48) >>> 0 <= 9 && at + count < text.length) count++;
  return count;
}

function valueAt(text: string, at: number, count: number): number {
  let value = 0;
  for (let i = at; i < at + count; i++) value = value * 10 + text.charCodeAt(i) - 48;
  return value;
}

/** The width of a number that always has one. A number of varying width just before it leaves it that many digits. */
function fixedWidth(token: Token | undefined): number {
  if (token?.kind !== "field") return 0;
  if (token.letter === "D") return token.count === 3 ? 3 : 0;
  return token.count === 2 && "yMLdHhKkms".includes(token.letter) ? 2 : 0;
}

function numberStep(token: FieldToken, reserved: number, slot: number, least: number, most: number): Step {
  const widest = fixedWidth(token) || (token.letter === "D" && token.count === 2 ? 3 : 19);
  // The clocks that count from 1 end on the hour that the others call 0.
  const wrap = token.letter === "h" || token.letter === "k" ? most : most + 1;
  return (text, at, state) => {
    const available = digitsAt(text, at, widest + reserved);
    if (available < token.count) return FAILED;
    const count = Math.max(token.count, available - reserved);
    const value = valueAt(text, at, count);
    return value < least || value > most ? FAILED : store(state, slot, value % wrap, at + count);
  };
}

function yearStep({ count: fewest }: FieldToken, reserved: number): Step {
  if (fewest === 2) {
    return (text, at, state) =>
      digitsAt(text, at, 2) === 2 ? store(state, YEAR, 2000 + valueAt(text, at, 2), at + 2) : FAILED;
  }
  return (text, start, state) => {
    const sign = text[start];
    const at = sign === "-" || sign === "+" ? start + 1 : start;
    const available = digitsAt(text, at, 19 + reserved);
    const count = Math.max(fewest, available - reserved);
    const value = valueAt(text, at, count);
    const needsPlus = fewest >= 4 && count > fewest;
    if (available < fewest || value > 999_999_999 || (sign === "-" ? value === 0 : (sign === "+") !== needsPlus))
      return FAILED;
    return store(state, YEAR, sign === "-" ? -value : value, at + count);
  };
}

function wordStep(words: readonly string[], slot: number, first: number): Step {
  const lower = words.map((word) => word.toLowerCase());
  return (text, at, state) => {
    const index = lower.findIndex((word) => text.slice(at, at + word.length).toLowerCase() === word);
    return index < 0 ? FAILED : store(state, slot, first + index, at + lower[index].length);
  };
}

const OFFSET_SHAPES = ["(\\d\\d)?", "(\\d\\d)", ":(\\d\\d)", "(\\d\\d)(\\d\\d)?", ":(\\d\\d)(?::(\\d\\d))?"];

function offsetStep(shape: string): Step {
  const expression = new RegExp(shape, "iy");
  return (text, at, state) => {
    expression.lastIndex = at;
    const match = expression.exec(text);
    if (!match) return FAILED;
    const [hours, minutes, seconds] = [2, 3, 4].map((group) => Number(match[group] ?? 0));
    const size = hours * 3600 + minutes * 60 + seconds;
    if (minutes > 59 || seconds > 59 || size > 18 * 3600) return FAILED;
    return store(state, OFFSET, match[1] === "-" ? -size : size, expression.lastIndex);
  };
}

function zoneStep(lookUp: (name: string) => Zone | null): Step {
  const expression = /(?:UTC|GMT|UT)?[+-]\d\d:\d\d(?::\d\d)?|[A-Za-z]+(?:\/[\w+-]+)*/y;
  return (text, at, state) => {
    expression.lastIndex = at;
    const match = expression.exec(text);
    const zone = match && lookUp(match[0]);
    if (!zone) return FAILED;
    state.zone = zone;
    return at + match[0].length;
  };
}

function fieldStep(token: FieldToken, reserved: number): Step {
  const { letter, count } = token;
  const number = (slot: number, least: number, most: number): Step =>
    numberStep(token, fixedWidth(token) > 0 ? 0 : reserved, slot, least, most);
  const numeric = (width: number): string => `([+-])(\\d\\d)${OFFSET_SHAPES[width - 1]}`;
  const gmt = `GMT(?:${numeric(5)})?`;
  switch (letter) {
    case "G":
      return wordStep(count === 4 ? ["Before Christ", "Anno Domini"] : ["BC", "AD"], ERA, 0);
    case "y":
      return yearStep(token, reserved);
    case "M":
    case "L":
      if (count <= 2) return number(MONTH, 1, 12);
      return wordStep(count === 4 ? MONTH_NAMES : MONTH_NAMES.map((name) => name.slice(0, 3)), MONTH, 1);
    case "d":
      return number(DAY, 1, 31);
    case "D":
      return number(DAY_OF_YEAR, 1, 366);
    case "a":
      return wordStep(["AM", "PM"], HALF, 0);
    case "H":
      return number(HOUR, 0, 23);
    case "k":
      return number(HOUR, 1, 24);
    case "K":
      return number(HOUR_OF_HALF, 0, 11);
    case "h":
      return number(HOUR_OF_HALF, 1, 12);
    case "m":
      return number(MINUTE, 0, 59);
    case "s":
      return number(SECOND, 0, 59);
    case "S":
      return (text, at, state) => {
        const digits = digitsAt(text, at, count);
        const kept = Math.min(digits, 6);
        return digits === 0 ? FAILED : store(state, FRACTION, valueAt(text, at, kept) * 10 ** (6 - kept), at + digits);
      };
    case "X":
      return offsetStep(`Z|${numeric(count)}`);
    case "x":
      return offsetStep(numeric(count));
    case "Z":
      return offsetStep(count === 4 ? gmt : count === 5 ? `Z|${numeric(5)}` : numeric(2));
    case "O":
      return offsetStep(count === 4 ? gmt : "GMT(?:([+-])(\\d\\d?)(?::(\\d\\d)(?::(\\d\\d))?)?)?");
    case "V":
      return zoneStep(findZone);
    default:
      if (letter === "z" && count < 4) return zoneStep(zoneOfName);
      throw unsupportedLetters(letter.repeat(count), "are not supported for parsing. Use VV, z or XXX");
  }
}

function textStep(expected: string): Step {
  const lower = expected.toLowerCase();
  return (text, at) =>
    text.startsWith(expected, at) || text.slice(at, at + expected.length).toLowerCase() === lower
      ? at + expected.length
      : FAILED;
}

function optionalStep(inner: Step): Step {
  const saved = new Int32Array(SLOTS);
  return (text, at, state) => {
    const zone = state.zone;
    saved.set(state.slots);
    const end = inner(text, at, state);
    if (end !== FAILED) return end;
    state.slots.set(saved);
    state.zone = zone;
    return at;
  };
}

function sequenceStep(tokens: readonly Token[]): Step {
  const steps = tokens.map((token, position) => {
    if (token.kind === "text") return textStep(token.text);
    if (token.kind === "optional") return optionalStep(sequenceStep(token.tokens));
    let reserved = 0;
    for (let next = position + 1; fixedWidth(tokens[next]) > 0; next++) reserved += fixedWidth(tokens[next]);
    return fieldStep(token, reserved);
  });
  return (text, at, state) => {
    for (let i = 0; i < steps.length && at !== FAILED; i++) at = steps[i](text, at, state);
    return at;
  };
}

function valueOr(slots: Int32Array, slot: number, fallback: number): number {
  return slots[slot] === UNSET ? fallback : slots[slot];
}

function resolveDay(slots: Int32Array, ofEra: boolean): number | null {
  if (ofEra && slots[YEAR] !== UNSET && slots[YEAR] < 1) return null;
  const year = slots[ERA] === 0 && slots[YEAR] !== UNSET ? 1 - slots[YEAR] : valueOr(slots, YEAR, 1970);
  if (slots[DAY_OF_YEAR] !== UNSET) {
    const days = daysFromCivil(year, 1, slots[DAY_OF_YEAR]);
    const date = civilFromDays(days);
    const agrees = valueOr(slots, MONTH, date.month) === date.month && valueOr(slots, DAY, date.day) === date.day;
    return date.year === year && agrees ? days : null;
  }
  const month = valueOr(slots, MONTH, 1);
  const day = valueOr(slots, DAY, 1);
  return day <= daysInMonth(year, month) ? daysFromCivil(year, month, day) : null;
}

function resolveHour(slots: Int32Array): number | null {
  if (slots[HOUR] === UNSET) return valueOr(slots, HALF, 0) * 12 + valueOr(slots, HOUR_OF_HALF, 0);
  const [half, hourOfHalf] = [(slots[HOUR] / 12) | 0, slots[HOUR] % 12];
  const agrees = valueOr(slots, HALF, half) === half && valueOr(slots, HOUR_OF_HALF, hourOfHalf) === hourOfHalf;
  return agrees ? slots[HOUR] : null;
}

/** Parses as Spark does: strictly, but for letter case. Fields that the pattern lacks come from 1970-01-01 00:00. */
export function compileParse(pattern: string): (text: string) => Parsed | null {
  const tokens = tokenize(pattern, true);
  const step = sequenceStep(tokens);
  const ofEra = hasLetter(tokens, "G");
  const slots = new Int32Array(SLOTS);
  const state: State = { slots, zone: null };
  return (text) => {
    for (let slot = 0; slot < SLOTS; slot++) slots[slot] = UNSET;
    state.zone = null;
    if (step(text, 0, state) !== text.length) return null;
    const days = resolveDay(slots, ofEra);
    const hour = resolveHour(slots);
    if (days === null || hour === null || days !== (days | 0)) return null;
    return {
      days,
      secondOfDay: hour * 3600 + valueOr(slots, MINUTE, 0) * 60 + valueOr(slots, SECOND, 0),
      fraction: valueOr(slots, FRACTION, 0),
      offset: slots[OFFSET] === UNSET ? null : slots[OFFSET],
      zone: state.zone,
    };
  };
}
