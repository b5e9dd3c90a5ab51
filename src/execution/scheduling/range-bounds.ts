import { concatBatches, copyBatches } from "../../columnar/concat.js";
import { gather, gatherBatch } from "../../columnar/gather.js";
import type { KeyVector } from "../../columnar/keys.js";
import { blocksOf } from "../fragment.js";
import { readBlock } from "../memory/block.js";
import type { SortKeys } from "../sort/sort-keys.js";
import { asOnePartition, sizeOf, type Stage } from "./stage.js";

const SAMPLES_PER_PARTITION = 200;
/** Reading a block from disk for its sample is slow, so of many only about this many are read. */
const SAMPLED_BLOCKS = 64;

/** Keys that cut a stage's rows, of which there is at least one, into `count` ranges of about equal size. */
export function rangeBounds(stage: Stage, keys: SortKeys, count: number): KeyVector[] {
  const source = asOnePartition(stage.partitions);
  const blocks = blocksOf(source).filter((block) => block.rows > 0);
  const stride = Math.ceil(blocks.length / Math.max(SAMPLED_BLOCKS, 2 * count));
  const share = Math.min(1, (count * SAMPLES_PER_PARTITION * stride) / sizeOf(stage.partitions, "rows"));
  const samples = blocks
    .filter((_, i) => i % stride === 0)
    .map((block) => {
      const length = Math.ceil(block.rows * share);
      return copyBatches([gatherBatch(readBlock(block, source.columns), evenlySpaced(length, block.rows))]);
    });
  const sample = concatBatches(samples);
  const order = keys.rowsInOrder(sample);
  const rows = Int32Array.from(
    { length: count - 1 },
    (_, i) => order[Math.max(0, Math.ceil(((i + 1) * order.length) / count) - 1)],
  );
  return keys.of(sample).map((key) => gather(key, rows) as KeyVector);
}

function evenlySpaced(length: number, rows: number): Int32Array {
  return Int32Array.from({ length }, (_, i) => Math.floor(((i + 0.5) * rows) / length));
}
