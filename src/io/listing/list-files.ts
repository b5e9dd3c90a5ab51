import type { Stats } from "node:fs";
import { AnalysisException } from "../../errors/exceptions.js";
import type { Options, ReadRequest, SourceFile } from "../../plan/source.js";
import { requireBuiltin } from "../../platform/builtins.js";
import { warnOnce } from "../../platform/warn.js";
import { flagOption, invalidOption, textOption } from "../options.js";
import { recoverWrites } from "../write/work-folder.js";
import { entriesOf, isHidden, isPartitionFolder, localPath, statOf } from "./folders.js";
import { expandGlob, nameMatcher } from "./glob.js";

export interface ListedFile extends Omit<SourceFile, "partitionValues"> {
  /** The `key=value` folders between the table's root and the file. */
  readonly folders: readonly string[];
}

const PURPOSE = "Reading a path";

/** The files that a request names, in its order, and within a folder in the order of their names. */
export function listFiles({ inputs, options }: ReadRequest): ListedFile[] {
  let lister: Lister | undefined;
  return inputs.flatMap((input, position) =>
    typeof input === "string" ? (lister ??= new Lister(options)).list(input) : inMemory(input, position),
  );
}

function inMemory(contents: Uint8Array | Blob, position: number): ListedFile {
  const path = "name" in contents ? String(contents.name) : `input ${position + 1} (in memory)`;
  return {
    path,
    contents,
    size: contents instanceof Uint8Array ? contents.length : contents.size,
    modified: 0,
    folders: [],
  };
}

class Lister {
  private readonly fs = requireBuiltin("fs", PURPOSE);
  private readonly path = requireBuiltin("path", PURPOSE);
  private readonly base: string | undefined;
  private readonly recursive: boolean;
  private readonly wanted: (name: string) => boolean;
  private found: ListedFile[] = [];

  constructor(options: Options) {
    const base = textOption(options, "basePath");
    const filter = textOption(options, "pathGlobFilter");
    this.base = base === undefined ? undefined : localPath(base, PURPOSE);
    this.recursive = flagOption(options, "recursiveFileLookup") ?? false;
    this.wanted = filter === undefined ? () => true : nameMatcher(filter);
  }

  list(input: string): ListedFile[] {
    const path = localPath(input, PURPOSE);
    if (!statOf(path)?.isFile()) recoverWrites(path);
    const roots = statOf(path) ? [path] : expandGlob(path);
    if (roots.length === 0) throw new AnalysisException("PATH_NOT_FOUND", `There is no file or folder at ${path}.`);
    this.found = [];
    for (const root of roots) {
      const stats = statOf(root);
      this.visit(root, stats, this.foldersBelowBase(stats?.isDirectory() ? root : this.path.dirname(root)), []);
    }
    return this.found;
  }

  private foldersBelowBase(folder: string): string[] {
    if (this.base === undefined || this.recursive) return [];
    const relative = this.path.relative(this.base, folder);
    const steps = relative.split(this.path.sep);
    if (steps[0] !== ".." && !this.path.isAbsolute(relative)) return steps.filter(isPartitionFolder);
    throw invalidOption("basePath", this.base, `a folder that holds ${folder}`);
  }

  private visit(path: string, stats: Stats | undefined, folders: readonly string[], above: readonly string[]): void {
    if (stats?.isDirectory()) return this.visitFolder(path, folders, above);
    if (!this.wanted(this.path.basename(path))) return;
    if (!stats?.isFile()) {
      throw new AnalysisException(
        "PATH_NOT_FOUND",
        `${path} is a broken link, a pipe or a device, and not a file. Save the data in a file, or pass its bytes.`,
      );
    }
    this.found.push({ path, size: stats.size, modified: stats.mtimeMs, folders });
  }

  /** `above` holds the real paths of the folders on the way here, so that a link back to one is not followed. */
  private visitFolder(folder: string, folders: readonly string[], above: readonly string[]): void {
    const real = this.fs.realpathSync(folder);
    if (above.includes(real)) return;
    const way = [...above, real];
    let skipped: string | undefined;
    for (const { name } of entriesOf(folder)) {
      if (isHidden(name)) continue;
      const path = this.path.join(folder, name);
      const stats = statOf(path);
      if (!stats?.isDirectory() || this.recursive) this.visit(path, stats, folders, way);
      else if (isPartitionFolder(name)) this.visit(path, stats, [...folders, name], way);
      else skipped ??= path;
    }
    if (skipped !== undefined) {
      warnOnce(`${skipped} is not read, as it is not a key=value folder. The option recursiveFileLookup reads it.`);
    }
  }
}
