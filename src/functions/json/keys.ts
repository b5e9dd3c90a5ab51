import { encodeUtf8 } from "../../columnar/dictionary.js";
import type { JsonTokenizer } from "./tokenizer.js";

/**
 * Numbers the keys of some objects. Objects mostly repeat the order of the one before, so the key that came next last
 * time is compared first, byte by byte, and only a surprise costs a string and a look-up.
 */
export class KeyIndex {
  readonly names: string[] = [];
  private readonly spellings: Uint8Array[] = [];
  private readonly positions = new Map<string, number>();
  /** Entry 0 is for the first key of an object, and entry `n + 1` for the key after key `n`. */
  private readonly successors = [0];

  constructor(names: readonly string[] = []) {
    for (const name of names) this.add(name);
  }

  add(name: string): number {
    this.positions.set(name, this.names.length);
    this.spellings.push(encodeUtf8(name));
    this.successors.push(this.names.length + 1);
    return this.names.push(name) - 1;
  }

  /** The number of the tokenizer's current key, or -1. `previous` is that of the key before it, or -1. */
  find(tokens: JsonTokenizer, previous: number): number {
    const expected = this.successors[previous + 1];
    if (expected < this.spellings.length && isSpelt(tokens, this.spellings[expected])) return expected;
    const position = this.positions.get(tokens.text()) ?? -1;
    if (position >= 0) this.successors[previous + 1] = position;
    return position;
  }
}

function isSpelt({ bytes, start, end, escaped }: JsonTokenizer, spelling: Uint8Array): boolean {
  if (escaped || end - start !== spelling.length) return false;
  for (let i = 0; i < spelling.length; i++) if (bytes[start + i] !== spelling[i]) return false;
  return true;
}
