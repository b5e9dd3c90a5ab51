import { hostProcess } from "../../platform/builtins.js";

// How Spark spells partition values in the names of folders, and buckets in the names of files.

const NULL_VALUE = "__HIVE_DEFAULT_PARTITION__";

// eslint-disable-next-line no-control-regex -- they are escaped too
const UNSAFE = /[\x00-\x1f\x7f"#%'*/:=?\\{[\]^]/g;
const UNSAFE_ON_WINDOWS = /[ <>|]|\.$/g;

function escapeCharacter(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
}

function escape(text: string): string {
  const escaped = text.replace(UNSAFE, escapeCharacter);
  return hostProcess?.platform === "win32" ? escaped.replace(UNSAFE_ON_WINDOWS, escapeCharacter) : escaped;
}

/** Spark escapes only ASCII. Other writers escape the UTF-8 of every other letter too. */
function unescape(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      return run.replace(/%(..)/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
    }
  });
}

export function partitionFolder(column: string, value: string | null): string {
  // A leading dot would hide the folder.
  const key = escape(column).replace(/^\./, escapeCharacter);
  if (value === null || value === "") return `${key}=${NULL_VALUE}`;
  return `${key}=${value === NULL_VALUE ? value.replace("_", escapeCharacter) : escape(value)}`;
}

export function partitionColumn(folder: string): string {
  return unescape(folder.slice(0, folder.indexOf("=")));
}

/** The value of each folder on the way to a file. */
export function partitionTexts(folders: readonly string[], path: string): (string | null)[] {
  const empty = /\.empty((?:-\d+)+)\.[^/\\]*$/.exec(path)?.[1].split("-") ?? [];
  return folders.map((folder, level) => {
    const value = folder.slice(folder.indexOf("=") + 1);
    if (value !== NULL_VALUE) return unescape(value);
    return empty.includes(String(folders.length - level)) ? "" : null;
  });
}

export interface Placement {
  readonly values: readonly (string | null)[];
  readonly bucket: number | undefined;
}

/**
 * Spark has one folder for NULL and the empty string, and refuses a `key=` without a value. So the file's name tells
 * them apart: `.empty-1` says that the value of the folder one level up is the empty string.
 */
export function dataFileName(job: string, { values, bucket }: Placement, sequence: number, extension: string): string {
  const counter = `c${String(sequence).padStart(3, "0")}`;
  if (bucket === undefined && values.length === 0) return `part-00000-${job}-${counter}${extension}`;
  const levels = values.flatMap((value, level) => (value === "" ? [values.length - level] : []));
  const marks = levels.length > 0 ? `.empty-${levels.join("-")}` : "";
  const suffix = bucket === undefined ? "" : `_${String(bucket).padStart(5, "0")}`;
  return `part-00000-${job}${suffix}.${counter}${marks}${extension}`;
}

export function bucketOf(path: string): number | undefined {
  const digits = /_(\d+)(?:\.[^/\\]*)?$/.exec(path)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Whether a file is named as Spark and we name a table's parts. No person or spreadsheet wrote such a file. */
export function isPartFile(path: string): boolean {
  return /(?:^|[/\\])part-(?:[mr]-)?\d{5}[^/\\]*$/.test(path);
}
