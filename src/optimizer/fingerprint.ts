import type { Attribute, Expression } from "../plan/expression.js";
import type { LogicalPlan } from "../plan/logical.js";
import type { FileSource } from "../plan/source.js";
import { typeName } from "../schema/data-type.js";
import { digest, identityName } from "../functions/digest.js";
import { spellExpression } from "../functions/expression-key.js";
import { planProperty } from "./plan-property.js";

/** A logical or a physical node. */
interface PlanNode {
  readonly children: readonly PlanNode[];
  readonly output: readonly Attribute[];
}

const fingerprints = new WeakMap<LogicalPlan, string>();
const sourceDigests = new WeakMap<FileSource, string>();

/** Fields that do not change which rows a node gives. Any other field counts, so a new one cannot be forgotten. */
const IGNORED_FIELDS = ["children", "output", "original", "measured", "leftHint", "rightHint"];

/**
 * Equal for plans that give the same rows in the same way, even if they were built apart: columns count by position,
 * not by name or id. Closures, tables in memory and non-deterministic calls count by identity.
 */
export function fingerprintOf(plan: LogicalPlan): string {
  return planProperty(fingerprints, plan, (node, children) => fingerprintNode(node, children, IGNORED_FIELDS));
}

/** Combines what one node does with its children's fingerprints. */
export function fingerprintNode(node: PlanNode, children: readonly string[], ignored: readonly string[]): string {
  const isLeaf = node.children.length === 0;
  const positions = new Map<number, string>();
  let position = 0;
  for (const { output } of isLeaf ? [node] : node.children)
    for (const { id } of output) positions.set(id, `#${position++}`);
  const spellColumn = ({ id, type }: Attribute): string => positions.get(id) ?? typeName(type);
  const types = isLeaf ? node.output.map(({ type }) => typeName(type)).join() : "";
  return digest(`${spellFields(node, spellColumn, ignored)}(${types})${children.join()}`);
}

function spellFields(holder: object, spellColumn: (column: Attribute) => string, ignored: readonly string[]): string {
  const fields = holder as Readonly<Record<string, unknown>>;
  const spellField = (key: string): string => {
    if (key === "batches") return identityName(fields.batches as object);
    return key === "source" ? sourceDigest(fields.source as FileSource) : spellValue(fields[key], spellColumn);
  };
  const keys = Object.keys(fields).filter((key) => fields[key] !== undefined && !ignored.includes(key));
  return `{${keys
    .sort()
    .map((key) => `${key}:${spellField(key)}`)
    .join()}}`;
}

function spellValue(value: unknown, spellColumn: (column: Attribute) => string): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function" || value instanceof Uint8Array) return identityName(value);
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return `[${value.map((item) => spellValue(item, spellColumn)).join()}]`;
  if ("expression" in value && "attribute" in value)
    return spellExpression(value.expression as Expression, spellColumn);
  if ("args" in value && "nullable" in value) return spellExpression(value as Expression, spellColumn);
  return Object.getPrototypeOf(value) === Object.prototype ? spellFields(value, spellColumn, []) : identityName(value);
}

/** Two reads are the same if they found the same files, unchanged, and read them alike. */
function sourceDigest(source: FileSource): string {
  let found = sourceDigests.get(source);
  if (found === undefined) {
    const { request, files, dataFields, partitionFields, bucketing } = source;
    const options = Object.entries(request.options).sort(([left], [right]) => (left < right ? -1 : 1));
    const fields = [dataFields, partitionFields].map((list) => list.map(({ name, type }) => [name, typeName(type)]));
    const listing = files.map(({ path, contents, size, modified }) =>
      contents ? identityName(contents) : [path, size, modified],
    );
    sourceDigests.set(source, (found = digest(JSON.stringify([request.format, options, fields, bucketing, listing]))));
  }
  return found;
}
