import { type DataType, itemType, type ArrayType, type MapType, type StructType } from "../schema/data-type.js";
import type { Scalar } from "../schema/scalar.js";
import { stringReaderOf } from "./strings.js";
import type { Vector } from "./vector.js";
import { readWide } from "./wide.js";

export type ScalarReader = (row: number) => Scalar;

/** Reads a vector a row at a time. For edges and rare types; hot loops read the typed arrays. */
export function readerOf(vector: Vector, type: DataType): ScalarReader {
  const read = valueReaderOf(vector, type);
  const { validity } = vector;
  return validity === null ? read : (row) => (validity[row] === 0 ? null : read(row));
}

/** Like `readerOf`, for rows that are known not to be NULL. */
export function valueReaderOf(vector: Vector, type: DataType): ScalarReader {
  switch (vector.kind) {
    case "fixed": {
      const { values } = vector;
      return type.kind === "boolean" ? (row) => values[row] !== 0 : (row) => values[row];
    }
    case "wide":
      return (row) => readWide(vector.words, row);
    case "bytes": {
      const { codes, dictionary } = vector;
      const { offsets, bytes } = dictionary;
      if (type.kind === "binary")
        return (row) => new Uint8Array(bytes.subarray(offsets[codes[row]], offsets[codes[row] + 1]));
      return stringReaderOf(vector);
    }
    case "list": {
      const { offsets } = vector;
      const readItem = readerOf(vector.items, itemType(type as ArrayType | MapType));
      return (row) => {
        const items: Scalar[] = [];
        for (let item = offsets[row]; item < offsets[row + 1]; item++) items.push(readItem(item));
        return items;
      };
    }
    case "struct": {
      const readers = vector.fields.map((field, i) => readerOf(field, (type as StructType).fields[i].type));
      return (row) => readers.map((read) => read(row));
    }
  }
}

export function scalarsOf(vector: Vector, type: DataType): Scalar[] {
  const read = readerOf(vector, type);
  return Array.from({ length: vector.length }, (_, row) => read(row));
}
