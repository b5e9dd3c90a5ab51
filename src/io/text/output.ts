import { copyBytes } from "../../columnar/dictionary.js";
import type { Batch } from "../../columnar/vector.js";
import type { Options } from "../../plan/source.js";
import type { ByteSink, Encoding } from "../format.js";
import { choiceOption, invalidOption, textOption } from "../options.js";
import { GzipWriter } from "./gzip-writer.js";

const FLUSH_BYTES = 1 << 20;
const encoder = new TextEncoder();

/** Collects UTF-8 on its way to a file. */
export class TextBuffer {
  private bytes = new Uint8Array(1 << 16);
  private length = 0;

  byte(byte: number): void {
    this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  copy(source: Uint8Array, start = 0, end = source.length): void {
    this.reserve(end - start);
    copyBytes(source, start, end, this.bytes, this.length);
    this.length += end - start;
  }

  text(text: string): void {
    this.reserve(text.length * 3);
    const { bytes, length } = this;
    // For a short text, a loop beats the call into native code.
    let at = 0;
    if (text.length <= 32)
      for (; at < text.length && text.charCodeAt(at) < 0x80; at++) bytes[length + at] = text.charCodeAt(at);
    this.length += at === text.length ? at : encoder.encodeInto(text, bytes.subarray(length)).written;
  }

  /** Empties the buffer into `sink`, if it holds at least `least` bytes. */
  flush(sink: ByteSink, least = 1): void {
    const { length } = this;
    if (length < least) return;
    this.length = 0;
    sink(this.bytes.subarray(0, length));
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const grown = new Uint8Array(Math.max(this.length + count, this.bytes.length * 2));
    grown.set(this.bytes.subarray(0, this.length));
    this.bytes = grown;
  }
}

/** Writes one file's text. */
export interface RowWriter {
  /** Gives a function that writes one row of the batch. */
  rowsOf(batch: Batch): (row: number) => void;
}

/** What the text formats share when writing: one buffer for all of a write's files, and gzip. */
export function textEncoding(extension: string, options: Options, start: (out: TextBuffer) => RowWriter): Encoding {
  const compression = choiceOption(options, "compression", ["none", "uncompressed", "gzip"]);
  const charset = textOption(options, "encoding") ?? textOption(options, "charset") ?? "UTF-8";
  if (!/^utf-?8$/i.test(charset)) throw invalidOption("encoding", charset, "only UTF-8 when writing");
  const out = new TextBuffer();
  return {
    extension: compression === "gzip" ? `${extension}.gz` : extension,
    start(fileSink) {
      const gzip = compression === "gzip" ? new GzipWriter(fileSink) : undefined;
      const sink: ByteSink = gzip ? (bytes) => gzip.write(bytes) : fileSink;
      const writer = start(out);
      out.flush(sink);
      return {
        bufferedBytes: 0,
        write(batch) {
          const writeRow = writer.rowsOf(batch);
          for (let row = 0; row < batch.length; row++) {
            writeRow(row);
            out.flush(sink, FLUSH_BYTES);
          }
          out.flush(sink);
        },
        finish() {
          gzip?.finish();
        },
      };
    },
  };
}

export function lineSeparatorOf(options: Options): string | undefined {
  const separator = textOption(options, "lineSep");
  if (separator === "") throw invalidOption("lineSep", separator, "at least one character");
  return separator;
}
