import { SparkException } from "../../errors/exceptions.js";
import {
  type CharacterSet,
  complement,
  type Folding,
  intersection,
  propertyClass,
  range,
  shorthandClass,
  union,
} from "./character-set.js";

const CONTROLS: Readonly<Record<string, number>> = { t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 };
const MAX_DEPTH = 200;

export function untranslatable(pattern: string, what: string): SparkException {
  return new SparkException(
    "UNSUPPORTED_FEATURE.REGULAR_EXPRESSION",
    `The regular expression '${pattern}' has ${what}, which JavaScript cannot match as Java does.`,
  );
}

/** Reads the parts of a Java pattern that stand for one character: escapes and classes. */
export class PatternScanner {
  private readonly original: string;
  private readonly text: string;
  private at = 0;
  private depth = 0;
  /** The letters of the flags in force. */
  flags = "";

  constructor(pattern: string) {
    this.original = pattern;
    this.text = pattern.replace(/\\Q([^]*?)(?:\\E|$)|\\[^]/g, (escape, quoted: string | undefined) =>
      quoted === undefined ? escape : Array.from(quoted, (c) => `\\x{${c.codePointAt(0)!.toString(16)}}`).join(""),
    );
  }

  get folding(): Folding {
    return !this.has("i") ? "none" : this.has("u") || this.has("U") ? "unicode" : "ascii";
  }

  get done(): boolean {
    return this.sees(/$/y);
  }

  has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  invalid(reason: string): SparkException {
    return new SparkException(
      "INVALID_PARAMETER_VALUE.PATTERN",
      `'${this.original}' is not a regular expression: ${reason}.`,
    );
  }

  untranslatable(what: string): SparkException {
    return untranslatable(this.original, what);
  }

  /** Consumes what a sticky expression matches next. */
  take(expression: RegExp): RegExpExecArray | null {
    const match = this.look(expression);
    if (match) this.at += match[0].length;
    return match;
  }

  sees(expression: RegExp): boolean {
    return this.look(expression) !== null;
  }

  private look(expression: RegExp): RegExpExecArray | null {
    if (this.has("x")) {
      const blanks = /(?:[ \t-\r]|#.*)*/y;
      blanks.lastIndex = this.at;
      this.at += blanks.exec(this.text)![0].length;
    }
    expression.lastIndex = this.at;
    return expression.exec(this.text);
  }

  nested<Result>(read: () => Result): Result {
    if (++this.depth > MAX_DEPTH) throw this.untranslatable(`more than ${MAX_DEPTH} levels of nesting`);
    const result = read();
    this.depth--;
    return result;
  }

  /** One character, plain or escaped. */
  character(): number {
    const pair = this.take(/\\u([dD][89abAB][\da-fA-F]{2})\\u([dD][c-fC-F][\da-fA-F]{2})/y);
    if (pair) return String.fromCharCode(parseInt(pair[1], 16), parseInt(pair[2], 16)).codePointAt(0)!;
    const numeric = this.take(
      /\\(?:0([0-3][0-7]{2}|[0-7]{1,2})|x([\da-fA-F]{2})|x\{([\da-fA-F]+)\}|u([\da-fA-F]{4}))/y,
    );
    if (numeric) {
      const code = numeric[1] ? parseInt(numeric[1], 8) : parseInt(numeric[2] ?? numeric[3] ?? numeric[4], 16);
      if (code > 0x10ffff) throw this.invalid(`${numeric[0]} is beyond Unicode`);
      return code;
    }
    const match = this.take(/\\c([^])|\\([tnfrae])|\\([^a-zA-Z\d])|([^\\])/uy);
    if (match?.[2]) return CONTROLS[match[2]];
    if (match) return match[1] ? match[1].codePointAt(0)! ^ 64 : (match[3] ?? match[4]).codePointAt(0)!;
    const escape = this.text.slice(this.at, this.at + 2);
    throw /\\[NXG]/.test(escape) ? this.untranslatable(escape) : this.invalid(`${escape} is no escape sequence`);
  }

  /** A class in brackets or behind a backslash, if one comes next. */
  characterClass(): CharacterSet | undefined {
    if (this.take(/\[/y)) return this.nested(() => this.brackets());
    const shorthand = this.take(/\\([dwshvDWSHV])/y);
    if (shorthand) return shorthandClass(shorthand[1], this.has("U"));
    const property = this.take(/\\([pP])(?:\{([^}]*)\}|(\w))/y);
    if (!property) return undefined;
    const set = propertyClass(property[2] ?? property[3], this.has("U"), this.folding);
    if (!set) throw this.untranslatable(`the class ${property[0]}`);
    return property[1] === "P" ? complement(set) : set;
  }

  private brackets(): CharacterSet {
    const negated = this.take(/\^/y) !== null;
    const operands: CharacterSet[][] = [[]];
    // A closing bracket that comes first is a member.
    for (let first = true; first || !this.take(/\]/y); first = false) {
      if (this.done) throw this.invalid("a [ is not closed");
      if (this.take(/&&/y)) operands.push([]);
      else operands[operands.length - 1].push(this.characterClass() ?? this.member());
    }
    const sets = operands.filter((members) => members.length > 0).map(union);
    if (sets.length === 0) throw this.invalid("a class is empty");
    const set = sets.reduce(intersection);
    return negated ? complement(set) : set;
  }

  private member(): CharacterSet {
    const low = this.character();
    const high = this.take(/-(?=[^[\]])/y) ? this.character() : low;
    if (high < low) throw this.invalid("a range runs backwards");
    return range(low, high, this.folding);
  }
}
