import { findBuiltin, hostProcess } from "./builtins.js";

/** A browser does not say how much memory a page may take. */
const ASSUMED_MEMORY = 2 ** 32;

export function coreCount(): number {
  return findBuiltin("os")?.availableParallelism() ?? 1;
}

/** The bytes that this process may use. A container's limit counts. */
export function usableMemory(): number {
  const installed = findBuiltin("os")?.totalmem() ?? ASSUMED_MEMORY;
  return Math.min(installed, hostProcess?.constrainedMemory?.() || Infinity);
}

let generatesCode: boolean | undefined;

/** False under a Content Security Policy without `unsafe-eval`. */
export function canGenerateCode(): boolean {
  if (generatesCode !== undefined) return generatesCode;
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the probe is the point
    new Function("");
    return (generatesCode = true);
  } catch {
    return (generatesCode = false);
  }
}
