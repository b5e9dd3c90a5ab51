import { type BytesVector, type Dictionary, entryCount } from "./vector.js";

/**
 * Holds something computed for all of a dictionary's entries at once. That pays only if entries repeat, which shows
 * when the rows seen outnumber them, so until then there is nothing, and the caller works row by row.
 */
export class DictionaryCache<Value extends object> {
  private readonly known = new WeakMap<Dictionary, number | Value>();

  constructor(
    private readonly compute: (dictionary: Dictionary) => Value,
    private readonly maxEntries = Infinity,
  ) {}

  get({ dictionary, length }: BytesVector): Value | undefined {
    const count = entryCount(dictionary);
    if (count > this.maxEntries) return undefined;
    const known = this.known.get(dictionary) ?? 0;
    if (typeof known !== "number") return known;
    const value = known + length > count ? this.compute(dictionary) : undefined;
    this.known.set(dictionary, value ?? known + length);
    return value;
  }
}
