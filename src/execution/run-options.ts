/** How far an action has come. */
export interface Progress {
  /** Tasks are counted as their stages start, so the total may grow. */
  readonly totalTasks: number;
  readonly completedTasks: number;
  readonly elapsedMilliseconds: number;
  /** True in the last report, however the action ended. */
  readonly done: boolean;
}

/** What every action takes. */
export interface RunOptions {
  /** Stops the action, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called as tasks start and finish. */
  readonly onProgress?: (progress: Progress) => void;
}
