import { sliceBatch } from "../../columnar/slice.js";
import type { Batch } from "../../columnar/vector.js";
import type { Batches } from "../task.js";

export async function* limitRows(
  { count, offset }: { count: number; offset: number },
  input: Batches,
): AsyncGenerator<Batch, void> {
  if (count === 0) return;
  for await (const batch of input) {
    const start = Math.min(offset, batch.length);
    const end = Math.min(batch.length, start + count);
    offset -= start;
    count -= end - start;
    yield sliceBatch(batch, start, end);
    if (count === 0) return;
  }
}
