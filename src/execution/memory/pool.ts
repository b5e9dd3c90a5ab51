import { canUseThreads } from "../../platform/shared-memory.js";

export const MAX_WORKERS = 256;
const TOTAL = 0;

/** The bytes reserved by all of a session's queries, on all threads. */
export class MemoryPool {
  /** Frees at least this many bytes of stored data if it can. Only the calling thread's pool has any to free. */
  reclaim: (bytes: number) => void = () => undefined;

  /** `counters` holds the total, then each thread's part of it. Thread 0 is the calling thread. */
  constructor(
    readonly counters: BigInt64Array = newCounters(),
    private readonly thread = 0,
  ) {}

  get used(): number {
    return Number(Atomics.load(this.counters, TOTAL));
  }

  /** Reserves, or with a negative number releases, without asking. */
  add(bytes: number): void {
    if (bytes === 0) return;
    Atomics.add(this.counters, TOTAL, BigInt(bytes));
    Atomics.add(this.counters, 1 + this.thread, BigInt(bytes));
  }

  hasRoom(bytes: number, ceiling: number): boolean {
    const excess = this.used + bytes - ceiling;
    if (excess > 0 && bytes <= ceiling) this.reclaim(excess);
    return excess <= 0 || this.used + bytes <= ceiling;
  }

  /** Releases what a thread held when it died. */
  forget(thread: number): void {
    Atomics.sub(this.counters, TOTAL, Atomics.exchange(this.counters, 1 + thread, 0n));
  }
}

function newCounters(): BigInt64Array {
  const bytes = (2 + MAX_WORKERS) * BigInt64Array.BYTES_PER_ELEMENT;
  return new BigInt64Array(canUseThreads() ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes));
}
