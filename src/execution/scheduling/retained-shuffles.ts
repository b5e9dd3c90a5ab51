import { physicalFingerprint } from "../../planner/fingerprint.js";
import type { Exchange } from "../../planner/physical.js";
import type { MemoryPool } from "../memory/pool.js";
import { sizeOf, type Stage } from "./stage.js";

export interface ShuffleOutput {
  readonly exchange: Exchange;
  readonly stage: Stage;
}

/** One frame's shuffle output, kept for its next action. Only the frame holds this, so the data goes when it does. */
export class Retained {
  shuffles: readonly ShuffleOutput[] = [];

  find(exchange: Exchange): Stage | undefined {
    return this.shuffles.find((kept) => physicalFingerprint(kept.exchange) === physicalFingerprint(exchange))?.stage;
  }
}

/** Counts retained shuffle output against the budget, and is the first thing given up when memory is short. */
export class RetainedShuffles {
  /** Oldest first. */
  private readonly claims = new Map<WeakRef<Retained>, () => void>();
  private readonly handles = new WeakMap<Retained, WeakRef<Retained>>();
  private readonly collected = new FinalizationRegistry<WeakRef<Retained>>((handle) => this.drop(handle));

  /** Replaces what the frame kept before. */
  keep(retained: Retained, shuffles: readonly ShuffleOutput[], pool: MemoryPool): void {
    let handle = this.handles.get(retained);
    if (handle) this.drop(handle);
    if (shuffles.length === 0) return;
    if (!handle) {
      this.handles.set(retained, (handle = new WeakRef(retained)));
      this.collected.register(retained, handle);
    }
    const bytes = shuffles.reduce((total, { stage }) => total + sizeOf(stage.partitions, "bytes"), 0);
    retained.shuffles = shuffles.map(({ exchange, stage }) => ({
      exchange,
      stage: { partitions: stage.partitions, outputs: [] },
    }));
    pool.add(bytes);
    this.claims.set(handle, pool.add.bind(pool, -bytes));
  }

  dropUntil(isEnough: () => boolean): void {
    for (const handle of this.claims.keys()) if (!isEnough()) this.drop(handle);
  }

  private drop(handle: WeakRef<Retained>): void {
    this.claims.get(handle)?.();
    this.claims.delete(handle);
    const retained = handle.deref();
    if (retained) retained.shuffles = [];
  }
}
