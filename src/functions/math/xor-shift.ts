import { murmur3Of } from "../../columnar/murmur3.js";
import { BINARY } from "../../schema/data-type.js";
import type { Exact } from "../../schema/exact.js";

/** The seed of Scala's hash of an array. */
const ARRAY_SEED = 0x3c074a61;

/** Spark's XORShiftRandom, so that a seed gives Spark's numbers. Its 64 bits of state are two words. */
export class XorShiftRandom {
  private low: number;
  private high: number;
  private spareGaussian: number | null = null;

  constructor(seed: Exact) {
    const bytes = new Uint8Array(8);
    new DataView(bytes.buffer).setBigInt64(0, BigInt(seed));
    const hash = murmur3Of(BINARY);
    this.low = hash(bytes, ARRAY_SEED);
    this.high = hash(bytes, this.low);
  }

  nextInt(): number {
    let { low, high } = this;
    high ^= (high << 21) | (low >>> 11);
    low ^= low << 21;
    low ^= high >>> 3;
    this.high = high ^ ((high << 4) | (low >>> 28));
    return (this.low = low ^ (low << 4));
  }

  /** From 0 up to 1. */
  nextDouble(): number {
    return ((this.nextInt() & (2 ** 26 - 1)) * 2 ** 27 + (this.nextInt() & (2 ** 27 - 1))) / 2 ** 53;
  }

  /** Marsaglia's polar method, which gives two at a time. */
  nextGaussian(): number {
    const spare = this.spareGaussian;
    this.spareGaussian = null;
    if (spare !== null) return spare;
    for (;;) {
      const x = 2 * this.nextDouble() - 1;
      const y = 2 * this.nextDouble() - 1;
      const square = x * x + y * y;
      if (square >= 1 || square === 0) continue;
      const factor = Math.sqrt((-2 * Math.log(square)) / square);
      this.spareGaussian = y * factor;
      return x * factor;
    }
  }
}
