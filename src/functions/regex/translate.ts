import { escapeCodePoint, range, sourceOf, UNICODE_WORD } from "./character-set.js";
import { PatternScanner, untranslatable } from "./scanner.js";

/** A pattern of Java's `java.util.regex`, rewritten for JavaScript. */
export interface Translation {
  /** Global, so its user sets `lastIndex`. */
  readonly expression: RegExp;
  /** The only text that matches, where the pattern is that plain. */
  readonly literal: string | null;
  readonly groupCount: number;
  readonly groupNames: ReadonlyMap<string, number>;
  /** JavaScript's number for one of Java's groups, 0 being the whole match. Throws if the two could differ. */
  readonly slotOf: (group: number) => number;
}

interface Piece {
  readonly source: string;
  /** The fewest and the most characters that it consumes. */
  readonly least: number;
  readonly most: number;
  /** Whether it may try an empty match before a longer one. */
  readonly hesitant?: boolean;
  readonly literal?: string;
}

const LINE_END = "\\n\\r\\x85\\u2028\\u2029";
const NOT_INSIDE_CRLF = "(?!(?<=\\r)\\n)";

const assertion = (source: string): Piece => ({ source, least: 0, most: 0 });
const single = (source: string): Piece => ({ source, least: 1, most: 1 });

/**
 * The two engines agree on whether a pattern matches. They differ in what a repetition leaves behind: JavaScript
 * forgets the groups of earlier rounds, and refuses a round that matches nothing. Groups that this could affect are
 * `doubtful`, and reading one is an error.
 */
class Translator {
  private readonly scanner: PatternScanner;
  groupCount = 0;
  readonly names = new Map<string, number>();
  readonly doubtful = new Set<number>();
  /** The groups that have surely matched by this point. JavaScript would take a reference to any other as empty. */
  private matched = new Set<number>();
  /** The groups that Java does not reset when it backtracks past them. */
  private readonly committed = new Set<number>();
  private helperCount = 0;

  constructor(pattern: string) {
    this.scanner = new PatternScanner(pattern);
  }

  whole(): Piece {
    const piece = this.alternatives();
    if (!this.scanner.done) throw this.scanner.invalid("a ) closes nothing");
    for (const group of this.committed) if (!this.matched.has(group)) this.doubtful.add(group);
    return piece;
  }

  private alternatives(): Piece {
    const before = new Set(this.matched);
    const branches = [this.sequence()];
    while (this.scanner.take(/\|/y)) {
      this.matched = new Set(before);
      branches.push(this.sequence());
    }
    if (branches.length === 1) return branches[0];
    this.matched = before;
    return branches.reduce((left, right) => ({
      source: `${left.source}|${right.source}`,
      least: Math.min(left.least, right.least),
      most: Math.max(left.most, right.most),
      hesitant: left.least === 0 || right.hesitant,
    }));
  }

  private sequence(): Piece {
    let whole: Piece = { ...assertion(""), literal: "" };
    while (!this.scanner.sees(/[|)]|$/y)) {
      const firstGroup = this.groupCount + 1;
      const next = this.repeated(this.atom(), firstGroup);
      whole = {
        source: whole.source + next.source,
        least: whole.least + next.least,
        most: whole.most + next.most,
        hesitant: whole.least + next.least === 0 && (whole.hesitant === true || next.hesitant),
        literal: whole.literal === undefined || next.literal === undefined ? undefined : whole.literal + next.literal,
      };
    }
    return whole;
  }

  private repeated(body: Piece, firstGroup: number): Piece {
    const match = this.scanner.take(/(?:([*+?])|\{(\d+)(,?)(\d*)\})([?+]?)/y);
    if (!match) return body;
    const [, sign, from, comma, to, manner] = match;
    const least = sign ? Number(sign === "+") : Number(from);
    const most = sign === "?" ? 1 : sign || (comma && !to) ? Infinity : Number(to || from);
    if (most < least || least >= 2 ** 31) throw this.scanner.invalid(`${match[0]} is no range`);
    for (let group = firstGroup; group <= this.groupCount; group++) {
      if (most > 1 && (body.least === 0 || !this.matched.has(group))) this.doubtful.add(group);
      if (least === 0) this.matched.delete(group);
    }
    if (most > 1 && most > least && body.hesitant) {
      if (manner === "+") throw this.scanner.untranslatable("a possessive repetition of what may be empty");
      this.doubtful.add(0);
    }
    const lazy = manner === "?";
    let source = `(?:${body.source}){${least},${most === Infinity ? "" : most}}${lazy ? "?" : ""}`;
    if (least === 0 && most === 1 && body.least === 0) source = lazy ? `(?:|${body.source})` : `(?:${body.source}|)`;
    const piece = {
      source,
      least: least * body.least,
      most: most === 0 || body.most === 0 ? 0 : most * body.most,
      hesitant: body.hesitant === true || (lazy && least * body.least === 0),
    };
    return manner === "+" ? this.atomic(piece, firstGroup) : piece;
  }

  /** A lookahead never gives back what it matched. */
  private atomic(piece: Piece, firstGroup: number): Piece {
    for (let group = firstGroup; group <= this.groupCount; group++) this.committed.add(group);
    const name = `atomic${this.helperCount++}`;
    return { source: `(?=(?<${name}>${piece.source}))\\k<${name}>`, least: piece.least, most: piece.most };
  }

  private atom(): Piece {
    const { scanner } = this;
    if (scanner.take(/\(/y)) return scanner.nested(() => this.group());
    if (scanner.sees(/\{\d+,?\d*\}/y)) return assertion("");
    const stray = scanner.take(/[*+?{]/y);
    if (stray) throw scanner.invalid(`${stray[0]} has nothing to repeat. Write \\${stray[0]} for the character`);
    if (scanner.take(/\./y)) return single(scanner.has("s") ? "[^]" : `[^${scanner.has("d") ? "\\n" : LINE_END}]`);
    if (scanner.take(/\\R/y)) return { source: `(?:\\r\\n|[\\v\\f${LINE_END}])`, least: 1, most: 2 };
    if (scanner.sees(/\\b\{g/y)) throw scanner.untranslatable("\\b{g}");
    const anchor = scanner.take(/[$^]|\\[AZzbB]/y);
    if (anchor) return assertion(this.anchor(anchor[0]));
    if (scanner.sees(/\\[1-9k]/y)) return this.reference();
    const set = scanner.characterClass();
    if (set) return single(sourceOf(set));
    const code = scanner.character();
    const source = sourceOf(range(code, code, scanner.folding));
    const isPlain = source === `[${escapeCodePoint(code)}]` && (code & ~0x7ff) !== 0xd800;
    return isPlain ? { ...single(escapeCodePoint(code)), literal: String.fromCodePoint(code) } : single(source);
  }

  private anchor(symbol: string): string {
    const { scanner } = this;
    const [ends, guard] = scanner.has("d") ? ["\\n", ""] : [LINE_END, NOT_INSIDE_CRLF];
    if (symbol === "\\z") return "$";
    if (symbol === "\\A" || (symbol === "^" && !scanner.has("m"))) return "^";
    if (symbol === "^") return `(?<![^${ends}])(?!$)${guard}`;
    if (symbol === "$" && scanner.has("m")) return `(?![^${ends}])${guard}`;
    if (symbol === "$" || symbol === "\\Z") return `(?=(?:${guard ? "\\r\\n|" : ""}[${ends}])?$)${guard}`;
    // For \b, unlike \w, Java 17 takes the letters of every script, with the accents that follow them.
    const word = `[${scanner.has("U") ? UNICODE_WORD : "\\p{L}\\p{Nd}_"}]`;
    const accented = "[\\p{L}\\p{Nd}]\\p{Mn}+";
    const before = `${word}|${accented}`;
    const after = `${word}|\\p{Mn}(?<=${accented})`;
    return symbol === "\\b"
      ? `(?:(?<=${before})(?!${after})|(?<!${before})(?=${after}))`
      : `(?:(?<=${before})(?=${after})|(?<!${before})(?!${after}))`;
  }

  private reference(): Piece {
    const { scanner } = this;
    const match = scanner.take(/\\(?:(\d)|k<(\w+)>)/y);
    let group = match?.[1] ? Number(match[1]) : this.names.get(match?.[2] ?? "");
    if (group === undefined) throw scanner.invalid("\\k names no earlier group");
    // Java takes further digits for as long as such a group exists.
    while (match?.[1] && group * 10 <= this.groupCount) {
      const digit = scanner.take(new RegExp(`[0-${Math.min(9, this.groupCount - group * 10)}]`, "y"));
      if (!digit) break;
      group = group * 10 + Number(digit[0]);
    }
    if (scanner.has("i")) throw scanner.untranslatable("a back reference that ignores case");
    if (!this.matched.has(group) || this.doubtful.has(group) || this.doubtful.has(0))
      throw scanner.untranslatable("a back reference to a group that may not have matched");
    return { source: `\\k<group${group}>`, least: 0, most: Infinity };
  }

  private group(): Piece {
    const { scanner } = this;
    const outerFlags = scanner.flags;
    const flags = scanner.take(/\?([idmsuxU]*)(?:-([idmsuxU]*))?([:)])/y);
    if (flags) scanner.flags = [...(outerFlags + flags[1])].filter((flag) => !flags[2]?.includes(flag)).join("");
    if (flags?.[3] === ")") {
      if (scanner.sees(/[*+?]/y)) throw scanner.invalid("flags cannot be repeated");
      return { ...assertion(""), literal: "" };
    }
    const kind = flags ? ":" : scanner.take(/\?(<?[=!]|>)/y)?.[1];
    const name = kind ? undefined : scanner.take(/\?<([a-zA-Z][a-zA-Z\d]*)>/y)?.[1];
    if (!kind && scanner.sees(/\?/y)) throw scanner.invalid("a group starts with an unknown (?");
    if (name !== undefined && this.names.has(name)) throw scanner.invalid(`two groups are named ${name}`);
    const firstGroup = this.groupCount + 1;
    if (!kind) this.groupCount++;
    if (name !== undefined) this.names.set(name, firstGroup);
    const body = this.alternatives();
    if (!scanner.take(/\)/y)) throw scanner.invalid("a ( is not closed");
    scanner.flags = outerFlags;
    if (kind === ":") return { ...body, source: `(?:${body.source})` };
    if (kind) return this.lookaround(kind, body, firstGroup);
    this.matched.add(firstGroup);
    return { ...body, source: `(?<group${firstGroup}>${body.source})`, literal: undefined };
  }

  private lookaround(kind: string, body: Piece, firstGroup: number): Piece {
    if (kind === ">") {
      if (this.doubtful.has(0)) throw this.scanner.untranslatable("an atomic group that repeats what may be empty");
      return this.atomic(body, firstGroup);
    }
    // JavaScript matches a lookbehind from right to left.
    const behind = kind.startsWith("<");
    if (behind && body.source.includes("\\k<"))
      throw this.scanner.untranslatable("a back reference or a possessive part in a lookbehind");
    for (let group = firstGroup; group <= this.groupCount; group++)
      (kind === "=" ? this.committed : this.doubtful).add(group);
    return assertion(`(?${kind}${body.source})`);
  }
}

export function translate(pattern: string): Translation {
  const translator = new Translator(pattern);
  const { source, literal } = translator.whole();
  // Every group is named while the source is built, and numbered now, since named groups slow each match.
  const slots = Array.from(source.matchAll(/\(\?<(\w+)>/g), (match) => match[1]);
  const numbered = source
    .replace(/\(\?<\w+>/g, "(")
    .replace(/\\k<(\w+)>/g, (_, name: string) => `(?:\\${slots.indexOf(name) + 1})`);
  const { groupCount, names, doubtful } = translator;
  return {
    expression: compile(pattern, numbered),
    literal: literal || null,
    groupCount,
    groupNames: names,
    slotOf(group) {
      if (doubtful.has(0)) throw untranslatable(pattern, "a repetition that prefers to match nothing");
      if (doubtful.has(group)) throw untranslatable(pattern, `group ${group} in a repetition or lookaround`);
      return slots.indexOf(`group${group}`) + 1;
    },
  };
}

function compile(pattern: string, source: string): RegExp {
  try {
    const expression = new RegExp(source, "gu");
    // V8 compiles on first use, and only then finds that an expression is too large.
    expression.test("");
    return expression;
  } catch {
    throw untranslatable(pattern, "too many parts");
  }
}
