import { vectorBytes } from "../../columnar/size.js";
import type { CachedRelation, LogicalPlan } from "../../plan/logical.js";
import type { Storage } from "../../plan/storage-level.js";
import type { PhysicalPlan } from "../../planner/physical.js";
import type { FragmentProvider } from "../fragment.js";
import { packedBytes } from "../memory/packing.js";
import type { SpillFile } from "../memory/spill-file.js";
import type { TaskOutput } from "../scheduling/task-output.js";

/** Where a cache's rows come from. */
export interface Origin {
  /** For a frame's cache, the plan that gave them. */
  readonly plan?: PhysicalPlan;
  /** Gives the partitions afresh, cut as they were the first time. */
  readonly recompute: FragmentProvider;
  /** Whether computing one partition again gives the same rows, so that it can stand beside the stored ones. */
  readonly isRepeatable: boolean;
}

export interface Contents extends Origin {
  /** A partition is missing if there was no room for it. */
  readonly partitions: (TaskOutput | undefined)[];
  readonly newFile: () => SpillFile;
}

let nextId = 0;

/** One cached plan. It has contents only after a fill has run to its end. */
export class CacheEntry {
  readonly id = nextId++;
  contents: Contents | undefined;
  filling: Promise<void> | undefined;
  /** Partitions that did not fit are tried again only when there is more room than this. */
  roomAfterFill = -Infinity;
  /** The plans, equal to each other, on whose behalf it is kept. */
  readonly owners = new Set<WeakRef<LogicalPlan>>();
  private readers = 0;
  private isUnwanted = false;

  constructor(
    readonly level: Storage,
    readonly name: string,
    private readonly onEmptied: (entry: CacheEntry) => void,
  ) {}

  get isInUse(): boolean {
    return this.readers > 0;
  }

  get hasOtherReaders(): boolean {
    return this.readers > 1;
  }

  get stored(): TaskOutput[] {
    return this.contents?.partitions.filter((partition) => partition !== undefined) ?? [];
  }

  get isWhole(): boolean {
    return this.stored.length === this.contents?.partitions.length;
  }

  /** The real sizes, for the planner. */
  get measured(): CachedRelation["measured"] {
    if (!this.isWhole) return undefined;
    const columnBytes = this.contents!.plan!.output.map(() => 0);
    let rows = 0;
    for (const block of this.stored.flatMap((output) => output.partitions[0].blocks)) {
      rows += block.rows;
      columnBytes.forEach((_, i) => {
        const column = block.kind === "memory" ? block.columns[i] : undefined;
        columnBytes[i] += !column
          ? block.bytes / columnBytes.length
          : column.kind === "packed"
            ? packedBytes(column)
            : vectorBytes(column);
      });
    }
    return { rows, columnBytes };
  }

  /** Keeps the contents in place until the returned function is called. */
  hold(): () => void {
    this.readers++;
    return () => {
      if (--this.readers === 0 && this.isUnwanted) this.empty();
    };
  }

  /** Frees the contents, as soon as no query reads them. */
  empty(): void {
    this.isUnwanted = this.isInUse;
    if (this.isInUse) return;
    for (const output of this.stored) output.release();
    this.contents = undefined;
    this.onEmptied(this);
  }

  /** Frees memory a partition at a time: to disk if the level allows, or else for good. */
  evictUntil(isEnough: () => boolean): void {
    const { partitions, newFile } = this.contents!;
    partitions.forEach((output, i) => {
      if (!output || output.footprint.bytes === 0 || isEnough()) return;
      try {
        if (this.level.useDisk) return output.moveToDisk(newFile());
      } catch {
        // With no room on disk either, it can still be computed again.
      }
      output.release();
      partitions[i] = undefined;
      this.roomAfterFill = -Infinity;
    });
  }
}
