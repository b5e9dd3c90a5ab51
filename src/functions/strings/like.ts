import { AnalysisException } from "../../errors/exceptions.js";
import type { Call, Expression } from "../../plan/expression.js";
import { BOOLEAN } from "../../schema/data-type.js";
import { constantOf, scalar } from "../define.js";
import type { ScalarFunction } from "../definition.js";
import { remembering, unlessAccepted } from "../prepared.js";
import { escapeCodePoint } from "../regex/character-set.js";

type Matcher = (text: string) => boolean;

/** The characters between two `%`. `null` stands for `_`. */
type Segment = (string | null)[];

function splitPattern(pattern: string, escape: string): Segment[] {
  const segments: Segment[] = [[]];
  let escaped = false;
  for (const character of pattern) {
    const segment = segments[segments.length - 1];
    if (escaped && character !== "%" && character !== "_" && character !== escape) {
      throw new AnalysisException(
        "INVALID_FORMAT.ESC_IN_THE_MIDDLE",
        `In the LIKE pattern '${pattern}', ${escape} can escape only %, _ and itself, not '${character}'.`,
      );
    }
    if (!escaped && character === escape) {
      escaped = true;
      continue;
    }
    if (!escaped && character === "%") segments.push([]);
    else segment.push(!escaped && character === "_" ? null : character);
    escaped = false;
  }
  if (!escaped) return segments;
  throw new AnalysisException("INVALID_FORMAT.ESC_AT_THE_END", `The LIKE pattern '${pattern}' ends in ${escape}.`);
}

// Each segment has a fixed length, so taking its leftmost occurrence is always right, and nothing backtracks.

function plainMatcher(parts: readonly string[]): Matcher {
  const [first, last, middle] = [parts[0], parts[parts.length - 1], parts.slice(1, -1)];
  if (parts.length === 1) return (text) => text === first;
  if (parts.length === 2 && last === "") return (text) => text.startsWith(first);
  if (parts.length === 2 && first === "") return (text) => text.endsWith(last);
  if (parts.length === 3 && first === "" && last === "") return (text) => text.includes(middle[0]);
  return (text) => {
    if (!text.startsWith(first)) return false;
    let at = first.length;
    for (const part of middle) {
      at = text.indexOf(part, at);
      if (at < 0) return false;
      at += part.length;
    }
    return text.length - at >= last.length && text.endsWith(last);
  };
}

function wildcardMatcher(segments: readonly Segment[]): Matcher {
  const searches = segments.map((segment, position) => {
    const source = segment.map((item) => (item === null ? "." : escapeCodePoint(item.codePointAt(0)!))).join("");
    return new RegExp(position === segments.length - 1 ? `${source}$` : source, position === 0 ? "suy" : "gsu");
  });
  return (text) => {
    let at = 0;
    for (const search of searches) {
      search.lastIndex = at;
      if (!search.test(text)) return false;
      at = search.lastIndex;
    }
    return true;
  };
}

function likeMatcher(pattern: string, escape: string): Matcher {
  const segments = splitPattern(pattern, escape);
  if (segments.some((segment) => segment.includes(null))) return wildcardMatcher(segments);
  return plainMatcher(segments.map((segment) => segment.join("")));
}

function escapeOf(args: readonly Expression[]): string {
  const escape = args.length > 2 ? constantOf(args[2]) : "\\";
  if (typeof escape === "string" && escape.length === 1) return escape;
  throw new AnalysisException("INVALID_ESCAPE_CHAR", "The escape of LIKE must be a literal of one character.");
}

function liking(name: string, display: ScalarFunction["display"], matcherOf: typeof likeMatcher): ScalarFunction {
  const canFail = (call: Call): boolean =>
    unlessAccepted(1, (pattern) => matcherOf(pattern, escapeOf(call.args)))(call);
  return scalar({
    name,
    display,
    parameters: ["string", "string"],
    optional: ["string"],
    prepare: (args) => (escapeOf(args) === "\\" ? args.slice(0, 2) : args),
    returns: BOOLEAN,
    canFail,
    compile: (call) => {
      const escape = escapeOf(call.args);
      const matcherFor = remembering((pattern) => matcherOf(pattern, escape));
      const fixed = canFail(call) ? null : constantOf(call.args[1]);
      return typeof fixed === "string"
        ? matcherFor(fixed)
        : (text: string, pattern: string) => matcherFor(pattern)(text);
    },
  });
}

export const likeFunctions = [
  liking(
    "like",
    ([text, pattern, escape = "\\"]) => `${text} LIKE ${pattern}${escape === "\\" ? "" : ` ESCAPE '${escape}'`}`,
    likeMatcher,
  ),
  liking(
    "ilike",
    ([text, pattern]) => `ilike(${text}, ${pattern})`,
    (pattern, escape) => {
      const matches = likeMatcher(pattern.toLowerCase(), escape);
      return (text) => matches(text.toLowerCase());
    },
  ),
];
