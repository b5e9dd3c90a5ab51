import { literal } from "../../plan/expression.js";
import { LONG } from "../../schema/data-type.js";
import type { Exact } from "../../schema/exact.js";
import type { Scalar } from "../../schema/scalar.js";
import { constantOf, firstType, scalar } from "../define.js";
import type { List } from "./elements.js";

const WORDS = 624;

/** The Mersenne Twister, seeded as Spark seeds it, so that a seed gives Spark's order. */
class Twister {
  private readonly state = new Int32Array(WORDS);
  private at = 0;

  constructor(seed: bigint) {
    const { state } = this;
    const key = [Number(BigInt.asIntN(32, seed >> 32n)), Number(BigInt.asIntN(32, seed))];
    const spread = (i: number, factor: number): number => Math.imul(state[i - 1] ^ (state[i - 1] >>> 30), factor);
    state[0] = 19650218;
    for (let i = 1; i < WORDS; i++) state[i] = spread(i, 1812433253) + i;
    for (let step = 0; step < 2 * WORDS - 1; step++) {
      const i = (step % (WORDS - 1)) + 1;
      state[i] =
        step < WORDS
          ? (state[i] ^ spread(i, 1664525)) + key[step % 2] + (step % 2)
          : (state[i] ^ spread(i, 1566083941)) - i;
      if (i === WORDS - 1) state[0] = state[i];
    }
    state[0] = 1 << 31;
  }

  /** From 0 up to `bound`, by the method of Java's Random. */
  below(bound: number): number {
    if ((bound & -bound) === bound) return Math.floor((this.next() / 2 ** 31) * bound);
    for (;;) {
      const bits = this.next();
      if (bits - (bits % bound) + bound - 1 < 2 ** 31) return bits % bound;
    }
  }

  /** 31 random bits. */
  private next(): number {
    const { state, at } = this;
    this.at = (at + 1) % WORDS;
    const joined = (state[at] & (1 << 31)) | (state[this.at] & 0x7fffffff);
    let word = (state[at] = state[(at + 397) % WORDS] ^ (joined >>> 1) ^ (0x9908b0df & -(joined & 1)));
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return (word ^ (word >>> 18)) >>> 1;
  }
}

export const shuffleFunction = scalar({
  name: "shuffle",
  display: ([array]) => `shuffle(${array})`,
  parameters: ["array"],
  optional: ["integral"],
  constants: [1],
  // A seed that is left out is chosen now, so a retried task repeats its order.
  prepare: ([array, seed = literal(Math.floor(Math.random() * 2 ** 53), LONG)]) => [array, seed],
  returns: firstType,
  nondeterministic: true,
  canFail: false,
  compile: ({ args }, { partition }) => {
    const random = new Twister(BigInt((constantOf(args[1]) ?? 0) as Exact) + BigInt(partition));
    return (list: List) => {
      const shuffled: Scalar[] = [];
      for (const [i, item] of list.entries()) {
        const place = random.below(i + 1);
        shuffled.push(shuffled[place]);
        shuffled[place] = item;
      }
      return shuffled;
    };
  },
});
