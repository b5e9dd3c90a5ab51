import { type Batch, type BytesVector, type Dictionary, entryCount, type Vector } from "./vector.js";

/** A dictionary that is larger than the vector counts in proportion, as if its rows' entries had been copied out. */
function dictionaryBytes({ dictionary, length }: BytesVector): number {
  const count = entryCount(dictionary);
  const whole = dictionary.offsets.byteLength + dictionary.offsets[count] - dictionary.offsets[0];
  return count <= length ? whole : Math.ceil((whole * length) / count);
}

/** About the bytes that a copy of the vector would take. A dictionary that is in `counted` is free, and others join it. */
export function vectorBytes(vector: Vector, counted?: WeakSet<Dictionary>): number {
  const validity = vector.validity ? vector.length : 0;
  switch (vector.kind) {
    case "fixed":
      return validity + vector.values.byteLength;
    case "wide":
      return validity + vector.words.byteLength;
    case "bytes": {
      const entries = counted?.has(vector.dictionary) ? 0 : dictionaryBytes(vector);
      if (entryCount(vector.dictionary) <= vector.length) counted?.add(vector.dictionary);
      return validity + vector.codes.byteLength + entries;
    }
    case "list": {
      const share = (vector.offsets[vector.length] - vector.offsets[0]) / Math.max(1, vector.items.length);
      return validity + vector.offsets.byteLength + Math.ceil(vectorBytes(vector.items, counted) * share);
    }
    case "struct":
      return vector.fields.reduce((total, field) => total + vectorBytes(field, counted), validity);
  }
}

export function batchBytes(batch: Batch, counted?: WeakSet<Dictionary>): number {
  let total = 0;
  for (const column of batch.columns) total += vectorBytes(column, counted);
  return total;
}
