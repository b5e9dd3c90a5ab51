import type { Batch } from "../../columnar/vector.js";
import { AnalysisException, SparkException } from "../../errors/exceptions.js";
import { DataWriter } from "../../io/write/data-files.js";
import { writing } from "../../io/write/file-sinks.js";
import { isOwnerGone, ownedName } from "../../platform/ownership.js";
import type { Settings } from "../../settings/settings.js";
import type { TableDefinition } from "./definition.js";
import { entriesIfAny, fs, join, removeAll, unless } from "./disk.js";
import { partitionSettings } from "./partitions.js";
import { type Commit, TableFolder } from "./table-folder.js";

/** What a write does to the table as it is found at the moment of committing. It throws if the two conflict. */
export type Decision =
  | { readonly action: "create" | "none" }
  | { readonly action: "advance"; readonly from: Commit; readonly outgoing: readonly string[] };

const WORK_PREFIX = ".work-";

/** A hidden place beside the table, for what is not yet or no longer part of it. Clears those of killed processes. */
export function newWorkFolder(table: TableFolder): { id: string; path: string } {
  const warehouse = join(table.path, "..");
  const id = ownedName(crypto.randomUUID().replaceAll("-", "").slice(0, 16));
  for (const { name } of entriesIfAny(warehouse))
    if (name.startsWith(WORK_PREFIX) && isOwnerGone(name.slice(WORK_PREFIX.length))) removeAll(join(warehouse, name));
  return { id, path: join(warehouse, WORK_PREFIX + id) };
}

/** Writes the rows aside, then commits them. If another writer commits first, `decide` is asked again. */
export async function transact(
  table: TableFolder,
  definition: TableDefinition,
  rows: AsyncIterable<Batch> | undefined,
  settings: Settings,
  decide: (written: readonly string[]) => Decision,
): Promise<void> {
  const arrangement = { ...definition, format: "parquet" };
  const writer = await DataWriter.prepare(arrangement, definition.fields, partitionSettings(definition, settings));
  const { id, path } = writing(table.path, () => newWorkFolder(table));
  const draft = new TableFolder(table.name, path);
  try {
    const incoming = writing(table.path, () => draft.startDraft(id, definition));
    const written = rows ? await writer.writeFolder(incoming, rows) : [];
    writing(table.path, () => {
      while (!commit(table, draft, id, decide(written)))
        if (!draft.holds(id)) throw conflict(table.name, "was dropped");
    });
  } finally {
    if (fs().existsSync(path)) removeAll(path);
  }
}

function commit(table: TableFolder, draft: TableFolder, id: string, decision: Decision): boolean {
  if (decision.action === "advance") return table.advance(decision.from.id, draft, id, decision.outgoing);
  if (decision.action === "none" || table.create(draft, id)) return true;
  checkLocation(table);
  return false;
}

/** Refuses a name that something other than a table has taken. */
export function checkLocation(table: TableFolder): void {
  const found = fs().lstatSync(table.path, { throwIfNoEntry: false });
  if (!found || table.exists || (found.isDirectory() && removeIfEmpty(table.path)) || table.exists) return;
  throw new AnalysisException(
    "LOCATION_ALREADY_EXISTS",
    `The table ${table.name} cannot be made, since ${table.path} holds something else. Move that, or use another name.`,
  );
}

function removeIfEmpty(folder: string): boolean {
  unless(["ENOENT", "ENOTEMPTY", "EEXIST"], () => fs().rmdirSync(folder));
  return !fs().existsSync(folder);
}

export function conflict(name: string, happening: string): SparkException {
  return new SparkException(
    "CONCURRENT_WRITE_CONFLICT",
    `The table ${name} ${happening} during this write, which has therefore changed nothing. Run it again.`,
  );
}
