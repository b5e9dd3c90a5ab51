import { MAX_DEPTH, verify } from "../../binary/malformed.js";
import { Converted, Repetition, type SchemaElement } from "../metadata.js";

/** A column or a part of one, with Parquet's several spellings of lists and maps reduced to one. */
export type ColumnNode = Leaf | ListNode | StructNode;

/** Where a node's values are among the levels of any leaf below it. */
interface Levels {
  /** From this definition level on, the value is not NULL. */
  readonly definition: number;
  /** From this definition level on, it has a row at all: no list above it is empty or NULL. */
  readonly slot: number;
  /** A repetition level up to this starts a new value. */
  readonly repetition: number;
}

interface Node extends Levels {
  readonly element: SchemaElement;
}

export interface Leaf extends Node {
  readonly kind: "leaf";
  /** Its chunk's position in every row group. */
  readonly index: number;
}

export interface ListNode extends Node {
  readonly kind: "list" | "map";
  readonly item: ColumnNode;
}

export interface StructNode extends Node {
  readonly kind: "struct";
  readonly children: readonly ColumnNode[];
}

interface Branch {
  readonly element: SchemaElement;
  readonly children: readonly Branch[];
  readonly firstLeaf: number;
}

const DAMAGED = "its schema is damaged";

/** The top-level columns of a schema that is listed depth first. */
export function columnsOf(schema: readonly SchemaElement[]): ColumnNode[] {
  let next = 0;
  let leaves = 0;
  function readBranch(depth: number): Branch {
    verify(next < schema.length, DAMAGED);
    // A list takes two levels of the schema.
    verify(depth <= 2 * MAX_DEPTH, `its columns nest more than ${MAX_DEPTH} deep`);
    const branch = { element: schema[next++], children: [] as Branch[], firstLeaf: leaves };
    while (branch.children.length < (branch.element.childCount ?? 0)) branch.children.push(readBranch(depth + 1));
    if (branch.children.length === 0) leaves++;
    return branch;
  }
  const root = readBranch(0);
  verify(next === schema.length, DAMAGED);
  return root.children.map((branch) => fieldNode(branch, { definition: 0, slot: 0, repetition: 0 }));
}

function insideList({ definition, repetition }: Levels): Levels {
  return { definition: definition + 1, slot: definition + 1, repetition: repetition + 1 };
}

function fieldNode(branch: Branch, parent: Levels): ColumnNode {
  const { element } = branch;
  if (element.repetition === Repetition.repeated)
    return { kind: "list", element, ...parent, item: valueNode(branch, insideList(parent)) };
  const isOptional = element.repetition === Repetition.optional;
  return valueNode(branch, { ...parent, definition: parent.definition + Number(isOptional) });
}

/** The node for one value of `branch`, whose own repetition is already counted in `levels`. */
function valueNode(branch: Branch, levels: Levels): ColumnNode {
  const { element, children } = branch;
  if (children.length === 0) {
    verify(element.type !== undefined, `the column ${element.name} has no type`);
    return { kind: "leaf", element, ...levels, index: branch.firstLeaf };
  }
  const { convertedType, logicalType } = element;
  const isMap = logicalType?.map || convertedType === Converted.map || convertedType === Converted.mapKeyValue;
  const isList = logicalType?.list || convertedType === Converted.list;
  const [repeated] = children;
  if (!(isMap || isList) || children.length > 1 || repeated.element.repetition !== Repetition.repeated)
    return structNode(branch, levels);
  const inside = insideList(levels);
  if (isMap && repeated.children.length === 2)
    return { kind: "map", element, ...levels, item: structNode(repeated, inside) };
  const item = wrapsItem(repeated, element.name)
    ? fieldNode(repeated.children[0], inside)
    : valueNode(repeated, inside);
  return { kind: "list", element, ...levels, item };
}

function structNode({ element, children }: Branch, levels: Levels): StructNode {
  return { kind: "struct", element, ...levels, children: children.map((child) => fieldNode(child, levels)) };
}

/** Whether a list's repeated group only holds the item, as today. In the format's older layouts it is the item. */
function wrapsItem({ element, children }: Branch, listName: string): boolean {
  if (children.length !== 1 || children[0].element.repetition === Repetition.repeated) return false;
  return element.name !== "array" && element.name !== `${listName}_tuple`;
}

export function leavesOf(node: ColumnNode): Leaf[] {
  if (node.kind === "leaf") return [node];
  return node.kind === "struct" ? node.children.flatMap(leavesOf) : leavesOf(node.item);
}
