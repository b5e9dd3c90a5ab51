import { requireBuiltin } from "../../platform/builtins.js";
import { isOwnerGone, ownedName } from "../../platform/ownership.js";
import { entriesOf, isPartitionFolder, statOf } from "../listing/folders.js";

const PURPOSE = "Writing to a path";
export const WORK_SUFFIX = ".flintframe";

/**
 * Where one write keeps what is not yet, or no longer, part of its target. It is hidden, and on the target's disk, so
 * that renames are atomic. The names inside say how far the write came, for whoever finds it after a kill.
 */
export class WorkFolder {
  private readonly fs = requireBuiltin("fs", PURPOSE);
  private readonly path = requireBuiltin("path", PURPOSE);
  /** New data. Until it is renamed, it can be thrown away. */
  readonly staged: string;
  /** New files that are complete, and are being moved into the target. */
  readonly appending: string;
  /** The old target, while the new one takes its place. */
  readonly replaced: string;
  /** Old partition folders, each while a new one takes its place. */
  readonly replacedPartitions: string;

  private constructor(private readonly folder: string) {
    this.staged = this.path.join(folder, "staged");
    this.appending = this.path.join(folder, "appending");
    this.replaced = this.path.join(folder, "replaced");
    this.replacedPartitions = this.path.join(folder, "replaced-partitions");
  }

  /** A write that replaces its target works beside it, and one that changes it works inside. */
  static create(target: string, place: "beside" | "inside"): WorkFolder {
    const name = ownedName(crypto.randomUUID().slice(0, 8));
    const work = new WorkFolder(requireBuiltin("path", PURPOSE).join(homeOf(target, place), name));
    work.fs.mkdirSync(work.folder, { recursive: true });
    return work;
  }

  static abandoned(target: string): WorkFolder[] {
    const paths = requireBuiltin("path", PURPOSE);
    return [homeOf(target, "beside"), homeOf(target, "inside")]
      .filter((home) => statOf(home)?.isDirectory())
      .flatMap((home) =>
        entriesOf(home)
          .filter((entry) => entry.isDirectory() && isOwnerGone(entry.name))
          .map(({ name }) => new WorkFolder(paths.join(home, name))),
      );
  }

  /** Makes the target whole after an interrupted commit. It only fills gaps, so it can destroy nothing. */
  settle(target: string): void {
    if (statOf(this.replaced) && !statOf(target)) this.fs.renameSync(this.replaced, target);
    this.fillGaps(this.replacedPartitions, target, false);
    this.fillGaps(this.appending, target, true);
  }

  remove(): void {
    // Renamed first, so that a kill cannot leave a part of the old data where `settle` would take it for the whole.
    [this.replaced, this.replacedPartitions].forEach((old, position) => {
      if (statOf(old)) this.fs.renameSync(old, this.path.join(this.folder, `discarded-${position}`));
    });
    this.fs.rmSync(this.folder, { recursive: true, force: true });
    try {
      this.fs.rmdirSync(this.path.dirname(this.folder));
    } catch {
      // Another write is still using it.
    }
  }

  private fillGaps(from: string, to: string, files: boolean): void {
    if (!this.fs.lstatSync(from, { throwIfNoEntry: false })?.isDirectory()) return;
    for (const entry of entriesOf(from)) {
      if (entry.isDirectory() ? !isPartitionFolder(entry.name) : !files) continue;
      const [source, destination] = [from, to].map((folder) => this.path.join(folder, entry.name));
      if (statOf(destination)) this.fillGaps(source, destination, files);
      else this.fs.renameSync(source, destination);
    }
  }
}

function homeOf(target: string, place: "beside" | "inside"): string {
  const paths = requireBuiltin("path", PURPOSE);
  return place === "inside"
    ? paths.join(target, WORK_SUFFIX)
    : paths.join(paths.dirname(target), `.${paths.basename(target)}${WORK_SUFFIX}`);
}

/** Finishes or undoes the commits of processes that were killed while writing to `target`, and clears up after them. */
export function recoverWrites(target: string): void {
  for (const work of WorkFolder.abandoned(target)) {
    try {
      work.settle(target);
      work.remove();
    } catch (error) {
      // Another process has got there first, or this one may only read here.
      if (!["ENOENT", "EACCES", "EPERM", "EROFS"].includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
    }
  }
}
