import { SparkException } from "../../errors/exceptions.js";
import { requireBuiltin } from "../../platform/builtins.js";
import type { ByteSink } from "../format.js";

const PURPOSE = "Writing to a path";
/** Well under the usual limit of a process, which is 256 on macOS. */
const MAX_OPEN_FILES = 64;

/** The files of one write. There may be any number, since only the latest few are held open. */
export class FileSinks {
  private readonly fs = requireBuiltin("fs", PURPOSE);
  private readonly descriptors = new Map<string, number>();
  private readonly created: string[] = [];

  create(path: string): ByteSink {
    writing(path, () => {
      this.fs.mkdirSync(requireBuiltin("path", PURPOSE).dirname(path), { recursive: true });
      this.descriptorOf(path, "ax");
    });
    this.created.push(path);
    return (bytes) =>
      writing(path, () => {
        const descriptor = this.descriptorOf(path);
        for (let at = 0; at < bytes.length;)
          at += this.fs.writeSync(descriptor, bytes, at, Math.min(bytes.length - at, 2 ** 30));
      });
  }

  /** Returns once the bytes are on the disk, so that a later rename never exposes a file without them. */
  finish(path: string): void {
    writing(path, () => {
      this.fs.fsyncSync(this.descriptorOf(path));
      this.close(path);
    });
  }

  removeAll(): void {
    for (const path of this.descriptors.keys()) this.close(path);
    for (const path of this.created) this.fs.rmSync(path, { force: true });
  }

  /** By default it does not create the file: one that has vanished must fail the write, and not start again. */
  private descriptorOf(
    path: string,
    flags: string | number = this.fs.constants.O_WRONLY | this.fs.constants.O_APPEND,
  ): number {
    let descriptor = this.descriptors.get(path);
    if (descriptor !== undefined) return descriptor;
    if (this.descriptors.size === MAX_OPEN_FILES) this.close(this.descriptors.keys().next().value!);
    descriptor = this.fs.openSync(path, flags);
    this.descriptors.set(path, descriptor);
    return descriptor;
  }

  private close(path: string): void {
    const descriptor = this.descriptors.get(path)!;
    this.descriptors.delete(path);
    this.fs.closeSync(descriptor);
  }
}

const CAUSES: Readonly<Record<string, string>> = {
  ENOSPC: "the disk is full",
  ENAMETOOLONG: "a name in it is too long for the file system, as a long partition value makes it",
};

/** Gives a failure of the system our class and the path. */
export function writing<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    if (code === undefined) throw cause;
    throw new SparkException("TASK_WRITE_FAILED", `${path} cannot be written: ${CAUSES[code] ?? message}.`, { cause });
  }
}
