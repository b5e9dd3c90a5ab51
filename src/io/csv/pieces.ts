import type { SourceFile } from "../../plan/source.js";
import { openBytes } from "../byte-source.js";
import type { Piece } from "../format.js";
import { CHUNK_BYTES } from "../text/chunks.js";
import { cutFile, type Quoting, recordRange, wholeFile } from "../text/pieces.js";
import { isSeekable } from "../text/text-file.js";
import { TextWindow } from "../text/window.js";
import { type CsvFile, endOfContent, paddingOf } from "./body.js";
import { NO_BYTE } from "./dialect.js";

export async function piecesOf(file: SourceFile, targetBytes: number): Promise<Piece[]> {
  const csv = file.details as CsvFile;
  if (file.size <= targetBytes || !isSeekable(file, csv.storage) || !isPlain(csv)) return wholeFile(file, csv.storage);
  return cutFile(file, targetBytes, csv.bodyStart, csv.dropsPadding ? await paddingStart(file, csv) : file.size);
}

/** A window on the records that belong to a piece. */
export async function windowOf(file: SourceFile, piece: Piece): Promise<TextWindow> {
  const csv = file.details as CsvFile;
  return new TextWindow(file, csv.storage, ...(await recordRange(file, piece, quotingOf(csv))));
}

/** Whether the quotes alone say where records end. A file in another dialect is read by one task. */
function isPlain({ dialect }: CsvFile): boolean {
  const { separator, quote, escape, comment, lineEnd, trimsLeading } = dialect;
  const isByte = separator.length === 1 && separator < "\x80";
  return (
    lineEnd === NO_BYTE && (quote === NO_BYTE || (isByte && escape === quote && comment === NO_BYTE && !trimsLeading))
  );
}

function quotingOf({ dialect, bodyStart }: CsvFile): Quoting | undefined {
  return dialect.quote === NO_BYTE
    ? undefined
    : { separator: dialect.separator.charCodeAt(0), quote: dialect.quote, firstRecord: bodyStart };
}

/** Where the blank rows at a file's end begin, in its own bytes. One reader must see all of them. */
async function paddingStart(file: SourceFile, { dialect, bodyStart }: CsvFile): Promise<number> {
  const source = openBytes(file);
  try {
    for (let end = file.size; end > bodyStart; end -= CHUNK_BYTES) {
      const start = Math.max(bodyStart, end - CHUNK_BYTES);
      const length = endOfContent(await source.read(start, end), 0, end - start, paddingOf(dialect));
      if (length > 0) return start + length;
    }
    return bodyStart;
  } finally {
    source.close();
  }
}
