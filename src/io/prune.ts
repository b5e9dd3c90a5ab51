import { vectorOf } from "../columnar/builder.js";
import { hashPartitions } from "../columnar/murmur3.js";
import { SparkException } from "../errors/exceptions.js";
import { interpret } from "../functions/interpret.js";
import { isDeterministic } from "../functions/traits.js";
import { findExpression, referencesOf } from "../plan/expression-tree.js";
import { type Attribute, conjuncts, type Expression } from "../plan/expression.js";
import type { FileSource, SourceFile } from "../plan/source.js";
import { sameType } from "../schema/data-type.js";
import type { Scalar } from "../schema/scalar.js";

/** Some columns of a source, and conditions on them that may be used to skip data. */
export interface FilteredSource {
  readonly source: FileSource;
  /** For each output, its position among the data fields and then the partition fields. */
  readonly columns: readonly number[];
  readonly output: readonly Attribute[];
  readonly filters: readonly Expression[];
}

/** With more combinations of key values than this, hardly a bucket would be left out. */
const MAX_BUCKET_KEYS = 100_000;

/** The files whose folder and bucket leave room for a row that passes the filters. */
export function filesToRead(scan: FilteredSource): readonly SourceFile[] {
  if (scan.filters.length === 0) return scan.source.files;
  const inFolder = partitionTest(scan);
  const buckets = wantedBuckets(scan);
  return scan.source.files.filter((file) => (buckets?.has(file.bucket!) ?? true) && inFolder(file));
}

/** The conditions that read some of these columns and no others, and that may be evaluated an extra time. */
export function conditionsOn(filters: readonly Expression[], attributes: readonly Attribute[]): Expression[] {
  const ids = new Set(attributes.map(({ id }) => id));
  return filters.flatMap(conjuncts).filter((condition) => {
    const read = [...referencesOf([condition]).keys()];
    if (read.length === 0 || !read.every((id) => ids.has(id))) return false;
    return isDeterministic(condition) && !findExpression(condition, ({ kind }) => kind === "udf");
  });
}

function partitionTest({ source, columns, output, filters }: FilteredSource): (file: SourceFile) => boolean {
  const first = source.dataFields.length;
  const attributes = output.filter((_, position) => columns[position] >= first);
  const levels = columns.filter((column) => column >= first).map((column) => column - first);
  const tests = conditionsOn(filters, attributes).map((condition) => interpret(condition, attributes));
  return ({ partitionValues }) =>
    tests.every((test) => {
      try {
        return test(levels.map((level) => partitionValues[level])) === true;
      } catch (error) {
        // The filter above raises it again, if a row of this folder gets that far.
        if (error instanceof SparkException) return true;
        throw error;
      }
    });
}

function wantedBuckets({ source, columns, output, filters }: FilteredSource): Set<number> | undefined {
  if (!source.bucketing) return undefined;
  const keys = source.bucketing.columns.map((name): Attribute | undefined => {
    const column = source.dataFields.findIndex((field) => field.name === name);
    return output[columns.indexOf(column)];
  });
  if (!keys.every((key) => key !== undefined)) return undefined;
  let rows: Scalar[][] = [[]];
  for (const key of keys) {
    const values = fewest(filters.map((filter) => possibleValues(filter, key)));
    if (values === undefined || rows.length * values.length > MAX_BUCKET_KEYS) return undefined;
    rows = rows.flatMap((row) => values.map((value) => [...row, value]));
  }
  const types = keys.map(({ type }) => type);
  const vectors = types.map((type, position) =>
    vectorOf(
      rows.map((row) => row[position]),
      type,
    ),
  );
  return new Set(hashPartitions(vectors, types, rows.length, source.bucketing.count));
}

type Values = readonly Scalar[] | undefined;

function fewest(choices: readonly Values[]): Values {
  return choices.reduce(
    (best, values) => (values && values.length < (best?.length ?? Infinity) ? values : best),
    undefined,
  );
}

/** Every value that `key` can have in a row that passes, or `undefined` where the condition does not list them. */
function possibleValues(condition: Expression, key: Attribute): Values {
  const { args } = condition;
  const isKey = (arg: Expression): boolean => arg.kind === "attribute" && arg.id === key.id;
  if (condition.kind === "and") return fewest(args.map((arg) => possibleValues(arg, key)));
  if (condition.kind === "or") {
    const each = args.map((arg) => possibleValues(arg, key));
    return each.every((values) => values !== undefined) ? each.flat() : undefined;
  }
  if (!args.some(isKey)) return undefined;
  if (condition.kind === "in") return condition.values;
  if (condition.kind !== "call") return undefined;
  if (condition.name === "isnull") return [null];
  const constant = args.find((arg) => arg.kind === "literal");
  const equates = condition.name === "=" || condition.name === "<=>";
  return equates && constant && sameType(constant.type, key.type) ? [constant.value] : undefined;
}
