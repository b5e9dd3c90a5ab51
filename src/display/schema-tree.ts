import { type DataType, type Field, isNested, typeName } from "../schema/data-type.js";
import { escapeControls } from "./escape.js";

/** A field, an array's element, or a map's key or value. */
interface Part {
  readonly name: string;
  readonly type: DataType;
  readonly remark: string;
}

/** The text that `printSchema()` prints. `depth` limits the levels shown; zero or less shows them all. */
export function schemaTree(fields: readonly Field[], depth = 0): string {
  const lines = (parts: readonly Part[], level: number): string[] =>
    parts.flatMap(({ name, type, remark }) => [
      ` |${"    |".repeat(level - 1)}-- ${escapeControls(name)}: ${labelOf(type)}${remark}\n`,
      ...(level === depth ? [] : lines(partsOf(type), level + 1)),
    ]);
  return `root\n${lines(partsOf({ kind: "struct", fields }), 1).join("")}`;
}

function partsOf(type: DataType): Part[] {
  switch (type.kind) {
    case "struct":
      return type.fields.map((field) => ({ ...field, remark: ` (nullable = ${field.nullable})` }));
    case "array":
      return [{ name: "element", type: type.element, remark: ` (containsNull = ${type.containsNull})` }];
    case "map":
      return [
        { name: "key", type: type.key, remark: "" },
        { name: "value", type: type.value, remark: ` (valueContainsNull = ${type.valueContainsNull})` },
      ];
    default:
      return [];
  }
}

/** Spark's tree spells the integral types differently from `dtypes`. */
function labelOf(type: DataType): string {
  if (type.kind === "int") return "integer";
  const byKind = isNested(type) || type.kind === "byte" || type.kind === "short" || type.kind === "long";
  return byKind ? type.kind : typeName(type);
}
