import { encodeUtf8 } from "../../columnar/dictionary.js";
import { JsonFault, JsonTokenizer, OPEN_ARRAY } from "../../functions/json/tokenizer.js";
import type { Options, SourceFile } from "../../plan/source.js";
import { flagOption, optionMap } from "../options.js";
import { isLineBreak } from "../text/bytes.js";
import { parseModeOf } from "../text/malformed.js";
import { lineSeparatorOf } from "../text/output.js";
import { inspectText, type TextStorage } from "../text/text-file.js";
import { TextWindow, withWindow } from "../text/window.js";
import { LineRecords, type Records, ValueRecords } from "./records.js";

/** What was learnt when a JSON file was opened. Plain data. */
export interface JsonFile {
  readonly storage: TextStorage;
  /** Whether each record has a line to itself. */
  readonly lines: boolean;
}

const SAMPLE_BYTES = 64 << 10;

export async function inspectJson(file: SourceFile, options: Options): Promise<JsonFile> {
  const storage = await inspectText(file, options, parseModeOf(options) !== "FAILFAST");
  if (lineSeparatorOf(options) !== undefined) return { storage, lines: true };
  if (flagOption(options, "multiLine")) return { storage, lines: false };
  return withWindow(new TextWindow(file, storage), async (window) => {
    await window.fill(SAMPLE_BYTES);
    return { storage, lines: hasLines(window) };
  });
}

/** A file is JSON Lines unless it starts an array, or its first value goes on well past a line break. */
function hasLines({ bytes, end }: TextWindow): boolean {
  const tokens = new JsonTokenizer(
    new Map([
      ["allowcomments", "true"],
      ["allowunquotedfieldnames", "true"],
    ]),
  ).reset(bytes, 0, end);
  const hasBreak = (from: number, to: number): boolean => bytes.subarray(from, to).some(isLineBreak);
  let start = end;
  try {
    if (tokens.next() !== "{") return tokens.token !== "[";
    start = tokens.start;
    // A brace alone on its line is how every printer starts.
    tokens.next();
    if (hasBreak(start, tokens.start)) return false;
    tokens.reset(bytes, start, end).next();
    tokens.skipValue();
    return !hasBreak(start, tokens.end);
  } catch (error) {
    if (!(error instanceof JsonFault)) throw error;
    // The sample may end inside a long first value. A line that is cut short, though, is followed by another object.
    const lineEnd = start + bytes.subarray(start, end).findIndex(isLineBreak);
    const nextLine = bytes.subarray(lineEnd, end).find((byte) => !isLineBreak(byte));
    return (
      lineEnd < start ||
      error.position <= lineEnd ||
      nextLine === undefined ||
      (nextLine === bytes[start] && bytes[lineEnd - 1] !== OPEN_ARRAY)
    );
  }
}

export function recordsOf(window: TextWindow, { lines }: JsonFile, options: Options): Records {
  if (!lines) return new ValueRecords(window, new JsonTokenizer(optionMap(options)));
  const separator = lineSeparatorOf(options);
  return new LineRecords(window, separator === undefined ? undefined : encodeUtf8(separator));
}
