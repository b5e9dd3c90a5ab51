import { SparkException } from "../../errors/exceptions.js";
import type { Fragment, StoredRows } from "../fragment.js";
import type { Destination, Outcome } from "../job.js";
import { readBlock } from "../memory/block.js";
import type { Footprint } from "../memory/block-store.js";
import type { SpillFile } from "../memory/spill-file.js";
import { removeFiles } from "../memory/spill-folders.js";
import type { Runtime } from "../runtime.js";
import { announceFreed } from "../workers/pool.js";
import type { Scheduler } from "./scheduler.js";

/** How to compute a task's output again. */
export interface Lineage {
  readonly destination: Destination;
  /** Gives nothing if the same rows cannot be had again. */
  readonly fragment: (scheduler: Scheduler) => Promise<Fragment | undefined> | Fragment | undefined;
}

const NOTHING: Footprint = { bytes: 0, files: [] };

/** What one task stored, held by the calling thread until somebody releases it. */
export class TaskOutput {
  readonly partitions: readonly StoredRows[];
  footprint = NOTHING;
  private recovery: Promise<void> | undefined;

  constructor(
    private readonly runtime: Runtime,
    outcome: Required<Outcome>,
    public lineage: Lineage | undefined,
  ) {
    this.partitions = outcome.stored.partitions.map(() => ({ blocks: [], reordered: outcome.reordered }));
    this.take(outcome.stored);
  }

  /** Runs the task again. Readers that miss the same file at once share one run. */
  recover(scheduler: Scheduler): Promise<void> {
    return (this.recovery ??= this.recompute(scheduler).finally(() => (this.recovery = undefined)));
  }

  moveToDisk(file: SpillFile): void {
    try {
      const partitions = this.partitions.map(({ blocks }) =>
        blocks.map((block) => (block.kind === "file" ? block : file.append(readBlock(block)))),
      );
      const files = [...this.footprint.files, ...file.paths];
      this.footprint = { bytes: this.footprint.bytes, files: [] };
      this.take({ bytes: 0, files, partitions });
    } catch (error) {
      file.remove();
      throw error;
    }
  }

  release(): void {
    this.runtime.pool.add(-this.footprint.bytes);
    announceFreed(this.footprint.bytes);
    for (const path of this.footprint.files) this.runtime.writers.delete(path);
    removeFiles(this.footprint.files);
    const hadFiles = this.footprint.files.length > 0;
    this.footprint = NOTHING;
    if (hadFiles) this.runtime.tidy();
  }

  private take({ bytes, files, partitions }: NonNullable<Outcome["stored"]>): void {
    this.release();
    this.footprint = { bytes, files };
    this.runtime.pool.add(bytes);
    for (const path of files) this.runtime.writers.set(path, this);
    partitions.forEach((blocks, i) => (this.partitions[i].blocks = blocks));
  }

  private async recompute(scheduler: Scheduler): Promise<void> {
    const { lineage } = this;
    const { reordered } = this.partitions[0];
    // Dealing rows out in turn gives other partitions for another order, and some have been read already.
    const isRepeatable = !(reordered && lineage?.destination.shuffle?.partitioning.kind === "roundRobin");
    const fragment = isRepeatable ? await lineage?.fragment(scheduler) : undefined;
    if (!lineage || !fragment) {
      throw new SparkException(
        "INDETERMINATE_RETRY",
        "A temporary file was lost, and computing it again might give other rows. Run the action again.",
      );
    }
    this.take((await scheduler.runAgain(fragment, lineage.destination, !reordered)).stored!);
  }
}
