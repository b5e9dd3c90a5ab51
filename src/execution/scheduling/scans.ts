import { batchBytes } from "../../columnar/size.js";
import { selectColumns, sliceBatch } from "../../columnar/slice.js";
import { planSplits } from "../../io/scan.js";
import type { FileScan, LocalTableScan, Range } from "../../planner/physical.js";
import type { Settings } from "../../settings/settings.js";
import { type Fragment, type Source, storedFragments } from "../fragment.js";
import { type Block, memoryBlock } from "../memory/block.js";

/** Fewer rows than this are not worth a task of their own. */
const PARTITION_ROWS = 2 ** 16;
/** Two tasks to a thread even out the threads' finishing times. */
const PARTITIONS_PER_THREAD = 2;
/** Decoding a byte of a file takes several times as long as working through one in memory. */
const FILE_WORK = 4;
const BYTES_PER_LONG = 8;

export function partitionsFor(rows: number, { threads, parallelMinBytes }: Settings): number {
  const worthwhile = parallelMinBytes > 0 ? Math.floor(rows / PARTITION_ROWS) : rows;
  return threads === 1 ? 1 : Math.max(1, Math.min(worthwhile, threads * PARTITIONS_PER_THREAD));
}

export function localFragments(node: LocalTableScan, settings: Settings): Fragment[] {
  const rows = node.batches.reduce((total, batch) => total + batch.length, 0);
  const count = partitionsFor(rows, settings);
  const size = Math.ceil(rows / count);
  const partitions = Array.from({ length: count }, (): Block[] => []);
  let done = 0;
  for (const batch of node.batches) {
    for (let start = 0; start < batch.length;) {
      const piece = sliceBatch(
        selectColumns(batch, node.columns),
        start,
        Math.min(batch.length, start + size - (done % size)),
      );
      partitions[Math.floor(done / size)].push(memoryBlock(piece, batchBytes(piece)));
      start += piece.length;
      done += piece.length;
    }
  }
  return storedFragments(
    node,
    partitions.map((blocks) => ({ kind: "stored", parts: [{ blocks, reordered: false }] })),
  );
}

export function rangeFragments(node: Range, settings: Settings): Fragment[] {
  const { start, end, step } = node;
  const [distance, stride] = step > 0n ? [end - start, step] : [start - end, -step];
  const rows = distance > 0n ? (distance + stride - 1n) / stride : 0n;
  const count = node.partitions ?? partitionsFor(Number(rows), settings);
  const firstRowOf = (partition: number): bigint => (rows * BigInt(partition)) / BigInt(count);
  return Array.from({ length: count }, (_, partition) => {
    const slice = {
      first: start + firstRowOf(partition) * step,
      step,
      count: firstRowOf(partition + 1) - firstRowOf(partition),
    };
    return {
      node,
      partition,
      inputs: [],
      source: { kind: "range", slice },
      work: Number(slice.count) * BYTES_PER_LONG,
    };
  });
}

export async function fileFragments(scan: FileScan, settings: Settings): Promise<Fragment[]> {
  const splits = await planSplits(scan, settings);
  // Each split carries its own files.
  const node = { ...scan, source: { ...scan.source, files: [], request: { ...scan.source.request, inputs: [] } } };
  return (splits.length > 0 ? splits : [{ bytes: 0, parts: [] }]).map((split, partition) => {
    const source: Source = { kind: "split", split };
    // Sending bytes to a worker would copy the whole file for every task.
    const work = split.parts.some(({ file }) => file.contents) ? 0 : split.bytes * FILE_WORK;
    return { node, partition, inputs: [], source, work };
  });
}
