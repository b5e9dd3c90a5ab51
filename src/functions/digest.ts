/**
 * A 128-bit hash of a text, so that a plan's fingerprint stays short however large the plan. Each character goes
 * through four lanes that feed one another. It guards against accidents, not against an attacker.
 */
export function digest(text: string): string {
  let a = 0x243f6a88;
  let b = 0x13198a2e;
  let c = 0x299f31d0;
  let d = text.length;
  // Four rounds past the end spread the last characters over every lane.
  for (let i = 0; i < text.length + 4; i++) {
    a = scramble(a + d + (i < text.length ? text.charCodeAt(i) : i));
    b = scramble(b ^ a);
    c = scramble(c + b);
    d = scramble(d ^ c);
  }
  return `${spell(a)}${spell(b)}${spell(c)}${spell(d)}`;
}

/** One to one on 32 bits, so no round loses state. */
function scramble(word: number): number {
  const product = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  return product ^ (product >>> 13);
}

function spell(word: number): string {
  return (word >>> 0).toString(36).padStart(7, "0");
}

const identities = new WeakMap<object, string>();
let identityCount = 0;

/** A name for what cannot be compared by content: a closure, a table in memory, a random draw. */
export function identityName(object: object): string {
  let name = identities.get(object);
  if (name === undefined) identities.set(object, (name = `@${identityCount++}`));
  return name;
}
