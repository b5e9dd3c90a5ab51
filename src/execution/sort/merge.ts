import { firstWhere, rowComparator } from "../../columnar/compare.js";
import { concatBatches } from "../../columnar/concat.js";
import type { KeyVector } from "../../columnar/keys.js";
import { sliceBatch } from "../../columnar/slice.js";
import type { Batch } from "../../columnar/vector.js";
import type { SortKeys } from "./sort-keys.js";

/** The batch that a run has come to. */
interface Head {
  readonly run: Iterator<Batch>;
  readonly batch: Batch;
  readonly keys: readonly KeyVector[];
  start: number;
}

/**
 * Merges sorted runs, stably, holding one batch of each.
 *
 * No row yet to be read can come before the least of the batches' last rows. So everything up to that row is cut off
 * and put through the radix sort, which is faster than taking rows from a heap one by one.
 */
export function* mergeRuns(runs: readonly Iterator<Batch>[], keys: SortKeys): Generator<Batch, void> {
  const advance = (run: Iterator<Batch>): Head[] => {
    const step = run.next();
    return step.done ? [] : [{ run, batch: step.value, keys: keys.of(step.value), start: 0 }];
  };
  const lastOf = (head: Head): number => head.batch.length - 1;

  for (let heads = runs.flatMap(advance); heads.length > 0;) {
    const bound = heads.reduce((least, head) =>
      rowComparator(head.keys, least.keys, keys.order)(lastOf(head), lastOf(least)) < 0 ? head : least,
    );
    const boundPlace = heads.indexOf(bound);
    const pieces = heads.flatMap((head, place) => {
      const compare = rowComparator(head.keys, bound.keys, keys.order);
      // A later run's ties wait, since the bounding run may have more of them, which go first.
      const least = place > boundPlace ? 0 : 1;
      const start = head.start;
      head.start = firstWhere(start, head.batch.length, (row) => compare(row, lastOf(bound)) >= least);
      return head.start > start ? [sliceBatch(head.batch, start, head.start)] : [];
    });
    yield pieces.length === 1 ? pieces[0] : keys.sort(concatBatches(pieces));
    heads = heads.flatMap((head) => (head.start < head.batch.length ? [head] : advance(head.run)));
  }
}
