import type { SourceFile } from "../../plan/source.js";
import { type ByteSource, openBytes } from "../byte-source.js";
import { explainFailure } from "./malformed.js";

/** Opens the file for `use`, and names it in any error. */
export async function withFile<Result>(
  file: SourceFile,
  format: string,
  use: (source: ByteSource) => Promise<Result>,
): Promise<Result> {
  const source = openBytes(file);
  try {
    return await use(source);
  } catch (error) {
    throw explainFailure(error, file.path, format);
  } finally {
    source.close();
  }
}

/** Like `withFile`, for results that come one by one. */
export async function* streamFile<Item>(
  file: SourceFile,
  format: string,
  use: (source: ByteSource) => AsyncIterable<Item>,
): AsyncGenerator<Item> {
  const source = openBytes(file);
  try {
    yield* use(source);
  } catch (error) {
    throw explainFailure(error, file.path, format);
  } finally {
    source.close();
  }
}

/** A smaller file has few pieces, and could be written again within one tick of the clock that dates it. */
const REMEMBERED_SIZE = 1 << 23;

/**
 * Keeps what `readIndex` last found in a large file. A thread reads many pieces of one file in a row, and parsing its
 * whole index for each would be quadratic.
 */
export function rememberingLast<Index extends object>(
  readIndex: (source: ByteSource, path: string) => Promise<Index>,
): (source: ByteSource, file: SourceFile) => Promise<Index> {
  let last: { readonly key: string; readonly index: WeakRef<Index> } | undefined;
  return async (source, { path, size, modified, contents }) => {
    if (contents !== undefined || size < REMEMBERED_SIZE) return readIndex(source, path);
    const key = `${size} ${modified} ${path}`;
    const index = (last?.key === key && last.index.deref()) || (await readIndex(source, path));
    last = { key, index: new WeakRef(index) };
    return index;
  };
}
