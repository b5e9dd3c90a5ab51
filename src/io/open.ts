import { AnalysisException, SparkException } from "../errors/exceptions.js";
import type { Bucketing, FileSource, ReadRequest, SourceFile } from "../plan/source.js";
import type { Field } from "../schema/data-type.js";
import { sameName } from "../schema/names.js";
import type { Settings } from "../settings/settings.js";
import { checkDistinctNames } from "./columns.js";
import { loadFormat } from "./format.js";
import { listFiles } from "./listing/list-files.js";
import { bucketOf } from "./listing/names.js";
import { discoverPartitions } from "./listing/partitions.js";
import type { SurveyRunner } from "./survey.js";

/** What the warehouse knows of a table beforehand. */
export interface TableLayout {
  readonly name: string;
  readonly partitionColumns: readonly string[];
  readonly bucketing: Bucketing | undefined;
}

/** Lists a request's files and finds their columns. */
export async function openSource(
  request: ReadRequest,
  settings: Settings,
  table?: TableLayout,
  runSurveys?: SurveyRunner,
): Promise<FileSource> {
  const { schema, options } = request;
  const format = await loadFormat(request.format);
  if (schema) checkDistinctNames(schema, settings.caseSensitive, "Give each its own name in the schema.");
  const listed = listFiles(request);
  if (listed.length === 0 && !schema) {
    throw new AnalysisException(
      "UNABLE_TO_INFER_SCHEMA",
      `There are no files to take a schema from in ${request.inputs.map(String).join(", ") || "an empty list"}. ` +
        "Give a schema, or set recursiveFileLookup if they are in folders further down.",
    );
  }
  const partitions = discoverPartitions(listed, table?.partitionColumns, schema, settings);
  checkDistinctNames(partitions.fields, settings.caseSensitive, "Two levels of key=value folders share the name.");
  const files = listed.map(({ path, contents, size, modified }, position): SourceFile => {
    const bucket = table?.bucketing && checkedBucket(path, table.bucketing);
    return { path, contents, size, modified, bucket, partitionValues: partitions.values[position] };
  });

  // A column that is in the files and in the folders' names is taken from the names, as in Spark.
  const isData = ({ name }: Field): boolean =>
    !partitions.fields.some((field) => sameName(field.name, name, settings.caseSensitive));
  const { fields, details } = await format.open(files, schema?.filter(isData), options, settings, runSurveys);
  return {
    request,
    files: details ? files.map((file, position) => ({ ...file, details: details[position] })) : files,
    dataFields: fields.filter(isData),
    partitionFields: partitions.fields,
    bucketing: table?.bucketing,
    table: table?.name,
  };
}

function checkedBucket(path: string, { count }: Bucketing): number {
  const bucket = bucketOf(path);
  if (bucket !== undefined && bucket < count) return bucket;
  throw new SparkException(
    "INVALID_BUCKET_FILE",
    `The name of ${path} does not give one of its table's ${count} buckets.`,
  );
}
