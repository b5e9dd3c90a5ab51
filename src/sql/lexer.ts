export interface Token {
  /** `invalid` is text that makes no token. It is an error only if the parser gets there, since SET takes any text. */
  readonly kind: "word" | "quotedName" | "string" | "binary" | "number" | "symbol" | "invalid" | "end";
  /** A name or a string without its quotes and escapes, and any other token as written. */
  readonly text: string;
  /** What the grammar matches: a word in upper case, or a symbol. Empty for the other kinds. */
  readonly key: string;
  readonly start: number;
  readonly end: number;
}

const SPACE = /\s+/y;
const LINE_COMMENT = /--[^\r\n]*/y;
const COMMENT_MARK = /\/\*(?!\+)|\*\//g;
const NUMBER = /(?:\d+\.\d*|\.\d+|\d+)(?:e[+-]?\d+)?(?:bd|[lsydf])?(?![\p{L}\p{N}_])/iuy;
const WORD = /[\p{L}\p{N}_]+/uy;
const SYMBOL = /\/\*\+|<=>|>>>|<>|!=|<=|>=|!<|!>|==|=>|->|::|\|\||\|>|<<|>>|[-+*/%&|^~!=<>()[\],.;:?]/y;
const ESCAPE = /\\(?:u([\da-fA-F]{4})|U([\da-fA-F]{8})|([01][0-7]{2})|([^]))|''|""/g;
const ESCAPED = new Map(
  Object.entries({ 0: "\0", b: "\b", n: "\n", r: "\r", t: "\t", Z: "\x1a", "%": "\\%", _: "\\_" }),
);

/** Splits SQL into tokens, the last of which is `end`. */
export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  let at = 0;
  let inHint = false;
  const match = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    return pattern.exec(source)?.[0];
  };
  const add = (kind: Token["kind"], end: number, text = source.slice(at, end)): void => {
    tokens.push({
      kind,
      text,
      key: kind === "word" ? text.toUpperCase() : kind === "symbol" ? text : "",
      start: at,
      end,
    });
    at = end;
  };
  while (at < source.length) {
    const skipped = match(SPACE) ?? match(LINE_COMMENT);
    const first = source[at];
    const hasPrefix = "rRxX".includes(first) && (source[at + 1] === "'" || source[at + 1] === '"');
    if (skipped) {
      at += skipped.length;
    } else if (source.startsWith("/*", at) && source[at + 2] !== "+") {
      const end = commentEnd(source, at);
      if (end < 0) add("invalid", source.length);
      else at = end;
    } else if (inHint && source.startsWith("*/", at)) {
      add("symbol", at + 2);
      inHint = false;
    } else if (hasPrefix) {
      const end = source.indexOf(source[at + 1], at + 2) + 1;
      if (end === 0) add("invalid", source.length);
      else add(first.toLowerCase() === "x" ? "binary" : "string", end, source.slice(at + 2, end - 1));
    } else if (first === "'" || first === '"' || first === "`") {
      const end = quoteEnd(source, at);
      if (end < 0) add("invalid", source.length);
      else if (first === "`") add("quotedName", end, source.slice(at + 1, end - 1).replaceAll("``", "`"));
      else add("string", end, unescape(source.slice(at + 1, end - 1), first));
    } else {
      // After a name, `.1a` starts a field's name and not a number.
      const previous = tokens.at(-1);
      const isField = first === "." && previous?.end === at && (previous.kind === "quotedName" || previous.key === ")");
      const number = isField ? undefined : match(NUMBER);
      const word = number === undefined ? match(WORD) : undefined;
      const text = number ?? word ?? match(SYMBOL);
      add(number ? "number" : word ? "word" : text ? "symbol" : "invalid", at + (text?.length ?? 1));
      inHint ||= text === "/*+";
    }
  }
  add("end", source.length);
  return tokens;
}

/** Comments nest. */
function commentEnd(source: string, start: number): number {
  let depth = 0;
  COMMENT_MARK.lastIndex = start;
  for (let mark = COMMENT_MARK.exec(source); mark; mark = COMMENT_MARK.exec(source)) {
    depth += mark[0] === "/*" ? 1 : -1;
    if (depth === 0) return COMMENT_MARK.lastIndex;
  }
  return -1;
}

function quoteEnd(source: string, start: number): number {
  const quote = source[start];
  for (let at = start + 1; at < source.length; at++) {
    if (source[at] === quote && source[at + 1] !== quote) return at + 1;
    if (source[at] === quote || (source[at] === "\\" && quote !== "`")) at++;
  }
  return -1;
}

/** `\%` and `\_` keep their backslash, for LIKE. */
function unescape(text: string, quote: string): string {
  return text.replace(ESCAPE, (whole, unit?: string, point?: string, octal?: string, other?: string) => {
    if (other !== undefined) return ESCAPED.get(other) ?? other;
    if (whole[0] !== "\\") return whole[0] === quote ? quote : whole;
    const code = octal ? parseInt(octal, 8) : parseInt(unit ?? point!, 16);
    return code <= 0x10ffff ? String.fromCodePoint(code) : "\ufffd";
  });
}
