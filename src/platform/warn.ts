const given = new Set<string>();

/** Warns on the console, once per distinct message. */
export function warnOnce(message: string): void {
  if (given.has(message)) return;
  given.add(message);
  console.warn(`flintframe: ${message}`);
}
