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
