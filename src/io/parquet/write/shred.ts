// Takes a column apart into its leaves' values and the levels that say where each belongs.
import { gather } from "../../../columnar/gather.js";
import { allRows, type ListVector, type StructVector, type Vector, withValidity } from "../../../columnar/vector.js";
import { SparkException } from "../../../errors/exceptions.js";
import { type DataType, isNested } from "../../../schema/data-type.js";

export interface LeafEntries {
  readonly count: number;
  /** `null` when every entry is a value. */
  readonly definitions: Uint8Array | null;
  /** `null` outside a list. */
  readonly repetitions: Uint8Array | null;
  /** Without the NULLs. */
  readonly values: Vector;
}

/** The entries on the way down to a leaf. */
interface Entries {
  /** Each one's row in the vector at hand, or -1 once a NULL or an empty list has ended it. */
  readonly rows: Int32Array;
  readonly definitions: Uint8Array;
  readonly repetitions: Uint8Array | null;
  /** How many lists have been entered. */
  readonly depth: number;
}

/** Appends to `leaves`, in the schema's order. */
export function shred(column: Vector, type: DataType, leaves: LeafEntries[]): void {
  const { length } = column;
  if (!isNested(type) && column.validity === null)
    leaves.push({ count: length, definitions: null, repetitions: null, values: column });
  else {
    const top = { rows: allRows(length), definitions: new Uint8Array(length), repetitions: null, depth: 0 };
    descend(column, type, skipNulls(top, column), leaves);
  }
}

/** No entry points at a NULL row of `vector`. */
function descend(vector: Vector, type: DataType, entries: Entries, leaves: LeafEntries[]): void {
  const optional = (child: Vector, childType: DataType, parent: Entries): void =>
    descend(child, childType, skipNulls(parent, child), leaves);
  if (type.kind === "struct")
    (vector as StructVector).fields.forEach((field, i) => optional(field, type.fields[i].type, entries));
  else if (type.kind === "array")
    optional((vector as ListVector).items, type.element, enterList(entries, vector as ListVector));
  else if (type.kind === "map") {
    const inside = enterList(entries, vector as ListVector);
    const [keys, values] = ((vector as ListVector).items as StructVector).fields;
    if (keys.validity && inside.rows.some((row) => keys.validity![row] === 0))
      throw new SparkException("NULL_MAP_KEY", "A map has NULL as a key, which Parquet cannot hold.");
    descend(keys, type.key, inside, leaves);
    optional(values, type.value, inside);
  } else {
    const { rows, definitions, repetitions } = entries;
    leaves.push({
      count: rows.length,
      definitions,
      repetitions,
      values: gather(withValidity(vector, null), liveRows(rows)),
    });
  }
}

function skipNulls(entries: Entries, { validity }: Vector): Entries {
  const rows = entries.rows.slice();
  const definitions = entries.definitions.slice();
  for (let i = 0; i < rows.length; i++) {
    if (rows[i] < 0) continue;
    if (validity === null || validity[rows[i]] !== 0) definitions[i]++;
    else rows[i] = -1;
  }
  return { ...entries, rows, definitions };
}

function enterList(outer: Entries, { offsets }: ListVector): Entries {
  const sizeOf = (row: number): number => (row < 0 ? 0 : offsets[row + 1] - offsets[row]);
  let count = 0;
  for (const row of outer.rows) count += Math.max(1, sizeOf(row));
  const depth = outer.depth + 1;
  const rows = new Int32Array(count).fill(-1);
  const definitions = new Uint8Array(count);
  const repetitions = new Uint8Array(count).fill(depth);
  for (let i = 0, at = 0; i < outer.rows.length; i++) {
    const size = sizeOf(outer.rows[i]);
    repetitions[at] = outer.repetitions?.[i] ?? 0;
    if (size === 0) definitions[at++] = outer.definitions[i];
    for (let item = 0; item < size; item++, at++) {
      rows[at] = offsets[outer.rows[i]] + item;
      definitions[at] = outer.definitions[i] + 1;
    }
  }
  return { rows, definitions, repetitions, depth };
}

function liveRows(rows: Int32Array): Int32Array {
  const live = new Int32Array(rows.length);
  let count = 0;
  for (let i = 0; i < rows.length; i++) if (rows[i] >= 0) live[count++] = rows[i];
  return live.subarray(0, count);
}
