import { SparkException } from "../../errors/exceptions.js";
import type { Options, SourceFile } from "../../plan/source.js";
import { hasText } from "../binary/bytes.js";
import { textOption } from "../options.js";
import { type Chunks, gunzippedChunks, headOf, rawChunks, skipping } from "./chunks.js";
import { detectEncoding, type Encoding, toUtf8, UNDECIDED, WESTERN } from "./encoding.js";

/** How a file stores its text. Plain data. */
export interface TextStorage {
  readonly gzip: boolean;
  readonly encoding: Encoding;
  /** Whether bytes that are not text become U+FFFD, rather than an error. */
  readonly lenient: boolean;
}

const HEAD_BYTES = 16 << 10;
const UNPACK = "Unpack it first; only gzip is unpacked while reading.";
const NOT_TEXT: readonly (readonly [signature: string, what: string, advice: string])[] = [
  ["PAR1\x15", "a Parquet file", "Read it with spark.read.parquet."],
  ["ARROW1\0", "an Arrow file", "Read it with spark.read.arrow."],
  ["PK\x03\x04", "a zip archive or an Excel workbook", "Unpack it, or save the sheet as CSV."],
  ["\xd0\xcf\x11\xe0", "an old Excel workbook", "Save the sheet as CSV."],
  ["\x28\xb5\x2f\xfd", "compressed with zstd", UNPACK],
  ["\xfd7zXZ", "compressed with xz", UNPACK],
  ["BZh91AY", "compressed with bzip2", UNPACK],
  ["\xff\xfe\0\0", "in the encoding UTF-32", "Save it as UTF-8."],
  ["\0\0\xfe\xff", "in the encoding UTF-32", "Save it as UTF-8."],
];

/** Goes by the first bytes and not by the name, so it works for bytes in memory too. */
export async function inspectText(file: SourceFile, options: Options, lenient: boolean): Promise<TextStorage> {
  const length = Math.min(file.size, HEAD_BYTES);
  const raw = await headOf(rawChunks(file, 0, length), length);
  // A `.gz` too short to hold the signature is cut off, not plain text.
  const gzip = hasText(raw, 0, "\x1f\x8b") || (file.size < 2 && /\.gz$/i.test(file.path));
  const head = gzip ? await headOf(gunzippedChunks(file), HEAD_BYTES) : raw;
  const other = NOT_TEXT.find(([signature]) => hasText(head, 0, signature));
  if (other) throw new SparkException("FAILED_READ_FILE.NOT_TEXT", `${file.path} is ${other[1]}. ${other[2]}`);
  const encoding = detectEncoding(head, textOption(options, "encoding") ?? textOption(options, "charset"));
  return { gzip, encoding, lenient };
}

/** Whether reading can start in the middle, at a line feed. Bytes in memory would be copied to every thread. */
export function isSeekable(file: SourceFile, { gzip, encoding }: TextStorage): boolean {
  return !gzip && file.contents === undefined && [UNDECIDED, "utf-8", WESTERN].includes(encoding.name);
}

/** The text as UTF-8. `start` and `end` count the file's own bytes, and take in all of one that is not seekable. */
export function textChunks(
  file: SourceFile,
  { gzip, encoding, lenient }: TextStorage,
  start: number,
  end: number,
): Chunks {
  const chunks = gzip
    ? skipping(gunzippedChunks(file), encoding.mark)
    : rawChunks(file, Math.max(start, encoding.mark), end);
  return toUtf8(chunks, encoding.name, file.path, lenient);
}
