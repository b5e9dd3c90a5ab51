import { encodeUtf8 } from "../../columnar/dictionary.js";
import { warnOnce } from "../../platform/warn.js";
import { isLineBreak, SPACE } from "../text/bytes.js";
import type { TextStorage } from "../text/text-file.js";
import type { TextWindow } from "../text/window.js";
import type { Dialect } from "./dialect.js";
import { MAX_RECORD_BYTES, RecordScanner, type RecordShape } from "./scanner.js";
import type { Spelling } from "./spellings.js";

/** What was learnt when a CSV file was opened. Plain data. */
export interface CsvFile {
  readonly storage: TextStorage;
  readonly dialect: Dialect;
  readonly shape: RecordShape;
  /** How much UTF-8 comes before the first row of data, and where that row is in the file's own bytes. */
  readonly bodyOffset: number;
  readonly bodyStart: number;
  /** Whether rows of bare separators at the very end are a spreadsheet's padding, and not rows of NULLs. */
  readonly dropsPadding: boolean;
  /** Whether `""` is NULL, since the file's writer puts everything in quotes and has no other way to say it. */
  readonly quotesNulls: boolean;
  /** For each of the file's columns, the name of the field that it fills, or one that no field has. */
  readonly names: readonly string[];
  readonly spellings?: ReadonlyMap<string, Spelling>;
}

/** The cells of a batch should stay in the processor's cache until they have been converted. */
const MAX_BATCH_CELLS = 1 << 18;

/** Scans the rows of data in a window, a batch at a time. */
export class Body {
  readonly scanner: RecordScanner;
  private readonly padding: Uint8Array;
  private dropsPadding: boolean;
  private toSkip: number;

  constructor(
    private readonly window: TextWindow,
    csv: CsvFile,
    columns: readonly number[],
    batchSize: number,
  ) {
    const fitting = Math.max(64, Math.floor(MAX_BATCH_CELLS / (columns.length + 1)));
    const capacity = Math.min(batchSize, fitting, csv.storage.gzip ? Infinity : window.file.size + 1);
    this.scanner = new RecordScanner(window, csv.dialect, csv.shape, columns, capacity);
    this.padding = paddingOf(csv.dialect);
    this.dropsPadding = csv.dropsPadding && window.stop === window.file.size;
    this.toSkip = window.start === 0 ? csv.bodyOffset : 0;
  }

  /** Makes the window hold more rows. Gives false at the end. */
  async advance(readAhead?: number): Promise<boolean> {
    await this.window.skip(this.toSkip);
    this.toSkip = 0;
    return this.window.advance(MAX_RECORD_BYTES, this.scanner.tooLong, readAhead);
  }

  /** Scans the next batch, which may have no rows. */
  scan(): number {
    const { window, scanner } = this;
    if (!this.dropsPadding) return scanner.scan();
    const { bytes, position, end, done } = window;
    const contentEnd = endOfContent(bytes, position, end, this.padding);
    if (contentEnd > position) return scanner.scan(contentEnd);
    // Only blank rows are in sight. Without a last line break, they are how our writer ends on a row of NULLs.
    if (done ? !isLineBreak(bytes[end - 1]) : window.unread > MAX_RECORD_BYTES / 2) {
      this.dropsPadding = false;
      return scanner.scan();
    }
    if (!done) return scanner.scan(position);
    if (bytes.subarray(position, end).some((byte) => byte !== SPACE && !isLineBreak(byte))) {
      warnOnce(
        `The empty rows at the end of ${window.file.path} are left out. To read them as NULLs, set skipEmptyRows to false.`,
      );
    }
    window.position = end;
    return scanner.scan();
  }
}

export function paddingOf({ separator }: Dialect): Uint8Array {
  return encodeUtf8(`${separator} \r\n`);
}

export function endOfContent(bytes: Uint8Array, start: number, end: number, padding: Uint8Array): number {
  while (end > start && padding.includes(bytes[end - 1])) end--;
  return end;
}
