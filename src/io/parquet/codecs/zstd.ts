import { findBuiltin } from "../../../platform/builtins.js";

export interface Zstd {
  /** `size` is what the result should have. */
  readonly decompress: (input: Uint8Array, size: number) => Uint8Array;
  readonly compress?: (input: Uint8Array) => Uint8Array;
}

/** Node has these from 22.15. */
interface BuiltinZstd {
  zstdCompressSync?: (input: Uint8Array) => Uint8Array;
  zstdDecompressSync?: (input: Uint8Array, options: { chunkSize: number; maxOutputLength: number }) => Uint8Array;
}

declare const WebAssembly: { Memory: new (limits: { initial: number }) => unknown };

const LEVEL = 3;
let loading: Promise<Zstd> | undefined;

/** The fastest that this runtime has: Node's own, WebAssembly, or plain JavaScript, which cannot compress. */
export function loadZstd(): Promise<Zstd> {
  return (loading ??= load());
}

async function load(): Promise<Zstd> {
  const zlib = findBuiltin("zlib") as BuiltinZstd | undefined;
  const { zstdCompressSync: compress, zstdDecompressSync: decompress } = zlib ?? {};
  if (compress && decompress) return { compress, decompress: (input, size) => decompress(input, outputOf(size)) };
  // The WebAssembly is a file of its own, which only Node is sure to find.
  const compiled = zlib && (await loadWebAssembly().catch(() => undefined));
  if (compiled) return compiled;
  const portable = await import("fzstd");
  return { decompress: (input) => portable.decompress(input) };
}

async function loadWebAssembly(): Promise<Zstd> {
  // The package never settles if it cannot start, so first see whether WebAssembly can have memory here.
  new WebAssembly.Memory({ initial: 1 });
  const zstd = await import("@bokuweb/zstd-wasm");
  await zstd.init();
  return {
    compress: (input) => zstd.compress(input, LEVEL),
    decompress: (input, size) => zstd.decompress(input, { defaultHeapSize: size }),
  };
}

/** Has zlib unpack in one piece, and stop if there is more than `size`. */
export function outputOf(size: number): { chunkSize: number; maxOutputLength: number } {
  return { chunkSize: size + 64, maxOutputLength: size + 1 };
}
