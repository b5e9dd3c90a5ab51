export const NO_BYTES = new Uint8Array(0);

export function viewOf(array: ArrayBufferView): DataView {
  return new DataView(array.buffer, array.byteOffset, array.byteLength);
}

/** The memory of any typed array, as bytes. */
export function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

export function hasText(bytes: Uint8Array, position: number, ascii: string): boolean {
  return [...ascii].every((letter, i) => bytes[position + i] === letter.charCodeAt(0));
}

/** One byte for each of `count` bits, lowest bit first, from bit `start`. */
export function unpackBits(bits: Uint8Array, start: number, count: number): Uint8Array {
  const flags = new Uint8Array(count);
  for (let i = 0; i < count; i++) flags[i] = (bits[(start + i) >>> 3] >> ((start + i) & 7)) & 1;
  return flags;
}

export function packBits(flags: Uint8Array): Uint8Array {
  const bits = new Uint8Array(Math.ceil(flags.length / 8));
  for (let i = 0; i < flags.length; i++) bits[i >>> 3] |= (flags[i] & 1) << (i & 7);
  return bits;
}

export function countEqual(values: Uint8Array, wanted: number): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) count += Number(values[i] === wanted);
  return count;
}
