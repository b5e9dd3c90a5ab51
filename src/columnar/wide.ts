import { SparkException } from "../errors/exceptions.js";
import { type Exact, toExact } from "../schema/exact.js";
import { type FixedVector, fixedVector, type WideVector, wideVector } from "./vector.js";

const WORD = 2 ** 32;
const scratch = new BigInt64Array(2);
const scratchWords = new Int32Array(scratch.buffer);

export function readWide(words: Int32Array, row: number): Exact {
  const at = row * 4;
  const sign = words[at + 1] >> 31;
  const fitsLong = words[at + 2] === sign && words[at + 3] === sign;
  if (fitsLong) {
    const value = words[at + 1] * WORD + (words[at] >>> 0);
    if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
  }
  for (let i = 0; i < 4; i++) scratchWords[i] = words[at + i];
  return fitsLong ? scratch[0] : toExact((scratch[1] << 64n) + BigInt.asUintN(64, scratch[0]));
}

/** Every long and decimal fits. Only a running sum can outgrow 128 bits. */
export function writeWide(words: Int32Array, row: number, value: Exact): void {
  const at = row * 4;
  if (typeof value === "number") {
    words[at] = value;
    words[at + 1] = Math.floor(value / WORD);
    words[at + 2] = words[at + 3] = value < 0 ? -1 : 0;
    return;
  }
  if (BigInt.asIntN(128, value) !== value)
    throw new SparkException("ARITHMETIC_OVERFLOW", "A sum has more than 38 digits. Cast its argument to double.");
  scratch[0] = value;
  scratch[1] = value >> 64n;
  for (let i = 0; i < 4; i++) words[at + i] = scratchWords[i];
}

export function widen(vector: FixedVector | WideVector): WideVector {
  if (vector.kind === "wide") return vector;
  const words = new Int32Array(vector.length * 4);
  for (let row = 0; row < vector.length; row++) writeWide(words, row, vector.values[row]);
  return wideVector(words, vector.validity);
}

/** The fixed form if every value is safe, or else the vector as it is. */
export function narrow(vector: WideVector): FixedVector | WideVector {
  const { length, validity, words } = vector;
  const values = new Float64Array(length);
  for (let row = 0; row < length; row++) {
    if (validity !== null && validity[row] === 0) continue;
    const value = readWide(words, row);
    if (typeof value !== "number") return vector;
    values[row] = value;
  }
  return fixedVector(values, validity);
}
