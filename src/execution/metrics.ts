import type { OperatorMetrics } from "../planner/physical.js";

/** By the id of a physical node. */
export type Metrics = Map<number, OperatorMetrics>;

export function metricsOf(metrics: Metrics, id: number): OperatorMetrics {
  let found = metrics.get(id);
  if (!found) metrics.set(id, (found = { rows: 0, milliseconds: 0, peakBytes: 0, spilledBytes: 0, notes: [] }));
  return found;
}

export function addNote({ notes }: OperatorMetrics, note: string): void {
  if (!notes.includes(note)) notes.push(note);
}

export function mergeMetrics(into: Metrics, from: Metrics): void {
  for (const [id, { rows, milliseconds, peakBytes, spilledBytes, notes }] of from) {
    const total = metricsOf(into, id);
    total.rows += rows;
    total.milliseconds += milliseconds;
    total.peakBytes = Math.max(total.peakBytes, peakBytes);
    total.spilledBytes += spilledBytes;
    for (const note of notes) addNote(total, note);
  }
}
