import { Scratch } from "../../../columnar/scratch.js";
import { verify } from "../../binary/malformed.js";
import { ByteReader, paddedView } from "../byte-reader.js";

const OUT_OF_RANGE = "a level or a dictionary index is out of range";

/** Up to 32 bits, lowest first, from `bit` bits after `start`. */
export function bitsAt(view: DataView, start: number, bit: number, width: number): number {
  const at = start + (bit >>> 3);
  const shift = bit & 7;
  let bits = view.getInt32(at, true) >> shift;
  if (shift > 0) bits = (bits & (-1 >>> shift)) | (view.getUint8(at + 4) << (32 - shift));
  return width === 32 ? bits : bits & ~(-1 << width);
}

/** Reads Parquet's mix of repeated and bit-packed runs, which holds levels, dictionary indices and booleans. */
export class HybridDecoder {
  private readonly input: ByteReader;
  private readonly view: DataView;
  /** How many values the current run still has. */
  private left = 0;
  /** The run's value, or -1 if it is bit-packed. */
  private repeated = -1;
  private packedStart = 0;
  private packedBit = 0;

  /** `bytes` is padded. Every value must be below `limit`. */
  constructor(
    bytes: Uint8Array,
    private readonly width: number,
    private readonly limit: number,
  ) {
    verify(width <= 32, OUT_OF_RANGE);
    this.input = new ByteReader(bytes);
    this.view = paddedView(bytes);
  }

  /** Whether the next `count` values are one run of `value`. */
  repeats(value: number, count: number): boolean {
    if (this.left === 0) this.startRun();
    return this.repeated === value && this.left >= count;
  }

  read(target: Int32Array): void {
    for (let at = 0; at < target.length;) {
      if (this.left === 0) this.startRun();
      const end = at + Math.min(this.left, target.length - at);
      const { repeated } = this;
      if (repeated < 0) this.unpack(target, at, end);
      else if (end - at > 32) target.fill(repeated, at, end);
      else for (let i = at; i < end; i++) target[i] = repeated;
      this.left -= end - at;
      at = end;
    }
  }

  private startRun(): void {
    const { input, width } = this;
    const header = input.varint();
    verify(header < 2 ** 31, OUT_OF_RANGE);
    if ((header & 1) === 0) {
      let value = 0;
      for (let shift = 0; shift < width; shift += 8) value |= input.byte() << shift;
      verify(value >= 0 && value < this.limit, OUT_OF_RANGE);
      this.repeated = value;
      this.left = header >> 1;
      return;
    }
    // Some writers leave out the unused end of the last group of eight.
    const size = Math.min((header >> 1) * width, input.bytes.length - input.position);
    this.repeated = -1;
    this.left = width === 0 ? (header >> 1) * 8 : Math.floor((size * 8) / width);
    this.packedStart = input.position;
    this.packedBit = 0;
    input.position += size;
  }

  private unpack(target: Int32Array, start: number, end: number): void {
    const { view, width, packedStart } = this;
    const largest = this.limit - 1;
    let bit = this.packedBit;
    // Gathers sign bits instead of branching: it turns negative if any value is out of range.
    let signs = 0;
    if (width <= 25) {
      const mask = (1 << width) - 1;
      // @unroll
      for (let i = start; i < end; i++, bit += width) {
        const value = (view.getInt32(packedStart + (bit >> 3), true) >> (bit & 7)) & mask;
        signs |= largest - value;
        target[i] = value;
      }
    } else {
      for (let i = start; i < end; i++, bit += width) {
        const value = bitsAt(view, packedStart, bit, width);
        signs |= value | (largest - value);
        target[i] = value;
      }
    }
    verify(signs >= 0, OUT_OF_RANGE);
    this.packedStart += bit >> 3;
    this.packedBit = bit & 7;
  }
}

const KEPT_INTS = 1 << 16;
const spare = new Scratch(Int32Array);

/** Room for values that are used up before anything else is decoded. */
export function spareInts(count: number): Int32Array {
  return count > KEPT_INTS ? new Int32Array(count) : spare.take(count);
}

/** Values that fit a byte. */
export function readSmall(decoder: HybridDecoder, count: number): Uint8Array {
  const values = new Uint8Array(count);
  for (let at = 0; at < count; at += 8192) {
    const part = spareInts(Math.min(8192, count - at));
    decoder.read(part);
    values.set(part, at);
  }
  return values;
}
