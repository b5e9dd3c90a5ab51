import { requireBuiltin } from "../../platform/builtins.js";
import { entriesOf, isHidden, statOf } from "./folders.js";

const WILDCARD = /[*?[]/;

/** Matches one name against `*`, `?`, `[a-z]`, `[^a]` and `{a,b}`. */
export function nameMatcher(glob: string): (name: string) => boolean {
  const patterns = alternatives(glob).map(patternOf);
  return (name) => patterns.some((pattern) => pattern.test(name));
}

/** The existing paths that an absolute glob matches, in order. `**` stands for any depth of folders. */
export function expandGlob(glob: string): string[] {
  const paths = requireBuiltin("path", "Reading a path");
  const found = alternatives(glob).flatMap((alternative) => {
    const { root } = paths.parse(alternative);
    const steps = alternative.slice(root.length).split(paths.sep);
    return steps.reduce((matches, step) => matches.flatMap((path) => follow(path, step)), [root]);
  });
  return [...new Set(found)];
}

function follow(path: string, step: string): string[] {
  const paths = requireBuiltin("path", "Reading a path");
  // A name that exists is taken as it is, so that the folders above a glob may have brackets in theirs.
  if (statOf(paths.join(path, step))) return [paths.join(path, step)];
  if (!WILDCARD.test(step) || !statOf(path)?.isDirectory()) return [];
  const entries = entriesOf(path).filter(({ name }) => !isHidden(name));
  if (step !== "**") {
    const pattern = patternOf(step);
    return entries.filter(({ name }) => pattern.test(name)).map(({ name }) => paths.join(path, name));
  }
  const folders = entries.filter((entry) => entry.isDirectory());
  return [path, ...folders.flatMap(({ name }) => follow(paths.join(path, name), step))];
}

function alternatives(glob: string): string[] {
  const braces = /\{([^{}]*)\}/.exec(glob);
  if (!braces) return [glob];
  const before = glob.slice(0, braces.index);
  const after = glob.slice(braces.index + braces[0].length);
  return braces[1].split(",").flatMap((choice) => alternatives(before + choice + after));
}

function patternOf(glob: string): RegExp {
  const source = glob.replace(/\*+|\[([!^]?)([^\]]+)\]|\\?[^]/gu, (token, negated?: string, members?: string) => {
    if (members !== undefined) return `[${negated ? "^" : ""}${members.replace(/(.)-(.)|./gsu, rangeOf)}]`;
    if (token.startsWith("*")) return ".*";
    return token === "?" ? "." : escaped(token.replace(/^\\(?=.)/s, ""));
  });
  return new RegExp(`^${source}$`, "su");
}

function rangeOf(member: string, first?: string, last?: string): string {
  if (first === undefined || last === undefined) return escaped(member);
  return first.codePointAt(0)! <= last.codePointAt(0)! ? `${escaped(first)}-${escaped(last)}` : "";
}

function escaped(character: string): string {
  return `\\u{${character.codePointAt(0)!.toString(16)}}`;
}
