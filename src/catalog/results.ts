import { type Relation, relationOf } from "../analyzer/relation.js";
import { vectorOf } from "../columnar/builder.js";
import { localRelation } from "../plan/nodes.js";
import type { Scalar } from "../schema/scalar.js";
import { parseSchema } from "../schema/ddl.js";

/** What a statement gives back. */
export function resultOf(ddl: string, rows: readonly (readonly Scalar[])[]): Relation {
  const fields = parseSchema(ddl);
  const columns = fields.map(({ type }, i) =>
    vectorOf(
      rows.map((row) => row[i]),
      type,
    ),
  );
  return relationOf(localRelation(fields, rows.length === 0 ? [] : [{ length: rows.length, columns }]));
}

/** One column of text. */
export function listOf(name: string, values: readonly string[]): Relation {
  return resultOf(
    `${name} STRING NOT NULL`,
    values.map((value) => [value]),
  );
}
