const MAX_KEPT = 1024;
const kept = new Map<string, unknown>();
let serial = 0;

/**
 * Evaluates `source`, a function expression that we wrote: users' names and values reach it only as arguments.
 *
 * V8 tunes a function to what it has seen, so each `use` gets a copy of its own, and gets the same, already tuned,
 * copy the next time. `use` never enters the source.
 */
export function generate<Generated>(use: string, source: string): Generated {
  const key = `${source}\n${use}`;
  if (!kept.has(key)) {
    if (kept.size === MAX_KEPT) kept.delete(kept.keys().next().value!);
    // V8 shares one copy between equal texts, hence the serial number.
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the one place that generates code
    const evaluate = new Function(`"use strict"; return ${source}; // ${serial++}`) as () => unknown;
    kept.set(key, evaluate());
  }
  return kept.get(key) as Generated;
}
