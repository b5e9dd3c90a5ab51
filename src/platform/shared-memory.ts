import { hostProcess } from "./builtins.js";

export function canUseThreads(): boolean {
  return typeof SharedArrayBuffer !== "undefined" && hostProcess?.getBuiltinModule !== undefined;
}

export function isShared(view: ArrayBufferView): boolean {
  return typeof SharedArrayBuffer !== "undefined" && view.buffer instanceof SharedArrayBuffer;
}

/** Large enough that the allocator maps fresh pages for it, which cost nothing until they are touched. */
const BALLAST_BYTES = 32 * 2 ** 20;
const ballast = new WeakSet<ArrayBuffer>();
let unweighed = 0;

/**
 * V8 collects garbage sooner as ordinary buffers pile up, but does not count shared ones, so a thread could hold
 * gigabytes of dead ones. As much untouched ordinary memory, dropped at once, makes it count them.
 */
export function weigh(deadBytes: number): void {
  unweighed += deadBytes;
  if (unweighed < BALLAST_BYTES) return;
  // The set holds it weakly, and keeps the compiler from leaving the allocation out.
  ballast.add(new ArrayBuffer(Math.min(unweighed, 2 ** 30)));
  unweighed = 0;
}
