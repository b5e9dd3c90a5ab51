import { discoverPartitions } from "../../io/listing/partitions.js";
import { identityOf, type Scalar } from "../../schema/scalar.js";
import type { Settings } from "../../settings/settings.js";
import type { TableDefinition } from "./definition.js";

/** Which of a table's rows an insert takes the place of. */
export type Replacement =
  | "nothing"
  | "everything"
  | "writtenPartitions"
  | { readonly partition: readonly (readonly [column: string, value: Scalar])[] };

/** A table spells timestamps in its folders' names in UTC, so that every session reads the same instants. */
export function partitionSettings({ fields, partitionBy }: TableDefinition, settings: Settings): Settings {
  const hasTimestamps = fields.some(({ name, type }) => type.kind === "timestamp" && partitionBy.includes(name));
  return hasTimestamps ? { ...settings, timeZone: "UTC" } : settings;
}

/** Those of `files` that an insert of `written` replaces. */
export function replacedFiles(
  files: readonly string[],
  written: readonly string[],
  replacement: Exclude<Replacement, "nothing">,
  definition: TableDefinition,
  settings: Settings,
): readonly string[] {
  if (replacement === "everything") return files;
  const { partitionBy, fields } = definition;
  const valuesOf = (paths: readonly string[]): readonly (readonly Scalar[])[] => {
    const listed = paths.map((path) => ({ path, size: 0, modified: 0, folders: path.split("/").slice(0, -1) }));
    return discoverPartitions(listed, partitionBy, fields, partitionSettings(definition, settings)).values;
  };
  const levels =
    replacement === "writtenPartitions"
      ? [...partitionBy.keys()]
      : replacement.partition.map(([column]) => partitionBy.indexOf(column));
  const keyOf = (values: readonly Scalar[]): unknown => identityOf(levels.map((level) => values[level]));
  const replaced = new Set(
    replacement === "writtenPartitions"
      ? valuesOf(written).map(keyOf)
      : [identityOf(replacement.partition.map(([, value]) => value))],
  );
  const values = valuesOf(files);
  return files.filter((_, i) => replaced.has(keyOf(values[i])));
}
