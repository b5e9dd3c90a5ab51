import { isShared, sharedBuffer } from "../platform/shared-memory.js";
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
  new (lengthOrBuffer: never): Values;
  readonly BYTES_PER_ELEMENT: number;
}

let sharing = false;

/** A zeroed array for a vector that is being built. */
export function allocate<Values extends FixedValues>(Kind: ArrayKind<Values>, length: number): Values {
  return new Kind((sharing ? sharedBuffer(length * Kind.BYTES_PER_ELEMENT) : length) as never);
}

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

/** The same vector, with all its buffers in shared memory. */
export function share(vector: Vector): Vector {
  return allocating(true, () => {
    const validity = vector.validity && shareArray(vector.validity);
    switch (vector.kind) {
      case "fixed":
        return fixedVector(shareArray(vector.values), validity);
      case "wide":
        return wideVector(shareArray(vector.words), validity);
      case "bytes":
        return bytesVector(shareArray(vector.codes), shareDictionary(vector.dictionary), validity);
      case "list":
        return listVector(shareArray(vector.offsets), share(vector.items), validity);
      case "struct":
        return structVector(vector.length, vector.fields.map(share), validity);
    }
  });
}

/** Whether a flat vector is wholly in shared memory. */
export function isSharedVector(vector: Vector): boolean {
  if (vector.validity && !isShared(vector.validity)) return false;
  if (vector.kind === "bytes")
    return isShared(vector.codes) && isShared(vector.dictionary.offsets) && isShared(vector.dictionary.bytes);
  return vector.kind === "fixed" && isShared(vector.values);
}
