import { ParseException } from "../errors/exceptions.js";
import type { Literal } from "../plan/expression.js";
import type { DataType } from "../schema/data-type.js";
import { parseDataTypeAt } from "../schema/ddl.js";
import { type Token, tokenize } from "./lexer.js";

export type Parameters = readonly Literal[] | ReadonlyMap<string, Literal>;

const MAX_NESTING = 200;
/** How much of a long line an error shows on each side of the fault. */
const EXCERPT_REACH = 60;

/** The state of one parse: where it is in the tokens, and what it has met on the way. */
export class Cursor {
  /** Every name that was read as a table's, so that they can be loaded before analysis. */
  readonly tables: (readonly string[])[] = [];
  /** The names that the WITH clauses around this point define. */
  readonly defined: string[] = [];
  private readonly tokens: readonly Token[];
  private readonly closings = new Map<Token, number>();
  private position = 0;
  private nesting = 0;
  private positionalCount = 0;

  constructor(
    readonly source: string,
    private readonly parameters: Parameters = [],
  ) {
    this.tokens = tokenize(source);
    const open: Token[] = [];
    for (const [i, token] of this.tokens.entries()) {
      if (token.key === "(") open.push(token);
      else if (token.key === ")" && open.length > 0) this.closings.set(open.pop()!, i);
    }
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    const token = this.peek();
    if (token.kind !== "end") this.position++;
    return token;
  }

  /** How far ahead the token after the closing parenthesis is, given how far ahead the opening one is. */
  afterClosing(ahead: number): number {
    return (this.closings.get(this.peek(ahead)) ?? this.tokens.length) + 1 - this.position;
  }

  /** Whether these keywords and symbols come next. */
  sees(...keys: string[]): boolean {
    return keys.every((key, i) => this.peek(i).key === key);
  }

  seesName(ahead = 0): boolean {
    const { kind } = this.peek(ahead);
    return kind === "word" || kind === "quotedName";
  }

  accept(...keys: string[]): boolean {
    if (!this.sees(...keys)) return false;
    this.position += keys.length;
    return true;
  }

  acceptOneOf<Key extends string>(...keys: Key[]): Key | undefined {
    return keys.find((key) => this.accept(key));
  }

  expect(...keys: string[]): void {
    for (const key of keys) if (!this.accept(key)) throw this.expected(/\w/.test(key) ? key : `'${key}'`);
  }

  expectEnd(): void {
    while (this.accept(";"));
    if (this.peek().kind !== "end") throw this.expected("the end of the input");
  }

  name(what = "a name"): string {
    if (!this.seesName()) throw this.expected(what);
    return this.next().text;
  }

  /** `a.b.c`. */
  path(what?: string): string[] {
    const parts = [this.name(what)];
    while (this.sees(".") && this.seesName(1)) parts.push((this.next(), this.name()));
    return parts;
  }

  string(): string {
    if (this.peek().kind !== "string") throw this.expected("a string in quotes");
    let text = "";
    while (this.peek().kind === "string") text += this.next().text;
    return text;
  }

  wholeNumber(): number {
    if (this.peek().kind !== "number" || !/^\d{1,15}$/.test(this.peek().text)) throw this.expected("a whole number");
    return Number(this.next().text);
  }

  dataType(): DataType {
    const first = this.peek();
    if (first.kind !== "word") throw this.expected("a type");
    try {
      const { type, end } = parseDataTypeAt(this.source, first.start);
      while (this.peek().start < end) this.next();
      return type;
    } catch (cause) {
      if (!(cause instanceof ParseException)) throw cause;
      throw this.error(cause.errorClass, cause.message.replace(/^\[\S+\] /, ""), first);
    }
  }

  /** One or more items with commas between. */
  list<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.accept(",")) items.push(item());
    return items;
  }

  enclosed<Result>(inside: () => Result): Result {
    this.expect("(");
    const result = inside();
    this.expect(")");
    return result;
  }

  enclosedList<Item>(item: () => Item): Item[] {
    return this.enclosed(() => this.list(item));
  }

  /** Wraps each rule that can lead back to itself. */
  nested<Result>(rule: () => Result): Result {
    this.checkNesting(++this.nesting);
    const result = rule();
    this.nesting--;
    return result;
  }

  checkNesting(depth: number): void {
    if (depth > MAX_NESTING)
      throw this.error("FAILED_TO_PARSE_TOO_COMPLEX", `SQL can nest ${MAX_NESTING} deep at most.`);
  }

  /** Reads `:name` or `?`, if one comes next, and gives its value. */
  parameter(): Literal | undefined {
    const token = this.peek();
    const isNamed = token.key === ":" && this.seesName(1);
    if (!isNamed && token.key !== "?") return undefined;
    this.next();
    const name = isNamed ? this.name() : undefined;
    const { parameters } = this;
    const value = "get" in parameters ? name && parameters.get(name) : !isNamed && parameters[this.positionalCount++];
    if (value) return value;
    const missing = isNamed ? `:${name}. Pass an object that has it` : "this ?. Pass an array with a value for each";
    throw this.error("UNBOUND_SQL_PARAMETER", `There is no value for ${missing}.`, token);
  }

  expected(what: string): ParseException {
    const token = this.peek();
    const written = this.source.slice(token.start, Math.min(token.end, token.start + 30));
    if (token.kind === "invalid" && written.startsWith("/*")) {
      return this.error("UNCLOSED_BRACKETED_COMMENT", "This comment is never closed.");
    }
    if (token.kind === "invalid" && /^[rx]?['"`]/i.test(written)) {
      return this.error("PARSE_SYNTAX_ERROR", "This quote is never closed.");
    }
    return this.error("PARSE_SYNTAX_ERROR", `Expected ${what}, but found ${written ? `'${written}'` : "the end"}.`);
  }

  unsupported(feature: string, token?: Token): ParseException {
    return this.error("UNSUPPORTED_FEATURE", `${feature} is not supported.`, token);
  }

  /** An error that gives the line and the column, and marks the token in an excerpt. */
  error(errorClass: string, message: string, { start, end }: Token = this.peek()): ParseException {
    const lines = this.source.slice(0, start).split("\n");
    const column = [...lines.at(-1)!].length + 1;
    const before = lines.at(-1)!.slice(-EXCERPT_REACH);
    const [after] = this.source.slice(start, start + EXCERPT_REACH).split(/\r?\n/, 1);
    const marks = before.replace(/[^\t]/gu, " ") + "^".repeat(Math.max(1, Math.min(end - start, after.length)));
    return new ParseException(
      errorClass,
      `${message} (line ${lines.length}, column ${column})\n\n${before}${after}\n${marks}`,
    );
  }
}
