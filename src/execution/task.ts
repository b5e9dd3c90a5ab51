import { type Allocator, FRESH } from "../columnar/allocate.js";
import type { Batch } from "../columnar/vector.js";
import type { TaskInfo } from "../functions/definition.js";
import type { OperatorMetrics } from "../planner/physical.js";
import { heapIsNearlyFull } from "../platform/heap.js";
import type { Settings } from "../settings/settings.js";
import type { Attempt, Releasable } from "./attempt.js";
import { type Limits, Reservation, workingLimits } from "./memory/reservation.js";
import { SpillFile } from "./memory/spill-file.js";
import { spillFolders } from "./memory/spill-folders.js";
import { addNote, metricsOf } from "./metrics.js";

/**
 * An operator's input or output. An operator never receives an empty batch, but may give one, and must do so now and
 * then during long work with no output: that is when the task can be cancelled and the event loop gets a turn.
 * Batches longer than `batchSize` are cut up on the way.
 */
export type Batches = AsyncIterable<Batch> | Iterable<Batch>;

const HEAP_CHECK_BYTES = 32 * 2 ** 20;

export const NO_ROWS: Batch = { length: 0, columns: [] };

/** One operator's view of the task that it runs in. */
export class Task implements TaskInfo {
  readonly settings: Settings;
  readonly startedAt: number;
  readonly metrics: OperatorMetrics;
  readonly limits: Limits;

  constructor(
    private readonly attempt: Attempt,
    nodeId: number,
    readonly partition: number,
    /** For the batch that the operator is about to give, and nothing else: it may be reused once the next is asked for. */
    readonly output: Allocator = FRESH,
  ) {
    const { settings, startedAt, concurrency } = attempt.environment;
    this.settings = settings;
    this.startedAt = startedAt;
    this.metrics = metricsOf(attempt.metrics, nodeId);
    this.limits = workingLimits(settings.memoryBudget, concurrency);
  }

  get inputFile(): string {
    return this.attempt.inputFile;
  }

  set inputFile(path: string) {
    this.attempt.inputFile = path;
  }

  reserve(limits: Limits = this.limits): Reservation {
    return this.own(new Reservation(this.attempt.pool, limits, this.metrics));
  }

  /**
   * For operators whose output order depends on whether they spill: resizes the reservation, and says whether the
   * operator may carry on in memory.
   */
  fits(reservation: Reservation, bytes: number): boolean {
    // Some states live on JavaScript's heap, whose own limit may be lower than the budget.
    const strainsHeap = bytes > HEAP_CHECK_BYTES && heapIsNearlyFull();
    if (!strainsHeap && reservation.tryResize(bytes)) return true;
    reservation.resize(bytes);
    this.attempt.reordered ||= !this.attempt.keepsOrder;
    return this.attempt.keepsOrder;
  }

  newFile(): SpillFile {
    const { id, environment } = this.attempt;
    const folders = spillFolders(this.settings.localDirectories, environment.spillTag);
    const first = (id + this.attempt.filesMade) % folders.length;
    return new SpillFile([...folders.slice(first), ...folders.slice(0, first)], `${id}-${this.attempt.filesMade++}`);
  }

  /** Says something about the run, for `explain`. */
  note(text: string): void {
    addNote(this.metrics, text);
  }

  own<Holding extends Releasable>(holding: Holding): Holding {
    this.attempt.owned.add(holding);
    return holding;
  }

  disown(holding: Releasable): void {
    this.attempt.owned.delete(holding);
  }
}
