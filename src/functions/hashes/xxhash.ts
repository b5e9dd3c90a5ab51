import type { HashPrimitives } from "../../columnar/murmur3.js";

// XXH64. V8 keeps BigInt arithmetic in machine words where each result goes straight through `asUintN(64, ...)`.

const PRIME_1 = 0x9e3779b185ebca87n;
const PRIME_2 = 0xc2b2ae3d27d4eb4fn;
const PRIME_3 = 0x165667b19e3779f9n;
const PRIME_4 = 0x85ebca77c2b2ae63n;
const PRIME_5 = 0x27d4eb2f165667c5n;

const word = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate = (value: bigint, bits: bigint): bigint => word((value << bits) | (value >> (64n - bits)));
const round = (state: bigint, input: bigint): bigint => word(rotate(word(state + input * PRIME_2), 31n) * PRIME_1);

const addLong = (hash: bigint, input: bigint): bigint => word(rotate(hash ^ round(0n, input), 27n) * PRIME_1 + PRIME_4);
const addInt = (hash: bigint, input: number): bigint =>
  word(rotate(hash ^ word(BigInt(input >>> 0) * PRIME_1), 23n) * PRIME_2 + PRIME_3);

function finish(hash: bigint): bigint {
  const once = word((hash ^ (hash >> 33n)) * PRIME_2);
  const twice = word((once ^ (once >> 29n)) * PRIME_3);
  return twice ^ (twice >> 32n);
}

function hashStripes(view: DataView, end: number, seed: bigint): bigint {
  const lanes = [seed + PRIME_1 + PRIME_2, seed + PRIME_2, seed, seed - PRIME_1].map(word);
  for (let at = 0; at < end; at += 8) lanes[(at >> 3) & 3] = round(lanes[(at >> 3) & 3], view.getBigUint64(at, true));
  const sum = word(rotate(lanes[0], 1n) + rotate(lanes[1], 7n) + rotate(lanes[2], 12n) + rotate(lanes[3], 18n));
  return lanes.reduce((hash, lane) => word((hash ^ round(0n, lane)) * PRIME_1 + PRIME_4), sum);
}

function hashBytes(bytes: Uint8Array, seed: bigint): bigint {
  const { length } = bytes;
  const view = new DataView(bytes.buffer, bytes.byteOffset, length);
  let at = length & ~31;
  let hash = word((at > 0 ? hashStripes(view, at, seed) : seed + PRIME_5) + BigInt(length));
  for (; at + 8 <= length; at += 8) hash = addLong(hash, view.getBigUint64(at, true));
  for (; at + 4 <= length; at += 4) hash = addInt(hash, view.getInt32(at, true));
  for (; at < length; at++) hash = word(rotate(hash ^ word(BigInt(bytes[at]) * PRIME_5), 11n) * PRIME_1);
  return finish(hash);
}

/** Hashes and seeds are unsigned. */
export const XXHASH64: HashPrimitives<bigint> = {
  int: (value, seed) => finish(addInt(word(seed + PRIME_5 + 4n), value)),
  long: (value, seed) => finish(addLong(word(seed + PRIME_5 + 8n), word(BigInt(value)))),
  bytes: hashBytes,
};
