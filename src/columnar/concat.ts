import { allocate, type Allocator, FRESH, kindOf } from "./allocate.js";
import { allocateBytes, copyBytes } from "./dictionary.js";
import { slice } from "./slice.js";
import {
  type Batch,
  type BytesVector,
  bytesVector,
  type Dictionary,
  entryCount,
  fixedVector,
  type FixedValues,
  type FixedVector,
  type ListVector,
  listVector,
  type StructVector,
  structVector,
  type Vector,
  type WideVector,
  wideVector,
} from "./vector.js";
import { widen } from "./wide.js";

function concatArrays<Values extends FixedValues>(parts: readonly Values[], memory: Allocator): Values {
  const result = memory.take(
    kindOf(parts[0]),
    parts.reduce((total, part) => total + part.length, 0),
  );
  let at = 0;
  for (const part of parts) {
    result.set(part, at);
    at += part.length;
  }
  return result;
}

function concatValidity(parts: readonly Vector[], length: number): Uint8Array | null {
  if (parts.every((part) => part.validity === null)) return null;
  const validity = new Uint8Array(length).fill(1);
  let at = 0;
  for (const part of parts) {
    if (part.validity) validity.set(part.validity, at);
    at += part.length;
  }
  return validity;
}

function usedBytes({ codes, dictionary: { offsets } }: BytesVector): number {
  let size = 0;
  // @unroll
  for (let row = 0; row < codes.length; row++) size += offsets[codes[row] + 1] - offsets[codes[row]];
  return size;
}

/**
 * A dictionary with no more entries than rows that use it is kept whole, in one copy. From any other only the rows'
 * own entries are copied, so the result never drags along much that it does not use.
 */
function concatBytes(parts: readonly BytesVector[], validity: Uint8Array | null, memory: Allocator): BytesVector {
  const uses = new Map<Dictionary, number>();
  for (const part of parts) uses.set(part.dictionary, (uses.get(part.dictionary) ?? 0) + part.length);
  const kept = [...uses]
    .filter(([dictionary, rows]) => entryCount(dictionary) <= rows)
    .map(([dictionary]) => dictionary);
  if (uses.size === 1 && kept.length === 1)
    return bytesVector(
      concatArrays(
        parts.map((part) => part.codes),
        memory,
      ),
      kept[0],
      validity,
    );

  const firstCodes = new Map<Dictionary, number>();
  let entries = 0;
  let size = 0;
  for (const dictionary of kept) {
    firstCodes.set(dictionary, entries);
    entries += entryCount(dictionary);
    size += dictionary.offsets[entryCount(dictionary)] - dictionary.offsets[0];
  }
  let length = 0;
  for (const part of parts) {
    length += part.length;
    if (firstCodes.has(part.dictionary)) continue;
    entries += part.length;
    size += usedBytes(part);
  }

  const merged = { offsets: allocate(Int32Array, entries + 1), bytes: allocateBytes(size) };
  let nextCode = 0;
  for (const dictionary of kept) nextCode = appendDictionary(dictionary, merged, nextCode);
  const codes = memory.take(Int32Array, length);
  let at = 0;
  for (const part of parts) {
    const firstCode = firstCodes.get(part.dictionary);
    if (firstCode === undefined) nextCode = appendRows(part, merged, nextCode, codes, at);
    else shiftInto(part.codes, firstCode, codes, at);
    at += part.length;
  }
  return bytesVector(codes, merged, validity);
}

function shiftInto(values: Int32Array, shift: number, target: Int32Array, at: number): void {
  // @unroll
  for (let i = 0; i < values.length; i++) target[at + i] = values[i] + shift;
}

function appendDictionary({ offsets, bytes }: Dictionary, target: Dictionary, code: number): number {
  const count = offsets.length - 1;
  target.bytes.set(bytes.subarray(offsets[0], offsets[count]), target.offsets[code]);
  shiftInto(offsets, target.offsets[code] - offsets[0], target.offsets, code);
  return code + count;
}

function appendRows(part: BytesVector, target: Dictionary, code: number, codes: Int32Array, at: number): number {
  const { offsets, bytes } = part.dictionary;
  // Entries that follow each other are copied together.
  let [runStart, runEnd] = [0, 0];
  let size = target.offsets[code];
  for (let row = 0; row < part.length; row++, code++) {
    const start = offsets[part.codes[row]];
    if (start !== runEnd) {
      copyBytes(bytes, runStart, runEnd, target.bytes, size - (runEnd - runStart));
      runStart = start;
    }
    runEnd = offsets[part.codes[row] + 1];
    target.offsets[code + 1] = size += runEnd - start;
    codes[at + row] = code;
  }
  copyBytes(bytes, runStart, runEnd, target.bytes, size - (runEnd - runStart));
  return code;
}

/** A smaller dictionary stays in the cache, in whatever order it is read. */
const MIN_REORDERED_ENTRIES = 4096;

/** The same rows. If they each have their own entry, those are put in row order, so that any slice's lie together. */
export function withEntriesInOrder(vector: Vector): Vector {
  if (vector.kind !== "bytes" || entryCount(vector.dictionary) < MIN_REORDERED_ENTRIES) return vector;
  const size = usedBytes(vector);
  if (size > vector.dictionary.bytes.length) return vector;
  const ordered = { offsets: allocate(Int32Array, vector.length + 1), bytes: allocateBytes(size) };
  const codes = allocate(Int32Array, vector.length);
  appendRows(vector, ordered, 0, codes, 0);
  return bytesVector(codes, ordered, vector.validity);
}

function concatLists(parts: readonly ListVector[], length: number, validity: Uint8Array | null): ListVector {
  const offsets = new Int32Array(length + 1);
  let at = 0;
  for (const part of parts) {
    shiftInto(part.offsets, offsets[at] - part.offsets[0], offsets, at);
    at += part.length;
  }
  return listVector(
    offsets,
    concat(parts.map((part) => slice(part.items, part.offsets[0], part.offsets[part.length]))),
    validity,
  );
}

/** Joins one or more vectors of one type, end to end, into new buffers. */
export function concat(parts: readonly Vector[], memory = FRESH): Vector {
  const length = parts.reduce((total, part) => total + part.length, 0);
  const validity = concatValidity(parts, length);
  const first = parts[0];
  switch (first.kind) {
    case "fixed":
    case "wide":
      return parts.every((part) => part.kind === "fixed")
        ? fixedVector(
            concatArrays(
              parts.map((part) => part.values),
              memory,
            ),
            validity,
          )
        : wideVector(
            concatArrays(
              parts.map((part) => widen(part as FixedVector | WideVector).words),
              memory,
            ),
            validity,
          );
    case "bytes":
      return concatBytes(parts as BytesVector[], validity, memory);
    case "list":
      return concatLists(parts as ListVector[], length, validity);
    case "struct":
      return structVector(
        length,
        first.fields.map((_, i) => concat(parts.map((part) => (part as StructVector).fields[i]))),
        validity,
      );
  }
}

/** Joins one or more batches. A single batch is returned as it is. */
export function concatBatches(batches: readonly Batch[], memory = FRESH): Batch {
  return batches.length === 1 ? batches[0] : copyBatches(batches, memory);
}

/** Joins one or more batches into new buffers, which hold on to nothing that the rows do not use. */
export function copyBatches(batches: readonly Batch[], memory = FRESH): Batch {
  return {
    length: batches.reduce((total, batch) => total + batch.length, 0),
    columns: batches[0].columns.map((_, i) =>
      concat(
        batches.map((batch) => batch.columns[i]),
        memory,
      ),
    ),
  };
}
