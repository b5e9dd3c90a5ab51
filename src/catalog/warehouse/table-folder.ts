import { isHidden, isPartitionFolder } from "../../io/listing/folders.js";
import { isOwnerGone } from "../../platform/ownership.js";
import type { TableDefinition } from "./definition.js";
import {
  entriesIfAny,
  fs,
  join,
  removeAll,
  syncFolder,
  textIfAny,
  tryRename,
  unless,
  unlessMissing,
  writeDurably,
} from "./disk.js";
import { damagedTable, formatMetadata, parseMetadata } from "./metadata.js";

export interface Commit {
  readonly id: string;
  readonly definition: TableDefinition;
}

export interface Snapshot extends Commit {
  /** Paths within the table's folder, with `/` between their steps. */
  readonly files: readonly string[];
}

const COMMITS = "_flintframe";
const POINTER = "current-";
const METADATA = "table.json";
const INCOMING = "incoming";
const OUTGOING = "outgoing.json";
/** For steps that another process can upset only by very bad luck. More failures than this mean damage. */
const ATTEMPTS = 50;

/**
 * One table on disk, in the format that docs/tables.md describes.
 *
 * The name of one empty file says which commit is current. Of several processes that rename it, only one can succeed,
 * so that rename is a compare-and-swap, and there is no lock for a killed process to keep. Data files move only after
 * the commit, and whoever comes next finishes moving them.
 */
export class TableFolder {
  private readonly commits: string;

  constructor(
    readonly name: string,
    readonly path: string,
  ) {
    this.commits = join(path, COMMITS);
  }

  get exists(): boolean {
    return fs().existsSync(this.commits);
  }

  /** `undefined` if there is no table. */
  current(): Commit | undefined {
    for (;;) {
      const id = this.currentId();
      if (id === undefined) return undefined;
      const path = join(this.commits, id, METADATA);
      const text = textIfAny(path);
      if (text !== undefined) return { id, definition: parseMetadata(text, this.name, path) };
      if (this.currentId() === id) throw damagedTable(this.name, `${path} is missing`);
    }
  }

  /** The files of exactly one commit. */
  snapshot(): Snapshot | undefined {
    for (;;) {
      const commit = this.current();
      if (!commit) return undefined;
      this.settle(commit.id);
      const files = dataFilesIn(this.path).sort();
      if (this.currentId() === commit.id) return { ...commit, files };
    }
  }

  currentId(): string | undefined {
    // A listing that overlaps the pointer's renaming may show both names or neither.
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const pointers = entriesIfAny(this.commits).filter(({ name }) => name.startsWith(POINTER));
      if (pointers.length === 1) return pointers[0].name.slice(POINTER.length);
      if (!this.exists) return undefined;
    }
    throw damagedTable(this.name, `${this.commits} must hold exactly one file whose name starts with ${POINTER}`);
  }

  /** Makes this folder a table that nobody else knows of, with the one commit `id`. Its files go in the folder returned. */
  startDraft(id: string, definition: TableDefinition): string {
    const incoming = join(this.commits, id, INCOMING);
    fs().mkdirSync(incoming, { recursive: true });
    writeDurably(join(this.commits, id, METADATA), formatMetadata(definition));
    writeDurably(join(this.commits, POINTER + id), "");
    return incoming;
  }

  /** Becomes the draft. False if something else has the name. */
  create(draft: TableFolder, id: string): boolean {
    draft.syncCommit(id);
    if (!tryRename(draft.path, this.path, ["ENOTEMPTY", "EEXIST"])) return false;
    syncFolder(join(this.path, ".."));
    this.settle(id);
    return true;
  }

  /** Puts the draft's commit after `previous`, to remove `outgoing`. False if `previous` is no longer current. */
  advance(previous: string, draft: TableFolder, id: string, outgoing: readonly string[]): boolean {
    const [drafted, placed] = [join(draft.commits, id), join(this.commits, id)];
    this.settle(previous);
    if (outgoing.length > 0) writeDurably(join(drafted, OUTGOING), JSON.stringify(outgoing));
    else removeAll(join(drafted, OUTGOING));
    draft.syncCommit(id);
    if (!tryRename(drafted, placed)) return false;
    if (!tryRename(join(this.commits, POINTER + previous), join(this.commits, POINTER + id))) {
      tryRename(placed, drafted);
      return false;
    }
    syncFolder(this.commits);
    this.settle(id);
    this.removeOldCommits(previous);
    return true;
  }

  /** Whether a draft still has its commit. One that was in a table when that was dropped has gone with it. */
  holds(id: string): boolean {
    return fs().existsSync(join(this.commits, id));
  }

  private syncCommit(id: string): void {
    for (const folder of [join(this.commits, id, INCOMING), join(this.commits, id), this.commits]) syncFolder(folder);
  }

  /** Removes the files that a commit replaces, and moves its own in. Any number of processes may do so at once. */
  private settle(id: string): void {
    const [outgoing, incoming] = [join(this.commits, id, OUTGOING), join(this.commits, id, INCOMING)];
    const listed = textIfAny(outgoing);
    if (listed !== undefined) {
      for (const file of this.parseOutgoing(listed)) this.removeFile(file.split("/"));
      removeAll(outgoing);
    }
    if (!fs().existsSync(incoming)) return;
    for (const file of dataFilesIn(incoming)) this.moveIn(join(incoming, file), file.split("/"));
    removeAll(incoming);
  }

  private parseOutgoing(text: string): string[] {
    try {
      const files = JSON.parse(text) as string[];
      if (files.every(isDataPath)) return files;
    } catch {
      // Reported below.
    }
    throw damagedTable(this.name, `its ${OUTGOING} is not a list of the table's files`);
  }

  private removeFile(steps: readonly string[]): void {
    unlessMissing(() => fs().unlinkSync(join(this.path, ...steps)));
    for (let depth = steps.length - 1; depth > 0; depth--)
      unless(["ENOENT", "ENOTEMPTY", "EEXIST"], () => fs().rmdirSync(join(this.path, ...steps.slice(0, depth))));
  }

  private moveIn(source: string, steps: readonly string[]): void {
    let attempts = ATTEMPTS;
    // Folders are made one by one, so that a dropped table's does not come back. Another process may remove an empty one.
    do {
      for (let depth = 1; depth < steps.length; depth++)
        unless(["ENOENT", "EEXIST"], () => fs().mkdirSync(join(this.path, ...steps.slice(0, depth))));
      unless(["ENOENT"], () => fs().renameSync(source, join(this.path, ...steps)));
    } while (fs().existsSync(source) && --attempts > 0);
    if (attempts === 0) throw damagedTable(this.name, `${source} cannot be moved to its partition's folder`);
  }

  private removeOldCommits(previous: string): void {
    // A commit whose writer has ended can no longer become current, so the pointer is read after that is known.
    const abandoned = entriesIfAny(this.commits).flatMap(({ name }) => (isOwnerGone(name) ? [name] : []));
    const current = this.currentId();
    for (const id of [previous, ...abandoned]) if (id !== current) removeAll(join(this.commits, id));
  }
}

/** On Windows, a backslash could lead out of the table. */
function isPlain(name: string): boolean {
  return !isHidden(name) && !name.includes("\\");
}

function isDataFile(name: string): boolean {
  return name.endsWith(".parquet") && isPlain(name);
}

function isDataFolder(name: string): boolean {
  return isPartitionFolder(name) && isPlain(name);
}

function isDataPath(path: string): boolean {
  const steps = path.split("/");
  return isDataFile(steps.at(-1)!) && steps.slice(0, -1).every(isDataFolder);
}

function dataFilesIn(folder: string, prefix = ""): string[] {
  return entriesIfAny(folder).flatMap((entry) => {
    if (!entry.isDirectory()) return isDataFile(entry.name) ? [prefix + entry.name] : [];
    return isDataFolder(entry.name) ? dataFilesIn(join(folder, entry.name), `${prefix}${entry.name}/`) : [];
  });
}
