import type { Settings } from "../settings/settings.js";
import type { MemoryPool } from "./memory/pool.js";
import type { Metrics } from "./metrics.js";

/** What every task of a stage is told. Plain data. */
export interface Environment {
  readonly settings: Settings;
  /** When the query started, in microseconds. */
  readonly startedAt: number;
  /** How many of the stage's tasks run at once, and so share the memory budget. */
  readonly concurrency: number;
  /** Names the session's temporary folders. */
  readonly spillTag: string;
}

export interface Releasable {
  release(): void;
}

/** Thrown inside a task that is no longer wanted, to unwind it. */
export class Cancelled extends Error {}

/** How long a thread works before it lets timers, messages and other queries have a turn. */
const TURN_MILLISECONDS = 10;
let turnStarted = 0;

/** A promise to wait for if this thread has kept the event loop waiting, and otherwise nothing. */
export function pauseIfDue(now = performance.now()): Promise<void> | undefined {
  if (now - turnStarted < TURN_MILLISECONDS) return undefined;
  return new Promise((resolve) => {
    const resume = (): void => {
      turnStarted = performance.now();
      resolve();
    };
    if (typeof setImmediate === "function") return void setImmediate(resume);
    // A browser delays nested timers, but not messages.
    const { port1, port2 } = new MessageChannel();
    port1.addEventListener("message", () => (port1.close(), resume()));
    port1.start();
    port2.postMessage(undefined);
  });
}

/** One try at one task: the state that its operators share. */
export class Attempt {
  readonly metrics: Metrics = new Map();
  /** Released when the attempt ends, however it ends. */
  readonly owned = new Set<Releasable>();
  cancelled = false;
  inputFile = "";
  filesMade = 0;
  /** Whether memory pressure has changed the order of the rows, so that another try might give another order. */
  reordered = false;
  /** Whether the order must be that of an earlier try which was not reordered. What fitted then may be held again. */
  keepsOrder = false;

  constructor(
    readonly id: number,
    readonly environment: Environment,
    readonly pool: MemoryPool,
  ) {}

  end(): void {
    for (const holding of this.owned) holding.release();
    this.owned.clear();
  }
}
