import { AnalysisException } from "../errors/exceptions.js";
import { containsType, type DataType, type Field, typeName } from "../schema/data-type.js";

/** Files name their columns, so two of one name could not be told apart. */
export function checkDistinctNames(fields: readonly Field[], caseSensitive: boolean, advice: string): void {
  const seen = new Set<string>();
  for (const { name } of fields) {
    const key = caseSensitive ? name : name.toLowerCase();
    if (seen.has(key))
      throw new AnalysisException("COLUMN_ALREADY_EXISTS", `Two columns are called \`${name}\`. ${advice}`);
    seen.add(key);
  }
}

export function refuseTypes(
  fields: readonly Field[],
  format: string,
  refused: (type: DataType) => boolean,
  advice: string,
): void {
  const field = fields.find(({ type }) => containsType(type, refused));
  if (field === undefined) return;
  throw new AnalysisException(
    "UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE",
    `${format} cannot hold the column \`${field.name}\`, whose type is ${typeName(field.type)}. ${advice}`,
  );
}
