import { SparkException } from "../../errors/exceptions.js";

/** One piece of a pattern of Java's DateTimeFormatter. */
export type Token =
  | { readonly kind: "text"; readonly text: string }
  | FieldToken
  | { readonly kind: "optional"; readonly tokens: readonly Token[] };

export interface FieldToken {
  readonly kind: "field";
  readonly letter: string;
  readonly count: number;
}

export const MONTH_NAMES =
  "January February March April May June July August September October November December".split(" ");
/** Monday is 0. */
export const DAY_NAMES = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");

export function weekdayOf(days: number): number {
  return (((days + 3) % 7) + 7) % 7;
}

/** How often Spark lets each letter repeat. */
// prettier-ignore
const MOST_LETTERS: Readonly<Record<string, number>> = {
  G: 4, y: 6, Q: 4, q: 4, M: 4, L: 4, D: 3, d: 2, E: 4, F: 1,
  a: 1, H: 2, h: 2, K: 2, k: 2, m: 2, s: 2, S: 9,
  V: 2, v: 4, z: 4, O: 4, X: 5, x: 5, Z: 5,
};

const MAX_NESTING = 100;

function illegal(pattern: string, subclass: string, reason: string): SparkException {
  return new SparkException(
    `INVALID_DATETIME_PATTERN.${subclass}`,
    `The pattern '${pattern}' is not valid: ${reason}.`,
  );
}

/** For what the SimpleDateFormat of Spark 2 took, Spark names its upgrade as the cause. */
function outdated(pattern: string, reason: string, subclass = "DATETIME_PATTERN_RECOGNITION"): SparkException {
  return new SparkException(
    `INCONSISTENT_BEHAVIOR_CROSS_VERSION.${subclass}`,
    `The pattern '${pattern}' is not valid: ${reason}.`,
  );
}

function field(pattern: string, run: string, parsing: boolean): FieldToken {
  const [letter, count] = [run[0], run.length];
  if ("YWwuec".includes(letter)) {
    const reason = `'${letter}' is based on weeks. The year is 'y'; for weeks, use weekofyear or extract`;
    throw outdated(pattern, reason, "DATETIME_WEEK_BASED_PATTERN");
  }
  const most = MOST_LETTERS[letter];
  if (most === undefined) {
    const subclass = "ABnNp".includes(letter) ? "ILLEGAL_CHARACTER" : "WITH_SUGGESTION";
    throw illegal(pattern, subclass, `'${letter}' is not a pattern letter. Put plain text in single quotes`);
  }
  const refuse = "QqVvOx".includes(letter) || (letter === "X" && count > 3) ? null : outdated;
  if (parsing && "EFQq".includes(letter)) {
    const reason = `'${letter}' can format, but not parse`;
    throw refuse?.(pattern, reason) ?? illegal(pattern, "ILLEGAL_CHARACTER", reason);
  }
  if (count > most || (letter === "V" && count !== 2) || ("Ov".includes(letter) && count !== 1 && count !== 4)) {
    const reason = `'${run}' has the wrong number of letters`;
    throw refuse?.(pattern, reason) ?? illegal(pattern, "LENGTH", reason);
  }
  return { kind: "field", letter, count };
}

/** Splits a pattern, and refuses what Spark refuses. */
export function tokenize(pattern: string, parsing: boolean): Token[] {
  const open: Token[][] = [[]];
  for (const [piece, quoted, letter] of pattern.matchAll(/'((?:[^']|'')*)'|([A-Za-z])\2*|[^]/gu)) {
    const tokens = open[open.length - 1];
    if (quoted !== undefined) tokens.push({ kind: "text", text: quoted.replaceAll("''", "'") || "'" });
    else if (letter !== undefined) tokens.push(field(pattern, piece, parsing));
    else if (piece === "[") {
      if (open.length > MAX_NESTING) throw illegal(pattern, "WITH_SUGGESTION", "its sections nest too deeply");
      open.push([]);
      tokens.push({ kind: "optional", tokens: open[open.length - 1] });
    } else if (piece === "]" && open.length > 1) open.pop();
    else if (piece === "'") throw illegal(pattern, "WITH_SUGGESTION", "a quote is not closed");
    else if ("]{}#".includes(piece)) throw outdated(pattern, `'${piece}' must be in single quotes`);
    else tokens.push({ kind: "text", text: piece });
  }
  return open[0];
}

export function hasLetter(tokens: readonly Token[], letter: string): boolean {
  return tokens.some((token) =>
    token.kind === "optional" ? hasLetter(token.tokens, letter) : token.kind === "field" && token.letter === letter,
  );
}

export function unsupportedLetters(letters: string, reason: string): SparkException {
  return new SparkException("UNSUPPORTED_FEATURE.DATETIME_PATTERN", `The pattern letters '${letters}' ${reason}.`);
}
