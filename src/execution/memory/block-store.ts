import { type Allocator, FRESH, share, sharedBatch } from "../../columnar/allocate.js";
import { concatBatches, copyBatches, withEntriesInOrder } from "../../columnar/concat.js";
import { gatherBatch } from "../../columnar/gather.js";
import { batchBytes, vectorBytes } from "../../columnar/size.js";
import { sliceBatch } from "../../columnar/slice.js";
import type { Batch, Dictionary } from "../../columnar/vector.js";
import { canUseThreads } from "../../platform/shared-memory.js";
import type { DataType } from "../../schema/data-type.js";
import type { Task } from "../task.js";
import { type Block, memoryBlock } from "./block.js";
import { canPack, pack, packedBytes } from "./packing.js";
import { type Reservation, storageLimits } from "./reservation.js";
import type { FileBlock, SpillFile } from "./spill-file.js";

export interface StoreOptions {
  /** By default, in memory while the budget allows and on disk after that. */
  readonly placement?: "memory" | "disk";
  /** Whether the blocks are for other tasks, as a shuffle's and a cache's are. */
  readonly outlivesTask?: boolean;
  /** Whether batches that are in shared memory, and so are stored by somebody already, may be kept without a copy. */
  readonly borrows?: boolean;
  /** The columns' types, if they are to be packed, which saves memory and costs time on each read. */
  readonly packAs?: readonly DataType[];
}

/** What stored blocks take up, and whoever holds them must free. */
export interface Footprint {
  readonly bytes: number;
  readonly files: readonly string[];
}

/** Thrown when blocks may only be in memory and there is no more. */
export class StoreFull extends Error {}

/** Smaller blocks are cheaper to copy to a thread than to share with it. */
const SHARED_ROWS = 4096;

/** Turns batches into blocks, and owns the memory and the file that they take. */
export class BlockStore {
  private readonly reservation: Reservation;
  private readonly counted = new WeakSet<Dictionary>();
  private file: SpillFile | undefined;

  constructor(
    private readonly task: Task,
    private readonly options: StoreOptions = {},
  ) {
    this.reservation = task.reserve(options.outlivesTask ? storageLimits(task.settings.memoryBudget) : undefined);
    task.own(this);
  }

  add(batches: readonly Batch[]): Block {
    const before = this.reservation.bytes;
    if (!this.admits(batches)) return this.spill(concatBatches(batches));
    const shared = this.shares(batches);
    const { packAs } = this.options;
    const block = packAs?.some((type, i) => batches.some((batch) => canPack(batch.columns[i], type)))
      ? this.packed(copyBatches(batches), packAs, shared)
      : this.measured(shared ? sharedBatch(() => copyBatches(batches)) : copyBatches(batches));
    this.reservation.resize(before + block.bytes);
    return block;
  }

  /** Stores `batch` in the order of `rows`, cut at `bounds`, and gives each piece's block unless it is empty. */
  addPieces(batch: Batch, rows: Int32Array, bounds: Int32Array, scratch: Allocator): (Block | undefined)[] {
    const inMemory = this.admits([batch]);
    const arrange = (): Batch => {
      const { length, columns } = gatherBatch(batch, rows, inMemory ? FRESH : scratch);
      return { length, columns: inMemory ? columns.map(withEntriesInOrder) : columns };
    };
    const arranged = inMemory && this.shares([batch]) ? sharedBatch(arrange) : arrange();
    const bytesPerRow = batchBytes(batch) / batch.length;
    return Array.from({ length: bounds.length - 1 }, (_, i) => {
      if (bounds[i] === bounds[i + 1]) return undefined;
      const piece = sliceBatch(arranged, bounds[i], bounds[i + 1]);
      return inMemory ? memoryBlock(piece, Math.ceil(piece.length * bytesPerRow)) : this.spill(piece);
    });
  }

  spill(batch: Batch): FileBlock {
    const block = (this.file ??= this.task.newFile()).append(batch);
    this.task.metrics.spilledBytes += block.bytes;
    return block;
  }

  /** Gives up the blocks without removing them. */
  handOver(): Footprint {
    const footprint = { bytes: this.reservation.bytes, files: this.file?.paths ?? [] };
    this.file = undefined;
    this.release();
    return footprint;
  }

  release(): void {
    this.reservation.release();
    this.file?.remove();
    this.file = undefined;
    this.task.disown(this);
    this.task.disown(this.reservation);
  }

  private admits(batches: readonly Batch[]): boolean {
    const { placement } = this.options;
    if (placement === "disk") return false;
    const bytes = batches.reduce((total, batch) => total + batchBytes(batch), 0);
    if (this.reservation.tryResize(this.reservation.bytes + bytes)) return true;
    if (placement === "memory") throw new StoreFull();
    return false;
  }

  private shares(batches: readonly Batch[]): boolean {
    if (!this.options.outlivesTask || this.task.settings.threads === 1 || !canUseThreads()) return false;
    return batches.reduce((total, batch) => total + batch.length, 0) >= SHARED_ROWS;
  }

  private measured(batch: Batch): Block {
    return memoryBlock(batch, batchBytes(batch, this.counted));
  }

  private packed(batch: Batch, types: readonly DataType[], shared: boolean): Block {
    const columns = batch.columns.map((column, i) =>
      canPack(column, types[i]) ? pack(column, types[i], shared) : shared ? share(column) : column,
    );
    const bytes = columns.reduce(
      (total, column) => total + (column.kind === "packed" ? packedBytes(column) : vectorBytes(column, this.counted)),
      0,
    );
    return { kind: "memory", rows: batch.length, bytes, columns };
  }
}
