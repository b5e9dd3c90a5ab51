import { type ArrayType, type DataType, itemType, type MapType, type StructType } from "../schema/data-type.js";
import { DictionaryBuilder } from "./dictionary.js";
import {
  type BytesVector,
  type FixedVector,
  layoutOf,
  plainBytesVector,
  type Vector,
  type WideVector,
} from "./vector.js";
import { widen } from "./wide.js";

/** A vector that can be hashed, compared and sorted without knowing its type. */
export type KeyVector = FixedVector | WideVector | BytesVector;

/** Flat vectors are keys as they are. A nested value becomes bytes that order and compare as the value does. */
export function keyVector(vector: Vector, type: DataType): KeyVector {
  if (vector.kind !== "list" && vector.kind !== "struct") return vector;
  const encode = encoderOf(vector, type);
  const entries = new DictionaryBuilder(vector.length);
  for (let row = 0; row < vector.length; row++) {
    const bytes: number[] = [];
    encode(row, bytes);
    entries.addBytes(Uint8Array.from(bytes));
  }
  return plainBytesVector(entries.view(), vector.validity);
}

export const SIGN_BIT = 1 << 31;
const doubleBits = new Float64Array(1);
const doubleWords = new Int32Array(doubleBits.buffer);

/** The high (1) or low (0) word of a double, changed so that unsigned order is Spark's order. */
export function orderedWord(value: number, word: number): number {
  if (value !== value) return -1;
  doubleBits[0] = value + 0;
  return value < 0 ? ~doubleWords[word] : doubleWords[word] ^ (word << 31);
}

type Encoder = (row: number, bytes: number[]) => void;

// A list ends before its next item, and a NULL item comes before any other.
const END = 0;
const NULL = 1;
const VALUE = 2;

function encoderOf(vector: Vector, type: DataType): Encoder {
  const encode = valueEncoderOf(vector, type);
  return (row, bytes) => {
    const isNull = vector.validity?.[row] === 0;
    bytes.push(isNull ? NULL : VALUE);
    if (!isNull) encode(row, bytes);
  };
}

function pushWord(word: number, bytes: number[]): void {
  bytes.push(word >>> 24, (word >>> 16) & 255, (word >>> 8) & 255, word & 255);
}

function valueEncoderOf(vector: Vector, type: DataType): Encoder {
  switch (vector.kind) {
    case "fixed":
    case "wide": {
      if (vector.kind === "fixed" && layoutOf(type) !== "exact") {
        return (row, bytes) => [1, 0].forEach((word) => pushWord(orderedWord(vector.values[row], word), bytes));
      }
      const { words } = widen(vector);
      return (row, bytes) =>
        [3, 2, 1, 0].forEach((word) => pushWord(words[row * 4 + word] ^ (word === 3 ? SIGN_BIT : 0), bytes));
    }
    case "bytes":
      return (row, bytes) => {
        const { offsets, bytes: source } = vector.dictionary;
        for (let at = offsets[vector.codes[row]]; at < offsets[vector.codes[row] + 1]; at++) {
          bytes.push(source[at]);
          if (source[at] === END) bytes.push(255);
        }
        bytes.push(END, END);
      };
    case "list": {
      const encodeItem = encoderOf(vector.items, itemType(type as ArrayType | MapType));
      return (row, bytes) => {
        for (let item = vector.offsets[row]; item < vector.offsets[row + 1]; item++) encodeItem(item, bytes);
        bytes.push(END);
      };
    }
    case "struct": {
      const encoders = vector.fields.map((field, i) => encoderOf(field, (type as StructType).fields[i].type));
      return (row, bytes) => encoders.forEach((encode) => encode(row, bytes));
    }
  }
}
