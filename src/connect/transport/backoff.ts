import { setTimeout as sleep } from "node:timers/promises";
import { RpcFailure } from "./failure.js";

const FIRST_PAUSE = 25;
const LONGEST_PAUSE = 1000;

/** Waits between attempts, twice as long each time, until a budget is spent. */
export class Backoff {
  private pause = FIRST_PAUSE;
  private deadline: number | undefined;

  constructor(private readonly budgetMilliseconds: number) {}

  /** Returns when it is time for the next attempt, and throws `error` if there is to be none. */
  async after(error: unknown, signal: AbortSignal): Promise<void> {
    if (!(error instanceof RpcFailure && error.passing)) throw error;
    this.deadline ??= performance.now() + this.budgetMilliseconds;
    // The jitter keeps clients that were cut together from returning together.
    const pause = Math.max(this.pause * (1 + Math.random() / 4), error.retryMilliseconds ?? 0);
    if (performance.now() + pause > this.deadline) throw error;
    this.pause = Math.min(2 * this.pause, LONGEST_PAUSE);
    await abortable(sleep(pause, undefined, { signal }), signal);
  }

  /** After progress, the next fault has the whole budget again. */
  reset(): void {
    this.pause = FIRST_PAUSE;
    this.deadline = undefined;
  }
}

export async function retrying<T>(backoff: Backoff, signal: AbortSignal, attempt: () => Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      await backoff.after(error, signal);
    }
  }
}

/** Stops waiting when the signal fires, and throws its reason. The work goes on, since others may share it. */
export async function abortable<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return work;
  let wake = (): void => {};
  await new Promise<void>((resolve) => {
    signal.addEventListener("abort", (wake = () => resolve()));
    work.then(wake, wake);
    if (signal.aborted) wake();
  });
  signal.removeEventListener("abort", wake);
  signal.throwIfAborted();
  return work;
}
