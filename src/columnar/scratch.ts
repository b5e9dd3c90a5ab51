import { type ArrayKind, kindOf } from "./allocate.js";
import type { FixedValues } from "./vector.js";

/** Working space that is used again for every batch, since fresh memory is expensive. */
export class Scratch<Values extends FixedValues> {
  private values: Values | undefined;

  constructor(private readonly Kind: ArrayKind<Values>) {}

  /** An array of exactly `length`, with whatever the last user left in it. */
  take(length: number): Values {
    if (this.values === undefined || this.values.length < length) this.values = new this.Kind(length as never);
    return this.values.length === length ? this.values : (this.values.subarray(0, length) as Values);
  }
}

/** The array itself if it has room for `length`, or else a larger copy. Doubling keeps the copying linear. */
export function withRoom<Values extends FixedValues>(values: Values, length: number): Values {
  if (length <= values.length) return values;
  const grown = new (kindOf(values))(Math.max(length, values.length * 2) as never);
  grown.set(values);
  return grown;
}
