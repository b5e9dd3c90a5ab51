// The tables under spark.sql.warehouse.dir. Nothing is remembered between calls: other processes share the folder.
import type { Batch } from "../../columnar/vector.js";
import { AnalysisException } from "../../errors/exceptions.js";
import { localPath } from "../../io/listing/folders.js";
import { openSource } from "../../io/open.js";
import { writing } from "../../io/write/file-sinks.js";
import type { FileSource, SaveMode } from "../../plan/source.js";
import { findBuiltin } from "../../platform/builtins.js";
import type { Settings } from "../../settings/settings.js";
import { haveSameLayout, isTableName, type TableDefinition } from "./definition.js";
import { entriesIfAny, join, removeAll, tryRename } from "./disk.js";
import { partitionSettings, replacedFiles, type Replacement } from "./partitions.js";
import { type Commit, type Snapshot, TableFolder } from "./table-folder.js";
import { checkLocation, conflict, type Decision, newWorkFolder, transact } from "./transaction.js";

type Rows = AsyncIterable<Batch> | undefined;

function warehouseOf(settings: Settings): string {
  return localPath(settings.warehouseDirectory, "Using a table");
}

/** No name leads out of the warehouse: one that no table can have is given a folder that no table has. */
export function tableLocation(name: string, settings: Settings): string {
  return join(warehouseOf(settings), isTableName(name) ? name.toLowerCase() : ".no-table");
}

function folderOf(name: string, settings: Settings): TableFolder {
  return new TableFolder(name.toLowerCase(), tableLocation(name, settings));
}

/** Without a disk there are no tables, which is not an error until one is written. */
function findFolder(name: string, settings: Settings): TableFolder | undefined {
  return findBuiltin("fs") && isTableName(name) ? folderOf(name, settings) : undefined;
}

export function listTables(settings: Settings): string[] {
  const names = findBuiltin("fs") ? entriesIfAny(warehouseOf(settings)).map(({ name }) => name) : [];
  return names.filter((name) => name === name.toLowerCase() && findFolder(name, settings)?.exists).sort();
}

export function findTable(name: string, settings: Settings): TableDefinition | undefined {
  return findFolder(name, settings)?.current()?.definition;
}

/** The table's files as they are now. */
export async function openTable(name: string, settings: Settings): Promise<FileSource | undefined> {
  const table = findFolder(name, settings);
  for (let snapshot; table && (snapshot = table.snapshot());) {
    try {
      return await sourceOf(table, snapshot, settings);
    } catch (error) {
      // An overwrite may have removed a file since the snapshot.
      if (table.currentId() === snapshot.id) throw error;
    }
  }
  return undefined;
}

async function sourceOf(
  { name, path }: TableFolder,
  { definition, files }: Snapshot,
  settings: Settings,
): Promise<FileSource> {
  const request = { format: "parquet", schema: definition.fields, options: { basepath: path } };
  const source = await openSource(
    { ...request, inputs: files.map((file) => join(path, file)) },
    partitionSettings(definition, settings),
    { name, partitionColumns: definition.partitionBy, bucketing: definition.bucketing },
  );
  return { ...source, request: { ...request, inputs: [path] } };
}

/**
 * Makes a table, or does with one that exists what `mode` says. `rows` have the definition's fields.
 * `basis` is the table itself as the rows' query read it, if it did.
 */
export async function createTable(
  definition: TableDefinition,
  rows: Rows,
  mode: SaveMode,
  settings: Settings,
  basis?: FileSource,
): Promise<void> {
  const table = folderOf(definition.name, settings);
  const replaced = mode === "overwrite" ? filesBefore(table, basis) : [];
  const decide = (): Decision => {
    const found = table.current();
    if (!found) return { action: "create" };
    if (mode === "ignore") return { action: "none" };
    if (mode === "append") return append(found, definition);
    if (mode === "overwrite") return overwrite(table.snapshot(), definition, replaced, (files) => files);
    throw new AnalysisException(
      "TABLE_OR_VIEW_ALREADY_EXISTS",
      `The table ${definition.name} already exists. Drop it, or write with the mode append, overwrite or ignore.`,
    );
  };
  checkLocation(table);
  if (decide().action !== "none") await transact(table, definition, rows, settings, decide);
}

/** Adds rows to the table that `findTable` described. `basis` is as for `createTable`. */
export async function insertIntoTable(
  definition: TableDefinition,
  rows: Rows,
  replacement: Replacement,
  settings: Settings,
  basis?: FileSource,
): Promise<void> {
  const table = folderOf(definition.name, settings);
  const before = replacement === "nothing" ? [] : filesBefore(table, basis);
  await transact(table, definition, rows, settings, (written) => {
    if (replacement === "nothing") return append(table.current(), definition);
    const found = table.snapshot();
    checkUnchanged(found, definition);
    return overwrite(found, definition, before, (files) =>
      replacedFiles(files, written, replacement, definition, settings),
    );
  });
}

/** False if there is no such table. */
export function dropTable(name: string, settings: Settings): boolean {
  const table = findFolder(name, settings);
  if (!table?.current()) return false;
  return writing(table.path, () => {
    const { path } = newWorkFolder(table);
    const dropped = tryRename(table.path, path);
    removeAll(path);
    return dropped;
  });
}

/** The files that an overwrite knows of when it starts. */
function filesBefore(table: TableFolder, basis: FileSource | undefined): readonly string[] {
  const files = table.snapshot()?.files ?? [];
  const read = basis && new Set(basis.files.map(({ path }) => path));
  return read ? files.filter((file) => read.has(join(table.path, file))) : files;
}

function checkUnchanged(found: Commit | undefined, definition: TableDefinition): asserts found {
  if (!found) throw conflict(definition.name, "was dropped");
  if (!haveSameLayout(found.definition, definition))
    throw conflict(definition.name, "was given other columns, partitions or buckets");
}

function append(found: Commit | undefined, definition: TableDefinition): Decision {
  checkUnchanged(found, definition);
  return { action: "advance", from: found, outgoing: [] };
}

/** Removes only files that were there before. Any other is a second writer's, whose rows would be lost. */
function overwrite(
  found: Snapshot | undefined,
  { name }: TableDefinition,
  before: readonly string[],
  select: (files: readonly string[]) => readonly string[],
): Decision {
  if (!found) throw conflict(name, "was dropped");
  const outgoing = select(found.files);
  const known = new Set(before);
  if (!outgoing.every((file) => known.has(file))) throw conflict(name, "received rows from another writer");
  return { action: "advance", from: found, outgoing };
}
