// Calls on files that another process may be moving or removing at the same moment.
import type { Dirent } from "node:fs";
import { requireBuiltin } from "../../platform/builtins.js";

const PURPOSE = "Using a table";
const MISSING = ["ENOENT", "ENOTDIR", "ENAMETOOLONG"];

export const fs = (): typeof import("node:fs") => requireBuiltin("fs", PURPOSE);
export const join = (...steps: readonly string[]): string => requireBuiltin("path", PURPOSE).join(...steps);

/** What `action` gives, or `undefined` if it fails with one of `codes`. */
export function unless<Result>(codes: readonly string[], action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (codes.includes((error as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw error;
  }
}

export function unlessMissing<Result>(action: () => Result): Result | undefined {
  return unless(MISSING, action);
}

/** False if the source or the target's folder is missing, or if the failure has one of `codes`. */
export function tryRename(from: string, to: string, codes: readonly string[] = []): boolean {
  const rename = (): boolean => {
    fs().renameSync(from, to);
    return true;
  };
  return unless([...MISSING, ...codes], rename) ?? false;
}

export function entriesIfAny(folder: string): Dirent[] {
  return unlessMissing(() => fs().readdirSync(folder, { withFileTypes: true })) ?? [];
}

export function textIfAny(path: string): string | undefined {
  return unlessMissing(() => fs().readFileSync(path, "utf8"));
}

export function removeAll(path: string): void {
  fs().rmSync(path, { recursive: true, force: true, maxRetries: 3 });
}

/** Returns once the text is on the disk. */
export function writeDurably(path: string, text: string): void {
  const descriptor = fs().openSync(path, "w");
  try {
    fs().writeFileSync(descriptor, text);
    fs().fsyncSync(descriptor);
  } finally {
    fs().closeSync(descriptor);
  }
}

/** Has a folder's names reach the disk, where the system allows that. */
export function syncFolder(folder: string): void {
  const unsupported = [...MISSING, "EISDIR", "EPERM", "EINVAL", "ENOTSUP"];
  const descriptor = unless(unsupported, () => fs().openSync(folder, "r"));
  if (descriptor === undefined) return;
  try {
    unless(unsupported, () => fs().fsyncSync(descriptor));
  } finally {
    fs().closeSync(descriptor);
  }
}
