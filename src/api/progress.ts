// Shows the progress of long work where a person is watching: on a terminal, or in Deno's notebook kernel.
import type { Progress, RunOptions } from "../execution/run-options.js";
import { hostProcess } from "../platform/builtins.js";
import type { SessionState } from "./session-state.js";

const QUIET_MILLISECONDS = 1500;
const REFRESH_MILLISECONDS = 250;
const BAR_WIDTH = 30;

/** Somewhere to keep one line up to date. An empty line clears it. */
type Display = (line: string) => void;

interface Jupyter {
  broadcast(type: string, content: Record<string, unknown>): Promise<void> | void;
}

function terminalDisplay(): Display | undefined {
  const stream = hostProcess?.stderr;
  if (!stream?.isTTY || hostProcess?.env.TERM === "dumb") return undefined;
  return (line) => void stream.write(`\r${line.slice(0, (stream.columns || 80) - 1)}\x1b[K`);
}

function notebookDisplay(): Display | undefined {
  let jupyter: Jupyter | undefined;
  try {
    jupyter = (globalThis as { Deno?: { jupyter?: Jupyter } }).Deno?.jupyter;
  } catch {
    // Outside a notebook, Deno throws on reading the property.
  }
  if (typeof jupyter?.broadcast !== "function") return undefined;
  const transient = { display_id: `flintframe-${Math.random().toString(36).slice(2)}` };
  let type = "display_data";
  const send = async (line: string): Promise<void> =>
    jupyter.broadcast(type, { data: { "text/plain": line }, metadata: {}, transient });
  return (line) => {
    // A display that cannot be updated is no reason to fail the query.
    send(line).catch(() => {});
    type = "update_display_data";
  };
}

function progressLine(progress: Progress | undefined, milliseconds: number): string {
  const { completedTasks = 0, totalTasks = 0 } = progress ?? {};
  const filled = totalTasks === 0 ? 0 : Math.floor(BAR_WIDTH * Math.min(1, completedTasks / totalTasks));
  return `[${"=".repeat(filled).padEnd(BAR_WIDTH)}] ${completedTasks}/${totalTasks} tasks, ${Math.floor(milliseconds / 1000)} s`;
}

/** Runs an action, and shows its progress if it turns out to be long. */
export async function withProgress<Result>(
  session: SessionState,
  options: RunOptions,
  action: (options: RunOptions) => Promise<Result>,
): Promise<Result> {
  options.signal?.throwIfAborted();
  const isWanted = session.configuration.get("spark.ui.showConsoleProgress")?.toLowerCase() !== "false";
  const display = isWanted ? (notebookDisplay() ?? terminalDisplay()) : undefined;
  if (!display) return action(options);

  const started = Date.now();
  let latest: Progress | undefined;
  let drawnAt = 0;
  const draw = (): void => {
    const now = Date.now();
    if (now - started < QUIET_MILLISECONDS || now - drawnAt < REFRESH_MILLISECONDS) return;
    drawnAt = now;
    display(progressLine(latest, now - started));
  };
  // Reports alone would leave the clock standing during one long task.
  const timer = setInterval(draw, REFRESH_MILLISECONDS);
  try {
    return await action({
      signal: options.signal,
      onProgress(progress) {
        latest = progress;
        draw();
        options.onProgress?.(progress);
      },
    });
  } finally {
    clearInterval(timer);
    if (drawnAt > 0) display("");
  }
}
