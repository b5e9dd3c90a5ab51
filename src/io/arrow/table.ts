import { slice } from "../../columnar/slice.js";
import type { Batch, Vector } from "../../columnar/vector.js";
import type { Field } from "../../schema/data-type.js";
import { bytesOf, NO_BYTES } from "../binary/bytes.js";
import { explainFailure, verify } from "../binary/malformed.js";
import { type ArrowArray, joinEntries, toVector } from "./to-vector.js";
import { type ArrowField, type ArrowType, fieldOf } from "./types.js";

/** A `Table` of flechette or of apache-arrow. */
export interface ArrowTable {
  readonly schema: { readonly fields: readonly unknown[] };
  readonly numRows: number;
  getChildAt(index: number): unknown;
}

interface Column {
  readonly data: readonly Chunk[];
}

/** flechette's `Batch` or apache-arrow's `Data`. Where they name a buffer differently, flechette's comes first. */
interface Chunk {
  readonly length: number;
  readonly nullCount: number;
  readonly offset?: number;
  readonly validity?: Uint8Array;
  readonly nullBitmap?: Uint8Array;
  readonly values?: ArrayBufferView;
  readonly offsets?: ArrayBufferView;
  readonly valueOffsets?: ArrayBufferView;
  readonly sizes?: ArrayBufferView;
  readonly data?: readonly Uint8Array[];
  readonly variadicBuffers?: readonly Uint8Array[];
  readonly children?: readonly Chunk[];
  readonly dictionary?: Column;
}

export function isArrowTable(value: unknown): value is ArrowTable {
  const table = value as Partial<ArrowTable> | null | undefined;
  return typeof table?.getChildAt === "function" && Array.isArray(table.schema?.fields);
}

export function fromArrowTable(table: ArrowTable): { fields: Field[]; batches: Batch[] } {
  const dictionaries = new Map<Column | undefined, Vector>();

  function arrayOf(chunk: Chunk, type: ArrowType): ArrowArray {
    const validity = chunk.validity ?? chunk.nullBitmap;
    return {
      type,
      length: chunk.length,
      firstBit: chunk.offset ?? 0,
      validity: chunk.nullCount > 0 && validity?.length ? validity : null,
      values: bytesOf(chunk.values ?? NO_BYTES),
      offsets: bytesOf(chunk.offsets ?? chunk.valueOffsets ?? NO_BYTES),
      sizes: bytesOf(chunk.sizes ?? NO_BYTES),
      variadic: chunk.data ?? chunk.variadicBuffers ?? [],
      children: (type.children ?? []).map((child, i) => arrayOf(chunk.children![i], child.type)),
      dictionary: () => entriesOf(chunk.dictionary, type.dictionary!),
    };
  }

  function vectorsOf(column: Column | undefined, type: ArrowType): Vector[] {
    return (column?.data ?? []).filter((chunk) => chunk.length > 0).map((chunk) => toVector(arrayOf(chunk, type)));
  }

  function entriesOf(dictionary: Column | undefined, type: ArrowType): Vector {
    if (!dictionaries.has(dictionary)) dictionaries.set(dictionary, joinEntries(vectorsOf(dictionary, type), type));
    return dictionaries.get(dictionary)!;
  }

  try {
    const arrowFields = table.schema.fields as readonly ArrowField[];
    const fields = arrowFields.map((field) => fieldOf(field));
    const columns = arrowFields.map((field, i) => vectorsOf(table.getChildAt(i) as Column, field.type));
    return { fields, batches: alignChunks(columns, table.numRows) };
  } catch (error) {
    throw explainFailure(error, "The table", "Arrow");
  }
}

/** Columns may be cut into chunks at different rows. A batch ends wherever any of them is cut. */
function alignChunks(columns: readonly Vector[][], rows: number): Batch[] {
  const cursors = columns.map((chunks) => ({ chunks, index: 0, row: 0 }));
  const batches: Batch[] = [];
  for (let left = rows; left > 0;) {
    verify(
      cursors.every(({ chunks, index }) => index < chunks.length),
      "its columns differ in length",
    );
    const length = cursors.reduce((least, { chunks, index, row }) => Math.min(least, chunks[index].length - row), left);
    const vectors = cursors.map((cursor) => {
      const chunk = cursor.chunks[cursor.index];
      const vector = slice(chunk, cursor.row, cursor.row + length);
      cursor.row = (cursor.row + length) % chunk.length;
      if (cursor.row === 0) cursor.index++;
      return vector;
    });
    batches.push({ length, columns: vectors });
    left -= length;
  }
  return batches;
}
