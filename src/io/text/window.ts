import { SparkException } from "../../errors/exceptions.js";
import type { SourceFile } from "../../plan/source.js";
import { CARRIAGE_RETURN, LINE_FEED } from "./bytes.js";
import { type Chunks, rawChunks } from "./chunks.js";
import { EncodingFault } from "./encoding.js";
import { textChunks, type TextStorage } from "./text-file.js";

/** A fault at a position in a window. The window finds the line, which is too slow to keep track of while reading. */
export class TextFault extends Error {
  constructor(
    message: string,
    readonly position: number,
    /** Names the column. Without it, the error counts characters. */
    readonly column?: string,
    readonly errorClass = "MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION",
  ) {
    super(message);
  }
}

export const PAST_LIMIT = "EXCEED_LIMIT_LENGTH";

/** Room for a sentinel, and for reading a whole word at the last byte. */
const SLACK = 8;
const FIRST_BATCH_BYTES = 64 << 10;
const MAX_BATCH_BYTES = 8 << 20;
/** The `readAhead` of a parser that makes no batches and takes all that it is shown. */
export const SHORT_READ_AHEAD = 32 << 10;

/** The part of a file's text that is in memory, as UTF-8. A parser moves `position` past each whole record. */
export class TextWindow {
  /** Has `SLACK` bytes to spare after `end`. */
  bytes = new Uint8Array(SLACK);
  position = 0;
  end = 0;
  /** Whether the text ends at `end`. */
  done = false;
  /** How much text came before `bytes[0]`. */
  private dropped = 0;
  private batchStart = -1;
  private readonly chunks: Chunks;

  constructor(
    readonly file: SourceFile,
    private readonly storage: TextStorage,
    readonly start = 0,
    readonly stop = file.size,
  ) {
    this.chunks = textChunks(file, storage, start, stop);
  }

  /** How much text lies before `position`. */
  get offset(): number {
    return this.dropped + this.position;
  }

  get unread(): number {
    return this.end - this.position;
  }

  /** Reads until `count` bytes are unread, or the text ends. What is before `position` goes, so positions change. */
  async fill(count: number): Promise<void> {
    if (this.unread >= count || this.done) return;
    this.bytes.copyWithin(0, this.position, this.end);
    this.dropped += this.position;
    this.end -= this.position;
    this.position = 0;
    while (this.end < count && !this.done) {
      const step = await this.chunks.next();
      if (step.done) this.done = true;
      else this.append(step.value);
    }
  }

  async skip(count: number): Promise<void> {
    while (count > 0 && (this.unread > 0 || !this.done)) {
      await this.fill(1);
      const step = Math.min(count, this.unread);
      this.position += step;
      count -= step;
    }
  }

  /**
   * Reads enough for the next batch, going by the size of the last. If the parser has not moved, a record is longer
   * than the window, which then doubles up to `maxRecordBytes`. Gives false at the end of the text.
   */
  async advance(
    maxRecordBytes: number,
    tooLong: (limit: string) => TextFault,
    readAhead = MAX_BATCH_BYTES,
  ): Promise<boolean> {
    const taken = this.batchStart < 0 ? FIRST_BATCH_BYTES : this.offset - this.batchStart;
    this.batchStart = this.offset;
    if (taken === 0 && this.unread > maxRecordBytes) throw tooLong(`the limit of ${maxRecordBytes >> 20} MiB`);
    const wanted = taken > 0 ? Math.min(readAhead, taken * 1.5) : Math.min(maxRecordBytes, this.unread * 2) + 1;
    await this.fill(wanted);
    return this.unread > 0;
  }

  /** What to throw for an error that came while parsing: a fault gains the file, the line and the column. */
  async explain(error: unknown): Promise<unknown> {
    const fault = error instanceof EncodingFault ? new TextFault(error.message, this.end) : error;
    if (!(fault instanceof TextFault)) return error;
    const place = new Place();
    for await (const chunk of rawChunks(this.file, 0, this.start)) place.pass(chunk);
    let left = this.dropped + fault.position;
    if (left > 0) {
      for await (const chunk of textChunks(this.file, this.storage, this.start, this.stop)) {
        place.pass(chunk.subarray(0, left));
        if ((left -= chunk.length) <= 0) break;
      }
    }
    const where = `${this.file.path}, line ${place.line}, column ${fault.column ?? place.column}`;
    return new SparkException(fault.errorClass, `${where}: ${fault.message}.`);
  }

  async close(): Promise<void> {
    await this.chunks.return();
  }

  private append(chunk: Uint8Array): void {
    const needed = this.end + chunk.length + SLACK;
    if (needed > this.bytes.length) {
      const grown = new Uint8Array(Math.max(needed, this.bytes.length * 2));
      grown.set(this.bytes.subarray(0, this.end));
      this.bytes = grown;
    }
    this.bytes.set(chunk, this.end);
    this.end += chunk.length;
  }
}

class Place {
  line = 1;
  column = 1;
  private previous = 0;

  pass(bytes: Uint8Array): void {
    let { line, column, previous } = this;
    for (let at = 0; at < bytes.length; previous = bytes[at++]) {
      const byte = bytes[at];
      if (byte === CARRIAGE_RETURN || (byte === LINE_FEED && previous !== CARRIAGE_RETURN)) line++;
      if (byte === CARRIAGE_RETURN || byte === LINE_FEED) column = 1;
      else if ((byte & 0xc0) !== 0x80) column++;
    }
    Object.assign(this, { line, column, previous });
  }
}

/** Runs `use` on a window, and closes it. */
export async function withWindow<Result>(
  window: TextWindow,
  use: (window: TextWindow) => Promise<Result>,
): Promise<Result> {
  try {
    return await use(window);
  } catch (error) {
    throw await window.explain(error);
  } finally {
    await window.close();
  }
}

/** Like `withWindow`, for a stream of results. */
export async function* throughWindow<Item>(window: TextWindow, items: AsyncIterable<Item>): AsyncGenerator<Item> {
  try {
    yield* items;
  } catch (error) {
    throw await window.explain(error);
  } finally {
    await window.close();
  }
}

/** A value for a message: in quotes, and not too long. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
