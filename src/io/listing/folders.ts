import type { Dirent, Stats } from "node:fs";
import { AnalysisException } from "../../errors/exceptions.js";
import { requireBuiltin } from "../../platform/builtins.js";
import { unreadable } from "../byte-source.js";

/** Spark's rule for names that are not data, such as `_SUCCESS` and `.part-0.crc`. */
export function isHidden(name: string): boolean {
  return (name.startsWith("_") && !name.includes("=")) || name.startsWith(".") || name.endsWith("._COPYING_");
}

/** The absolute form of a path or a `file:` URL. */
export function localPath(input: string, purpose: string): string {
  const paths = requireBuiltin("path", purpose);
  const scheme = /^([a-z][a-z\d+.-]+):\//i.exec(input)?.[1].toLowerCase();
  if (scheme === "file")
    return paths.resolve(requireBuiltin("url", purpose).fileURLToPath(input.replaceAll("?", "%3F")));
  if (scheme !== undefined && input.includes("://")) {
    throw new AnalysisException(
      "UNSUPPORTED_FEATURE.REMOTE_PATH",
      `${input} is not a local path. Fetch it and pass the bytes, or use a remote session, whose server reads ${scheme}.`,
    );
  }
  if (input === "" || input.includes("\0")) {
    throw new AnalysisException("INVALID_EMPTY_LOCATION", `${JSON.stringify(input)} is not a path.`);
  }
  return paths.resolve(input);
}

/** Follows links. `undefined` when nothing is there. */
export function statOf(path: string): Stats | undefined {
  const fs = requireBuiltin("fs", "Reading a path");
  try {
    return fs.statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOTDIR" || code === "ENAMETOOLONG") return undefined;
    throw unreadable(path, error);
  }
}

/** In the order of their names. */
export function entriesOf(folder: string): Dirent[] {
  const fs = requireBuiltin("fs", "Reading a path");
  try {
    return fs.readdirSync(folder, { withFileTypes: true }).sort((left, right) => (left.name < right.name ? -1 : 1));
  } catch (error) {
    throw unreadable(folder, error);
  }
}

export function isPartitionFolder(name: string): boolean {
  return name.indexOf("=") > 0;
}
