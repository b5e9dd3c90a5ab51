import { findBuiltin } from "./builtins.js";

/** Part of the limit that V8 reports is for young objects, which long-lived rows cannot use. */
const YOUNG_GENERATION = 48 * 2 ** 20;
const SAFE_SHARE = 0.8;

/** Whether JavaScript's heap is so full that the process would soon die. */
export function heapIsNearlyFull(): boolean {
  const statistics = findBuiltin("v8")?.getHeapStatistics();
  if (!statistics || statistics.heap_size_limit <= YOUNG_GENERATION) return false;
  return statistics.used_heap_size > (statistics.heap_size_limit - YOUNG_GENERATION) * SAFE_SHARE;
}
