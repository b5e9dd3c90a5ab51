import { pathText } from "../analyzer/scope.js";
import { AnalysisException } from "../errors/exceptions.js";
import type { Name } from "../sql/statement.js";

export const CATALOG = "spark_catalog";
export const DATABASE = "default";
export const GLOBAL_DATABASE = "global_temp";

function isWord(parts: Name, ...words: string[]): boolean {
  return parts.length === words.length && parts.every((part, i) => part.toLowerCase() === words[i]);
}

export function isDefaultDatabase(name: Name): boolean {
  return isWord(name, DATABASE) || isWord(name, CATALOG, DATABASE);
}

export function isGlobalDatabase(name: Name): boolean {
  return isWord(name, GLOBAL_DATABASE);
}

export function checkDatabase(name: Name): void {
  if (isDefaultDatabase(name)) return;
  throw new AnalysisException(
    "SCHEMA_NOT_FOUND",
    `There is no database ${pathText(name)}. The only one is ${DATABASE}.`,
  );
}

/** The name in the warehouse, if `name` can mean a table there. */
export function warehouseName(name: Name): string | undefined {
  return name.length === 1 || isDefaultDatabase(name.slice(0, -1)) ? name.at(-1) : undefined;
}

export function newTableName(name: Name): string {
  if (name.length > 1) checkDatabase(name.slice(0, -1));
  return name.at(-1)!;
}
