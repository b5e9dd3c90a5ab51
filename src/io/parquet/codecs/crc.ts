import { crc32 } from "../../../functions/hashes/crc32.js";
import { findBuiltin } from "../../../platform/builtins.js";

let fastest: ((bytes: Uint8Array) => number) | undefined;

/** CRC-32, signed as a page's header holds it. */
export function checksumOf(bytes: Uint8Array): number {
  return (fastest ??= findBuiltin("zlib")?.crc32 ?? crc32)(bytes) | 0;
}
