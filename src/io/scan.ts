import { constantVector } from "../columnar/gather.js";
import { slice } from "../columnar/slice.js";
import type { Batch, Vector } from "../columnar/vector.js";
import { SparkException } from "../errors/exceptions.js";
import type { SourceFile } from "../plan/source.js";
import type { Settings } from "../settings/settings.js";
import { type DataScan, loadFormat, type Piece } from "./format.js";
import { conditionsOn, filesToRead, type FilteredSource } from "./prune.js";

export interface Scan extends FilteredSource {
  /** Whether to give exactly one split for each bucket. */
  readonly bucketed: boolean;
}

/** One task's work. Plain data, which carries its own files, so another thread needs none of `source.files`. */
export interface Split {
  /** About how much will be read. */
  readonly bytes: number;
  readonly parts: readonly Part[];
}

interface Part {
  readonly file: SourceFile;
  readonly piece: Piece;
}

const MIN_SPLIT_BYTES = 2 << 20;
const MAX_SPLIT_BYTES = 32 << 20;
/** Several splits to a thread even out the threads' finishing times. */
const SPLITS_PER_THREAD = 4;
/** Opening a file takes about as long as reading this much. */
const OPEN_COST_BYTES = 32 << 10;

/** Divides the files that the filters leave into tasks, in the order of their rows. */
export async function planSplits(scan: Scan, settings: Settings): Promise<Split[]> {
  const format = await loadFormat(scan.source.request.format);
  const data = dataScanOf(scan, settings);
  const files = filesToRead(scan);
  const target = splitBytes(files, settings);
  const parts: Part[] = [];
  for (const file of files) {
    for (const piece of await format.split(file, data, scan.bucketed ? Infinity : target)) parts.push({ file, piece });
  }
  const groups = scan.bucketed ? byBucket(parts, scan.source.bucketing!.count) : packed(parts, target);
  return groups.map((group) => ({ bytes: group.reduce((total, { piece }) => total + piece.bytes, 0), parts: group }));
}

/** How much one task should read. */
export function splitBytes(files: readonly SourceFile[], { threads }: Settings): number {
  const share = files.reduce((total, { size }) => total + size, 0) / (threads * SPLITS_PER_THREAD);
  return Math.ceil(Math.min(MAX_SPLIT_BYTES, Math.max(MIN_SPLIT_BYTES, share)));
}

function byBucket(parts: readonly Part[], count: number): Part[][] {
  const buckets = Array.from({ length: count }, (): Part[] => []);
  for (const part of parts) buckets[part.file.bucket!].push(part);
  return buckets;
}

function packed(parts: readonly Part[], target: number): Part[][] {
  const groups: Part[][] = [];
  let filled = Infinity;
  for (const part of parts) {
    if (filled + part.piece.bytes > target) {
      groups.push([]);
      filled = 0;
    }
    groups[groups.length - 1].push(part);
    filled += part.piece.bytes + OPEN_COST_BYTES;
  }
  return groups;
}

/** The split's rows as batches of `scan.output`. Leaving the loop early stops the read. */
export async function* readSplit(scan: Scan, split: Split, settings: Settings): AsyncGenerator<Batch> {
  const { source, columns } = scan;
  const format = await loadFormat(source.request.format);
  const data = dataScanOf(scan, settings);
  const first = source.dataFields.length;
  for (const { file, piece } of split.parts) {
    const constants: Vector[] = [];
    const constant = (level: number, length: number): Vector => {
      if (!(constants[level]?.length >= length))
        constants[level] = constantVector(file.partitionValues[level], source.partitionFields[level].type, length);
      return slice(constants[level], 0, length);
    };
    for await (const batch of format.read(file, piece, data)) {
      const { length } = batch;
      if (length === 0) continue;
      checkNotNull(batch, data, file);
      let next = 0;
      yield {
        length,
        columns: columns.map((at) => (at < first ? batch.columns[next++] : constant(at - first, length))),
      };
    }
  }
}

function dataScanOf({ source, columns, output, filters }: Scan, settings: Settings): DataScan {
  const fields = source.dataFields;
  const dataOutput = output.filter((_, position) => columns[position] < fields.length);
  return {
    fields,
    columns: columns.filter((column) => column < fields.length),
    output: dataOutput,
    filters: conditionsOn(filters, dataOutput),
    options: source.request.options,
    settings,
  };
}

/** The static types and the optimizer both rely on a schema's NOT NULL. */
function checkNotNull(batch: Batch, { fields, columns }: DataScan, file: SourceFile): void {
  columns.forEach((column, position) => {
    if (fields[column].nullable || !batch.columns[position].validity?.includes(0)) return;
    throw new SparkException(
      "NOT_NULL_ASSERT_VIOLATION",
      `${file.path} has a NULL in the column \`${fields[column].name}\`, which the schema says is NOT NULL.`,
    );
  });
}
