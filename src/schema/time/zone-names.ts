import { unsupportedLetters } from "./pattern-tokens.js";
import { findZone, UTC, type Zone } from "./zone.js";

/** Each English locale abbreviates only the zones near it. Together they give Java's names for most people's zones. */
const LOCALES = ["en-US", "en-GB", "en-AU", "en-IN", "en-CA", "en-ZA", "en-SG", "en-HK"];
/** Zones that no English locale abbreviates, by their long names. */
const ABBREVIATIONS: Readonly<Record<string, string>> = {
  "China Standard Time": "CST",
  "Japan Standard Time": "JST",
  "Korean Standard Time": "KST",
  "Moscow Standard Time": "MSK",
  "Brasilia Standard Time": "BRT",
};

function nameIn(locale: string, timeZone: string, timeZoneName: "short" | "long"): (instant: number) => string | null {
  let format: Intl.DateTimeFormat | undefined;
  return (instant) => {
    format ??= new Intl.DateTimeFormat(locale, { timeZone, timeZoneName });
    const name = format.formatToParts(instant * 1000).find((part) => part.type === "timeZoneName")?.value;
    return name === undefined || /^GMT./.test(name) ? null : name;
  };
}

/** For the pattern letter `z`: `PDT`, or `Pacific Daylight Time`. */
export function zoneNamer(zone: Zone, long: boolean): (instant: number) => string {
  const region = zone.regionName;
  if (region === null) {
    const name = zone.id.replace("Etc/", "");
    const spelled = name === "UTC" ? "Coordinated Universal Time" : name === "GMT" ? "Greenwich Mean Time" : name;
    return () => (long ? spelled : name);
  }
  const longName = nameIn("en-US", region, "long");
  const abbreviated = (instant: number): string | null => ABBREVIATIONS[longName(instant) ?? ""] ?? null;
  const sources = long ? [longName] : [abbreviated, ...LOCALES.map((locale) => nameIn(locale, region, "short"))];
  const names = new Map<number, string>();
  return (instant) => {
    const offset = zone.offsetAt(instant);
    let name = names.get(offset) ?? null;
    for (let i = 0; name === null && i < sources.length; i++) name = sources[i](instant);
    if (name === null) throw unsupportedLetters("z", `have no name for ${zone.id} at this time. Use VV or XXX`);
    names.set(offset, name);
    return name;
  };
}

/** Java reads an abbreviation as a region, whose rules then decide: `PST` in July is seven hours behind UTC. */
// prettier-ignore
const REGIONS: Readonly<Record<string, string>> = {
  EST: "America/New_York", EDT: "America/New_York", CST: "America/Chicago", CDT: "America/Chicago",
  MST: "America/Denver", MDT: "America/Denver", PST: "America/Los_Angeles", PDT: "America/Los_Angeles",
  CET: "Europe/Paris", CEST: "Europe/Paris", JST: "Asia/Tokyo", AEST: "Australia/Sydney", AEDT: "Australia/Sydney",
};

/** The zone that the pattern letter `z` reads from a word. An abbreviation that we cannot place is an error. */
export function zoneOfName(name: string): Zone | null {
  const upper = name.toUpperCase();
  if (upper === "UTC" || upper === "GMT") return UTC;
  if (Object.hasOwn(REGIONS, upper)) return findZone(REGIONS[upper]);
  if (/^[A-Z]{2,4}T$/.test(name)) throw unsupportedLetters("z", `cannot tell which zone '${name}' stands for`);
  return findZone(name);
}
