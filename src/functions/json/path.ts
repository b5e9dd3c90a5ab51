import { formatDouble } from "../../schema/float-text.js";
import type { JsonTokenizer } from "./tokenizer.js";
import { jsonString } from "./writer.js";

const EVERY = -1;

/** A member's name, or an index, which may be `EVERY`. */
type Step = string | number;

/** How matches are written: a lone string bare, as JSON, or as JSON with nested arrays spliced in. */
type Style = "bare" | "quoted" | "flat";

/** Reads `$.a['b'][0][*]`. A path that is not valid, or has a wildcard for a name, finds nothing in Spark: `null`. */
export function parsePath(path: string): Step[] | null {
  if (!path.startsWith("$")) return null;
  const steps: Step[] = [];
  const step = /\s*(?:\.\s*(?![*\s])([^.[]+)|\['\s*(?!\*'\]|\s)([^']+)'\]|\[(?:\*|\s*(\d+))\])/y;
  for (step.lastIndex = 1; step.lastIndex < path.length;) {
    const match = step.exec(path);
    if (!match) return null;
    steps.push(match[1] ?? match[2] ?? Number(match[3] ?? EVERY));
  }
  return steps;
}

/** Writing bytes, Jackson escapes each half of a surrogate pair. */
function quoted(text: string): string {
  return jsonString(text).replace(/[\ud800-\udfff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** The current value without white space, and with its numbers as Java would print them. */
export function compactJson(tokens: JsonTokenizer): string {
  const { token } = tokens;
  if (token === "string") return quoted(tokens.text());
  if (token === "integer") return tokens.text().replace(/^-0$/, "0");
  if (token === "float") {
    const value = tokens.double();
    return Number.isFinite(value) ? formatDouble(value) : `"${value}"`;
  }
  if (token !== "{" && token !== "[") return token;
  const parts: string[] = [];
  for (let next = tokens.next(); next !== "}" && next !== "]"; next = tokens.next()) {
    const name = next === "key" ? `${quoted(tokens.text())}:` : "";
    if (next === "key") tokens.next();
    parts.push(name + compactJson(tokens));
  }
  return token === "{" ? `{${parts.join(",")}}` : `[${parts.join(",")}]`;
}

/** Compares the current key in place. Only one with an escape or beyond ASCII is decoded. */
function isName(tokens: JsonTokenizer, name: string): boolean {
  const { bytes, start, end, escaped } = tokens;
  for (let at = start; at < end; at++) {
    if (escaped || bytes[at] > 127) return tokens.text() === name;
    if (bytes[at] !== name.charCodeAt(at - start)) return false;
  }
  return end - start === name.length;
}

/** Follows a path from the current value to that value's end, as `get_json_object` does. */
export function evaluatePath(tokens: JsonTokenizer, steps: readonly Step[]): string | null {
  function eachItem(at: number, style: Style, out: string[]): number {
    let found = 0;
    while (tokens.next() !== "]") if (follow(at, style, out)) found++;
    return found;
  }

  function member(at: number, style: Style, out: string[]): boolean {
    let found = false;
    while (tokens.next() !== "}") {
      const wanted: boolean = !found && isName(tokens, steps[at] as string);
      if (tokens.next() !== "null" && wanted) found = follow(at + 1, style, out);
      else tokens.skipValue();
    }
    return found;
  }

  function item(at: number, style: Style, out: string[]): boolean {
    let found = false;
    for (let index = 0; tokens.next() !== "]"; index++) {
      if (index === steps[at]) found = follow(at + 1, steps[at + 1] === EVERY ? "quoted" : style, out);
      else tokens.skipValue();
    }
    return found;
  }

  function everyItem(at: number, style: Style, out: string[]): boolean {
    const twice = steps[at + 1] === EVERY;
    const items: string[] = [];
    const found = eachItem(twice ? at + 2 : at + 1, twice || style === "flat" ? "flat" : "quoted", items);
    // The outermost wildcard gives a single match without brackets.
    if (twice || style === "quoted" || found > 1) out.push(`[${items.join(",")}]`);
    else if (found === 1) out.push(items.join(","));
    return found > 0;
  }

  function follow(at: number, style: Style, out: string[]): boolean {
    const { token } = tokens;
    if (at === steps.length) {
      if (token === "[" && style === "flat") return eachItem(at, style, out) > 0;
      out.push(token === "string" && style === "bare" ? tokens.text() : compactJson(tokens));
      return true;
    }
    if (token === "{" && typeof steps[at] === "string") return member(at, style, out);
    if (token === "[" && typeof steps[at] === "number") return (steps[at] === EVERY ? everyItem : item)(at, style, out);
    tokens.skipValue();
    return false;
  }

  const out: string[] = [];
  return follow(0, "bare", out) ? out.join(" ") : null;
}
