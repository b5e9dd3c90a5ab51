import type { Batch } from "../columnar/vector.js";
import { AnalysisException } from "../errors/exceptions.js";
import type { Attribute, Expression } from "../plan/expression.js";
import type { Options, SourceFile } from "../plan/source.js";
import type { Field } from "../schema/data-type.js";
import type { Settings } from "../settings/settings.js";
import type { SurveyRunner } from "./survey.js";

/** What a file format implements. Listing, partition columns, buckets and commits are the same for all. */
export interface Format {
  /** Finds the files' columns. `schema` is the user's, less the partition columns; with one, `files` may be empty. */
  open(
    files: readonly SourceFile[],
    schema: readonly Field[] | undefined,
    options: Options,
    settings: Settings,
    runSurveys?: SurveyRunner,
  ): Promise<Opened>;
  /** Cuts a file into pieces of about `targetBytes`, in order, leaving out those that the filters rule out. */
  split(file: SourceFile, scan: DataScan, targetBytes: number): Promise<Piece[]>;
  /** Gives batches of `scan.columns`, none longer than the batch size. Leaving the loop early stops the read. */
  read(file: SourceFile, piece: Piece, scan: DataScan): AsyncIterable<Batch>;
  /** Checks the options and the types, before anything is written. */
  encoding(fields: readonly Field[], options: Options, settings: Settings): Encoding;
}

export interface Opened {
  readonly fields: readonly Field[];
  /** For each file, what comes back as its `details`. Plain data. */
  readonly details?: readonly unknown[];
}

/** The part of a scan that concerns what is inside the files. */
export interface DataScan {
  /** All of the source's data columns. */
  readonly fields: readonly Field[];
  /** The positions in `fields` to decode, in the order wanted. Empty for a count. */
  readonly columns: readonly number[];
  /** One for each of `columns`. */
  readonly output: readonly Attribute[];
  /** Conditions on `output` that all hold for a wanted row. They may be used to skip data, and are applied again later. */
  readonly filters: readonly Expression[];
  readonly options: Options;
  readonly settings: Settings;
}

/** A stretch of a file that can be read on its own, on any thread. Plain data. */
export interface Piece {
  /** In the format's own unit, such as bytes or row groups. */
  readonly start: number;
  readonly end: number;
  /** About how much will be read. */
  readonly bytes: number;
}

export interface Encoding {
  /** The end of a file's name, such as `.snappy.parquet` or `.csv.gz`. */
  readonly extension: string;
  /** Starts a file. Many may be under way at once, one for each partition folder. */
  start(sink: ByteSink): FileEncoder;
}

export interface FileEncoder {
  write(batch: Batch): void | Promise<void>;
  /** Writes what is held back, and the footer. It is called for a file without rows too. */
  finish(): void | Promise<void>;
  /** The bytes held back. When many files hold too much between them, the largest are finished early. */
  readonly bufferedBytes: number;
}

/** Appends to a file. The bytes are written when the call returns, so the buffer may be used again. */
export type ByteSink = (bytes: Uint8Array) => void;

const FORMATS = new Map<string, () => Promise<Format>>([
  ["csv", async () => (await import("./csv/format.js")).csvFormat],
  ["json", async () => (await import("./json/format.js")).jsonFormat],
  ["parquet", async () => (await import("./parquet/format.js")).parquetFormat],
  ["arrow", async () => (await import("./arrow/format.js")).arrowFormat],
  ["text", async () => (await import("./text/format.js")).textFormat],
]);

export async function loadFormat(name: string): Promise<Format> {
  const load = FORMATS.get(name);
  if (load) return load();
  throw new AnalysisException(
    "DATA_SOURCE_NOT_FOUND",
    `There is no format '${name}'. The formats are ${[...FORMATS.keys()].join(", ")}.`,
  );
}
