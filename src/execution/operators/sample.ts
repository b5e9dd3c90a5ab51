import { gatherBatch } from "../../columnar/gather.js";
import type { Batch } from "../../columnar/vector.js";
import { XorShiftRandom } from "../../functions/math/xor-shift.js";
import type { Sample } from "../../planner/physical.js";
import { addExact } from "../../schema/exact.js";
import type { Batches, Task } from "../task.js";

/** Without replacement, a seed picks the rows that Spark would pick from the same partitions. */
export async function* sampleRows(
  { lower, upper, withReplacement, seed }: Sample,
  input: Batches,
  task: Task,
): AsyncGenerator<Batch, void> {
  const random = new XorShiftRandom(addExact(seed, task.partition));
  function copies(): number {
    if (!withReplacement) {
      const draw = random.nextDouble();
      return Number(draw >= lower && draw < upper);
    }
    // Poisson: the arrivals, with exponential gaps, that fall within the fraction.
    let count = 0;
    for (let left = upper - lower; (left += Math.log(1 - random.nextDouble())) > 0;) count++;
    return count;
  }
  for await (const batch of input) {
    const rows: number[] = [];
    for (let row = 0; row < batch.length; row++) for (let count = copies(); count > 0; count--) rows.push(row);
    yield gatherBatch(batch, Int32Array.from(rows));
  }
}
