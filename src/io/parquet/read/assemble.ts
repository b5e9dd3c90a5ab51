// Turns leaves' levels back into NULLs, lists and structs.
import { constantVector, gather } from "../../../columnar/gather.js";
import { listVector, structVector, type Vector, withValidity } from "../../../columnar/vector.js";
import { type ArrayType, type DataType, itemType, type MapType, type StructType } from "../../../schema/data-type.js";
import { verify } from "../../binary/malformed.js";
import { spareInts } from "./hybrid.js";
import type { LeafRows } from "./leaf-reader.js";
import type { ColumnNode, ListNode } from "./schema-tree.js";

const DISAGREE = "the parts of a nested column do not agree";

/** `leaves` has the same rows of each of the column's leaves, in order. */
export function assemble(column: ColumnNode, columnType: DataType, leaves: readonly LeafRows[]): Vector {
  let next = 0;
  function build(node: ColumnNode, type: DataType): Vector {
    // Any leaf below a node has that node's shape in its levels.
    const levels = leaves[next];
    const { length, validity } = slotsOf(node, levels);
    if (node.kind === "leaf") return spread(leaves[next++].values, type, length, validity);
    if (node.kind === "struct") {
      const fields = node.children.map((child, i) => build(child, (type as StructType).fields[i].type));
      verify(
        fields.every((field) => field.length === length),
        DISAGREE,
      );
      return structVector(length, fields, validity);
    }
    const offsets = offsetsOf(node, levels, length);
    const items = build(node.item, itemType(type as ArrayType | MapType));
    verify(items.length === offsets[length], DISAGREE);
    return listVector(offsets, items, validity);
  }
  return build(column, columnType);
}

/** How many rows the node has, and which are not NULL. */
function slotsOf(node: ColumnNode, levels: LeafRows): { length: number; validity: Uint8Array | null } {
  const { count, definitions, repetitions } = levels;
  const { definition, slot, repetition } = node;
  if (repetitions === null && definitions === null) return { length: count, validity: null };
  if (repetitions === null && node.kind === "leaf" && definition === 1) return { length: count, validity: definitions };
  const validity = new Uint8Array(count);
  let length = 0;
  let valid = 0;
  for (let i = 0; i < count; i++) {
    const level = definitions === null ? definition : definitions[i];
    if (level < slot || (repetitions !== null && repetitions[i] > repetition)) continue;
    valid += validity[length++] = level >= definition ? 1 : 0;
  }
  return { length, validity: valid === length ? null : validity.subarray(0, length) };
}

function offsetsOf({ slot, repetition, item }: ListNode, levels: LeafRows, length: number): Int32Array {
  const { count, definitions } = levels;
  const repetitions = levels.repetitions!;
  const offsets = new Int32Array(length + 1);
  let row = 0;
  let items = 0;
  for (let i = 0; i < count; i++) {
    const level = definitions === null ? item.slot : definitions[i];
    if (level < slot || repetitions[i] > item.repetition) continue;
    if (repetitions[i] <= repetition) offsets[row++] = items;
    if (level >= item.slot) items++;
  }
  offsets[length] = items;
  return offsets;
}

/** Puts the values in the rows that are not NULL. */
function spread(values: Vector, type: DataType, length: number, validity: Uint8Array | null): Vector {
  if (validity === null) return values;
  if (values.length === 0 || type.kind === "void") return constantVector(null, type, length);
  const sources = spareInts(length);
  for (let row = 0, next = 0; row < length; row++) {
    sources[row] = next * validity[row];
    next += validity[row];
  }
  return withValidity(gather(values, sources), validity);
}
