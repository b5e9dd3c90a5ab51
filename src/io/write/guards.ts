import type { Dirent } from "node:fs";
import { AnalysisException } from "../../errors/exceptions.js";
import { hostProcess, requireBuiltin } from "../../platform/builtins.js";
import { sameName } from "../../schema/names.js";
import { entriesOf, isHidden, isPartitionFolder, statOf } from "../listing/folders.js";
import { partitionColumn } from "../listing/names.js";
import { WORK_SUFFIX } from "./work-folder.js";

const PURPOSE = "Writing to a path";
const DATA_EXTENSION = /\.(csv|json|parquet|arrow|txt)(\.(gz|bz2|zst|lz4|snappy|deflate))?$/i;
const PART_NAME = /^part-([mr]-)?\d+([-_.]|$)/;
const BOOKKEEPING = /^(_SUCCESS|_(common_)?metadata|_(started|committed)_\d+|\..+\.crc|\.DS_Store)$/;

/** An overwrite deletes a folder only if all that it holds is what writing a table leaves. */
export function checkReplaceable(target: string): void {
  if (!statOf(target)?.isDirectory()) return;
  const { sep } = requireBuiltin("path", PURPOSE);
  const refuse = (reason: string): AnalysisException =>
    new AnalysisException(
      "UNSUPPORTED_OVERWRITE.PATH",
      `${target} is not overwritten, because it holds ${reason}. Write to another folder, or empty this one yourself.`,
    );
  if (`${hostProcess?.cwd()}${sep}`.startsWith(target + sep)) throw refuse("the working directory");
  const foreign = findForeign(target, false);
  if (foreign !== undefined) throw refuse(`${foreign}, which is not table data`);
}

function findForeign(folder: string, inPartition: boolean): string | undefined {
  const paths = requireBuiltin("path", PURPOSE);
  for (const entry of entriesOf(folder)) {
    const path = paths.join(folder, entry.name);
    const isPartition = entry.isDirectory() && isPartitionFolder(entry.name);
    const foreign = isPartition ? findForeign(path, true) : isTableData(entry, inPartition) ? undefined : path;
    if (foreign !== undefined) return foreign;
  }
  return undefined;
}

function isTableData(entry: Dirent, inPartition: boolean): boolean {
  const { name } = entry;
  if (entry.isDirectory()) return name === WORK_SUFFIX;
  if (!entry.isFile()) return false;
  if (PART_NAME.test(name)) return DATA_EXTENSION.test(name) || !name.includes(".");
  // Other tools name their parts in other ways, but nobody keeps Parquet of their own in a key=value folder.
  return BOOKKEEPING.test(name) || (inPartition && name.endsWith(".parquet"));
}

/** Files that are partitioned in another way than those already there would make the whole folder unreadable. */
export function checkSamePartitions(target: string, columns: readonly string[], caseSensitive: boolean): void {
  const existing = partitioningOf(target);
  if (existing === undefined) return;
  if (existing.length === columns.length && existing.every((name, at) => sameName(name, columns[at], caseSensitive)))
    return;
  throw new AnalysisException(
    "CONFLICTING_PARTITION_COLUMN_NAMES",
    `${target} is partitioned by (${existing.join(", ")}), and this write by (${columns.join(", ")}). ` +
      "Give the same columns to partitionBy, or overwrite the whole folder.",
  );
}

/** The columns on the way to the first data file, or `undefined` if there is none. */
function partitioningOf(folder: string): string[] | undefined {
  const entries = entriesOf(folder).filter(({ name }) => !isHidden(name));
  for (const { name } of entries.filter((entry) => entry.isDirectory() && isPartitionFolder(entry.name))) {
    const below = partitioningOf(requireBuiltin("path", PURPOSE).join(folder, name));
    if (below) return [partitionColumn(name), ...below];
  }
  return entries.some((entry) => entry.isFile()) ? [] : undefined;
}
