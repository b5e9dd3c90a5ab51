/**
 * A set of code points as JavaScript source. `members` can stand inside brackets. What brackets cannot say, such as
 * an intersection, is a `matcher`: an expression that consumes one code point.
 */
export type CharacterSet = { readonly members: string } | { readonly matcher: string };

/** Java folds only ASCII letters unless asked for more, which JavaScript's `i` flag cannot do. */
export type Folding = "none" | "ascii" | "unicode";

export function escapeCodePoint(code: number): string {
  const character = String.fromCodePoint(code);
  return /\w/.test(character) ? character : `\\u{${code.toString(16)}}`;
}

export function sourceOf(set: CharacterSet): string {
  return "members" in set ? `[${set.members}]` : set.matcher;
}

export function union(sets: readonly CharacterSet[]): CharacterSet {
  if (sets.length === 1) return sets[0];
  if (sets.every((set) => "members" in set)) return { members: sets.map((set) => set.members).join("") };
  // A lookahead never backtracks, so sets that overlap cost nothing extra.
  return { matcher: `(?:(?=${sets.map(sourceOf).join("|")})[^])` };
}

export function intersection(left: CharacterSet, right: CharacterSet): CharacterSet {
  return { matcher: `(?:(?=${sourceOf(left)})${sourceOf(right)})` };
}

export function complement(set: CharacterSet): CharacterSet {
  return { matcher: "members" in set ? `[^${set.members}]` : `(?:(?!${set.matcher})[^])` };
}

let unicodeCases: number[][] | undefined;

/** The groups of code points that differ only in case, by Java's test: the lower case of the upper case. */
function caseGroups(folding: Folding): number[][] {
  if (folding === "none") return [];
  if (folding === "ascii") return Array.from({ length: 26 }, (_, i) => [65 + i, 97 + i]);
  if (unicodeCases) return unicodeCases;
  const groups = new Map<string, number[]>();
  for (let code = 65; code < 0x1f000; code++) {
    const character = String.fromCodePoint(code);
    const upper = character.toUpperCase();
    if (upper === character && character.toLowerCase() === character) continue;
    const [key] = (upper.length === character.length ? upper : character).toLowerCase();
    groups.set(key, [...(groups.get(key) ?? []), code]);
  }
  return (unicodeCases = [...groups.values()]);
}

export function range(low: number, high: number, folding: Folding): CharacterSet {
  const inside = (code: number): boolean => code >= low && code <= high;
  const others = caseGroups(folding).flatMap((group) => (group.some(inside) ? group.filter((c) => !inside(c)) : []));
  const own = low === high ? escapeCodePoint(low) : `${escapeCodePoint(low)}-${escapeCodePoint(high)}`;
  return { members: own + others.map(escapeCodePoint).join("") };
}

const SPACE = " \\t-\\r";
const CASED = "\\p{Lowercase}\\p{Uppercase}\\p{Lt}";
export const UNICODE_WORD = "\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}";

/** Each class in ASCII, and under the flag `U`. */
const CLASSES: Readonly<Record<string, readonly [string, string?]>> = {
  d: ["0-9", "\\p{Nd}"],
  w: ["\\w", UNICODE_WORD],
  s: [SPACE, "\\p{White_Space}"],
  h: [" \\t\\xa0\\u1680\\u180e\\u2000-\\u200a\\u202f\\u205f\\u3000"],
  v: ["\\n-\\r\\x85\\u2028\\u2029"],
};

const NAMED_CLASSES: Readonly<Record<string, readonly [string, (string | null)?]>> = {
  Lower: ["a-z", "\\p{Lowercase}"],
  Upper: ["A-Z", "\\p{Uppercase}"],
  Alpha: ["a-zA-Z", "\\p{Alphabetic}"],
  Digit: CLASSES.d,
  Alnum: ["a-zA-Z0-9", "\\p{Alphabetic}\\p{Nd}"],
  Punct: ["!-\\/:-@\\[-`\\{-~", "\\p{P}"],
  Graph: ["!-~", null],
  Print: [" -~", null],
  Blank: [" \\t", "\\p{Zs}\\t"],
  Cntrl: ["\\x00-\\x1f\\x7f", "\\p{Cc}"],
  XDigit: ["0-9a-fA-F", "\\p{Nd}\\p{Hex_Digit}"],
  Space: CLASSES.s,
  ASCII: ["\\x00-\\x7f"],
  L1: ["\\x00-\\xff"],
  LD: ["\\p{L}\\p{Nd}"],
  all: ["\\s\\S"],
  javaLowerCase: ["\\p{Lowercase}"],
  javaUpperCase: ["\\p{Uppercase}"],
  javaLetter: ["\\p{L}"],
  javaDigit: ["\\p{Nd}"],
  javaLetterOrDigit: ["\\p{L}\\p{Nd}"],
  javaAlphabetic: ["\\p{Alphabetic}"],
  javaSpaceChar: ["\\p{Z}"],
  javaWhitespace: ["\\t-\\r\\x1c-\\x20\\u1680\\u2000-\\u2006\\u2008-\\u200a\\u2028\\u2029\\u205f\\u3000"],
  InCombiningDiacriticalMarks: ["\\u0300-\\u036f"],
  InBasicLatin: ["\\x00-\\x7f"],
};

/** What may follow `Is`, in lower case and without underscores. */
const PROPERTIES: Readonly<Record<string, string>> = {
  alphabetic: "\\p{Alphabetic}",
  alpha: "\\p{Alphabetic}",
  alnum: "\\p{Alphabetic}\\p{Nd}",
  ideographic: "\\p{Ideographic}",
  letter: "\\p{L}",
  lowercase: "\\p{Lowercase}",
  uppercase: "\\p{Uppercase}",
  titlecase: "\\p{Lt}",
  punctuation: "\\p{P}",
  punct: "\\p{P}",
  control: "\\p{Cc}",
  whitespace: "\\p{White_Space}",
  digit: "\\p{Nd}",
  word: UNICODE_WORD,
};

/** `\d`, `\W` and their kin. */
export function shorthandClass(letter: string, unicode: boolean): CharacterSet | undefined {
  const forms = /^[dwshv]$/i.test(letter) ? CLASSES[letter.toLowerCase()] : undefined;
  if (!forms) return undefined;
  const set = { members: unicode ? (forms[1] ?? forms[0]) : forms[0] };
  return letter < "a" ? complement(set) : set;
}

function propertyMembers(name: string, unicode: boolean): string | null {
  if (Object.hasOwn(NAMED_CLASSES, name)) {
    const [plain, wide = plain] = NAMED_CLASSES[name];
    return unicode ? wide : plain;
  }
  const category = /^(?:Is|gc=|general_category=)?([CLMNPSZ][a-z]?|LC)$/.exec(name);
  if (category) return `\\p{${category[1]}}`;
  const key = name.slice(2).toLowerCase().replaceAll("_", "");
  if (name.startsWith("Is") && Object.hasOwn(PROPERTIES, key)) return PROPERTIES[key];
  const script = /^(?:Is|sc=|script=)(\w+)$/.exec(name)?.[1].toLowerCase();
  return script ? `\\p{Script=${script.replace(/(?<![a-z])[a-z]/g, (letter) => letter.toUpperCase())}}` : null;
}

/** `\p{name}`, or `undefined` for a name that we do not know. */
export function propertyClass(name: string, unicode: boolean, folding: Folding): CharacterSet | undefined {
  const members = propertyMembers(name, unicode);
  if (members === null) return undefined;
  try {
    new RegExp(`[${members}]`, "u");
  } catch {
    return undefined;
  }
  if (folding === "none") return { members };
  if (members === "a-z" || members === "A-Z") return { members: "a-zA-Z" };
  if (/^\\p\{L[ult]\}$/.test(members)) return { members: "\\p{LC}" };
  return { members: /^\\p\{(Lower|Upper)case\}$/.test(members) ? CASED : members };
}
