import { concatBatches } from "../../columnar/concat.js";
import { batchBytes } from "../../columnar/size.js";
import type { Batch } from "../../columnar/vector.js";
import type { Cursor } from "../cursor.js";
import { BatchBuffer } from "../memory/batch-buffer.js";
import type { Reservation } from "../memory/reservation.js";
import { type Batches, NO_ROWS } from "../task.js";
import { TABLE_BYTES_PER_ROW } from "./hash-table.js";
import type { Joiner, Matched } from "./joiner.js";
import type { Matcher } from "./pairs.js";

/** Makes a join's algorithm ready for some build rows, of which there is at least one. */
export type MatcherFactory = (build: Batch) => Matcher;

/** Takes as many build batches as the budget allows, and at least one. */
export async function takeChunk({ task }: Joiner, build: Cursor, reservation: Reservation): Promise<Batch[]> {
  const batches: Batch[] = [];
  let bytes = 0;
  for (let batch = await build.next(); batch; batch = await build.next()) {
    bytes += batchBytes(batch) + TABLE_BYTES_PER_ROW * batch.length;
    if (batches.length === 0) reservation.resize(bytes);
    else if (!task.fits(reservation, bytes)) {
      build.putBack(batch);
      break;
    }
    batches.push(batch);
  }
  return batches;
}

/** Streams the probe side past build rows that are all in memory. The build side's remainder is left to the caller. */
export async function* probeAll(
  joiner: Joiner,
  probe: Batches,
  build: Batch,
  matcherFor: MatcherFactory,
  buildMatched: Matched,
): AsyncGenerator<Batch, void> {
  if (build.length === 0 && joiner.needsBuildRows) return;
  let match: Matcher | undefined;
  for await (const batch of probe) {
    if (build.length === 0) yield* joiner.remainder("probe", batch, joiner.newMatched("probe", batch.length));
    else yield* joiner.join(batch, build, (match ??= matcherFor(build))(batch), buildMatched);
  }
}

/** The whole join, for build rows that are all in memory. It empties `batches`, so that they can be freed. */
export async function* joinInMemory(
  joiner: Joiner,
  probe: Batches,
  batches: Batch[],
  matcherFor: MatcherFactory,
): AsyncGenerator<Batch, void> {
  const build = batches.length === 0 ? NO_ROWS : concatBatches(batches.splice(0));
  const matched = joiner.newMatched("build", build.length);
  yield* probeAll(joiner, probe, build, matcherFor, matched);
  yield* joiner.remainder("build", build, matched);
}

/**
 * The whole join, for a build side of any size. If it does not fit, the probe side is stored and read again for each
 * chunk that does. This is the last resort of every strategy, and works even when all rows have the same key.
 */
export async function* joinInChunks(
  joiner: Joiner,
  probe: Batches,
  build: Cursor,
  matcherFor: MatcherFactory,
): AsyncGenerator<Batch, void> {
  const reservation = joiner.task.reserve();
  let stored: BatchBuffer | undefined;
  try {
    let batches = await takeChunk(joiner, build, reservation);
    if (await build.isAtEnd()) return yield* joinInMemory(joiner, probe, batches, matcherFor);

    joiner.task.note("the build rows did not fit in memory, so the other side was read once for each part of them");
    const probeRows = (stored = new BatchBuffer(joiner.task));
    for await (const batch of probe) probeRows.add(batch);
    const allMatched = joiner.newMatched("probe", probeRows.rows);
    function* withFlags(): Generator<[Batch, Matched]> {
      let start = 0;
      for (const batch of probeRows.read())
        yield [batch, allMatched && allMatched.subarray(start, (start += batch.length))];
    }

    for (; batches.length > 0; batches = await takeChunk(joiner, build, reservation)) {
      const chunk = concatBatches(batches.splice(0));
      const match = matcherFor(chunk);
      const buildMatched = joiner.newMatched("build", chunk.length);
      for (const [batch, matched] of withFlags())
        yield* joiner.joinPart(batch, chunk, match(batch), matched, buildMatched);
      yield* joiner.remainder("build", chunk, buildMatched);
    }
    if (allMatched) for (const [batch, matched] of withFlags()) yield* joiner.remainder("probe", batch, matched);
  } finally {
    reservation.release();
    stored?.release();
    await build.close();
  }
}
