import { SparkException } from "../../errors/exceptions.js";
import type { Call } from "../../plan/expression.js";
import { arrayType, BOOLEAN, INT, STRING } from "../../schema/data-type.js";
import { constantOf, scalar, showingDefaults } from "../define.js";
import { mismatch } from "../errors.js";
import { remembering, unlessAccepted } from "../prepared.js";
import { advance, countCodePoints } from "../strings/code-points.js";
import { untranslatable } from "./scanner.js";
import { translate, type Translation } from "./translate.js";

function firstMatch({ expression }: Translation, text: string): RegExpExecArray | null {
  expression.lastIndex = 0;
  return expression.exec(text);
}

function nextMatch({ expression }: Translation, text: string, last: RegExpExecArray): RegExpExecArray | null {
  if (last[0] === "") expression.lastIndex = last.index < text.length ? advance(text, last.index, 1) : Infinity;
  return expression.exec(text);
}

function allMatches(regex: Translation, text: string): RegExpExecArray[] {
  const matches = [];
  for (let match = firstMatch(regex, text); match; match = nextMatch(regex, text, match)) matches.push(match);
  return matches;
}

/** For functions that use where a match starts and ends, and not only whether there is one. */
function locating(pattern: string): Translation {
  const regex = translate(pattern);
  regex.slotOf(0);
  return regex;
}

function slotOf(regex: Translation, group: number): number {
  if (group >= 0 && group <= regex.groupCount) return regex.slotOf(group);
  throw new SparkException(
    "INVALID_PARAMETER_VALUE.REGEX_GROUP_INDEX",
    `There is no group ${group}: the regular expression has ${regex.groupCount}, and 0 is the whole match.`,
  );
}

/** Splits as Java does, keeping empty parts at the end. A positive `limit` is the most parts to make. */
export function splitter(pattern: string): (text: string, limit: number) => string[] {
  const regex = locating(pattern);
  return (text, limit) => {
    if (regex.literal !== null && limit <= 0) return text.split(regex.literal);
    const parts: string[] = [];
    let start = 0;
    for (
      let match = firstMatch(regex, text);
      match && parts.length !== limit - 1;
      match = nextMatch(regex, text, match)
    ) {
      if (match[0] === "" && (match.index === 0 || (pattern === "" && match.index === text.length))) continue;
      parts.push(text.slice(start, match.index));
      start = match.index + match[0].length;
    }
    parts.push(text.slice(start));
    return parts;
  };
}

/** Rewrites Java's `$1`, `${name}` and `\$` as JavaScript's replacement text, or gives what is wrong. */
function translateReplacement(regex: Translation, pattern: string, replacement: string): string | SparkException {
  let result = "";
  for (const [piece, digits, name] of replacement.matchAll(/\\[^]?|\$(?:(\d+)|\{(\w+)\})?|[^\\$]+/g)) {
    if (piece[0] !== "$" && piece !== "\\") {
      result += piece === "\\$" ? "$$" : piece[0] === "\\" ? piece[1] : piece;
      continue;
    }
    // Java takes digits for as long as such a group exists.
    let used = digits?.length ?? 0;
    while (used > 1 && Number(digits.slice(0, used)) > regex.groupCount) used--;
    const group = digits ? Number(digits.slice(0, used)) : regex.groupNames.get(name);
    if (group === undefined || group > regex.groupCount) {
      const reason = `'${piece}' names no group of '${pattern}'. Write \\$ for a dollar sign, and \\\\ for a backslash`;
      return new SparkException("INVALID_REGEXP_REPLACE", `In the replacement '${replacement}', ${reason}.`);
    }
    const slot = regex.slotOf(group);
    if (slot > 99) throw untranslatable(pattern, "more than 99 groups");
    result += (slot === 0 ? "$&" : `$${String(slot).padStart(2, "0")}`) + (digits?.slice(used) ?? "");
  }
  return result;
}

function replacer(regex: Translation, pattern: string, replacement: string): (text: string) => string {
  const translated = translateReplacement(regex, pattern, replacement);
  if (typeof translated === "string") return (text) => text.replace(regex.expression, translated);
  return (text) => {
    if (firstMatch(regex, text)) throw translated;
    return text;
  };
}

function replaceCanFail(call: Call): boolean {
  const replacement = call.args[2];
  if (replacement.kind !== "literal") return true;
  return unlessAccepted(1, (pattern) => {
    const translated = translateReplacement(locating(pattern), pattern, (replacement.value as string | null) ?? "");
    if (typeof translated !== "string") throw translated;
  })(call);
}

function extractCanFail(call: Call): boolean {
  const group = call.args.length > 2 ? (call.args[2].kind === "literal" ? Number(call.args[2].value) : -1) : 1;
  return unlessAccepted(1, (pattern) => slotOf(translate(pattern), group))(call);
}

/** For `compile`: code that is handed the pattern, its second argument, already translated. */
function withPattern(
  prepare: typeof translate,
  code: (text: string, regex: Translation, third?: number) => boolean | number | string | string[] | null,
): () => (text: string, pattern: string, third?: number) => ReturnType<typeof code> {
  return () => {
    const regexOf = remembering(prepare);
    return (text, pattern, third) => code(text, regexOf(pattern), third);
  };
}

function matches(text: string, { literal, expression }: Translation): boolean {
  if (literal !== null) return text.includes(literal);
  expression.lastIndex = 0;
  return expression.test(text);
}

const textAndPattern = { parameters: ["string", "string"], canFail: unlessAccepted(1, locating) } as const;

export const regexFunctions = [
  ...["rlike", "regexp", "regexp_like"].map((name) =>
    scalar({
      name,
      display: (args) => `${name.toUpperCase()}(${args.join(", ")})`,
      parameters: ["string", "string"],
      returns: BOOLEAN,
      canFail: unlessAccepted(1, translate),
      compile: withPattern(translate, matches),
    }),
  ),
  scalar({
    name: "regexp_extract",
    display: showingDefaults("regexp_extract", 2, "1"),
    parameters: ["string", "string"],
    optional: ["int"],
    returns: STRING,
    canFail: extractCanFail,
    compile: withPattern(translate, (text, regex, group = 1) => firstMatch(regex, text)?.[slotOf(regex, group)] ?? ""),
  }),
  scalar({
    name: "regexp_extract_all",
    display: showingDefaults("regexp_extract_all", 2, "1"),
    parameters: ["string", "string"],
    optional: ["int"],
    returns: arrayType(STRING),
    canFail: extractCanFail,
    compile: withPattern(translate, (text, regex, group = 1) =>
      allMatches(regex, text).map((match) => match[slotOf(regex, group)] ?? ""),
    ),
  }),
  scalar({
    name: "regexp_count",
    ...textAndPattern,
    returns: INT,
    compile: withPattern(locating, (text, regex) => allMatches(regex, text).length),
  }),
  scalar({
    name: "regexp_substr",
    ...textAndPattern,
    returns: STRING,
    nullable: true,
    compile: withPattern(locating, (text, regex) => firstMatch(regex, text)?.[0] || null),
  }),
  scalar({
    name: "regexp_instr",
    display: showingDefaults("regexp_instr", 2, "0"),
    ...textAndPattern,
    optional: ["int"],
    returns: INT,
    compile: withPattern(locating, (text, regex) => {
      const match = firstMatch(regex, text);
      return match ? countCodePoints(text, match.index) + 1 : 0;
    }),
  }),
  scalar({
    name: "regexp_replace",
    display: showingDefaults("regexp_replace", 3, "1"),
    parameters: ["string", "string", "string"],
    optional: ["int"],
    constants: [3],
    prepare: (args) => {
      if (((constantOf(args[3]) ?? 1) as number) >= 1) return args;
      throw mismatch("VALUE_OUT_OF_RANGE", "The position of regexp_replace counts from 1.");
    },
    returns: STRING,
    canFail: replaceCanFail,
    compile: () => {
      const replacerOf = remembering((pattern) => {
        const regex = locating(pattern);
        return remembering((replacement) => replacer(regex, pattern, replacement));
      });
      return (text: string, pattern: string, replacement: string, position: number = 1) => {
        const replace = replacerOf(pattern)(replacement);
        if (position === 1) return replace(text);
        const start = advance(text, 0, position - 1);
        return start < text.length ? text.slice(0, start) + replace(text.slice(start)) : text;
      };
    },
  }),
  scalar({
    name: "split",
    display: showingDefaults("split", 2, "-1"),
    ...textAndPattern,
    optional: ["int"],
    returns: arrayType(STRING, false),
    compile: () => {
      const splitterOf = remembering(splitter);
      return (text: string, pattern: string, limit: number = -1) => splitterOf(pattern)(text, limit);
    },
  }),
];
