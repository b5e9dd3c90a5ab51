import { type Batch, bytesVector, fixedVector, listVector, structVector, type Vector, wideVector } from "./vector.js";

/** Rows `start` up to `end`, without copying. */
export function slice(vector: Vector, start: number, end: number): Vector {
  if (start === 0 && end === vector.length) return vector;
  const validity = vector.validity && vector.validity.subarray(start, end);
  switch (vector.kind) {
    case "fixed":
      return fixedVector(vector.values.subarray(start, end), validity);
    case "wide":
      return wideVector(vector.words.subarray(start * 4, end * 4), validity);
    case "bytes":
      return bytesVector(vector.codes.subarray(start, end), vector.dictionary, validity);
    case "list":
      return listVector(vector.offsets.subarray(start, end + 1), vector.items, validity);
    case "struct":
      return structVector(
        end - start,
        vector.fields.map((field) => slice(field, start, end)),
        validity,
      );
  }
}

export function sliceBatch(batch: Batch, start: number, end: number = batch.length): Batch {
  if (start === 0 && end === batch.length) return batch;
  return { length: end - start, columns: batch.columns.map((column) => slice(column, start, end)) };
}

/** Cuts a batch into pieces of at most `size` rows. An empty batch gives none. */
export function* splitBatch(batch: Batch, size: number): Generator<Batch> {
  for (let start = 0; start < batch.length; start += size)
    yield sliceBatch(batch, start, Math.min(batch.length, start + size));
}

export function selectColumns(batch: Batch, positions: readonly number[]): Batch {
  return { length: batch.length, columns: positions.map((position) => batch.columns[position]) };
}
