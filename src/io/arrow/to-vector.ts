import { concat } from "../../columnar/concat.js";
import { DictionaryBuilder } from "../../columnar/dictionary.js";
import { constantVector, gather, maskRows } from "../../columnar/gather.js";
import { slice } from "../../columnar/slice.js";
import {
  fixedVector,
  type FixedVector,
  listVector,
  plainBytesVector,
  sequence,
  structVector,
  type Vector,
} from "../../columnar/vector.js";
import { VOID } from "../../schema/data-type.js";
import { unpackBits, viewOf } from "../binary/bytes.js";
import { verify } from "../binary/malformed.js";
import * as numbers from "../binary/numbers.js";
import { DateUnit, IntervalUnit, Precision, Type } from "./enums.js";
import { type ArrowType, isSigned, sqlTypeOf, strideOf } from "./types.js";

/** One column of a record batch: the buffers that its type has, as bytes. Any that it lacks is empty. */
export interface ArrowArray {
  readonly type: ArrowType;
  readonly length: number;
  /** Where the first row is in `validity`, and in `values` if they are bits. */
  readonly firstBit: number;
  readonly validity: Uint8Array | null;
  readonly values: Uint8Array;
  readonly offsets: Uint8Array;
  readonly sizes: Uint8Array;
  /** What the long values of a view type point into. */
  readonly variadic: readonly Uint8Array[];
  readonly children: readonly ArrowArray[];
  /** A dictionary type's entries. */
  readonly dictionary: () => Vector;
}

const TIME_UNITS: readonly numbers.TimeUnit[] = ["seconds", "millis", "micros", "nanos"];
const VIEW_BYTES = 16;
const INLINE_BYTES = 12;
const TOO_SHORT = "a column has fewer values than rows";
const OUT_OF_RANGE = "a column's offsets or indices are out of range";

/** Copies, so the vector keeps no hold on memory that its owner may change. Every offset and index is checked. */
export function toVector(array: ArrowArray): Vector {
  const { type, length, values, children } = array;
  const validity = array.validity && readBits(array.validity, array);
  switch (type.typeId) {
    case Type.Null:
      return constantVector(null, VOID, length);
    case Type.Bool:
      return fixedVector(readBits(values, array), validity);
    case Type.Int:
      return readIntegers(type, values, length, validity);
    case Type.Float:
      return fixedVector(readFloats(array), validity);
    case Type.Decimal:
      return readDecimals(array, validity);
    case Type.Date:
      return fixedVector(readDays(array), validity);
    case Type.Timestamp:
    case Type.Duration:
      verify(values.length >= length * 8, TOO_SHORT);
      return numbers.readMicros(values, length, TIME_UNITS[type.unit!], validity);
    case Type.Interval:
      return readIntervals(array, validity);
    case Type.Utf8:
    case Type.Binary:
    case Type.LargeUtf8:
    case Type.LargeBinary:
    case Type.FixedSizeBinary: {
      const { offsets, start, end } = readOffsets(array, values.length);
      return plainBytesVector({ offsets, bytes: new Uint8Array(values.subarray(start, end)) }, validity);
    }
    case Type.Utf8View:
    case Type.BinaryView:
      return readViews(array, validity);
    case Type.List:
    case Type.LargeList:
    case Type.FixedSizeList:
    case Type.Map: {
      const { offsets, start, end } = readOffsets(array, children[0].length);
      return listVector(offsets, slice(toVector(children[0]), start, end), validity);
    }
    case Type.ListView:
    case Type.LargeListView:
      return readListViews(array, validity);
    case Type.Struct:
      verify(
        children.every((child) => child.length >= length),
        TOO_SHORT,
      );
      return structVector(
        length,
        children.map((child) => maskRows(slice(toVector(child), 0, length), validity)),
        validity,
      );
    case Type.RunEndEncoded:
      return expandRuns(array);
    default:
      return lookUp(array, validity);
  }
}

/** A dictionary's entries, from the pieces that they came in. */
export function joinEntries(pieces: readonly Vector[], type: ArrowType): Vector {
  if (pieces.length === 0) return constantVector(null, sqlTypeOf(type, ""), 0);
  return pieces.length === 1 ? pieces[0] : concat(pieces);
}

function readBits(bits: Uint8Array, { firstBit, length }: ArrowArray): Uint8Array {
  verify(bits.length * 8 >= firstBit + length, TOO_SHORT);
  return unpackBits(bits, firstBit, length);
}

function readIntegers(type: ArrowType, bytes: Uint8Array, count: number, validity: Uint8Array | null): Vector {
  const signed = isSigned(type);
  verify(bytes.length * 8 >= count * type.bitWidth!, TOO_SHORT);
  if (type.bitWidth === 64) return numbers.readInt64s(bytes, count, signed, validity);
  if (type.bitWidth === 32 && signed) return fixedVector(numbers.readArray(Int32Array, bytes, count), validity);
  if (type.bitWidth === 32)
    return fixedVector(new Float64Array(numbers.readArray(Uint32Array, bytes, count)), validity);
  const Narrow = type.bitWidth === 8 ? (signed ? Int8Array : Uint8Array) : signed ? Int16Array : Uint16Array;
  return fixedVector(
    new Int32Array(numbers.readArray<ArrayLike<number> & ArrayBufferView>(Narrow, bytes, count)),
    validity,
  );
}

function readFloats({ type, values, length }: ArrowArray): Float64Array {
  if (type.precision === Precision.HALF) return numbers.readHalfFloats(values, length);
  if (type.precision === Precision.DOUBLE) return numbers.readArray(Float64Array, values, length);
  return new Float64Array(numbers.readArray(Float32Array, values, length));
}

function readDecimals({ type, values, length }: ArrowArray, validity: Uint8Array | null): Vector {
  const words = numbers.readArray(Int32Array, values, (length * type.bitWidth!) / 32);
  if (type.bitWidth === 32) return fixedVector(new Float64Array(words), validity);
  if (type.bitWidth === 64) return numbers.readInt64s(values, length, true, validity);
  // At a precision of 38 or less, the upper half of 256 bits only repeats the sign.
  return numbers.fromWords(type.bitWidth === 128 ? words : words.filter((_, i) => i % 8 < 4), validity);
}

function readDays({ type, values, length }: ArrowArray): Int32Array {
  if (type.unit === DateUnit.DAY) return numbers.readArray(Int32Array, values, length);
  return Int32Array.from(numbers.readArray(BigInt64Array, values, length), (millis) =>
    Math.floor(Number(millis) / 86_400_000),
  );
}

function readIntervals({ type, values, length }: ArrowArray, validity: Uint8Array | null): Vector {
  if (type.unit === IntervalUnit.YEAR_MONTH)
    return fixedVector(numbers.readArray(Int32Array, values, length), validity);
  const width = type.unit === IntervalUnit.DAY_TIME ? 8 : 16;
  verify(values.length >= length * width, TOO_SHORT);
  const view = viewOf(values);
  const microsAt = (at: number): ReturnType<typeof numbers.intervalMicros> => {
    const [first, second] = [view.getInt32(at, true), view.getInt32(at + 4, true)];
    if (width === 8) return numbers.intervalMicros(0, first, second * 1000);
    return numbers.intervalMicros(first, second, numbers.floorToMicros(view.getBigInt64(at + 8, true)));
  };
  return numbers.exactVector(length, (row) => microsAt(row * width), validity);
}

/** Offsets, sizes or indices, of any integer type. One that is past 32 bits becomes -1, which no check passes. */
function readPositions(type: ArrowType, bytes: Uint8Array, count: number, validity: Uint8Array | null): Int32Array {
  const vector = readIntegers(type, bytes, count, validity);
  verify(vector.kind === "fixed", OUT_OF_RANGE);
  const { values } = vector;
  if (values instanceof Int32Array) return values;
  const positions = new Int32Array(count);
  for (let i = 0; i < count; i++) positions[i] = values[i] === (values[i] | 0) ? values[i] : -1;
  return positions;
}

function offsetType({ typeId }: ArrowType): ArrowType {
  const large: number[] = [Type.LargeUtf8, Type.LargeBinary, Type.LargeList, Type.LargeListView];
  return { typeId: Type.Int, bitWidth: large.includes(typeId) ? 64 : 32, signed: true };
}

/** Offsets that start at zero, and the stretch of the `available` bytes or items that they cover. */
function readOffsets(array: ArrowArray, available: number): { offsets: Int32Array; start: number; end: number } {
  const { type, length } = array;
  if (length === 0) return { offsets: new Int32Array(1), start: 0, end: 0 };
  const fixedSize = type.typeId === Type.FixedSizeBinary || type.typeId === Type.FixedSizeList;
  if (fixedSize) verify(length * strideOf(type) <= available, TOO_SHORT);
  const offsets = fixedSize
    ? sequence(length + 1).map((row) => row * strideOf(type))
    : readPositions(offsetType(type), array.offsets, length + 1, null);
  const [start, end] = [offsets[0], offsets[length]];
  verify(start >= 0 && end <= available, OUT_OF_RANGE);
  for (let row = 0; row < length; row++) verify(offsets[row] <= offsets[row + 1], OUT_OF_RANGE);
  return { offsets: start === 0 ? offsets : offsets.map((offset) => offset - start), start, end };
}

function readViews({ values, variadic, length }: ArrowArray, validity: Uint8Array | null): Vector {
  verify(values.length >= length * VIEW_BYTES, TOO_SHORT);
  const view = viewOf(values);
  const entries = new DictionaryBuilder(length);
  for (let row = 0, at = 0; row < length; row++, at += VIEW_BYTES) {
    const size = validity?.[row] === 0 ? 0 : view.getUint32(at, true);
    const inline = size <= INLINE_BYTES;
    const source = inline ? values : variadic[view.getUint32(at + 8, true)];
    const start = inline ? at + 4 : view.getUint32(at + 12, true);
    verify(source !== undefined && start + size <= source.length, OUT_OF_RANGE);
    entries.addBytes(source, start, start + size);
  }
  return plainBytesVector(entries.view(), validity);
}

function readListViews(array: ArrowArray, validity: Uint8Array | null): Vector {
  const { type, length, children } = array;
  const starts = readPositions(offsetType(type), array.offsets, length, validity);
  const sizes = readPositions(offsetType(type), array.sizes, length, validity);
  const offsets = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) {
    const size = validity?.[row] === 0 ? 0 : sizes[row];
    verify(size === 0 || (size > 0 && starts[row] >= 0 && starts[row] + size <= children[0].length), OUT_OF_RANGE);
    offsets[row + 1] = offsets[row] + size;
  }
  const items = new Int32Array(offsets[length]);
  for (let row = 0; row < length; row++)
    for (let at = offsets[row], item = starts[row]; at < offsets[row + 1];) items[at++] = item++;
  return listVector(offsets, gather(toVector(children[0]), items), validity);
}

function expandRuns({ length, children: [runEnds, values] }: ArrowArray): Vector {
  const ends = (toVector(runEnds) as FixedVector).values;
  verify(ends.length <= values.length && (ends.at(-1) ?? 0) >= length, TOO_SHORT);
  const runs = new Int32Array(length);
  for (let row = 0, run = 0; row < length; row++) {
    while (ends[run] <= row) run++;
    runs[row] = run;
  }
  return gather(toVector(values), runs);
}

function lookUp({ type, values, length, dictionary }: ArrowArray, validity: Uint8Array | null): Vector {
  const entries = dictionary();
  const indices = readPositions(type.indices!, values, length, validity);
  for (let row = 0; row < length; row++) {
    if (validity?.[row] === 0) indices[row] = 0;
    else verify(indices[row] >= 0 && indices[row] < entries.length, OUT_OF_RANGE);
  }
  if (entries.length === 0) return constantVector(null, sqlTypeOf(type, ""), length);
  return maskRows(gather(entries, indices), validity);
}
