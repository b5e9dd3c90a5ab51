import { isShared } from "../platform/shared-memory.js";
import {
  type Batch,
  bytesVector,
  type Dictionary,
  fixedVector,
  type FixedValues,
  listVector,
  structVector,
  type Vector,
  wideVector,
} from "./vector.js";

export interface ArrayKind<Values extends FixedValues> {
  new (lengthOrBuffer: never, byteOffset?: number, length?: number): Values;
  readonly BYTES_PER_ELEMENT: number;
}

let sharing = false;

/** A zeroed array for a vector that is being built. */
export function allocate<Values extends FixedValues>(Kind: ArrayKind<Values>, length: number): Values {
  return new Kind((sharing ? new SharedArrayBuffer(length * Kind.BYTES_PER_ELEMENT) : length) as never);
}

/** Where a new vector's arrays come from. They may hold anything at first. */
export interface Allocator {
  take<Values extends FixedValues>(Kind: ArrayKind<Values>, length: number): Values;
}

export const FRESH: Allocator = { take: allocate };

export function kindOf<Values extends FixedValues>(values: Values): ArrayKind<Values> {
  return values.constructor as unknown as ArrayKind<Values>;
}

/** While `build` runs, `allocate` gives memory that other threads can read, if `shared` says so. */
export function allocating<Result>(shared: boolean, build: () => Result): Result {
  const before = sharing;
  sharing = shared;
  try {
    return build();
  } finally {
    sharing = before;
  }
}

/** Builds a batch in memory that other threads can read. Whatever `build` did not allocate itself is copied there. */
export function sharedBatch(build: () => Batch): Batch {
  return allocating(true, () => {
    const { length, columns } = build();
    return { length, columns: columns.map(share) };
  });
}

function shareArray<Values extends FixedValues>(values: Values): Values {
  if (isShared(values)) return values;
  const copy = allocate(kindOf(values), values.length);
  copy.set(values);
  return copy;
}

const sharedDictionaries = new WeakMap<Dictionary, Dictionary>();

function shareDictionary(dictionary: Dictionary): Dictionary {
  if (isShared(dictionary.offsets) && isShared(dictionary.bytes)) return dictionary;
  const shared = sharedDictionaries.get(dictionary) ?? {
    offsets: shareArray(dictionary.offsets),
    bytes: shareArray(dictionary.bytes),
  };
  sharedDictionaries.set(dictionary, shared);
  return shared;
}

/** The same vector, with each of its arrays, and perhaps its dictionaries, replaced by an equal one. */
export function mapArrays(
  vector: Vector,
  replace: <Values extends FixedValues>(values: Values) => Values,
  replaceDictionary = (dictionary: Dictionary): Dictionary => dictionary,
): Vector {
  const validity = vector.validity && replace(vector.validity);
  const inner = (part: Vector): Vector => mapArrays(part, replace, replaceDictionary);
  switch (vector.kind) {
    case "fixed":
      return fixedVector(replace(vector.values), validity);
    case "wide":
      return wideVector(replace(vector.words), validity);
    case "bytes":
      return bytesVector(replace(vector.codes), replaceDictionary(vector.dictionary), validity);
    case "list":
      return listVector(replace(vector.offsets), inner(vector.items), validity);
    case "struct":
      return structVector(vector.length, vector.fields.map(inner), validity);
  }
}

/** The same vector, with all its buffers in shared memory. */
export function share(vector: Vector): Vector {
  return allocating(true, () => mapArrays(vector, shareArray, shareDictionary));
}

/** Whether a flat vector is wholly in shared memory. */
export function isSharedVector(vector: Vector): boolean {
  if (vector.validity && !isShared(vector.validity)) return false;
  if (vector.kind === "bytes")
    return isShared(vector.codes) && isShared(vector.dictionary.offsets) && isShared(vector.dictionary.bytes);
  return vector.kind === "fixed" && isShared(vector.values);
}
