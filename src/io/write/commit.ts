import { requireBuiltin } from "../../platform/builtins.js";
import { statOf } from "../listing/folders.js";
import type { WorkFolder } from "./work-folder.js";

// The steps that make staged data visible. Each is synchronous, so nothing else in this process sees it half done.

const PURPOSE = "Writing to a path";

/** Puts the staged file or folder in the target's place. */
export function replaceTarget(work: WorkFolder, target: string): void {
  const fs = requireBuiltin("fs", PURPOSE);
  const old = statOf(target);
  const isFolder = fs.statSync(work.staged).isDirectory();
  if (old?.isDirectory() === isFolder) fs.chmodSync(work.staged, old.mode);
  // Only a file can be renamed over another in one step.
  const moves: Move[] = old && (isFolder || old.isDirectory()) ? [[target, work.replaced]] : [];
  moveAll([...moves, [work.staged, target]]);
}

export function appendFiles(work: WorkFolder, target: string, files: readonly string[]): void {
  const paths = requireBuiltin("path", PURPOSE);
  moveAll([
    [work.staged, work.appending],
    ...files.map((file): Move => [paths.join(work.appending, file), paths.join(target, file)]),
  ]);
}

/** Replaces the partition folders that the new files are in, and leaves the others. */
export function replacePartitions(work: WorkFolder, target: string, folders: readonly string[]): void {
  const paths = requireBuiltin("path", PURPOSE);
  moveAll(
    folders.flatMap((folder): Move[] => {
      const place = paths.join(target, folder);
      const arrival: Move = [paths.join(work.staged, folder), place];
      return statOf(place) ? [[place, paths.join(work.replacedPartitions, folder)], arrival] : [arrival];
    }),
  );
}

type Move = readonly [from: string, to: string];

/** Makes all of the moves, or on a failure, takes back those that were made. */
function moveAll(moves: readonly Move[]): void {
  const fs = requireBuiltin("fs", PURPOSE);
  const paths = requireBuiltin("path", PURPOSE);
  const made: Move[] = [];
  try {
    for (const [from, to] of moves) {
      fs.mkdirSync(paths.dirname(to), { recursive: true });
      fs.renameSync(from, to);
      made.push([from, to]);
    }
  } catch (error) {
    for (const [from, to] of made.reverse()) fs.renameSync(to, from);
    throw error;
  }
}
