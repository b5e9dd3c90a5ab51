import * as types from "../../../schema/data-type.js";
import type { DataType, Field } from "../../../schema/data-type.js";
import { findAdapter } from "../../binary/adapt.js";
import { SPARK_SCHEMA } from "../metadata.js";
import { fromSparkSchema } from "../spark-schema.js";
import type { Footer } from "./footer.js";
import { leafTypeOf, unsupportedType } from "./leaf-type.js";
import type { ColumnNode } from "./schema-tree.js";

/** The file's columns. All are nullable, as in Spark. */
export function fieldsOf(footer: Footer): Field[] {
  const declared = sparkTypesOf(footer);
  return footer.columns.map((column) => {
    const { name } = column.element;
    const stored = storedTypeOf(column, footer);
    const type = declared.get(name);
    // Only intervals need Spark's schema. Other tools copy it unchanged, so it may no longer be true.
    const isInterval = type && types.containsType(type, ({ kind }) => kind.endsWith("_interval"));
    return { name, type: isInterval && findAdapter(stored, type, true) ? type : stored, nullable: true };
  });
}

function sparkTypesOf({ properties }: Footer): Map<string, DataType> {
  const json = properties.get(SPARK_SCHEMA);
  try {
    if (json?.includes("interval"))
      return new Map(fromSparkSchema(JSON.parse(json)).map(({ name, type }) => [name, type]));
  } catch {
    // Spark, too, falls back on Parquet's own schema.
  }
  return new Map();
}

export function describeColumn({ element }: ColumnNode, { path }: Footer): string {
  return `The column ${element.name} of ${path}`;
}

export function storedTypeOf(column: ColumnNode, footer: Footer): DataType {
  const where = describeColumn(column, footer);
  function typeOf(node: ColumnNode): DataType {
    if (node.element.logicalType?.variant) throw unsupportedType(where, "VARIANT");
    if (node.kind === "leaf") return leafTypeOf(node.element, where).type;
    if (node.kind === "struct")
      return types.structType(
        node.children.map((child) => ({ name: child.element.name, type: typeOf(child), nullable: true })),
      );
    const item = typeOf(node.item);
    if (node.kind === "list" || item.kind !== "struct") return types.arrayType(item);
    return types.mapType(item.fields[0].type, item.fields[1].type);
  }
  return typeOf(column);
}
