import { SparkException } from "../../errors/exceptions.js";
import type { SourceFile } from "../../plan/source.js";
import { findBuiltin } from "../../platform/builtins.js";
import { openBytes } from "../byte-source.js";

/** Each chunk may be overwritten by the next. */
export type Chunks = AsyncGenerator<Uint8Array, void>;

/** Small enough that a string of it stays in V8's young generation, where it costs no fresh pages. */
export const CHUNK_BYTES = 64 << 10;

/** A file's bytes from `start` up to `end`. */
export async function* rawChunks(file: SourceFile, start = 0, end = file.size): Chunks {
  const source = openBytes(file);
  try {
    const buffer = new Uint8Array(Math.max(0, Math.min(CHUNK_BYTES, end - start)));
    for (let at = start; at < end; at += buffer.length) {
      const chunk = buffer.subarray(0, end - at);
      await source.readInto(chunk, at);
      yield chunk;
    }
  } finally {
    source.close();
  }
}

/** The contents of a gzip file, checked against its checksum and length. */
export async function* gunzippedChunks(file: SourceFile): Chunks {
  try {
    yield* unpack(file);
  } catch (cause) {
    if (cause instanceof SparkException) throw cause;
    throw new SparkException(
      "FAILED_READ_FILE.CORRUPT",
      `${file.path} is cut off or corrupt: its gzip data does not unpack (${(cause as Error).message}).`,
      { cause },
    );
  }
}

async function* unpack(file: SourceFile): Chunks {
  const zlib = findBuiltin("zlib");
  if (!zlib) return yield* unpackInBrowser(new Blob([file.contents!]));
  // Node's own stream, since its DecompressionStream reads far ahead of what is asked of it.
  const gunzip = zlib.createGunzip({ chunkSize: CHUNK_BYTES });
  const closed = new Promise((resolve) => gunzip.once("close", resolve));
  const feed = async (): Promise<void> => {
    for await (const chunk of rawChunks(file)) {
      await Promise.race([closed, new Promise((resolve) => gunzip.write(chunk, resolve))]);
      if (gunzip.destroyed) return;
    }
    gunzip.end();
  };
  const fed = feed().catch((error: Error) => void gunzip.destroy(error));
  try {
    yield* gunzip as AsyncIterable<Uint8Array>;
  } finally {
    gunzip.destroy();
    await fed;
  }
}

async function* unpackInBrowser(blob: Blob): Chunks {
  const reader = blob.stream().pipeThrough<Uint8Array>(new DecompressionStream("gzip")).getReader();
  try {
    for (let step = await reader.read(); !step.done; step = await reader.read()) yield step.value;
  } finally {
    await reader.cancel();
  }
}

/** Leaves out the first `count` bytes. */
export async function* skipping(chunks: Chunks, count: number): Chunks {
  for await (const chunk of chunks) {
    if (count < chunk.length) yield chunk.subarray(count);
    count = Math.max(0, count - chunk.length);
  }
}

/** A copy of the first `count` bytes, or of all if there are fewer. */
export async function headOf(chunks: Chunks, count: number): Promise<Uint8Array> {
  const head = new Uint8Array(count);
  let length = 0;
  for await (const chunk of chunks) {
    head.set(chunk.subarray(0, count - length), length);
    length = Math.min(count, length + chunk.length);
    if (length === count) break;
  }
  return head.subarray(0, length);
}
