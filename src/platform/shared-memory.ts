import { hostProcess } from "./builtins.js";

export function canUseThreads(): boolean {
  return typeof SharedArrayBuffer !== "undefined" && hostProcess?.getBuiltinModule !== undefined;
}

export function isShared(view: ArrayBufferView): boolean {
  return typeof SharedArrayBuffer !== "undefined" && view.buffer instanceof SharedArrayBuffer;
}

const ballast = new WeakMap<object, ArrayBuffer>();
/** Large enough that the allocator maps fresh pages for it, which cost nothing until they are touched. */
const BALLAST_BYTES = 32 * 2 ** 20;
let unweighed = 0;

/**
 * V8 collects garbage sooner as ordinary buffers pile up, but does not count shared ones, so a thread could hold
 * gigabytes of dead ones. Untouched ordinary memory that dies with `holder` makes it count them.
 */
export function weigh(holder: object, sharedBytes: number): void {
  unweighed += sharedBytes;
  if (unweighed < BALLAST_BYTES) return;
  ballast.set(holder, new ArrayBuffer(Math.min(unweighed, 2 ** 30)));
  unweighed = 0;
}

export function sharedBuffer(bytes: number): SharedArrayBuffer {
  const buffer = new SharedArrayBuffer(bytes);
  weigh(buffer, bytes);
  return buffer;
}
