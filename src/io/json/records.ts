import {
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  JsonFault,
  type JsonTokenizer,
  MAX_JSON_DEPTH,
  OPEN_ARRAY,
  OPEN_OBJECT,
} from "../../functions/json/tokenizer.js";
import { isLineBreak, SPACE, TAB } from "../text/bytes.js";
import { Lines } from "../text/lines.js";
import { PAST_LIMIT, TextFault, type TextWindow } from "../text/window.js";

const MAX_RECORD_BYTES = 256 << 20;

/** Finds where each record of a JSON file starts and ends, so that the parser never meets the end of the window. */
export abstract class Records {
  start = 0;
  end = 0;

  constructor(protected readonly window: TextWindow) {}

  /** Makes the window hold more records. Gives false at the end. */
  async advance(readAhead?: number): Promise<boolean> {
    const { window } = this;
    const tooLong = (limit: string): TextFault =>
      new TextFault(
        `the record is longer than ${limit}, or a bracket or a quote is not closed`,
        window.position,
        undefined,
        PAST_LIMIT,
      );
    return window.advance(MAX_RECORD_BYTES, tooLong, readAhead);
  }

  /** Moves to the next record, or gives false if the window holds no whole one. */
  abstract next(): boolean;
}

/** JSON Lines. A malformed line spoils no other. */
export class LineRecords extends Records {
  private lines!: Lines;

  constructor(
    window: TextWindow,
    private readonly separator: Uint8Array | undefined,
  ) {
    super(window);
  }

  override async advance(readAhead?: number): Promise<boolean> {
    const more = await super.advance(readAhead);
    this.lines = new Lines(this.window, this.separator);
    return more;
  }

  next(): boolean {
    if (!this.lines.next()) return false;
    this.start = this.lines.start;
    this.end = this.lines.end;
    return true;
  }
}

const [QUOTE, APOSTROPHE, STAR, COMMA, SLASH, BACKSLASH] = [34, 39, 42, 44, 47, 92];
const INCOMPLETE = -1;

/** Values on any number of lines, one after another. The items of an array count one by one, so it may be of any size. */
export class ValueRecords extends Records {
  private expects: "value" | "firstItem" | "item" | "comma" = "value";

  constructor(
    window: TextWindow,
    private readonly tokens: JsonTokenizer,
  ) {
    super(window);
  }

  override async advance(readAhead?: number): Promise<boolean> {
    const more = await super.advance(readAhead);
    if (more || this.expects === "value") return more;
    throw new TextFault("the file is cut off: its array is never closed", this.window.end);
  }

  next(): boolean {
    const { window } = this;
    const { bytes } = window;
    while (window.position < window.end) {
      const at = window.position;
      const byte = bytes[at];
      if (isSpace(byte) || this.takesPunctuation(byte, at)) {
        window.position++;
        continue;
      }
      const isComment = byte === SLASH;
      if (this.expects === "comma" && !isComment) throw new TextFault("a comma or ] should stand here", at);
      const end = isComment ? this.commentEnd(at) : this.valueEnd(at);
      if (end === INCOMPLETE && window.done) throw this.cutOff(at);
      if (end === INCOMPLETE) return false;
      window.position = end;
      // The tokenizer refuses a comment unless the options allow it.
      if (isComment) this.check(at, end);
      else {
        if (this.expects !== "value") this.expects = "comma";
        this.start = at;
        this.end = end;
        return true;
      }
    }
    return false;
  }

  private takesPunctuation(byte: number, at: number): boolean {
    const { expects } = this;
    if (byte === OPEN_ARRAY && expects === "value") this.expects = "firstItem";
    else if (byte === COMMA && expects === "comma") this.expects = "item";
    else if (byte !== CLOSE_ARRAY || expects === "value") return false;
    else if (expects === "item") throw new TextFault("a comma follows the last item", at);
    else this.expects = "value";
    return true;
  }

  /** The tokenizer can say where a value first goes wrong, which is seldom where its brackets fail to add up. */
  private cutOff(start: number): Error {
    this.check(start, this.window.end);
    return new TextFault("the file is cut off", this.window.end);
  }

  private check(start: number, end: number): void {
    try {
      this.tokens.reset(this.window.bytes, start, end).next();
      this.tokens.skipValue();
    } catch (error) {
      throw asTextFault(error);
    }
  }

  /** Only counts brackets. The tokenizer checks the grammar afterwards. */
  private valueEnd(start: number): number {
    const { bytes, end, done } = this.window;
    let depth = 0;
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      const closes = byte === CLOSE_OBJECT || byte === CLOSE_ARRAY;
      if (depth === 0 && at > start && (closes || byte === COMMA || byte === SLASH || isSpace(byte))) return at;
      if (byte === QUOTE || byte === APOSTROPHE) {
        for (at++; at < end && bytes[at] !== byte; at++) if (bytes[at] === BACKSLASH) at++;
        if (at >= end) return INCOMPLETE;
      } else if (byte === SLASH) {
        const after = this.commentEnd(at);
        if (after === INCOMPLETE) return INCOMPLETE;
        at = after - 1;
      } else if (closes && --depth <= 0) return at + 1;
      else if ((byte === OPEN_OBJECT || byte === OPEN_ARRAY) && ++depth > MAX_JSON_DEPTH) return at + 1;
    }
    return done && depth === 0 ? end : INCOMPLETE;
  }

  private commentEnd(start: number): number {
    const { bytes, end, done } = this.window;
    const kind = start + 1 < end ? bytes[start + 1] : undefined;
    if (kind !== SLASH && kind !== STAR) return kind !== undefined || done ? start + 1 : INCOMPLETE;
    for (let at = start + 2; at < end; at++) {
      if (kind === SLASH ? isLineBreak(bytes[at]) : bytes[at] === SLASH && bytes[at - 1] === STAR && at > start + 2)
        return at + 1;
    }
    return done && kind === SLASH ? end : INCOMPLETE;
  }
}

function isSpace(byte: number): boolean {
  return byte === SPACE || byte === TAB || isLineBreak(byte);
}

/** The same fault, for the window to place. */
export function asTextFault(error: unknown, advice = ""): unknown {
  if (!(error instanceof JsonFault)) return error;
  if (error.pastLimit) return new TextFault(error.message, error.position, undefined, PAST_LIMIT);
  return new TextFault(`${error.message}${advice}`, error.position);
}

/** Whether the mode may let a read go on past this error. */
export function isMalformed(error: unknown): boolean {
  return error instanceof JsonFault && !error.pastLimit;
}

/** Calls `visit` at the start of each row in a record: an object, or an object in an array, as Spark reads a line. */
export function forEachRow(tokens: JsonTokenizer, visit: () => void): void {
  const row = (): void => {
    if (tokens.token === "{") return visit();
    throw new JsonFault('a row must be an object, such as {"name": 1}', tokens.start);
  };
  while (tokens.next() !== "end") {
    if (tokens.token !== "[") row();
    else while (tokens.next() !== "]") row();
  }
}
