import { copyBatches } from "../../columnar/concat.js";
import type { Batch } from "../../columnar/vector.js";
import { SparkException } from "../../errors/exceptions.js";
import { requireBuiltin } from "../../platform/builtins.js";
import { deserialize, serialize } from "./serialize.js";
import { makeFolder, removeFiles, SPILLING } from "./spill-folders.js";

/** Where a batch lies in a temporary file. */
export interface FileBlock {
  readonly kind: "file";
  readonly rows: number;
  readonly bytes: number;
  readonly path: string;
  readonly offset: number;
  readonly checksum: number;
}

/** A temporary file is gone or damaged. The scheduler computes its contents again. */
export class LostBlock extends SparkException {
  constructor(
    readonly path: string,
    problem: string,
  ) {
    super("LOST_TEMPORARY_FILE", `The temporary file ${path} ${problem}. Keep other programs out of spark.local.dir.`);
  }
}

/** Appends batches to a temporary file. It is open only during a call, so any number of these may exist at once. */
export class SpillFile {
  /** More than one if a disk filled up and the next folder took over. */
  readonly paths: string[] = [];
  private size = 0;

  constructor(
    private readonly folders: readonly string[],
    private readonly name: string,
  ) {}

  append(batch: Batch): FileBlock {
    const hasLooseEnds = batch.columns.some((column) => column.kind !== "fixed" && column.kind !== "wide");
    const pieces = serialize(hasLooseEnds ? copyBatches([batch]) : batch);
    const { crc32 } = requireBuiltin("zlib", SPILLING);
    const checksum = pieces.reduce((sum, piece) => crc32(piece, sum), 0);
    const bytes = pieces.reduce((total, piece) => total + piece.length, 0);
    for (let fresh = this.paths.length === 0; ; fresh = true) {
      try {
        if (fresh) this.startFile();
        const path = this.paths[this.paths.length - 1];
        writeAt(path, fresh, pieces, this.size);
        this.size += bytes;
        return { kind: "file", rows: batch.length, bytes, path, offset: this.size - bytes, checksum };
      } catch (error) {
        const { code, message } = error as NodeJS.ErrnoException;
        if (code === "ENOENT" && !fresh) throw new LostBlock(this.paths[this.paths.length - 1], "is missing");
        if (this.paths.length < this.folders.length) continue;
        const full = code === "ENOSPC" || code === "EDQUOT" || code === "EFBIG";
        throw new SparkException(
          full ? "LOCAL_DISK_FULL" : "FAILED_WRITE_TEMPORARY_FILE",
          `${full ? "There is no room for" : "Could not write"} temporary files in ${this.folders.join(" or ")} (${message}). Point spark.local.dir at a folder with more room, or raise spark.flintframe.memoryBudget.`,
          { cause: error },
        );
      }
    }
  }

  remove(): void {
    removeFiles(this.paths);
  }

  private startFile(): void {
    const folder = this.folders[this.paths.length];
    this.paths.push(requireBuiltin("path", SPILLING).join(folder, `${this.name}-${this.paths.length}`));
    this.size = 0;
    makeFolder(folder);
  }
}

function writeAt(path: string, create: boolean, pieces: readonly Uint8Array[], position: number): void {
  const fs = requireBuiltin("fs", SPILLING);
  const file = fs.openSync(path, create ? "wx" : "r+", 0o600);
  try {
    // A disk that is nearly full takes only part; writing the rest brings out the error.
    let written = fs.writevSync(file, pieces, position);
    for (const piece of pieces) {
      for (let done = Math.min(written, piece.length); done < piece.length;)
        done += fs.writeSync(file, piece, done, piece.length - done, position + done);
      written = Math.max(0, written - piece.length);
      position += piece.length;
    }
  } finally {
    fs.closeSync(file);
  }
}

export function readFileBlock({ path, offset, bytes, checksum }: FileBlock): Batch {
  const fs = requireBuiltin("fs", SPILLING);
  const contents = new Uint8Array(bytes);
  let file: number | undefined;
  try {
    file = fs.openSync(path, "r");
    for (let done = 0, read = -1; done < bytes && read !== 0; done += read)
      read = fs.readSync(file, contents, done, bytes - done, offset + done);
  } catch (error) {
    throw new LostBlock(path, `could not be read (${(error as Error).message})`);
  } finally {
    if (file !== undefined) fs.closeSync(file);
  }
  if (requireBuiltin("zlib", SPILLING).crc32(contents) !== checksum) throw new LostBlock(path, "fails its checksum");
  return deserialize(contents.buffer);
}
