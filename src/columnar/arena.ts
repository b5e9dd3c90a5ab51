import { type Allocator, type ArrayKind, FRESH, kindOf, mapArrays } from "./allocate.js";
import type { Batch, FixedValues } from "./vector.js";

class ArenaBuffer extends ArrayBuffer {}

const ALIGNMENT = 8;

/**
 * Memory that is used again for batch after batch, so that it stays in the processor's cache and makes no garbage.
 * Whatever was taken from it is overwritten after `reset`. Dictionaries are never put in one.
 */
export class Arena implements Allocator {
  private buffer: ArenaBuffer | undefined;
  private used = 0;

  take<Values extends FixedValues>(Kind: ArrayKind<Values>, length: number): Values {
    const bytes = Math.ceil((length * Kind.BYTES_PER_ELEMENT) / ALIGNMENT) * ALIGNMENT;
    if (!this.buffer || this.used + bytes > this.buffer.byteLength) {
      // Arrays that are in use keep the old buffer alive.
      this.buffer = new ArenaBuffer(2 * (this.used + bytes));
      this.used = 0;
    }
    const values = new Kind(this.buffer as never, this.used, length);
    this.used += bytes;
    return values;
  }

  reset(): void {
    this.used = 0;
  }

  release(): void {
    this.buffer = undefined;
    this.used = 0;
  }
}

/** The batch, with whatever it had in an arena copied to `memory`. */
export function keptBatch(batch: Batch, memory: Allocator = FRESH): Batch {
  function keep<Values extends FixedValues>(values: Values): Values {
    if (!(values.buffer instanceof ArenaBuffer)) return values;
    const copy = memory.take(kindOf(values), values.length);
    copy.set(values);
    return copy;
  }
  return { length: batch.length, columns: batch.columns.map((column) => mapArrays(column, keep)) };
}
