import type { Field } from "../schema/data-type.js";
import type { Scalar } from "../schema/scalar.js";

/** A reader's or writer's options. Keys are in lower case, since Spark ignores their case. */
export type Options = Readonly<Record<string, string>>;

/** What `spark.read` was asked for. */
export interface ReadRequest {
  /** `csv`, `json`, `parquet`, `arrow` or `text`, in lower case. A remote server may know others. */
  readonly format: string;
  /** Files, folders and globs, or contents in memory. */
  readonly inputs: readonly (string | Uint8Array | Blob)[];
  readonly schema: readonly Field[] | undefined;
  readonly options: Options;
}

export type SaveMode = "errorifexists" | "append" | "overwrite" | "ignore";

export interface Bucketing {
  readonly count: number;
  readonly columns: readonly string[];
  readonly sortColumns: readonly string[];
}

/** What `df.write` was asked for. */
export interface WriteRequest {
  readonly target:
    | { readonly kind: "path"; readonly path: string }
    | { readonly kind: "saveAsTable" | "insertInto"; readonly name: string };
  readonly format: string | undefined;
  readonly mode: SaveMode | undefined;
  readonly options: Options;
  readonly partitionBy: readonly string[];
  readonly bucketing: Bucketing | undefined;
}

export interface SourceFile {
  /** An absolute path, or a name for messages when the contents are in memory. */
  readonly path: string;
  readonly contents?: Uint8Array | Blob;
  readonly size: number;
  readonly modified: number;
  /** One for each of the source's `partitionFields`. */
  readonly partitionValues: readonly Scalar[];
  readonly bucket?: number;
  /** What the format learnt when it opened the file, such as its dialect or the order of its header. Plain data. */
  readonly details?: unknown;
}

/** Files that have been listed and whose schema is known. Its columns are `dataFields`, then `partitionFields`. */
export interface FileSource {
  readonly request: ReadRequest;
  readonly files: readonly SourceFile[];
  readonly dataFields: readonly Field[];
  readonly partitionFields: readonly Field[];
  readonly bucketing?: Bucketing;
  /** The warehouse table that these files were, when they were listed. */
  readonly table?: string;
}
