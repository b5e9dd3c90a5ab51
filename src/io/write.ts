import type { Batch } from "../columnar/vector.js";
import { assert } from "../errors/assert.js";
import { AnalysisException } from "../errors/exceptions.js";
import type { SaveMode, WriteRequest } from "../plan/source.js";
import { requireBuiltin } from "../platform/builtins.js";
import type { Field } from "../schema/data-type.js";
import type { Settings } from "../settings/settings.js";
import { localPath, statOf } from "./listing/folders.js";
import { choiceOption, flagOption } from "./options.js";
import { appendFiles, replacePartitions, replaceTarget } from "./write/commit.js";
import { DataWriter } from "./write/data-files.js";
import { writing } from "./write/file-sinks.js";
import { checkReplaceable, checkSamePartitions } from "./write/guards.js";
import { recoverWrites, WorkFolder } from "./write/work-folder.js";

const PURPOSE = "Writing to a path";

type Action = "skip" | "replace" | "append" | "replacePartitions";

interface Intent {
  readonly target: string;
  readonly mode: SaveMode;
  readonly singleFile: boolean;
  /** Whether an overwrite replaces only the partitions that get rows. */
  readonly dynamic: boolean;
  readonly partitionColumns: readonly string[];
  readonly caseSensitive: boolean;
}

/**
 * Writes rows to a path. They are staged in a hidden folder and renamed in at the end, so a failure leaves the old data
 * as it was, and the rows may come from the path itself. `batches` is not started if there is nothing to do.
 */
export async function writeFiles(
  request: WriteRequest,
  fields: readonly Field[],
  batches: AsyncIterable<Batch>,
  settings: Settings,
): Promise<void> {
  const fs = requireBuiltin("fs", PURPOSE);
  const paths = requireBuiltin("path", PURPOSE);
  const intent = intentOf(request, settings);
  const { target, singleFile } = intent;
  const options = singleFile && /\.gz$/i.test(target) ? { compression: "gzip", ...request.options } : request.options;
  const writer = await DataWriter.prepare(
    { ...request, format: request.format ?? "parquet", options },
    fields,
    settings,
  );
  const planned = actionFor(intent);
  if (planned === "skip") return;

  const work = writing(target, () => WorkFolder.create(target, planned === "replace" ? "beside" : "inside"));
  try {
    if (singleFile) await writer.writeFile(work.staged, batches);
    else writing(target, () => fs.mkdirSync(work.staged));
    const files = singleFile ? [] : await writer.writeFolder(work.staged, batches);
    writing(target, () => {
      // Decided again, since another writer may have come in the meantime.
      const action = actionFor(intent);
      // Fails if the staged files went with a target that another writer replaced.
      for (const file of files) fs.accessSync(paths.join(work.staged, file));
      if (action === "append") appendFiles(work, target, files);
      if (action === "replacePartitions") replacePartitions(work, target, replaceableFolders(target, files));
      if (action !== "replace") return;
      if (!singleFile) fs.writeFileSync(paths.join(work.staged, "_SUCCESS"), "");
      replaceTarget(work, target);
    });
  } catch (error) {
    writing(target, () => work.settle(target));
    work.remove();
    throw error;
  }
  work.remove();
}

function intentOf(request: WriteRequest, { caseSensitive }: Settings): Intent {
  const { target, options, partitionBy, bucketing } = request;
  assert(target.kind === "path", "a table to be written by the warehouse");
  if (bucketing) {
    throw new AnalysisException(
      "UNSUPPORTED_FEATURE.BUCKETS_WITHOUT_TABLE",
      "A plain folder cannot record that it is bucketed. Use bucketBy and sortBy with saveAsTable.",
    );
  }
  const singleFile = flagOption(options, "singleFile") ?? false;
  if (singleFile && partitionBy.length > 0) {
    throw new AnalysisException(
      "INVALID_OPTIONS.CONFLICT",
      "partitionBy writes folders, so it cannot go with singleFile.",
    );
  }
  const path = localPath(target.path, PURPOSE);
  // A link stays a link, and what it points to is written.
  const real = statOf(path) ? requireBuiltin("fs", PURPOSE).realpathSync(path) : path;
  writing(real, () => recoverWrites(real));
  return {
    target: real,
    mode: request.mode ?? "errorifexists",
    singleFile,
    dynamic:
      choiceOption(options, "partitionOverwriteMode", ["static", "dynamic"]) === "dynamic" && partitionBy.length > 0,
    partitionColumns: partitionBy,
    caseSensitive,
  };
}

function actionFor({ target, mode, singleFile, dynamic, partitionColumns, caseSensitive }: Intent): Action {
  const existing = statOf(target);
  if (!existing) return "replace";
  if (mode === "ignore") return "skip";
  const refuse = (advice: string): AnalysisException =>
    new AnalysisException("PATH_ALREADY_EXISTS", `${target} ${advice}`);
  if (mode === "errorifexists") throw refuse('already exists. Choose mode("overwrite"), "append" or "ignore".');
  if (!existing.isDirectory() && !existing.isFile())
    throw refuse("is a device or a pipe. Write to a file or a folder.");
  if (mode === "overwrite" && !(dynamic && existing.isDirectory())) {
    checkReplaceable(target);
    return "replace";
  }
  if (singleFile || existing.isFile()) {
    throw refuse('exists, and only a folder of parts can be appended to. Union the rows and use mode("overwrite").');
  }
  checkSamePartitions(target, partitionColumns, caseSensitive);
  return mode === "append" ? "append" : "replacePartitions";
}

function replaceableFolders(target: string, files: readonly string[]): string[] {
  const paths = requireBuiltin("path", PURPOSE);
  const folders = [...new Set(files.map((file) => paths.dirname(file)))];
  for (const folder of folders) checkReplaceable(paths.join(target, folder));
  return folders;
}
