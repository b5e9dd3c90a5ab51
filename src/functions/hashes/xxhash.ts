import type { HashPrimitives } from "../../columnar/murmur3.js";
import type { Exact } from "../../schema/exact.js";

/** 64 bits as two halves, changed in place: BigInt arithmetic is ten times slower. */
export class Word {
  constructor(
    private high = 0,
    private low = 0,
  ) {}

  set(high: number, low: number): this {
    this.high = high | 0;
    this.low = low | 0;
    return this;
  }

  copy({ high, low }: Word): this {
    return this.set(high, low);
  }

  add({ high, low }: Word): this {
    const sum = (this.low >>> 0) + (low >>> 0);
    return this.set(this.high + high + (sum > 0xffffffff ? 1 : 0), sum);
  }

  multiply({ high, low }: Word): this {
    const bottom = Math.imul(this.low, low);
    // The product of the low halves is rounded, but by far less than the 2^32 that it is divided by.
    const carry = Math.round(((this.low >>> 0) * (low >>> 0) - (bottom >>> 0)) / 2 ** 32);
    return this.set(carry + Math.imul(this.low, high) + Math.imul(this.high, low), bottom);
  }

  /** To the left, by 1 to 31 bits. */
  rotate(bits: number): this {
    const { high, low } = this;
    return this.set((high << bits) | (low >>> (32 - bits)), (low << bits) | (high >>> (32 - bits)));
  }

  xor({ high, low }: Word): this {
    return this.set(this.high ^ high, this.low ^ low);
  }

  /** `word ^= word >>> bits` */
  fold(bits: number): this {
    const { high, low } = this;
    if (bits >= 32) return this.set(high, low ^ (high >>> (bits - 32)));
    return this.set(high ^ (high >>> bits), low ^ ((low >>> bits) | (high << (32 - bits))));
  }

  toLong(): Exact {
    const value = this.high * 2 ** 32 + (this.low >>> 0);
    return Number.isSafeInteger(value) ? value : (BigInt(this.high) << 32n) | BigInt(this.low >>> 0);
  }
}

const PRIME_1 = new Word().set(0x9e3779b1, 0x85ebca87);
const PRIME_2 = new Word().set(0xc2b2ae3d, 0x27d4eb4f);
const PRIME_3 = new Word().set(0x165667b1, 0x9e3779f9);
const PRIME_4 = new Word().set(0x85ebca77, 0xc2b2ae63);
const PRIME_5 = new Word().set(0x27d4eb2f, 0x165667c5);
const MINUS_PRIME_1 = new Word().set(0x61c8864e, 0x7a143579);

const scratch = new Word();
const lanes = [new Word(), new Word(), new Word(), new Word()];
const LANE_ROTATIONS = [1, 7, 12, 18];

const intAt = (bytes: Uint8Array, at: number): number =>
  bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
const longAt = (bytes: Uint8Array, at: number): Word => scratch.set(intAt(bytes, at + 4), intAt(bytes, at));
const scramble = (input: Word): Word => input.multiply(PRIME_2).rotate(31).multiply(PRIME_1);

const start = (seed: Word, length: number): Word => seed.add(PRIME_5).add(scratch.set(0, length));
const addLong = (hash: Word, input: Word): Word => hash.xor(scramble(input)).rotate(27).multiply(PRIME_1).add(PRIME_4);
const addInt = (hash: Word, input: number): Word =>
  hash.xor(scratch.set(0, input).multiply(PRIME_1)).rotate(23).multiply(PRIME_2).add(PRIME_3);
const finish = (hash: Word): Word => hash.fold(33).multiply(PRIME_2).fold(29).multiply(PRIME_3).fold(32);

function addStripes(hash: Word, bytes: Uint8Array, end: number): void {
  lanes[0].copy(hash).add(PRIME_1).add(PRIME_2);
  lanes[1].copy(hash).add(PRIME_2);
  lanes[2].copy(hash);
  lanes[3].copy(hash).add(MINUS_PRIME_1);
  for (let at = 0; at < end; at += 8)
    lanes[(at >> 3) & 3].add(longAt(bytes, at).multiply(PRIME_2)).rotate(31).multiply(PRIME_1);
  hash.set(0, 0);
  lanes.forEach((lane, i) => hash.add(scratch.copy(lane).rotate(LANE_ROTATIONS[i])));
  for (const lane of lanes) hash.xor(scramble(lane)).multiply(PRIME_1).add(PRIME_4);
  hash.add(scratch.set(0, bytes.length));
}

function hashBytes(bytes: Uint8Array, hash: Word): Word {
  const { length } = bytes;
  let at = length & ~31;
  if (at > 0) addStripes(hash, bytes, at);
  else start(hash, length);
  for (; at + 8 <= length; at += 8) addLong(hash, longAt(bytes, at));
  for (; at + 4 <= length; at += 4) addInt(hash, intAt(bytes, at));
  for (; at < length; at++) hash.xor(scratch.set(0, bytes[at]).multiply(PRIME_5)).rotate(11).multiply(PRIME_1);
  return finish(hash);
}

function wordOf(value: Exact): Word {
  if (typeof value === "number") return scratch.set(Math.floor(value / 2 ** 32), value);
  return scratch.set(Number(value >> 32n), Number(BigInt.asIntN(32, value)));
}

/** XXH64. Each function turns its seed into the hash. */
export const XXHASH64: HashPrimitives<Word> = {
  int: (value, seed) => finish(addInt(start(seed, 4), value)),
  long: (value, seed) => finish(addLong(start(seed, 8), wordOf(value))),
  bytes: hashBytes,
};
