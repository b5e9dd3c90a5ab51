import { findBuiltin } from "../../../platform/builtins.js";

let native: ((bytes: Uint8Array) => number) | null | undefined;
let table: Int32Array | undefined;

/** gzip's CRC-32, signed as a page's header holds it. */
export function crc32(bytes: Uint8Array): number {
  if (native === undefined) native = findBuiltin("zlib")?.crc32 ?? null;
  return native ? native(bytes) | 0 : portableCrc32(bytes);
}

export function portableCrc32(bytes: Uint8Array): number {
  const remainders = (table ??= Int32Array.from({ length: 256 }, (_, remainder) => {
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
    return remainder;
  }));
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = remainders[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc;
}
