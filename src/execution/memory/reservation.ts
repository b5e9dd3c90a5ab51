import type { OperatorMetrics } from "../../planner/physical.js";
import { weigh } from "../../platform/shared-memory.js";
import type { MemoryPool } from "./pool.js";

/** V8 waits for about 64 MB of dead buffers. Counting them this many times over makes it collect sooner. */
const GARBAGE_WEIGHT = 8;

export interface Limits {
  /** Granted even when the pool is full, so that one operator cannot starve the next. */
  readonly floor: number;
  /** The most that this one reservation may hold. */
  readonly cap: number;
  /** The most that the whole pool may hold after a grant. */
  readonly ceiling: number;
}

/** One operator's working memory may take half of its thread's part of the budget, since a join has two inputs. */
export function workingLimits(budget: number, concurrency: number): Limits {
  const cap = budget / (2 * concurrency);
  return { floor: cap / 4, cap, ceiling: budget };
}

/** Shuffle output and cached data stop at half the budget, which leaves the rest to the operators that read them. */
export function storageLimits(budget: number): Limits {
  return { floor: 0, cap: Infinity, ceiling: budget / 2 };
}

/** One holder's part of the memory budget. */
export class Reservation {
  bytes = 0;

  constructor(
    private readonly pool: MemoryPool,
    private readonly limits: Limits,
    private readonly metrics?: OperatorMetrics,
  ) {}

  /** Changes the size if the budget allows. A holder that is refused should spill. */
  tryResize(bytes: number): boolean {
    const { floor, cap, ceiling } = this.limits;
    const granted =
      bytes <= Math.max(this.bytes, floor) || (bytes <= cap && this.pool.hasRoom(bytes - this.bytes, ceiling));
    if (granted) this.resize(bytes);
    return granted;
  }

  /** For memory that the holder cannot make progress without. */
  resize(bytes: number): void {
    this.pool.add(Math.ceil(bytes) - this.bytes);
    this.bytes = Math.ceil(bytes);
    if (this.metrics) this.metrics.peakBytes = Math.max(this.metrics.peakBytes, this.bytes);
  }

  release(): void {
    // Where the budget is tight, the garbage that this leaves should go before as much is reserved again.
    if (this.bytes > this.limits.cap / 4) weigh(this.bytes * GARBAGE_WEIGHT);
    this.resize(0);
  }
}
