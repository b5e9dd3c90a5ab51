import { findBuiltin, hostProcess, requireBuiltin } from "../../platform/builtins.js";
import { isOwnerGone, ownedName } from "../../platform/ownership.js";

export const SPILLING = "Holding more data than spark.flintframe.memoryBudget";

const PREFIX = "flintframe-";

/** A session's private folder in each of `spark.local.dir`. They are made when the first file is written. */
export function spillFolders(localDirectories: readonly string[], sessionTag: string): string[] {
  const path = requireBuiltin("path", SPILLING);
  const parents = localDirectories.length > 0 ? localDirectories : [requireBuiltin("os", SPILLING).tmpdir()];
  const name = PREFIX + ownedName(sessionTag);
  return parents.map((parent) => path.resolve(parent, name));
}

export function makeFolder(folder: string): void {
  const fs = requireBuiltin("fs", SPILLING);
  const parent = requireBuiltin("path", SPILLING).dirname(folder);
  fs.mkdirSync(parent, { recursive: true });
  try {
    fs.mkdirSync(folder, { mode: 0o700 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST" && isOurs(folder)) return;
    throw error;
  }
  sweep(parent);
}

function isOurs(folder: string): boolean {
  const status = requireBuiltin("fs", SPILLING).lstatSync(folder);
  return status.isDirectory() && status.uid === (hostProcess?.getuid?.() ?? status.uid);
}

/** Removes the folders that killed processes left. */
function sweep(parent: string): void {
  const fs = requireBuiltin("fs", SPILLING);
  for (const name of ignoringErrors(() => fs.readdirSync(parent)) ?? []) {
    if (!name.startsWith(PREFIX) || !isOwnerGone(name.slice(PREFIX.length))) continue;
    const folder = requireBuiltin("path", SPILLING).join(parent, name);
    ignoringErrors(() => isOurs(folder) && fs.rmSync(folder, { recursive: true, force: true }));
  }
}

/** For tidying, which another process may be doing too, and which must never hide a query's own result or error. */
function ignoringErrors<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export function removeFiles(paths: Iterable<string>): void {
  for (const path of paths) ignoringErrors(() => requireBuiltin("fs", SPILLING).unlinkSync(path));
}

const unclosed = new Set<SpillArea>();

function closeAll(): void {
  for (const area of unclosed) area.close();
}

/** A session's temporary folders, wherever its settings have pointed. They go when it stops, or at exit. */
export class SpillArea {
  readonly tag = Math.floor(Math.random() * 2 ** 52).toString(36);
  private readonly places = new Map<string, readonly string[]>();

  /** Notes that tasks are about to run that may write under these directories. */
  use(localDirectories: readonly string[]): void {
    if (!findBuiltin("fs")) return;
    this.places.set(localDirectories.join(), localDirectories);
    if (unclosed.size === 0) hostProcess!.on("exit", closeAll);
    unclosed.add(this);
  }

  /** Removes the files of one attempt at a task, whose thread died before it could. */
  removeFilesOf(attemptId: number): void {
    for (const folder of this.folders()) {
      const names = ignoringErrors(() => requireBuiltin("fs", SPILLING).readdirSync(folder)) ?? [];
      removeFiles(names.filter((name) => name.startsWith(`${attemptId}-`)).map((name) => `${folder}/${name}`));
    }
  }

  /** Removes the folders that are empty. Call it only while no task runs. */
  tidy(): void {
    for (const folder of this.existingFolders()) ignoringErrors(() => requireBuiltin("fs", SPILLING).rmdirSync(folder));
  }

  close(): void {
    for (const folder of this.existingFolders())
      ignoringErrors(() => requireBuiltin("fs", SPILLING).rmSync(folder, { recursive: true }));
    if (unclosed.delete(this) && unclosed.size === 0) hostProcess!.off("exit", closeAll);
  }

  private existingFolders(): string[] {
    return (
      ignoringErrors(() => this.folders().filter((folder) => requireBuiltin("fs", SPILLING).existsSync(folder))) ?? []
    );
  }

  private folders(): string[] {
    return [...this.places.values()].flatMap((directories) => spillFolders(directories, this.tag));
  }
}
