import { SparkException } from "../../errors/exceptions.js";
import { addExact, type Exact } from "../exact.js";
import { dayOfSeconds, MICROS_PER_SECOND, microsOf, SECONDS_PER_DAY, secondsOf, twoDigits } from "./micros.js";

/** A time zone's rules. Times and offsets are in seconds. */
export class Zone {
  /** As Java spells it: `Europe/Berlin`, `+02:00`, `Z`. */
  readonly id: string;
  /** The offset, where it never changes. */
  private readonly fixed: number;
  private readonly region: Region | null;

  constructor(id: string, rules: number | Region) {
    this.id = id;
    this.fixed = typeof rules === "number" ? rules : 0;
    this.region = typeof rules === "number" ? null : rules;
  }

  /** The name under which `Intl` knows the zone, or `null` for a fixed offset. */
  get regionName(): string | null {
    return this.region?.name ?? null;
  }

  offsetAt(instant: number): number {
    return this.region === null ? this.fixed : this.region.offsetAt(instant);
  }

  /**
   * The offset of a wall-clock time, by Java's rules. A time that occurs twice takes `preferred` if that is one of its
   * offsets, and else the earlier instant. A time that was skipped moves forward by the length of the gap.
   */
  offsetOfLocal(local: number, preferred?: number): number {
    const region = this.region;
    if (region === null) return this.fixed;
    const before = region.offsetAt(local - SECONDS_PER_DAY);
    const after = region.offsetAt(local + SECONDS_PER_DAY);
    if (before === after || region.offsetAt(local - after) !== after) return before;
    return preferred !== after && region.offsetAt(local - before) === before ? before : after;
  }

  /** An instant's wall-clock time, in whole seconds. */
  localSeconds(instant: Exact): number {
    const seconds = secondsOf(instant);
    return seconds + this.offsetAt(seconds);
  }

  /** A timestamp as a timestamp_ntz, both in microseconds. */
  toLocal(instant: Exact): Exact {
    return addExact(instant, this.offsetAt(secondsOf(instant)) * MICROS_PER_SECOND);
  }

  /** A timestamp_ntz as a timestamp, both in microseconds. */
  toInstant(local: Exact): Exact {
    return addExact(local, -this.offsetOfLocal(secondsOf(local)) * MICROS_PER_SECOND);
  }

  /** A timestamp's date. */
  dayOf(instant: Exact): number {
    return dayOfSeconds(this.localSeconds(instant));
  }

  /** A date's first timestamp. */
  startOfDay(days: number): Exact {
    const local = days * SECONDS_PER_DAY;
    return microsOf(local - this.offsetOfLocal(local));
  }
}

/** Six days: no region has changed its offset twice within that time. */
const SPAN = 2 ** 19;
/** No offset changed before 1800, and from 2100 the rules repeat with the calendar, every 400 years. */
const FIRST_INSTANT = -5_364_662_400;
const CYCLE_START = 4_102_444_800;
const CYCLE = 146_097 * SECONDS_PER_DAY;

interface Span {
  readonly before: number;
  readonly changesAt: number;
  readonly after: number;
}

/** Asks `Intl` for offsets, which is slow, and remembers them by spans of time. */
class Region {
  readonly name: string;
  private readonly format: Intl.DateTimeFormat;
  private readonly spans = new Map<number, Span>();

  constructor(name: string) {
    this.format = new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset" });
    this.name = this.format.resolvedOptions().timeZone;
  }

  offsetAt(instant: number): number {
    if (instant < FIRST_INSTANT) instant = FIRST_INSTANT;
    else if (instant > CYCLE_START) instant = CYCLE_START + ((instant - CYCLE_START) % CYCLE);
    const index = Math.floor(instant / SPAN) | 0;
    const span = this.spans.get(index) ?? this.learn(index);
    return instant < span.changesAt ? span.before : span.after;
  }

  private learn(index: number): Span {
    let low = index * SPAN;
    let high = low + SPAN;
    const before = this.spans.get(index - 1)?.after ?? this.ask(low);
    const after = this.spans.get(index + 1)?.before ?? this.ask(high);
    while (before !== after && high - low > 1) {
      const middle = (low + high) / 2;
      if (this.ask(middle) === before) low = middle;
      else high = middle;
    }
    const span = { before, changesAt: high, after };
    this.spans.set(index, span);
    return span;
  }

  private ask(instant: number): number {
    const text = this.format.format(instant * 1000);
    return parseOffset(text.slice(text.indexOf("GMT") + 3).replace("\u2212", "-")) ?? 0;
  }
}

function parseOffset(text: string): number | undefined {
  const match = /^([+-])(?:(\d)|(\d\d)(?:(:?)([0-5]\d)(?:\4([0-5]\d))?)?)$/.exec(text);
  if (!match) return undefined;
  const size = Number(match[2] ?? match[3]) * 3600 + Number(match[5] ?? 0) * 60 + Number(match[6] ?? 0);
  return size > 18 * 3600 ? undefined : match[1] === "-" ? 0 - size : size;
}

/** `+05:30`, with seconds only where the offset has them. */
export function formatOffset(offset: number): string {
  const size = Math.abs(offset);
  const seconds = size % 60 === 0 ? "" : `:${twoDigits(size % 60)}`;
  return `${offset < 0 ? "-" : "+"}${twoDigits(Math.floor(size / 3600))}:${twoDigits(Math.floor(size / 60) % 60)}${seconds}`;
}

/** Java's three-letter names. */
const SHORT_NAMES =
  "ACT Australia/Darwin AET Australia/Sydney AGT America/Argentina/Buenos_Aires ART Africa/Cairo " +
  "AST America/Anchorage BET America/Sao_Paulo BST Asia/Dhaka CAT Africa/Harare CNT America/St_Johns " +
  "CST America/Chicago CTT Asia/Shanghai EAT Africa/Addis_Ababa ECT Europe/Paris EST -05:00 HST -10:00 " +
  "IET America/Indiana/Indianapolis IST Asia/Kolkata JST Asia/Tokyo MIT Pacific/Apia MST -07:00 NET Asia/Yerevan " +
  "NST Pacific/Auckland PLT Asia/Karachi PNT America/Phoenix PRT America/Puerto_Rico PST America/Los_Angeles " +
  "SST Pacific/Guadalcanal VST Asia/Ho_Chi_Minh";

function createZone(name: string): Zone | null {
  if (/^(Z|UT|(Etc\/)?(UTC|GMT))$/.test(name)) return new Zone(name, 0);
  const short = /^[A-Z]{3}$/.test(name) ? new RegExp(`${name} (\\S+)`).exec(SHORT_NAMES) : null;
  if (short) return createZone(short[1]);
  const fixed = /^(UTC|GMT|UT|)([+-].*)$/.exec(name);
  if (fixed) {
    const offset = parseOffset(fixed[2].replace(/^(.)(\d):/, "$10$2:").replace(/^(.\d\d:)(\d)$/, "$10$2"));
    if (offset === undefined) return null;
    return new Zone(offset === 0 ? fixed[1] || "Z" : fixed[1] + formatOffset(offset), offset);
  }
  if (!/^[A-Z][\w+-]+(\/[A-Z][\w+-]*)*$/.test(name)) return null;
  try {
    const region = new Region(name);
    // Intl ignores letter case, and Java does not.
    return region.name !== name && region.name.toLowerCase() === name.toLowerCase() ? null : new Zone(name, region);
  } catch {
    return null;
  }
}

const zones = new Map<string, Zone | null>();
/** Names come from data too, so the cache has a bound. */
const MAX_CACHED_ZONES = 4096;

/** The zone that Spark means by a name, or `null`. UTC and fixed offsets never load `Intl`. */
export function findZone(name: string): Zone | null {
  let zone = zones.get(name);
  if (zone === undefined) {
    if (zones.size >= MAX_CACHED_ZONES) zones.clear();
    zones.set(name, (zone = createZone(name)));
  }
  return zone;
}

export function zoneOf(name: string): Zone {
  const zone = findZone(name);
  if (zone !== null) return zone;
  throw new SparkException(
    "INVALID_TIMEZONE",
    `'${name}' is not a time zone. Use a region such as Europe/Berlin, or an offset such as +02:00.`,
  );
}

export const UTC = new Zone("UTC", 0);
