import {
  type Batch,
  bytesVector,
  fixedVector,
  type FixedValues,
  listVector,
  structVector,
  type Vector,
  wideVector,
} from "../../columnar/vector.js";

// A batch in a temporary file: a list of 32-bit numbers that describes it, then its arrays, each padded to 8 bytes.
// The files never outlive the process, so the format is free to change.

const KINDS = ["fixed", "wide", "bytes", "list", "struct"] as const;
const PADDING = new Uint8Array(8);

const padded = (size: number): number => Math.ceil(size / 8) * 8;

/** The pieces to write, in order. They are views of the batch's own buffers. */
export function serialize(batch: Batch): Uint8Array[] {
  const outline = [0, batch.length, batch.columns.length];
  const arrays: FixedValues[] = [];
  const addArray = (values: FixedValues): void => {
    outline.push(values.BYTES_PER_ELEMENT, values.length);
    arrays.push(values);
  };
  function addVector(vector: Vector): void {
    outline.push(KINDS.indexOf(vector.kind), vector.validity ? 1 : 0);
    if (vector.validity) addArray(vector.validity);
    switch (vector.kind) {
      case "fixed":
        return addArray(vector.values);
      case "wide":
        return addArray(vector.words);
      case "bytes":
        return [vector.codes, vector.dictionary.offsets, vector.dictionary.bytes].forEach(addArray);
      case "list":
        addArray(vector.offsets);
        return addVector(vector.items);
      case "struct":
        outline.push(vector.length, vector.fields.length);
        return vector.fields.forEach(addVector);
    }
  }
  batch.columns.forEach(addVector);
  outline[0] = outline.length;
  return [Int32Array.from(outline), ...arrays]
    .flatMap(({ buffer, byteOffset, byteLength }) => [
      new Uint8Array(buffer, byteOffset, byteLength),
      PADDING.subarray(0, padded(byteLength) - byteLength),
    ])
    .filter((piece) => piece.length > 0);
}

/** The vectors are views of `buffer`. */
export function deserialize(buffer: ArrayBuffer): Batch {
  const outline = new Int32Array(buffer);
  let read = 1;
  let offset = padded(outline[0] * 4);
  const next = (): number => outline[read++];
  function nextArray<Values extends FixedValues>(): Values {
    const width = next();
    const values = new (width === 1 ? Uint8Array : width === 4 ? Int32Array : Float64Array)(buffer, offset, next());
    offset += padded(values.byteLength);
    return values as Values;
  }
  const nextVectors = (): Vector[] => Array.from({ length: next() }, nextVector);
  function nextVector(): Vector {
    const kind = KINDS[next()];
    const validity = next() ? nextArray<Uint8Array>() : null;
    switch (kind) {
      case "fixed":
        return fixedVector(nextArray(), validity);
      case "wide":
        return wideVector(nextArray(), validity);
      case "bytes":
        return bytesVector(nextArray(), { offsets: nextArray(), bytes: nextArray() }, validity);
      case "list":
        return listVector(nextArray(), nextVector(), validity);
      case "struct":
        return structVector(next(), nextVectors(), validity);
    }
  }
  return { length: next(), columns: nextVectors() };
}
