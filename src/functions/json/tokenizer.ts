import { decodeUtf8 } from "../../columnar/dictionary.js";
import { type Exact, toExact } from "../../schema/exact.js";
import { plainDouble, plainInteger } from "../../schema/number-bytes.js";
import type { TextOptions } from "../time-formats.js";

/** `float` is a number with a point or an exponent, `NaN` or an infinity. `end` follows the last top-level value. */
export type Token = "{" | "}" | "[" | "]" | "key" | "string" | "integer" | "float" | "true" | "false" | "null" | "end";

/** Types and values are walked by recursion, here and all through the engine. */
export const MAX_JSON_DEPTH = 500;

/** Text that is not JSON. `position` is a byte's index. */
export class JsonFault extends Error {
  constructor(
    message: string,
    readonly position: number,
    /** Whether the text may well be JSON, but is past one of our limits. */
    readonly pastLimit = false,
  ) {
    super(message);
  }
}

const [QUOTE, APOSTROPHE, BACKSLASH, COMMA, COLON, SLASH, STAR, MINUS, PLUS, POINT, ZERO] = [
  34, 39, 92, 44, 58, 47, 42, 45, 43, 46, 48,
];
export const [OPEN_OBJECT, CLOSE_OBJECT, OPEN_ARRAY, CLOSE_ARRAY] = [123, 125, 91, 93];
const NONE = -1;
const ESCAPED: Readonly<Record<string, string>> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };
const ESCAPABLE = '"\\/bfnrt';

const isDigit = (byte: number): boolean => (byte - ZERO) >>> 0 <= 9;
const isWordByte = (byte: number): boolean =>
  ((byte | 32) - 97) >>> 0 < 26 || isDigit(byte) || byte > 127 || byte === 95 || byte === 36;

/** Pulls the tokens of UTF-8 JSON one by one and checks its grammar. It makes no string until it is asked for one. */
export class JsonTokenizer {
  bytes: Uint8Array = new Uint8Array(0);
  token: Token = "end";
  /** The current token's bytes. For a key or a string, those between the quotes. */
  start = 0;
  end = 0;
  /** Whether the current key or string has a backslash. If not, its bytes are its value. */
  escaped = false;
  private at = 0;
  private limit = 0;
  /** The closing bracket of each open object and array. */
  private readonly closers = new Uint8Array(MAX_JSON_DEPTH);
  private depth = 0;
  private readonly allowed: (option: string) => boolean;

  /** Takes Spark's `allow...` options. */
  constructor(options: TextOptions = new Map()) {
    this.allowed = (option) => {
      const given = options.get(option.toLowerCase())?.toLowerCase();
      return given === undefined
        ? option === "allowSingleQuotes" || option === "allowNonNumericNumbers"
        : given === "true";
    };
  }

  reset(bytes: Uint8Array, start = 0, end = bytes.length): this {
    this.bytes = bytes;
    this.at = start;
    this.limit = end;
    this.depth = 0;
    this.token = "end";
    return this;
  }

  /** Throws a `JsonFault` where the text is not JSON. */
  next(): Token {
    const previous = this.token;
    let byte = this.peek();
    if (this.depth === 0) return (this.token = byte === NONE ? "end" : this.value(byte));
    if (previous === "key") {
      if (byte !== COLON) throw this.unexpected("a colon");
      this.at++;
      return (this.token = this.value(this.peek()));
    }
    const closer = this.closers[this.depth - 1];
    if (byte === closer) {
      this.start = this.at;
      this.end = ++this.at;
      this.depth--;
      return (this.token = closer === CLOSE_OBJECT ? "}" : "]");
    }
    if (previous !== "{" && previous !== "[") {
      if (byte !== COMMA) throw this.unexpected(`a comma or ${String.fromCharCode(closer)}`);
      this.at++;
      byte = this.peek();
      if (byte === closer) throw new JsonFault("a comma follows the last item", this.at);
    }
    return (this.token = closer === CLOSE_OBJECT ? this.key(byte) : this.value(byte));
  }

  /** At `{` or `[`, moves on to its closing bracket. */
  skipValue(): void {
    if (this.token !== "{" && this.token !== "[") return;
    for (const outside = this.depth - 1; this.depth > outside;) this.next();
  }

  /** The current key or string's value, or any other token as it is written. */
  text(): string {
    const written = decodeUtf8(this.bytes, this.start, this.end);
    if (!this.escaped || (this.token !== "string" && this.token !== "key")) return written;
    return written.replace(/\\(?:u([\da-fA-F]{4})|([^]))/g, (_, code: string | undefined, letter: string) =>
      code === undefined ? (ESCAPED[letter] ?? letter) : String.fromCharCode(parseInt(code, 16)),
    );
  }

  /** Skips the current value and gives it as it is written, but a string without its quotes and escapes. */
  valueText(): string {
    const { start, token } = this;
    this.skipValue();
    return token === "string" ? this.text() : decodeUtf8(this.bytes, start, this.end);
  }

  /** The current `integer`. */
  integer(): Exact {
    const value = plainInteger(this.bytes, this.start, this.end);
    return Number.isNaN(value) ? toExact(BigInt(this.text())) : value;
  }

  /** The current `integer` or `float`. */
  double(): number {
    const value = plainDouble(this.bytes, this.start, this.end, POINT);
    return Number.isNaN(value) ? Number(this.text().replace(/INF$/, "Infinity")) : value;
  }

  private byteAt(at: number): number {
    return at < this.limit ? this.bytes[at] : NONE;
  }

  /** Moves to the next byte that is not white space or a comment. */
  private peek(): number {
    for (;;) {
      const byte = this.byteAt(this.at);
      if (byte === 32 || byte === 10 || byte === 13 || byte === 9) this.at++;
      else if (byte === SLASH) this.skipComment();
      else return byte;
    }
  }

  private skipComment(): void {
    const kind = this.byteAt(this.at + 1);
    if (kind !== SLASH && kind !== STAR) throw this.unexpected("a value");
    this.require("allowComments", "there is a comment");
    let at = this.at + 2;
    if (kind === SLASH) while (at < this.limit && this.bytes[at] !== 10 && this.bytes[at] !== 13) at++;
    else {
      while (at < this.limit && !(this.bytes[at] === STAR && this.byteAt(at + 1) === SLASH)) at++;
      if (at === this.limit) throw new JsonFault("a comment is never closed", this.at);
      at += 2;
    }
    this.at = at;
  }

  private key(byte: number): Token {
    if (byte === QUOTE || byte === APOSTROPHE) this.string(byte);
    else if (isWordByte(byte)) {
      this.require("allowUnquotedFieldNames", "a name is not in quotes");
      this.start = this.at;
      while (isWordByte(this.byteAt(this.at))) this.at++;
      this.end = this.at;
      this.escaped = false;
    } else throw this.unexpected("a name in quotes");
    return "key";
  }

  private value(byte: number): Token {
    if (byte === QUOTE || byte === APOSTROPHE) return this.string(byte);
    this.start = this.at;
    if (isDigit(byte) || (byte === MINUS && isDigit(this.byteAt(this.at + 1)))) return this.number();
    if (byte !== OPEN_OBJECT && byte !== OPEN_ARRAY) return this.word();
    if (this.depth === MAX_JSON_DEPTH)
      throw new JsonFault(`values are nested deeper than the limit of ${MAX_JSON_DEPTH} levels`, this.at, true);
    this.closers[this.depth++] = byte === OPEN_OBJECT ? CLOSE_OBJECT : CLOSE_ARRAY;
    this.end = ++this.at;
    return byte === OPEN_OBJECT ? "{" : "[";
  }

  private string(quote: number): Token {
    if (quote === APOSTROPHE) this.require("allowSingleQuotes", "a string is in single quotes");
    const { bytes, limit } = this;
    const start = this.at + 1;
    this.escaped = false;
    for (let at = start; at < limit; at++) {
      const byte = bytes[at];
      if (byte === quote) {
        this.start = start;
        this.end = at;
        this.at = at + 1;
        return "string";
      }
      if (byte === BACKSLASH) this.checkEscape(++at);
      else if (byte < 32)
        this.require("allowUnquotedControlChars", "a string holds a line break or a control character", at);
    }
    throw new JsonFault("a string is never closed", this.at);
  }

  private checkEscape(at: number): void {
    this.escaped = true;
    if (at === this.limit) return;
    const letter = String.fromCharCode(this.bytes[at]);
    if (letter === "u") {
      if (/^[\da-f]{4}$/i.test(decodeUtf8(this.bytes, at + 1, Math.min(this.limit, at + 5)))) return;
      throw new JsonFault("\\u is not followed by four hexadecimal digits", at);
    }
    if (ESCAPABLE.includes(letter) || (letter === "'" && this.allowed("allowSingleQuotes"))) return;
    this.require("allowBackslashEscapingAnyCharacter", "a backslash starts no known escape", at);
  }

  private number(): Token {
    if (this.bytes[this.at] === MINUS) this.at++;
    if (this.bytes[this.at] === ZERO && isDigit(this.byteAt(this.at + 1)))
      this.require("allowNumericLeadingZeros", "a number has a leading zero");
    this.digits();
    const wholeEnd = this.at;
    if (this.byteAt(this.at) === POINT) {
      this.at++;
      this.digits();
    }
    if ((this.byteAt(this.at) | 32) === 101) {
      const sign = this.byteAt(++this.at);
      if (sign === MINUS || sign === PLUS) this.at++;
      this.digits();
    }
    if (isWordByte(this.byteAt(this.at))) throw this.unexpected("a digit");
    this.end = this.at;
    return this.at === wholeEnd ? "integer" : "float";
  }

  private digits(): void {
    const { bytes, limit } = this;
    let { at } = this;
    while (at < limit && isDigit(bytes[at])) at++;
    if (at === this.at) throw this.unexpected("a digit");
    this.at = at;
  }

  private word(): Token {
    if (this.takes("true")) return "true";
    if (this.takes("false")) return "false";
    if (this.takes("null")) return "null";
    const special = ["NaN", "Infinity", "-Infinity", "+Infinity", "-INF", "+INF"].find((word) => this.takes(word));
    if (special === undefined) throw this.unexpected("a value");
    this.require("allowNonNumericNumbers", `${special} is not a JSON number`);
    return "float";
  }

  private takes(word: string): boolean {
    for (let i = 0; i < word.length; i++) if (this.byteAt(this.at + i) !== word.charCodeAt(i)) return false;
    if (isWordByte(this.byteAt(this.at + word.length))) return false;
    this.end = this.at += word.length;
    return true;
  }

  private require(option: string, fault: string, at = this.at): void {
    if (!this.allowed(option)) throw new JsonFault(`${fault} (the option ${option} accepts that)`, at);
  }

  private unexpected(expected: string): JsonFault {
    if (this.at >= this.limit) return new JsonFault(`the text is cut off where ${expected} should follow`, this.at);
    const found = decodeUtf8(this.bytes, this.at, Math.min(this.limit, this.at + 12));
    return new JsonFault(`${JSON.stringify(found)} stands where ${expected} should`, this.at);
  }
}
