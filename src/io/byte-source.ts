import { SparkException } from "../errors/exceptions.js";
import type { SourceFile } from "../plan/source.js";
import { requireBuiltin } from "../platform/builtins.js";

/** Random access to a file on disk, to bytes or to a Blob. Close it in `finally`. */
export abstract class ByteSource {
  constructor(readonly size: number) {}

  /** Fills all of `target` from `position`, which the caller keeps within `size`. */
  abstract readInto(target: Uint8Array, position: number): void | Promise<void>;

  /** A copy of the bytes from `start` up to `end`, at the start of a buffer of its own. */
  async read(start: number, end: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(end - start);
    await this.readInto(bytes, start);
    return bytes;
  }

  close(): void {}
}

class MemorySource extends ByteSource {
  constructor(private readonly bytes: Uint8Array) {
    super(bytes.length);
  }

  readInto(target: Uint8Array, position: number): void {
    target.set(this.bytes.subarray(position, position + target.length));
  }
}

class BlobSource extends ByteSource {
  constructor(private readonly blob: Blob) {
    super(blob.size);
  }

  async readInto(target: Uint8Array, position: number): Promise<void> {
    target.set(new Uint8Array(await this.blob.slice(position, position + target.length).arrayBuffer()));
  }
}

/** Reads synchronously: from the page cache, a trip through the thread pool costs more than the copy. */
class DiskSource extends ByteSource {
  private readonly fs = requireBuiltin("fs", "Reading a path");
  private readonly descriptor: number;

  constructor(private readonly file: SourceFile) {
    super(file.size);
    this.descriptor = this.attempt(() => this.fs.openSync(file.path, "r"));
    const { size, mtimeMs } = this.fs.fstatSync(this.descriptor);
    if (size === file.size && mtimeMs === file.modified) return;
    this.close();
    throw this.changed();
  }

  readInto(target: Uint8Array, position: number): void {
    for (let at = 0; at < target.length;) {
      const length = Math.min(target.length - at, 2 ** 30);
      const count = this.attempt(() => this.fs.readSync(this.descriptor, target, at, length, position + at));
      if (count === 0) throw this.changed();
      at += count;
    }
  }

  override close(): void {
    this.fs.closeSync(this.descriptor);
  }

  private attempt<Result>(call: () => Result): Result {
    try {
      return call();
    } catch (error) {
      throw unreadable(this.file.path, error);
    }
  }

  private changed(): SparkException {
    return new SparkException(
      "FAILED_READ_FILE.FILE_CHANGED",
      `${this.file.path} has changed since the frame was made. Read it again with spark.read.`,
    );
  }
}

/** Refuses a file on disk that has changed since it was listed, for its schema and its splits may no longer hold. */
export function openBytes(file: SourceFile): ByteSource {
  if (file.contents === undefined) return new DiskSource(file);
  return file.contents instanceof Uint8Array ? new MemorySource(file.contents) : new BlobSource(file.contents);
}

/** Our error for a failure of the system to list, open or read `path`. */
export function unreadable(path: string, cause: unknown): SparkException {
  const { code, message } = cause as NodeJS.ErrnoException;
  if (code !== "ENOENT")
    return new SparkException("FAILED_READ_FILE.NO_HINT", `${path} cannot be read: ${message}`, { cause });
  return new SparkException(
    "FAILED_READ_FILE.FILE_NOT_EXIST",
    `${path} has been removed or replaced since the frame was made. Read it again with spark.read or spark.table.`,
    { cause },
  );
}
