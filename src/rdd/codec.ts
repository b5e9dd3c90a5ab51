import { withRoom } from "../columnar/scratch.js";
import { type Batch, type BytesVector, plainBytesVector } from "../columnar/vector.js";
import { SparkException } from "../errors/exceptions.js";
import { ExactDecimal, isDecimal } from "../io/rows/decimal.js";
import { describeValue } from "../io/rows/misfit.js";

// JavaScript values as bytes, so that they can be shuffled, spilled and cached like any column. The bytes of two keys
// are equal when the keys are equal by value, and order as they do: numbers by size, strings by code point, tuples by
// their first difference.

enum Tag {
  End,
  Undefined,
  Null,
  False,
  True,
  Number,
  Bigint,
  Decimal,
  String,
  Date,
  Bytes,
  Array,
  Object,
  Map,
  Set,
  Reference,
}

const MAX_DEPTH = 200;
const scratch = new DataView(new ArrayBuffer(8));
/** Moves the surrogates above all other code units, which gives code point order. */
const SURROGATE_LIFT = 0x10000;

/** Values that have no form in bytes, such as class instances and functions. They stay on the heap, as they are. */
export type References = unknown[];

/** Writes one value after another. Without `references`, they are keys. */
export class Encoder {
  private bytes = new Uint8Array(64);
  private size = 0;
  private readonly offsets = [0];

  constructor(private readonly references?: References) {}

  add(value: unknown): this {
    this.write(value, 0);
    this.offsets.push(this.size);
    return this;
  }

  finish(): BytesVector {
    return plainBytesVector({ offsets: Int32Array.from(this.offsets), bytes: this.bytes.subarray(0, this.size) });
  }

  /** Everything written, as text in which each character is a byte. */
  toString(): string {
    return textOf(this.bytes.subarray(0, this.size));
  }

  private byte(value: number): void {
    if (this.size === this.bytes.length) this.bytes = withRoom(this.bytes, this.size + 1);
    this.bytes[this.size++] = value;
  }

  private number(tag: Tag, value: number): void {
    this.byte(tag);
    scratch.setFloat64(0, this.references ? value : value + 0);
    if (value !== value) scratch.setBigUint64(0, 0x7ff8000000000000n);
    const isNegative = scratch.getInt8(0) < 0;
    for (let i = 0; i < 8; i++) this.byte(scratch.getUint8(i) ^ (isNegative ? 0xff : i === 0 ? 0x80 : 0));
  }

  private text(text: string): void {
    for (let i = 0; i < text.length; i++) {
      const unit = text.charCodeAt(i);
      const rank = 1 + (unit >= 0xd800 && unit < 0xe000 ? unit + SURROGATE_LIFT : unit);
      if (rank >= 0x80) {
        this.byte(0x80 | (rank >> 16));
        this.byte((rank >> 8) & 0xff);
      }
      this.byte(rank & 0xff);
    }
    this.byte(Tag.End);
  }

  private list(tag: Tag, items: Iterable<unknown>, depth: number): void {
    this.byte(tag);
    for (const item of items) this.write(item, depth + 1);
    this.byte(Tag.End);
  }

  /** The order of a key's properties, or of its entries, is no part of its value. */
  private unordered(tag: Tag, items: Iterable<unknown>, depth: number): void {
    if (this.references) return this.list(tag, items, depth);
    const spelt = Array.from(items, (item) => {
      const encoder = new Encoder();
      encoder.write(item, depth + 1);
      return encoder.toString();
    });
    this.byte(tag);
    for (const item of spelt.sort()) for (let i = 0; i < item.length; i++) this.byte(item.charCodeAt(i));
    this.byte(Tag.End);
  }

  private write(value: unknown, depth: number): void {
    if (typeof value === "number") return this.number(Tag.Number, value);
    if (typeof value === "string") return (this.byte(Tag.String), this.text(value));
    if (typeof value === "boolean") return this.byte(value ? Tag.True : Tag.False);
    if (value === null || value === undefined) return this.byte(value === null ? Tag.Null : Tag.Undefined);
    if (typeof value === "bigint") return this.exact(Tag.Bigint, Number(value), String(value));
    if (isDecimal(value) && !this.references) return this.exact(Tag.Decimal, value.toNumber(), value.toFixed());
    if (depth > MAX_DEPTH)
      throw new SparkException(
        "EXCEED_LIMIT_LENGTH",
        `A value of an RDD nests over ${MAX_DEPTH} deep, or contains itself.`,
      );
    switch (typeof value === "object" && Object.getPrototypeOf(value)) {
      case Array.prototype:
        return this.list(Tag.Array, value as unknown[], depth);
      case Object.prototype:
        return this.unordered(Tag.Object, Object.entries(value), depth);
      case Map.prototype:
        return this.unordered(Tag.Map, value as Map<unknown, unknown>, depth);
      case Set.prototype:
        return this.unordered(Tag.Set, value as Set<unknown>, depth);
      case Date.prototype:
        return this.number(Tag.Date, (value as Date).getTime());
    }
    if (value instanceof Uint8Array && (!this.references || value.constructor === Uint8Array))
      return (this.byte(Tag.Bytes), this.text(textOf(value)));
    if (this.references) return this.number(Tag.Reference, this.references.push(value) - 1);
    throw new SparkException(
      "INVALID_RDD_KEY",
      `Keys compare by value, so ${describeValue(value)} that is a class instance or a function cannot be one. Use a tuple or a plain object.`,
    );
  }

  /** The nearest double gives the order, and the digits settle ties: for negative numbers in reverse. */
  private exact(tag: Tag, nearest: number, digits: string): void {
    this.number(tag, nearest);
    this.number(Tag.Number, Math.sign(nearest) * digits.split(".")[0].length);
    this.text(nearest < 0 ? `${complemented(digits)}:` : digits);
  }
}

function complemented(digits: string): string {
  return digits.replace(/\d/g, (digit) => String(9 - Number(digit)));
}

function textOf(units: ArrayLike<number> & { slice(start: number, end: number): Iterable<number> }): string {
  let text = "";
  for (let start = 0; start < units.length; start += 4096)
    text += String.fromCharCode(...units.slice(start, start + 4096));
  return text;
}

/** Reads back the rows of a vector that an `Encoder` made. */
export class Decoder {
  private at = 0;
  private readonly bytes: Uint8Array;

  constructor(
    private readonly vector: BytesVector,
    private readonly references: References = [],
  ) {
    this.bytes = vector.dictionary.bytes;
  }

  valueAt(row: number): unknown {
    this.at = this.vector.dictionary.offsets[this.vector.codes[row]];
    return this.read();
  }

  private number(): number {
    const isNegative = this.bytes[this.at] < 0x80;
    for (let i = 0; i < 8; i++) scratch.setUint8(i, this.bytes[this.at++] ^ (isNegative ? 0xff : i === 0 ? 0x80 : 0));
    return scratch.getFloat64(0);
  }

  private text(): string {
    const { bytes } = this;
    const units: number[] = [];
    for (let first = bytes[this.at++]; first !== 0; first = bytes[this.at++]) {
      const rank = first < 0x80 ? first : ((first & 0x7f) << 16) | (bytes[this.at++] << 8) | bytes[this.at++];
      units.push((rank - 1) % SURROGATE_LIFT);
    }
    return textOf(units);
  }

  private digits(): string {
    const isNegative = this.number() < 0;
    this.read();
    return isNegative ? complemented(this.text().slice(0, -1)) : this.text();
  }

  private list<Item>(): Item[] {
    const items: Item[] = [];
    while (this.bytes[this.at] !== 0) items.push(this.read() as Item);
    this.at++;
    return items;
  }

  private read(): unknown {
    const tag: Tag = this.bytes[this.at++];
    switch (tag) {
      case Tag.End:
      case Tag.Undefined:
        return undefined;
      case Tag.Null:
        return null;
      case Tag.False:
      case Tag.True:
        return tag === Tag.True;
      case Tag.Number:
        return this.number();
      case Tag.Bigint:
        return BigInt(this.digits());
      case Tag.Decimal:
        return new ExactDecimal(this.digits());
      case Tag.String:
        return this.text();
      case Tag.Date:
        return new Date(this.number());
      case Tag.Bytes:
        return Uint8Array.from(this.text(), (character) => character.charCodeAt(0));
      case Tag.Array:
        return this.list();
      case Tag.Object:
        return Object.fromEntries(this.list<[string, unknown]>());
      case Tag.Map:
        return new Map(this.list<[unknown, unknown]>());
      case Tag.Set:
        return new Set(this.list());
      case Tag.Reference:
        return this.references[this.number()];
    }
  }
}

/** Text that is the same for equal keys, and whose order is theirs. */
export function spellKey(key: unknown): string {
  return new Encoder().add(key).toString();
}

/** What stands for a key in a `Map`. */
export function identityOfKey(key: unknown): unknown {
  return typeof key === "string" ? `"${key}` : typeof key === "object" && key !== null ? spellKey(key) : key;
}

export function copyOf<Value>(value: Value): Value {
  if (typeof value !== "object" || value === null) return value;
  const references: References = [];
  const copy = new Decoder(new Encoder(references).add(value).finish(), references).valueAt(0) as Value;
  if (references.every(isDecimal)) return copy;
  throw new SparkException(
    "INVALID_PARAMETER_VALUE",
    "A zero value is copied for each use, so it cannot hold a class instance. Use combineByKey, or plain data.",
  );
}

export function decodeColumn(batch: Batch, position: number, references?: References): unknown[] {
  const decoder = new Decoder(batch.columns[position] as BytesVector, references);
  return Array.from({ length: batch.length }, (_, row) => decoder.valueAt(row));
}
